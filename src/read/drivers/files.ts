import { toFileURL, toPath, type FilePath } from '../../files/paths.js';
import { readChunks, readChunksSync } from '../../files/read-file.js';
import type { ParsedDocument } from '../../model/nodes.js';
import { chunksOf, readFailed, type StreamOptions } from '../input/chunks.js';
import { chooseReader } from './choose-reader.js';
import type { ReaderSetup } from './setup.js';
import { readAll } from './streams.js';

export function readFile(setup: ReaderSetup, path: FilePath, options: StreamOptions): Promise<ParsedDocument> {
  const systemId = options.systemId ?? toFileURL(path);
  const reader = chooseReader(setup.settings, systemId, setup.watcher());
  const chunks = readChunks(toPath(path), (size) => reader.expect?.(size));
  return readAll(reader, chunksOf(chunks, { ...options, systemId }));
}

export function readFileSync(setup: ReaderSetup, path: FilePath): ParsedDocument {
  const systemId = toFileURL(path);
  const reader = chooseReader(setup.settings, systemId, setup.watcher());
  const chunks = readChunksSync(toPath(path), (size) => reader.expect?.(size));
  for (const chunk of orReadFailed(chunks, systemId)) reader.write(chunk);
  return reader.end();
}

/** An error of the loop that uses this does not pass through its `catch`. */
function* orReadFailed(chunks: Iterable<Uint8Array>, systemId: string): Generator<Uint8Array> {
  try {
    yield* chunks;
  } catch (cause) {
    throw readFailed(cause, systemId);
  }
}
