// Feeds a stream to a parser: to its end, or only as far as its records or bytes are asked for.
import { IllegalArgumentException, quote } from '../../errors.js';
import { recordOf } from '../../lossless/record/source-record.js';
import type { Element, ParsedDocument } from '../../model/nodes.js';
import type { StoredDocument } from '../../model/stored.js';
import { DocumentParser, type DocumentReader } from '../document-parser.js';
import {
  chunksOf,
  isResponse,
  looksLikePath,
  piecesOf,
  throwIfAborted,
  type AbortSignalLike,
  type RecordOptions,
  type StreamOptions,
  type StreamSource,
} from '../input/chunks.js';
import { checkMessage } from '../input/http.js';
import { PathPattern } from '../observers/path-pattern.js';
import { RecordCollector } from '../observers/record-collector.js';
import { Detached, UnderAncestors } from '../observers/record-placement.js';
import type { ElementChange } from '../rewrite/replacement.js';
import { Rewriter } from '../rewrite/rewriter.js';
import type { Settings } from '../settings.js';
import { chooseReader } from './choose-reader.js';
import { ReaderSetup } from './setup.js';

/** Each record is recorded by itself, and the DTD stays in the output. */
const REWRITING: Partial<Settings> = {
  preserveFormatting: false,
  includeInternalDTDDeclarations: true,
  includeExternalDTDDeclarations: true,
};

export async function readStream(
  setup: ReaderSetup,
  source: StreamSource,
  options: StreamOptions,
): Promise<ParsedDocument> {
  const { settings, systemId, chunks, charset } = openSource(setup.settings, source, options);
  const document = await readAll(chooseReader(settings, systemId, setup.watcher()), chunks);
  const record = recordOf(document as StoredDocument);
  if (record?.input) record.isFromMessage = charset !== null;
  return document;
}

export async function* streamElements(
  setup: ReaderSetup,
  source: StreamSource,
  paths: string | readonly string[],
  options?: RecordOptions | AbortSignalLike,
): AsyncIterableIterator<Element> {
  const patterns = [paths].flat().map((path) => new PathPattern(path));
  const given: RecordOptions = toOptions(options);
  const { parser, chunks } = openStream(setup, { ...setup.settings, preserveFormatting: false }, source, given);
  const placement = given.ancestors ? new UnderAncestors(parser.builder, parser.settings) : new Detached();
  const collector = new RecordCollector(parser.builder, patterns, placement);
  parser.builder.observe(collector);
  for await (const piece of piecesOf(chunks)) {
    try {
      if (piece === null) parser.end();
      else parser.write(piece);
    } finally {
      // The records before a fault are good, and are handed over before it is thrown.
      for (const record of collector.finished.splice(0)) {
        throwIfAborted(given);
        yield record;
      }
    }
  }
}

export async function* rewriteElements(
  setup: ReaderSetup,
  source: StreamSource,
  path: string,
  change: ElementChange,
  options?: StreamOptions | AbortSignalLike,
): AsyncIterableIterator<Uint8Array> {
  const pattern = new PathPattern(path);
  if (typeof change !== 'function')
    throw new IllegalArgumentException('ILLEGAL_ARGUMENT', `The change must be a function, not ${quote(change)}`);
  const given = toOptions(options);
  const settings = { ...setup.settings, ...REWRITING };
  // A setup without handlers, whose edits would not be noticed.
  const { parser, chunks, charset } = openStream(new ReaderSetup(), settings, source, given);
  const rewriter = new Rewriter(parser, pattern, change, given, charset !== null);
  for await (const piece of piecesOf(chunks)) yield* rewriter.step(piece);
}

function openStream(
  setup: ReaderSetup,
  settings: Settings,
  source: StreamSource,
  options: StreamOptions,
): { parser: DocumentParser; chunks: AsyncIterable<string | Uint8Array>; charset: string | null } {
  const opened = openSource(settings, source, options);
  const parser = new DocumentParser(opened.settings, opened.systemId);
  setup.watcher()?.(parser);
  return { parser, chunks: opened.chunks, charset: opened.charset };
}

/** The chunks of a source, and what it says of itself: its URL, and the charset of an HTTP message. */
function openSource(
  settings: Settings,
  source: StreamSource,
  options: StreamOptions,
): { settings: Settings; systemId: string | null; chunks: AsyncIterable<string | Uint8Array>; charset: string | null } {
  const systemId = options.systemId ?? ((isResponse(source) && source.url) || null);
  if (looksLikePath(source)) {
    const reason = `${quote(source)} is not XML; to stream a file or URL, pass what createReadStream or fetch gives`;
    new DocumentParser(settings, systemId).fail('NOT_WELL_FORMED', reason);
  }
  const charset = checkMessage(source, systemId);
  return {
    settings: { ...settings, encoding: settings.encoding ?? charset },
    systemId,
    chunks: chunksOf(source, { ...options, systemId }),
    charset: settings.encoding === null ? charset : null,
  };
}

export async function readAll(
  reader: DocumentReader,
  chunks: AsyncIterable<string | Uint8Array>,
): Promise<ParsedDocument> {
  for await (const chunk of chunks) reader.write(chunk);
  return reader.end();
}

export function toOptions(options: StreamOptions | AbortSignalLike | string | undefined): StreamOptions {
  if (typeof options === 'string') return { systemId: options };
  return options != null && 'aborted' in options ? { signal: options } : (options ?? {});
}
