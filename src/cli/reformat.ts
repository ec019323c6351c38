// Pretty-prints a file and keeps what a tree forgets: references, the DOCTYPE's spelling, line endings and encoding.
import { OutputFormat, toBytes, type Document, type SAXReader } from '../index.js';

const PROLOG = /^(\ufeff?)(<\?xml\s[^>]*\?>)?/;

/** The formatted bytes of `document`, which was read from `bytes` with its formatting and locations. */
export function reformat(document: Document, bytes: Uint8Array, indent: string, reader: SAXReader): Uint8Array {
  const source = document.asXML();
  const mask = unusedCharacter(source);
  const masked = reader.read(maskReferences(source, document, mask), document.getName());
  dropDefaults(masked);
  const [, mark, declaration] = PROLOG.exec(source)!;
  const body = masked
    .asXML(OutputFormat.createPrettyPrint().setIndent(indent).setEncoding('UTF-8'))
    .replace(/^.*\n/, '');
  const lines = `${mark}${declaration === undefined ? '' : `${declaration}\n`}${body.replaceAll(mask, '&')}`;
  const text = lines.replace(/\r\n?|\n/g, /\r\n?|\n/.exec(source)?.[0] ?? '\n');
  return encode(text, document, bytes, reader);
}

/** With `&` as an ordinary character, every reference passes through the parser and the writer as it is spelled. */
function maskReferences(source: string, document: Document, mask: string): string {
  const start = document.getRootElement()!.getLocation()!.start;
  return source.slice(0, start) + source.slice(start).replaceAll('&', mask);
}

/** One of the private use area, so that it can stand wherever a reference can. */
function unusedCharacter(text: string): string {
  const used = new Set(text.match(/[\u{f0000}-\u{ffffd}]/gu));
  for (let code = 0xf0000; code <= 0xffffd; code++) {
    if (!used.has(String.fromCodePoint(code))) return String.fromCodePoint(code);
  }
  throw new Error('The document uses every private character, and cannot be formatted');
}

/** The DTD will supply these attributes again. The writer must see `xml:space`, so that one stays. */
function dropDefaults(document: Document): void {
  if (document.getDocType() === null) return;
  for (const attribute of document.selectNodes("//@*[name() != 'xml:space']")) {
    if (attribute.getLocation() === null) attribute.detach();
  }
}

function encode(text: string, original: Document, bytes: Uint8Array, reader: SAXReader): Uint8Array {
  const encoding = original.getXMLEncoding() ?? 'UTF-8';
  if (/^utf-?8$/i.test(encoding)) return Buffer.from(text);
  if (/^utf-?16/i.test(encoding)) {
    const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
    return isBigEndian ? Buffer.from(text, 'utf16le').swap16() : Buffer.from(text, 'utf16le');
  }
  const formatted = reader.setPreserveFormatting(true).read(text, original.getName());
  formatted.setXMLEncoding(encoding);
  return toBytes(formatted);
}
