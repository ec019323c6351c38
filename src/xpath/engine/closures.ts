// The forms into which expressions are compiled.
import type { StoredNode } from '../../model/stored.js';
import type { Expr, Step } from '../syntax/ast.js';
import type { Run } from './run.js';
import type { NodeSet, Value } from './values.js';

/** Computes a value for a context node. */
export type Evaluate<T> = (node: StoredNode, run: Run) => T;

/** Receives nodes one by one, with whatever the caller passed as `extra`. Returning `true` stops the walk. */
export type Visit<Extra> = (node: StoredNode, run: Run, extra: Extra) => boolean;

/** Given where to send its nodes, makes the function that finds them for a context node. */
export type Source = <Extra>(next: Visit<Extra>) => Visit<Extra>;

/** Compiles an expression for the type that its user wants, so that no more than that is computed. */
export interface Compiler {
  /** Off for very deep expressions, and in tests that compare the shortcuts with the plain evaluation. */
  readonly optimizes: boolean;
  value(expr: Expr): Evaluate<Value>;
  string(expr: Expr): Evaluate<string>;
  number(expr: Expr): Evaluate<number>;
  boolean(expr: Expr): Evaluate<boolean>;
  nodes(expr: Expr): Evaluate<NodeSet>;
  first(expr: Expr): Evaluate<StoredNode | null>;
  /** Whether `test` is true of any of the nodes, which it may see in any order and more than once. */
  some<Extra>(expr: Expr, test: Visit<Extra>): Visit<Extra>;
  /** The nodes of one step, in the order of its axis. */
  step(step: Step): Source;
  /** The URI of a prefix; for `''`, that of element names without one. */
  uriOf(prefix: string): string;
}

export const collect: Visit<StoredNode[]> = (node, _run, found) => {
  found.push(node);
  return false;
};
