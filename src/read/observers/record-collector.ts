import type { StoredElement } from '../../model/stored.js';
import type { BuildObserver, TreeBuilder } from '../content/tree-builder.js';
import type { PathPattern } from './path-pattern.js';
import type { Placement } from './record-placement.js';

/** For `streamElements`: collects the finished elements on some paths, and lets go of everything outside them. */
export class RecordCollector implements BuildObserver {
  readonly finished: StoredElement[] = [];
  private readonly openRecords: StoredElement[] = [];

  constructor(
    private readonly builder: TreeBuilder,
    private readonly patterns: readonly PathPattern[],
    private readonly placement: Placement,
  ) {
    builder.keepsLeaves = false;
  }

  elementStarted(element: StoredElement): void {
    if (this.patterns.some((pattern) => pattern.matches(this.builder.openElements))) {
      this.openRecords.push(element);
      this.builder.keepsLeaves = true;
    } else if (this.openRecords.length === 0) {
      this.placement.enter?.(element);
    }
  }

  /** A record inside another stays in it, so that the outer one is whole too. */
  elementEnded(element: StoredElement): void {
    const isRecord = this.openRecords.at(-1) === element;
    if (isRecord) this.openRecords.pop();
    if (this.openRecords.length > 0) {
      if (isRecord) this.finished.push(this.placement.inner(element));
      return;
    }
    this.builder.keepsLeaves = false;
    this.placement.remove(element, isRecord);
    if (isRecord) this.finished.push(element);
  }
}
