// HTML has no XML declaration, so only a `meta` element can tell a reader its encoding.
import type { Encoding } from '../encoding/encoding.js';
import { findEncoding } from '../encoding/encodings.js';
import { UTF_16, UTF_8 } from '../encoding/unicode.js';
import { WriteException } from '../errors.js';
import { attributesOf, childrenOf } from '../model/navigation.js';
import type { StoredAttribute, StoredBranch, StoredDocument, StoredElement } from '../model/stored.js';
import { codePointLabel } from '../xml/characters.js';
import { Kind } from '../xml/kind.js';
import { attributeOf, nameOf } from './names.js';

const IN_CHARSET = /\S+/;
const IN_CONTENT = /(?<=charset\s*=\s*["']?)[^\s"';]+/i;
/** Browsers take these for the Windows code pages, which have other characters at 0x80 to 0x9F. */
const READ_AS_WINDOWS = /^ISO-8859-(1|9|11)$/;
/** The C1 controls that windows-1252 leaves alone. HTML reads a reference to any other as a character of that page. */
const UNMAPPED = [0x81, 0x8d, 0x8f, 0x90, 0x9d];

/** The document's own encoding if a reader of the output can tell that it is that, and else UTF-8. */
export function encodingOfPage(document: StoredDocument | null, isXHTML: boolean): string {
  const own = document?._encoding == null ? null : findEncoding(document._encoding);
  if (own === null || own === UTF_8) return UTF_8.name;
  const named = (branch: StoredBranch, name: string): StoredElement[] =>
    childrenOf(branch).filter(
      (child): child is StoredElement => child._kind === Kind.Element && nameOf(child) === name,
    );
  const metas = named(document!, 'html').flatMap((html) => named(html, 'head').flatMap((head) => named(head, 'meta')));
  const label = metas.flatMap(attributesOf).map(charsetIn).find(Boolean);
  // An XML parser does not look at `meta`. UTF-16 has its byte order mark.
  const isNamed = !isXHTML && !own.isUnicode && label != null && findEncoding(label) === own;
  return isNamed || own === UTF_16 ? own.name : UTF_8.name;
}

/** The attribute's value, with any charset that it names changed to the one that is written. */
export function valueInEncoding(attribute: StoredAttribute, encoding: Encoding): string {
  const label = charsetIn(attribute);
  if (label === null || encoding.name === 'US-ASCII' || findEncoding(label) === encoding) return attribute._text;
  return attribute._text.replace(patternFor(attribute)!, encoding.name);
}

/** How a C1 control must be written for an HTML parser to read it back. */
export function escapeControl(codePoint: number, encoding: Encoding): string {
  const isReadBack = encoding.isPortable(codePoint) && !READ_AS_WINDOWS.test(encoding.name);
  if (isReadBack) return String.fromCharCode(codePoint);
  if (UNMAPPED.includes(codePoint)) return `&#${codePoint};`;
  throw new WriteException(
    'UNENCODABLE',
    `An HTML parser would read ${codePointLabel(codePoint)} in ${encoding.name} as another character, even from a ` +
      `reference: write it with the encoding 'UTF-8'`,
  );
}

function charsetIn(attribute: StoredAttribute): string | null {
  return patternFor(attribute)?.exec(attribute._text)?.[0] ?? null;
}

function patternFor(attribute: StoredAttribute): RegExp | null {
  const element = attribute._parent;
  if (element === null || nameOf(element) !== 'meta') return null;
  const name = attribute._name._qualified.toLowerCase();
  if (name === 'charset') return IN_CHARSET;
  return name === 'content' && attributeOf(element, 'http-equiv')?.toLowerCase() === 'content-type' ? IN_CONTENT : null;
}
