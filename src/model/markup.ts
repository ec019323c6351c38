import type { StoredChild, StoredDocument, StoredElement } from './stored.js';

/** What the {@link xml} template makes. It goes wherever a new node goes, and is read in the namespaces of that place. */
export abstract class Markup {
  /** @internal */
  constructor(
    /** @internal XML text with its values escaped, and the nodes that stand in it. */
    readonly _pieces: readonly (string | StoredChild)[],
    /** @internal The text without the values: `<a k=""></a>` for `<a k="${1}">${2}</a>`. */
    readonly _skeleton: string,
  ) {}

  /** Tells markup from other objects that have a `toJSON`. */
  get [Symbol.toStringTag](): 'Markup' {
    return 'Markup';
  }

  /** The XML as text. */
  abstract toString(): string;

  /** The same, for `JSON.stringify` and snapshots. */
  toJSON(): string {
    return this.toString();
  }

  /** @internal Whether it begins with an XML declaration or a DOCTYPE. */
  get _hasProlog(): boolean {
    return ['<?xml ', '<?xml\n', '<?xml\t', '<!DOCTYPE'].some((start) => this._skeleton.trimStart().startsWith(start));
  }

  /** @internal Reads it as a document. Where that is just a root element, it gives the element. */
  abstract _readWhole(): StoredDocument | StoredElement;

  /** @internal Reads it as the content of `parent`. */
  abstract _readIn(parent: StoredElement): StoredChild[];

  /** @internal Reads it as what follows these start tags, outermost first. The elements need not be of one tree. */
  abstract _readAfter(startTags: readonly StoredElement[]): StoredChild[];
}
