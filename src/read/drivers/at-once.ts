// Apart from SAXReader, so that a bundle which only calls `parseText` has no streams, files or handlers.
import { IllegalArgumentException, quote } from '../../errors.js';
import type { ParsedDocument } from '../../model/nodes.js';
import { DocumentParser } from '../document-parser.js';
import { looksLikePath, toChunk, type XMLInput } from '../input/chunks.js';
import type { Settings } from '../settings.js';
import { chooseReader } from './choose-reader.js';

/** Reads a whole input. `watch` is as for `chooseReader`. */
export function readAtOnce(
  source: XMLInput,
  settings: Settings,
  systemId: string | null = null,
  watch?: (parser: DocumentParser) => void,
): ParsedDocument {
  const chunk = toChunk(source);
  if (chunk === null) {
    const message = `read() takes XML text or bytes, not ${quote(source)}; see also readFile, readURL and readStream`;
    throw new IllegalArgumentException('ILLEGAL_ARGUMENT', message);
  }
  if (looksLikePath(chunk)) {
    const reason = `${quote(chunk)} is not XML; to read a file or URL, use readFile or readURL`;
    new DocumentParser(settings, systemId).fail('NOT_XML', reason);
  }
  const reader = chooseReader(settings, systemId, watch);
  reader.write(chunk);
  return reader.end();
}
