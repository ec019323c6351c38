// The object that stands for an element, and the list of its content where order has to be kept.
import { put } from '../plain-data/records.js';

/** Collects the members of an object. Values with one key share an array, so that none overwrites another. */
export class Members {
  object: Record<string, unknown> | null = null;
  /** The keys whose value is an array that `replace` made, and not one of repeated values. */
  private ownArrays: Set<string> | null = null;

  /** With `isItem`, the value is in an array even if it stays alone. */
  add(key: string, value: unknown, isItem = false): void {
    const object = (this.object ??= {});
    const present = object[key];
    if (present === undefined || !Object.hasOwn(object, key)) {
      put(object, key, isItem ? [value] : value);
      if (!isItem && Array.isArray(value)) (this.ownArrays ??= new Set()).add(key);
    } else if (Array.isArray(present) && !this.ownArrays?.delete(key)) {
      present.push(value);
    } else {
      put(object, key, [present, value]);
    }
  }
}

/** A child element, a CDATA section or a comment; or, with no key, a run of text. */
export interface ContentItem {
  readonly key: string | null;
  value: unknown;
  readonly isItem?: boolean;
}

/** Whether a key comes back after another. */
export function areInterleaved(keys: readonly (string | null)[]): boolean {
  const runs = keys.filter((key, i) => i === 0 || key !== keys[i - 1]);
  return new Set(runs).size < runs.length;
}
