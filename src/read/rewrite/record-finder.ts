import { IllegalArgumentException, quote } from '../../errors.js';
import { SourceRecord } from '../../lossless/record/source-record.js';
import type { Prolog } from '../../model/preserved-source.js';
import type { StoredDocType, StoredElement, StoredLeaf } from '../../model/stored.js';
import { unlinkChild } from '../../tree/links.js';
import { isWhitespace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import type { Locator } from '../content/tokens.js';
import type { BuildObserver, TreeBuilder } from '../content/tree-builder.js';
import type { PathPattern } from '../observers/path-pattern.js';
import { SourceRecorder } from '../observers/source-recorder.js';

/** An element around records. Its content is not kept. */
export interface Ancestor {
  readonly element: StoredElement;
  readonly parent: Ancestor | null;
  /** The offsets of its start tag. */
  readonly start: number;
  readonly end: number;
  /** Whether its parent had shown text before it. */
  readonly followsText: boolean;
  /** Whether it has shown text of its own so far. */
  hasText: boolean;
  opensWithSpace: boolean;
  /** Its start tag and the indentation before that, once they have been taken from the input. */
  source: { readonly lead: string; readonly tag: string } | null;
}

/** An outermost element on the path. */
export interface FoundRecord {
  readonly element: StoredElement;
  readonly parent: Ancestor | null;
  readonly followsText: boolean;
  /** Where the markup before it ends. The offsets in `source` count from here. */
  readonly from: number;
  readonly start: number;
  end: number;
  readonly source: SourceRecord;
  /** The elements on the path at and below it, in the order of their ends. */
  readonly matches: StoredElement[];
}

/**
 * For `rewriteElements`: collects the records on a path with their sources, and lets go of everything outside them.
 * Records and ancestors leave their parents as they start, since the parser runs ahead of the changes.
 */
export class RecordFinder implements BuildObserver {
  readonly finished: FoundRecord[] = [];
  /** The innermost open element outside the records. */
  ancestor: Ancestor | null = null;
  /** Where the last whole tag, comment or record outside a record ends. */
  settled = 0;
  private record: FoundRecord | null = null;
  private recorder: SourceRecorder | null = null;
  private prolog: Prolog | null = null;
  private readonly openMatches: StoredElement[] = [];
  private inExpansion = false;

  constructor(
    private readonly builder: TreeBuilder,
    private readonly locator: Locator,
    private readonly pattern: PathPattern,
  ) {}

  elementStarted(element: StoredElement): void {
    if (this.pattern.matches(this.builder.openElements)) {
      this.record ??= this.startRecord(element);
      this.openMatches.push(element);
    }
    if (this.recorder !== null) return this.recorder.elementStarted(element);
    const { itemOffset: start, position: end } = this.locator;
    const parent = this.ancestor;
    const followsText = parent?.hasText === true;
    this.ancestor = { element, parent, start, end, followsText, hasText: false, opensWithSpace: false, source: null };
    this.settled = end;
    unlinkChild(element);
  }

  elementEnded(element: StoredElement): void {
    const { record, openMatches } = this;
    if (record === null) {
      this.ancestor = this.ancestor!.parent;
    } else {
      this.recorder!.elementEnded();
      if (openMatches[openMatches.length - 1] !== element) return;
      record.matches.push(openMatches.pop()!);
      if (record.element !== element) return;
      record.end = this.locator.position;
      this.finished.push(record);
      this.record = this.recorder = null;
    }
    this.settled = this.locator.position;
  }

  leafAdded(leaf: StoredLeaf | StoredDocType): void {
    if (this.recorder !== null) return this.recorder.leafAdded(leaf);
    const ancestor = this.ancestor!;
    if (leaf._kind === Kind.CDATA || (leaf._kind === Kind.Text && !isWhitespace(leaf._text))) ancestor.hasText = true;
    if (leaf._kind !== Kind.Text) this.settled = this.locator.position;
    else if (this.settled === ancestor.end) ancestor.opensWithSpace = true;
    if (leaf._kind !== Kind.DocType) unlinkChild(leaf);
  }

  expansionStarted(pendingText: string): void {
    if (this.recorder === null) this.inExpansion = true;
    else this.recorder.expansionStarted(pendingText);
  }

  expansionEnded(pendingText: string): void {
    if (this.recorder === null) this.inExpansion = false;
    else this.recorder.expansionEnded(pendingText);
  }

  private startRecord(element: StoredElement): FoundRecord {
    if (this.inExpansion) this.refuse(element);
    const { ancestor: parent, settled: from, locator } = this;
    const { document } = this.builder;
    this.prolog ??= { dtd: document._docType?._dtd ?? null, version: document._version };
    const source = new SourceRecord(element._parent!, this.prolog, true);
    this.recorder = new SourceRecorder(locator, source, from);
    unlinkChild(element);
    const start = locator.itemOffset;
    return { element, parent, followsText: parent?.hasText === true, from, start, end: start, source, matches: [] };
  }

  private refuse({ _name: name }: StoredElement): never {
    throw new IllegalArgumentException(
      'UNSUPPORTED_OPERATION',
      `The element ${quote(name._qualified)} on line ${this.locator.itemStart().line} comes from an entity, so it has ` +
        'no text of its own to rewrite: give the path of an element around the reference',
    );
  }
}
