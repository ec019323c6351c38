// Atomic values whose exact type is known only when the expression runs. They have the form of `items.ts`, where a bare
// number is now always a decimal and a bare string an `xs:string`: `(1, 1.5)` is `[['integer', '', 1], 1.5]`.
import { xqueryx } from '../fontoxpath/xqueryx-builder.js';
import type { XQueryX } from '../syntax/xqueryx.js';
import { TAGGED, isLexicalType, type Atomic, type Tag } from './items.js';

export type AtomicType = Tag | 'string' | 'decimal' | 'boolean';

export function typeOf(atomic: Atomic): AtomicType {
  if (typeof atomic === 'object') return atomic[0];
  return typeof atomic === 'number' ? 'decimal' : typeof atomic === 'string' ? 'string' : 'boolean';
}

/** The value as a closure of its type holds it. */
export function valueOf(atomic: Atomic): unknown {
  return typeof atomic !== 'object' || isLexicalType(atomic[0]) || atomic[0] === 'QName' ? atomic : atomic[2];
}

/** The reverse of `valueOf`. */
export function withType(type: string, value: unknown): Atomic {
  if (type === 'untypedAtomic' || type === 'anyURI') return [type, value as string, value];
  return type === 'integer' || type === 'double' || type === 'float' ? [type, '', value] : (value as Atomic);
}

/** XPath that gives the atomic context item in this form. */
export const TYPED = `if (. instance of xs:integer) then ['integer', '', .]
  else if (. instance of xs:decimal or . instance of xs:string or . instance of xs:boolean) then .
  else if (. instance of xs:double) then ['double', '', .]
  else if (. instance of xs:untypedAtomic) then ['untypedAtomic', ., .]
  else if (. instance of xs:anyURI) then ['anyURI', ., .]
  else ${TAGGED}`;

/**
 * Brings atoms over from fontoxpath, for `typedAtomics`. Most sequences are of one type, and tagging each item is slow,
 * so the first item names the type of all the others: `('integer', 1, 2)`, but `('', ['integer', '', 1], 1.5)`.
 */
export function typeAtomics(items: XQueryX): XQueryX {
  const uniform = ['untypedAtomic', 'integer', 'double', 'string'].map(
    (type) => `if ($atoms instance of xs:${type}*) then ('${type}', $atoms) else`,
  );
  return xqueryx`let $atoms := data(${items}) return ${uniform.join(' ')} ('', $atoms ! (${TYPED}))`;
}

export function typedAtomics([type, ...values]: readonly unknown[]): Atomic[] {
  return values.map((value) => withType(type as string, value));
}
