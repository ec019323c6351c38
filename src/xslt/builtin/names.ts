// A stylesheet names its variables, templates, modes, keys and the like by expanded names: `name`, or `Q{uri}name`.
import { quote } from '../../errors.js';
import { normalizeSpace } from '../../xml/characters.js';
import { isQualifiedName } from '../../xml/name-rules.js';
import { DynamicError } from './errors.js';
import type { Scope } from './tree/scope.js';

export const EXSLT = 'http://exslt.org';

export function expandedName(uri: string, local: string): string {
  return uri === '' ? local : `Q{${uri}}${local}`;
}

export function splitName(written: string): [prefix: string, local: string] {
  const name = normalizeSpace(written);
  if (!isQualifiedName(name)) throw new DynamicError(`${quote(written)} is not a legal name`, 'XTSE0020');
  const colon = name.indexOf(':');
  return [name.slice(0, Math.max(colon, 0)), name.slice(colon + 1)];
}

export function uriOfPrefix(prefix: string, scope: Scope): string {
  const namespace = scope.get(prefix);
  if (namespace === undefined) throw new DynamicError(`The prefix ${prefix} is not declared`, 'XTSE0280');
  return namespace._uri;
}

/** The default namespace counts only for names of elements. */
export function expand(written: string, scope: Scope, isElement = false): string {
  const [prefix, local] = splitName(written);
  return expandedName(prefix === '' && !isElement ? '' : uriOfPrefix(prefix, scope), local);
}

/** The items of a list with whitespace between them. */
export function tokensOf(list: string | null): string[] {
  const normalized = normalizeSpace(list ?? '');
  return normalized === '' ? [] : normalized.split(' ');
}
