// The state of one validation.
import type { StoredDocument, StoredNode } from '../../model/stored.js';
import { Run } from '../../xpath/engine/run.js';
import { SharedState } from '../../xpath31/compile/host.js';
import type { Variable } from './scope.js';

/** What is kept for a whole validation, during which the document does not change. */
export class Validation {
  readonly shared = new SharedState();
  /** Has the document for its node, and holds the variables that are not a rule's or a function's. */
  readonly global: Frame;
  /** Remembers what is known about the tree. */
  readonly run: Run;

  constructor(document: StoredDocument) {
    this.global = new Frame(document, this);
    this.run = new Run('', document);
  }
}

/** A node that is being checked, or one call of a function, with the values of its variables. */
export class Frame {
  private values: Map<object, { value: unknown } | { error: unknown }> | undefined;

  constructor(
    readonly node: StoredNode,
    readonly validation: Validation,
    /** The arguments of a function. */
    readonly args: readonly unknown[] = [],
  ) {}

  get shared(): SharedState {
    return this.validation.shared;
  }

  /** A variable is evaluated on first use, so one that would fail does no harm where a test avoids it. */
  valueOf(variable: Variable): unknown {
    const owner = variable.isGlobal ? this.validation.global : this;
    return owner.once(variable, () => variable.query().value(owner));
  }

  /** Computes a value once for each `key`, or fails in the same way each time. */
  once<T>(key: object, compute: () => T): T {
    let outcome = (this.values ??= new Map()).get(key);
    if (outcome === undefined) {
      try {
        outcome = { value: compute() };
      } catch (error) {
        outcome = { error };
      }
      this.values.set(key, outcome);
    }
    if ('error' in outcome) throw outcome.error;
    return outcome.value as T;
  }
}
