// Writes JSON, from maps and arrays or from the XML that json-to-xml() makes.
import { quote } from '../../../errors.js';
import { writeJSON } from '../../../json/syntax/writer.js';
import { childrenOf, isTextual, stringValue } from '../../../model/navigation.js';
import { isStored, type StoredBranch, type StoredElement, type StoredNode } from '../../../model/stored.js';
import { isWhitespace, normalizeSpace } from '../../../xml/characters.js';
import { Kind } from '../../../xml/kind.js';
import { SpecError } from '../../error.js';
import { FN } from '../../syntax/ast.js';
import { numberOf, textOf, type Item } from '../../values/items.js';
import { doubleText, readDouble } from '../../values/numbers.js';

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

export function itemsToJson(top: readonly Item[], { indents, allowsDuplicates, markup }: Style): string {
  return writeJSON(top, indents ? '  ' : '', ([item, more]) => {
    if (more !== undefined) throw new SpecError('SERE0023', 'JSON has no sequences; wrap this one in array { }');
    if (item === undefined || typeof item === 'boolean') return String(item ?? null);
    if (isStored(item)) return jsonString(markup(item));
    const number = numberOf(item);
    if (number !== undefined && !Number.isFinite(number))
      throw new SpecError('SERE0020', `JSON has no number ${textOf(item)}`);
    if (number !== undefined) return String(number);
    if (!Array.isArray(item) || (item[0] !== 'map' && item[0] !== 'array')) return jsonString(textOf(item));
    if (item[0] === 'array') return { keys: null, members: item[1] };
    const keys = item[1].map(([key]) => jsonString(textOf(key)));
    if (!allowsDuplicates && new Set(keys).size < keys.length)
      throw new SpecError('SERE0022', 'Two keys of a map are the same as strings');
    return { keys, members: item[1].map(([, value]) => value) };
  });
}

export function xmlToJson(node: StoredNode, indents: boolean): string {
  const [top, more] = node._kind === Kind.Document ? membersOf(node) : [node];
  if (top?._kind !== Kind.Element || more !== undefined) throw notJson(node, 'is not one element');
  return writeJSON(top, indents ? '  ' : '', (element: StoredElement) => {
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
    if (piece === '\\') throw new SpecError('FOJS0007', `${quote(text)} holds a backslash that begins no JSON escape`);
    return piece.startsWith('\\') ? piece : jsonString(piece).slice(1, -1);
  });
  return `"${inside}"`;
}

function notJson(node: StoredNode, reason: string): Error {
  return new SpecError('FOJS0006', `For xml-to-json(), ${node.getUniquePath()} ${reason}`);
}
