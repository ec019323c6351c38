// A file is read whole if it may go onto a tape, and else in chunks.
import { toFileURL, toPath, type FilePath } from '../../files/paths.js';
import { readChunks, readChunksSync, readWhole, readWholeSync } from '../../files/read-file.js';
import type { ParsedDocument } from '../../model/nodes.js';
import { DocumentParser } from '../document-parser.js';
import { chunksOf, guarded, readFailed, type StreamOptions } from '../input/chunks.js';
import { tapeFor } from './at-once.js';
import type { ReaderSetup } from './setup.js';
import { parseAll, readStream } from './streams.js';

export async function readFile(setup: ReaderSetup, path: FilePath, options: StreamOptions): Promise<ParsedDocument> {
  const [file, { settings }] = [toPath(path), setup];
  const located = { ...options, systemId: options.systemId ?? toFileURL(path) };
  const tape = setup.hasHandlers() ? null : tapeFor(settings);
  if (tape === null) return readStream(setup, readChunks(file), located);
  const bytes = await guarded(() => readWhole(file, tape.MAX_TAPE_INPUT), located);
  return (
    (bytes && tape.readOntoTape(bytes, settings, located.systemId)) ??
    // There were no handlers at the call, and any added since belong to later reads.
    parseAll(new DocumentParser(settings, located.systemId), chunksOf(readChunks(file), located))
  );
}

export function readFileSync(setup: ReaderSetup, path: FilePath): ParsedDocument {
  const { settings } = setup;
  const systemId = toFileURL(path);
  const tape = setup.hasHandlers() ? null : tapeFor(settings);
  const bytes = tape && readWholeSync(toPath(path), tape.MAX_TAPE_INPUT);
  const scanned = bytes && tape.readOntoTape(bytes, settings, systemId);
  if (scanned !== null) return scanned;
  const parser = setup.createParser(settings, systemId);
  for (const chunk of fileChunks(toPath(path), systemId)) parser.write(chunk);
  return parser.end();
}

/** An error of the loop that uses this does not pass through its `catch`. */
function* fileChunks(path: string, systemId: string): Generator<Uint8Array> {
  try {
    yield* readChunksSync(path);
  } catch (cause) {
    throw readFailed(cause, systemId);
  }
}
