// Pretty-prints a file and keeps what a tree forgets: references, the DOCTYPE's spelling, line endings and encoding.
import { toBytes, type Document, type Element, type OutputFormat, type SAXReader } from '../index.js';

const EMPTY_IN_XHTML = "//*[namespace-uri() = 'http://www.w3.org/1999/xhtml'][not(node())]";
const PROLOG = /^(\ufeff?)(<\?xml\s[^>]*\?>)?/;

/** The formatted bytes of `document`, which was read from `bytes` with its formatting and locations. */
export function reformat(document: Document, bytes: Uint8Array, format: OutputFormat, reader: SAXReader): Uint8Array {
  const source = document.asXML();
  const mask = unusedCharacter(source);
  const maskedSource = maskReferences(source, document, mask);
  const masked = reader.read(maskedSource, document.getName());
  dropDefaults(masked, maskedSource);
  const [, mark, declaration] = PROLOG.exec(source)!;
  const body = writeKeepingEmptyTags(masked, maskedSource, format).replace(/^.*\n/, '');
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

/** The writer gives XHTML's empty elements an end tag. Those that had none hold a mark meanwhile, and get none. */
function writeKeepingEmptyTags(document: Document, source: string, format: OutputFormat): string {
  const mark = unusedCharacter(source);
  for (const element of document.selectElements(EMPTY_IN_XHTML)) {
    if (source.endsWith('/>', element.getLocation()!.end)) element.addText(mark);
  }
  return document.asXML(format).replace(new RegExp(`>${mark}</[^>]+>`, 'g'), '/>');
}

/** The DTD will supply these again. The writer must see `xml:space`, and the first declaration of each prefix. */
function dropDefaults(document: Document, source: string): void {
  if (document.getDocType() === null) return;
  for (const attribute of document.selectNodes("//@*[name() != 'xml:space']")) {
    if (attribute.getLocation() === null) attribute.detach();
  }
  for (const element of document.selectElements('//*')) {
    for (const namespace of element.declaredNamespaces()) {
      const prefix = namespace.getPrefix();
      const outer = element.getParent()?.getNamespaceForPrefix(prefix)?.getURI() ?? '';
      if (
        outer === namespace.getURI() &&
        !spellsAttribute(element, prefix === '' ? 'xmlns' : `xmlns:${prefix}`, source)
      )
        element.remove(namespace);
    }
  }
}

function spellsAttribute(element: Element, name: string, source: string): boolean {
  const { start, end } = element.getLocation()!;
  const [tag] = /^(?:[^"'>]+|"[^"]*"|'[^']*')*/.exec(source.slice(start, end))!;
  return tag.split(/\s*=\s*(?:"[^"]*"|'[^']*')|\s+/).includes(name, 1);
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
