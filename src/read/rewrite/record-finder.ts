import { IllegalArgumentException, quote } from '../../errors.js';
import { Kind } from '../../xml/kind.js';
import type { StoredDocType, StoredElement, StoredLeaf } from '../../model/stored.js';
import { isWhitespace } from '../../xml/characters.js';
import { unlinkChild } from '../../tree/links.js';
import type { Cursor } from '../content/tokens.js';
import type { BuildObserver, TreeBuilder } from '../content/tree-builder.js';
import type { PathPattern } from '../observers/path-pattern.js';

/** An element around records. Its content is not kept. */
export interface Ancestor {
  readonly element: StoredElement;
  readonly parent: Ancestor | null;
  /** The offsets of its start tag. */
  readonly start: number;
  readonly end: number;
  /** The offset by which it had shown text of its own. */
  mixedFrom: number;
  /** Its start tag and the indentation before that, once they have been taken from the input. */
  source: { readonly lead: string; readonly tag: string } | null;
}

/** One call to a `BuildObserver`, with the cursor's offsets at the time. */
interface BuildStep {
  readonly itemOffset: number;
  readonly position: number;
  readonly tell: (observer: Required<BuildObserver>) => void;
}

/** An outermost element on the path. */
export interface FoundRecord {
  readonly element: StoredElement;
  readonly parent: Ancestor | null;
  /** Where the markup before it ends. */
  readonly from: number;
  readonly start: number;
  end: number;
  readonly steps: BuildStep[];
  /** The elements on the path at and below it, in the order of their ends. */
  readonly matches: StoredElement[];
}

/** For `rewriteElements`: collects the records on a path with their places, and lets go of everything outside them. */
export class RecordFinder implements BuildObserver {
  readonly finished: FoundRecord[] = [];
  /** The innermost open element outside the records. */
  ancestor: Ancestor | null = null;
  /** Where the last whole tag, comment or record outside a record ends. */
  settled = 0;
  private record: FoundRecord | null = null;
  private readonly openMatches: StoredElement[] = [];
  private inExpansion = false;

  constructor(
    private readonly builder: TreeBuilder,
    private readonly cursor: Cursor,
    private readonly pattern: PathPattern,
  ) {}

  elementStarted(element: StoredElement): void {
    const { itemOffset: start, position: end } = this.cursor;
    const parent = this.ancestor;
    if (this.pattern.matches(this.builder.openElements)) {
      if (this.record === null && this.inExpansion) this.refuse(element);
      this.record ??= { element, parent, from: this.settled, start, end, steps: [], matches: [] };
      this.openMatches.push(element);
    }
    if (this.record !== null) return this.note((observer) => observer.elementStarted(element));
    this.ancestor = { element, parent, start, end, mixedFrom: Infinity, source: null };
    this.settled = end;
  }

  elementEnded(element: StoredElement): void {
    const { record } = this;
    if (record === null) {
      this.ancestor = this.ancestor!.parent;
    } else {
      this.note((observer) => observer.elementEnded(element));
      if (this.openMatches.at(-1) === element) record.matches.push(this.openMatches.pop()!);
      if (record.element !== element) return;
      record.end = this.cursor.position;
      this.finished.push(record);
      this.record = null;
    }
    this.settled = this.cursor.position;
    unlinkChild(element);
  }

  leafAdded(leaf: StoredLeaf | StoredDocType): void {
    if (this.record !== null) return this.note((observer) => observer.leafAdded(leaf));
    if (leaf._kind === Kind.CDATA || (leaf._kind === Kind.Text && !isWhitespace(leaf._text)))
      this.ancestor!.mixedFrom = Math.min(this.ancestor!.mixedFrom, this.cursor.itemOffset);
    if (leaf._kind !== Kind.Text) this.settled = this.cursor.position;
    if (leaf._kind !== Kind.DocType) unlinkChild(leaf);
  }

  expansionStarted(pendingText: string): void {
    if (this.record === null) this.inExpansion = true;
    else this.note((observer) => observer.expansionStarted(pendingText));
  }

  expansionEnded(pendingText: string): void {
    if (this.record === null) this.inExpansion = false;
    else this.note((observer) => observer.expansionEnded(pendingText));
  }

  private note(tell: BuildStep['tell']): void {
    const { itemOffset, position } = this.cursor;
    this.record!.steps.push({ itemOffset, position, tell });
  }

  private refuse({ _name: name }: StoredElement): never {
    throw new IllegalArgumentException(
      'UNSUPPORTED_OPERATION',
      `The element ${quote(name._qualified)} on line ${this.cursor.itemStart().line} comes from an entity, so it has ` +
        'no text of its own to rewrite: give the path of an element around the reference',
    );
  }
}
