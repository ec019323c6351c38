import type { StoredChild } from './stored.js';

/** What the {@link xml} template makes: XML for `addXML`, `setInnerXML`, `parseFragment` and `parseText`. */
export abstract class Markup {
  /** @internal */
  constructor(
    /** @internal XML text with its values escaped, and the nodes that stand in it. */
    readonly _pieces: readonly (string | StoredChild)[],
  ) {}

  /** The XML as text. */
  abstract toString(): string;

  /** The same, for `JSON.stringify` and snapshots. */
  toJSON(): string {
    return this.toString();
  }
}
