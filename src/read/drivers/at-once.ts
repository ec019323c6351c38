// Apart from SAXReader, so that a bundle which only calls `parseText` has no streams, files or handlers.
import { IllegalArgumentException, quote } from '../../errors.js';
import { LazyModule } from '../../lazy-module.js';
import type { ParsedDocument } from '../../model/nodes.js';
import { DocumentParser } from '../document-parser.js';
import { toChunk, type XMLInput } from '../input/chunks.js';
import type * as Scanner from '../scanner/read-onto-tape.js';
import type { Settings } from '../settings.js';

/** It changes no result, so dom4ts/core does without it and reads everything through saxes. */
export const scanner = new LazyModule<typeof Scanner>();

/** The tape's functions, if these settings allow them and the program has them. */
export function tapeFor(settings: Settings): typeof Scanner | null {
  const tape = scanner.get();
  return tape?.suitsTape(settings) ? tape : null;
}

/** Reads a whole input. A parser that is `watched` must see every node, so the tape is not tried then. */
export function readAtOnce(
  source: XMLInput,
  settings: Settings,
  systemId: string | null = null,
  watched: DocumentParser | null = null,
): ParsedDocument {
  const chunk = toChunk(source);
  if (chunk === null) {
    const message = `read() takes XML text or bytes, not ${quote(source)}; see also readFile, readURL and readStream`;
    throw new IllegalArgumentException('ILLEGAL_ARGUMENT', message);
  }
  const scanned = watched === null && tapeFor(settings)?.readOntoTape(chunk, settings, systemId);
  if (scanned) return scanned;
  const parser = watched ?? new DocumentParser(settings, systemId);
  if (typeof chunk === 'string' && /^[^<\n]{1,2000}$/.test(chunk) && chunk.trim() !== '') {
    parser.fail('NOT_XML', `${quote(chunk)} is not XML; to read a file or URL, use readFile or readURL`);
  }
  parser.write(chunk);
  return parser.end();
}
