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
    const wanted = compiler.optimizes ? fixedPosition(predicate) : null;
    if (wanted === null) return (nodes: NodeSet, run: Run) => filterList(nodes, passes, run);
    const positionOf = compiler.value(wanted);
    return (nodes: NodeSet, run: Run) => {
      const position = nodes.length === 0 ? 0 : positionOf(nodes[0], run);
      if (typeof position !== 'number') return filterList(nodes, passes, run);
      return nodes[position - 1] === undefined ? [] : [nodes[position - 1]];
    };
  });
  return (nodes, run) => filters.reduce((left: NodeSet, filter) => filter(left, run), nodes);
}

/** In `[2]`, `[$i]`, `[$i + 1]` or `[position() = $i]`, what picks one node if it turns out to be a number. */
function fixedPosition(predicate: Expr): Expr | null {
  const asksPosition =
    predicate.kind === 'comparison' && predicate.operator === '=' && isCallOf(predicate.left, 'position');
  const wanted = asksPosition ? predicate.right : predicate;
  return isSameInAllTrees(wanted.kind === 'invariant' ? wanted.inner : wanted) ? wanted : null;
}

function isSameInAllTrees(expr: Expr): boolean {
  if (expr.kind === 'arithmetic') return isSameInAllTrees(expr.left) && isSameInAllTrees(expr.right);
  return expr.kind === 'literal' || expr.kind === 'variable';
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
