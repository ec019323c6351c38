import { extrasOf, type StoredElement } from '../../model/stored.js';
import { unlinkChild } from '../../tree/links.js';
import { SharedDeclarations } from '../../tree/edits/namespace-edits.js';
import type { BuildObserver, TreeBuilder } from '../content/tree-builder.js';
import type { PathPattern } from './path-pattern.js';

/** For `streamElements`: collects the finished elements on a path, and lets go of everything outside them. */
export class RecordCollector implements BuildObserver {
  readonly finished: StoredElement[] = [];
  private readonly openRecords: StoredElement[] = [];
  /** The declarations in force in each open element outside the records. */
  private readonly scopes = [new SharedDeclarations()];

  constructor(
    private readonly builder: TreeBuilder,
    private readonly pattern: PathPattern,
  ) {
    builder.keepsLeaves = false;
  }

  elementStarted(element: StoredElement): void {
    if (this.pattern.matches(this.builder.openElements)) {
      this.openRecords.push(element);
      this.builder.keepsLeaves = true;
    } else if (this.openRecords.length === 0) {
      const [outer, own] = [this.scopes.at(-1)!, element._extras?.declarations];
      this.scopes.push(own ? new SharedDeclarations([...outer, ...own]) : outer);
    }
  }

  /** A record inside another stays in it, so that the outer one is whole too. */
  elementEnded(element: StoredElement): void {
    const isRecord = this.openRecords.at(-1) === element;
    if (isRecord) this.finished.push(this.openRecords.pop()!);
    if (this.openRecords.length > 0) return;
    this.builder.keepsLeaves = false;
    if (!isRecord) this.scopes.pop();
    this.declareInherited(element);
    extrasOf(element).formerParent = element._parent;
    unlinkChild(element);
  }

  private declareInherited(element: StoredElement): void {
    const inherited = this.scopes.at(-1)!;
    if (inherited.size === 0) return;
    const own = element._extras?.declarations;
    extrasOf(element).declarations = own ? new Map([...inherited, ...own]) : inherited;
  }
}
