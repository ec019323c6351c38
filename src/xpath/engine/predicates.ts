import type { StoredNode } from '../../model/stored.js';
import { isCallOf, typeOf } from '../syntax/analysis.js';
import type { Expr } from '../syntax/ast.js';
import type { Compiler, Evaluate } from './closures.js';
import type { Run } from './run.js';
import { toBoolean, type NodeSet } from './values.js';

/** Whether a node passes. A number stands for a position, which the caller has put in `run`. */
export function compilePredicate(predicate: Expr, compiler: Compiler): Evaluate<boolean> {
  const type = typeOf(predicate);
  if (type !== 'number' && type !== 'any') return compiler.boolean(predicate);
  const evaluate = compiler.value(predicate);
  return (node, run) => {
    const value = evaluate(node, run);
    return typeof value === 'number' ? value === run.position : toBoolean(value);
  };
}

/** Applies predicates in turn to a whole list. */
export function compileListFilter(
  predicates: readonly Expr[],
  compiler: Compiler,
): (nodes: NodeSet, run: Run) => NodeSet {
  const filters = predicates.map((predicate) => {
    if (compiler.optimizes && isCallOf(predicate, 'last')) return (nodes: NodeSet) => nodes.slice(-1);
    const passes = compilePredicate(predicate, compiler);
    return (nodes: NodeSet, run: Run) => filterList(nodes, passes, run);
  });
  return (nodes, run) => filters.reduce((left: NodeSet, filter) => filter(left, run), nodes);
}

function filterList(nodes: NodeSet, passes: Evaluate<boolean>, run: Run): StoredNode[] {
  const { position, size } = run;
  const kept: StoredNode[] = [];
  run.size = nodes.length;
  for (let i = 0; i < nodes.length; i++) {
    run.position = i + 1;
    if (passes(nodes[i], run)) kept.push(nodes[i]);
  }
  run.position = position;
  run.size = size;
  return kept;
}

/** The highest position at which `predicate` can hold. */
export function positionLimit(predicate: Expr): number {
  const bounds =
    predicate.kind === 'comparison' && predicate.operator.startsWith('<') && isCallOf(predicate.left, 'position');
  const limit = bounds ? predicate.right : predicate;
  return limit.kind === 'literal' && typeof limit.value === 'number' ? limit.value : Infinity;
}
