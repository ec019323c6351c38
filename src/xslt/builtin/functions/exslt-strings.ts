// EXSLT's module strings.
import { childrenOf, stringValue } from '../../../model/navigation.js';
import { QName } from '../../../xml/qname.js';
import { stringsOf, type NodeSet } from '../../../xpath/engine/values.js';
import { TreeBuilder, textNodeOf } from '../tree/builder.js';
import { define } from './define.js';

export const STRINGS = {
  align: define(['string', 'string', 'string?'], 'string', ([text, padding, alignment]) =>
    align(text, padding, alignment),
  ),
  concat: define(['nodes'], 'string', ([nodes]) => nodes.map(stringValue).join('')),
  'decode-uri': define(['string', 'string?'], 'string', ([text, encoding]) =>
    inUTF8(encoding, () => decodeURIComponent(text)),
  ),
  'encode-uri': define(['string', 'boolean', 'string?'], 'string', ([text, escapesReserved, encoding]) =>
    inUTF8(encoding, () => (escapesReserved ? encodeURIComponent(text) : encodeLessReserved(text))),
  ),
  padding: define(['number', 'string?'], 'string', ([length, text = ' ']) => {
    const characters = Array.from(text);
    if (!(length >= 1) || text === '') return '';
    return text.repeat(length / characters.length) + characters.slice(0, length % characters.length).join('');
  }),
  // As in libexslt, a replacement gives only its text.
  replace: define(['string', 'value', 'value'], 'nodes', ([text, searches, replacements]) => [
    textNodeOf(replace(text, stringsOf(searches), stringsOf(replacements))),
  ]),
  split: define(['string', 'string?'], 'nodes', ([text, separator = ' ']) =>
    toTokens(separator === '' ? Array.from(text) : text.split(separator)),
  ),
  tokenize: define(['string', 'string?'], 'nodes', ([text, delimiters = ' \t\n\r']) => {
    if (delimiters === '') return toTokens(Array.from(text));
    return toTokens(Array.from(delimiters).reduce((parts, each) => parts.flatMap((part) => part.split(each)), [text]));
  }),
};

function align(text: string, padding: string, alignment: string | undefined): string {
  const [characters, field] = [Array.from(text), Array.from(padding)];
  const room = field.length - characters.length;
  if (room <= 0) return characters.slice(0, field.length).join('');
  const start = alignment === 'right' ? room : alignment === 'center' ? Math.floor(room / 2) : 0;
  return field.slice(0, start).join('') + text + field.slice(start + characters.length).join('');
}

/** Another encoding, or text that is not UTF-8, gives the empty string. */
function inUTF8(encoding: string | undefined, convert: () => string): string {
  try {
    return (encoding ?? 'UTF-8').toUpperCase() === 'UTF-8' ? convert() : '';
  } catch {
    return '';
  }
}

function encodeLessReserved(text: string): string {
  return text.replace(/[^;/?:@&=+$,[\]]+/g, encodeURIComponent);
}

/** The longest search is replaced first, and nothing is searched for in a replacement. */
function replace(text: string, searches: readonly string[], replacements: readonly string[]): string {
  const pairs = searches
    .map((search, i) => [search, replacements[i] ?? ''] as const)
    .filter(([search]) => text.includes(search))
    .sort(([a], [b]) => b.length - a.length);
  const replaceFrom = (part: string, i: number): string => {
    if (i === pairs.length || part === '') return part;
    const [search, replacement] = pairs[i];
    const pieces = search === '' ? Array.from(part) : part.split(search);
    return pieces.map((piece) => replaceFrom(piece, i + 1)).join(replacement);
  };
  return replaceFrom(text, 0);
}

/** A `token` element for each part that is not empty. */
function toTokens(parts: readonly string[]): NodeSet {
  const builder = new TreeBuilder();
  const name = QName.get('token');
  for (const part of parts) {
    if (part === '') continue;
    builder.startElement(name, null);
    builder.text(part);
    builder.endElement();
  }
  return childrenOf(builder.finish());
}
