// Writes JSON, from maps and arrays or from the XML that json-to-xml() makes.
import { quote } from '../../../errors.js';
import { Kind } from '../../../xml/kind.js';
import { childrenOf, isTextual, stringValue } from '../../../model/navigation.js';
import { isStored, type StoredBranch, type StoredElement, type StoredNode } from '../../../model/stored.js';
import { isWhitespace, normalizeSpace } from '../../../xml/characters.js';
import { failure } from '../../failure.js';
import { FN } from '../../syntax/ast.js';
import { numberOf, textOf, type Description } from '../../values/descriptions.js';
import { doubleText, readDouble } from '../../values/numbers.js';

/** Finished JSON, or the members of a map (with their keys as JSON) or of an array. */
type Opened<T> = string | { readonly keys: readonly string[] | null; readonly members: readonly T[] };

function write<T>(top: T, indents: boolean, open: (value: T) => Opened<T>): string {
  const pending: (string | { value: T; depth: number })[] = [{ value: top, depth: 0 }];
  const lineAt = (depth: number): string => (indents ? `\n${'  '.repeat(depth)}` : '');
  let json = '';
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const opened = typeof next === 'string' ? next : open(next.value);
    if (typeof opened === 'string') {
      json += opened;
      continue;
    }
    const { keys, members } = opened;
    const { depth } = next as { depth: number };
    json += keys ? '{' : '[';
    pending.push((members.length > 0 ? lineAt(depth) : '') + (keys ? '}' : ']'));
    for (let i = members.length - 1; i >= 0; i--) {
      const key = keys ? `${keys[i]}:${indents ? ' ' : ''}` : '';
      pending.push({ value: members[i], depth: depth + 1 }, (i > 0 ? ',' : '') + lineAt(depth + 1) + key);
    }
  }
  return json;
}

/** The specification escapes more than `JSON.stringify` does, and writes hexadecimal in capitals. */
export function jsonString(text: string): string {
  return JSON.stringify(text).replace(/\\u(....)|\\.|[/\x7f-\x9f\ufffe\uffff]/g, (all, digits?: string) => {
    if (all === '/' || all.length === 2) return all === '/' ? '\\/' : all;
    return `\\u${(digits ?? all.charCodeAt(0).toString(16)).toUpperCase().padStart(4, '0')}`;
  });
}

interface Style {
  readonly indents: boolean;
  readonly allowsDuplicates: boolean;
  readonly markup: (node: StoredNode) => string;
}

export function writeJson(top: readonly Description[], { indents, allowsDuplicates, markup }: Style): string {
  return write(top, indents, ([item, more]) => {
    if (more !== undefined) throw failure('SERE0023', 'JSON has no sequences; wrap this one in array { }');
    if (item === undefined || typeof item === 'boolean') return String(item ?? null);
    if (isStored(item)) return jsonString(markup(item));
    const number = numberOf(item);
    if (number !== undefined && !Number.isFinite(number))
      throw failure('SERE0020', `JSON has no number ${textOf(item)}`);
    if (number !== undefined) return String(number);
    if (!Array.isArray(item) || (item[0] !== 'map' && item[0] !== 'array')) return jsonString(textOf(item));
    if (item[0] === 'array') return { keys: null, members: item[1] };
    const keys = item[1].map(([key]) => jsonString(textOf(key)));
    if (!allowsDuplicates && new Set(keys).size < keys.length)
      throw failure('SERE0022', 'Two keys of a map are the same as strings');
    return { keys, members: item[1].map(([, value]) => value) };
  });
}

export function xmlToJson(node: StoredNode, indents: boolean): string {
  const [top, more] = node._kind === Kind.Document ? membersOf(node) : [node];
  if (top?._kind !== Kind.Element || more !== undefined) throw notJson(node, 'is not one element');
  return write(top, indents, (element: StoredElement) => {
    const name = element._name._namespace._uri === FN ? element._name._local : '';
    if (name === 'array') return { keys: null, members: membersOf(element) };
    if (name !== 'map') return scalarOf(element, name);
    const members = membersOf(element);
    const keys = members.map((member) => stringOf(member, member.attributeValue('key'), 'escaped-key'));
    if (new Set(keys.map((key) => JSON.parse(key))).size < keys.length) throw notJson(element, 'repeats a key');
    return { keys, members };
  });
}

function membersOf(branch: StoredBranch): StoredElement[] {
  const children = childrenOf(branch);
  if (children.some((child) => isTextual(child) && !isWhitespace(child._text))) throw notJson(branch, 'holds text');
  return children.filter((child) => child._kind === Kind.Element);
}

function scalarOf(element: StoredElement, name: string): string {
  if (!['string', 'number', 'boolean', 'null'].includes(name))
    throw notJson(element, `is not one of the elements in ${FN}`);
  if (element.elements().length > 0) throw notJson(element, 'holds elements');
  const text = stringValue(element);
  if (name === 'string') return stringOf(element, text, 'escaped');
  if (name === 'boolean') return String(flagOf(element, text));
  if (name === 'null' && isWhitespace(text)) return name;
  const number = name === 'number' ? readDouble(text) : undefined;
  if (number === undefined || !Number.isFinite(number)) throw notJson(element, `holds ${quote(text)}`);
  return doubleText(number);
}

function flagOf(element: StoredElement, text: string): boolean {
  if (!/^(0|1|true|false)$/.test(normalizeSpace(text))) throw notJson(element, `has ${quote(text)} for a boolean`);
  return /1|true/.test(text);
}

/** Where the attribute `flag` is true, the text has JSON's escapes already. */
function stringOf(element: StoredElement, text: string | null, flag: string): string {
  if (text === null) throw notJson(element, 'has no key');
  if (!flagOf(element, element.attributeValue(flag) ?? '0')) return jsonString(text);
  const inside = text.replace(/\\(?:["\\/bfnrt]|u[\da-fA-F]{4})|\\|[^\\]+/g, (piece) => {
    if (piece === '\\') throw failure('FOJS0007', `${quote(text)} holds a backslash that begins no JSON escape`);
    return piece.startsWith('\\') ? piece : jsonString(piece).slice(1, -1);
  });
  return `"${inside}"`;
}

function notJson(node: StoredNode, reason: string): Error {
  return failure('FOJS0006', `For xml-to-json(), ${node.getUniquePath()} ${reason}`);
}
