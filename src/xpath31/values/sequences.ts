// A value with the type of its items, as a host language keeps it between one expression and the next.
import { isStored, type StoredNode } from '../../model/stored.js';
import type { ItemType } from '../compile/compiled-expr.js';
import { SpecError } from '../error.js';
import { isAtomic, textOf, type Atomic, type Item } from './items.js';
import { typeOf, valueOf, withType } from './typed.js';

export interface Sequence {
  readonly type: ItemType;
  /** As closures of that type hold them; for `any`, in the form of `typed.ts`. */
  readonly items: readonly unknown[];
}

export const EMPTY: Sequence = { type: 'none', items: [] };

/** Nodes and atomic values in the form of `typed.ts`, as a sequence of the narrowest type that closures have. */
export function narrowed(items: readonly Item[]): Sequence {
  if (items.length === 0) return EMPTY;
  if (items.every(isStored)) return { type: 'node', items };
  if (!items.every((item) => isStored(item) || isAtomic(item))) {
    throw new SpecError('XPTY0004', 'A map, array or function cannot be passed from one expression to another');
  }
  const [type, other] = new Set(items.map((item) => (isStored(item) ? 'node' : typeOf(item))));
  if (other !== undefined || type === 'float' || type === 'QName') return { type: 'any', items };
  return { type, items: (items as Atomic[]).map(valueOf) };
}

/** The reverse of `narrowed`. */
export function typedItemsOf({ type, items }: Sequence): readonly (Atomic | StoredNode)[] {
  return items.map((item) => withType(type, item));
}

export function concatenated(sequences: readonly Sequence[]): Sequence {
  return sequences.length === 1 ? sequences[0] : narrowed(sequences.flatMap(typedItemsOf));
}

/** The string value of each item. */
export function stringsOf(sequence: Sequence): string[] {
  return typedItemsOf(sequence).map(textOf);
}
