import { name as matchesName } from 'xml-name-validator';
import { IllegalArgumentException, quote } from '../errors.js';

/** The validator's expression overflows the stack on a name of millions of characters. */
const LONGEST_MATCHED = 10_000;
const PIECES = /* @__PURE__ */ new RegExp(`.{1,${LONGEST_MATCHED}}`, 'gsu');

/** Whether `text` is an XML Name, which may hold colons. */
export function isName(text: string): boolean {
  if (text.length <= LONGEST_MATCHED) return matchesName(text);
  return text.match(PIECES)!.every((piece, i) => matchesName(i === 0 ? piece : `_${piece}`));
}

/** Whether `text` is a name with at most one colon, between a prefix and a local name. */
export function isQualifiedName(text: string): boolean {
  return text.split(':', 3).every((part, i) => i < 2 && isName(part));
}

/** Whether `text` is a name with no colon. */
export function isNCName(text: string): boolean {
  return isName(text) && !text.includes(':');
}

/** Returns `name` if it is a name with no colon. `role` says what it was meant for. */
export function checkNCName(name: string, role: string): string {
  if (typeof name === 'string' && isNCName(name)) return name;
  throw illegalName(name, role);
}

/** Splits `prefix:local`. The prefix is `''` if there is none. */
export function splitQualifiedName(name: string): [prefix: string, local: string] {
  if (typeof name !== 'string' || !isQualifiedName(name)) throw illegalName(name, 'name');
  const colon = name.indexOf(':');
  return [name.slice(0, Math.max(colon, 0)), name.slice(colon + 1)];
}

function illegalName(name: unknown, role: string): IllegalArgumentException {
  return new IllegalArgumentException('ILLEGAL_NAME', `${quote(name)} is not a legal XML ${role}`);
}

/** Whether `text` is one or more name characters, which need not begin like a name. */
export function isNameToken(text: string): boolean {
  return text !== '' && isName(`_${text}`);
}
