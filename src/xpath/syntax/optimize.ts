// Rewrites that keep an expression's meaning and make it cheaper.
//
//   //a[position() = 2][@k = /r/@k]  becomes  /descendant::a[2][@k = invariant(/r/@k)]
//
// where the 2 counts among siblings, and the invariant is evaluated once.
import { isBare, isCallOf, isContextFree, isPositional, typeOf } from './analysis.js';
import type { Expr, Step } from './ast.js';

/** `repeats` says that the whole expression runs many times, in runs that share the values of their invariants. */
export function optimize(expr: Expr, repeats = false): Expr {
  return rewrite(expr, repeats);
}

/** `repeats` says that `expr` is in a predicate, and so runs once for each candidate. */
function rewrite(expr: Expr, repeats: boolean): Expr {
  if (expr.kind === 'literal' || expr.kind === 'variable') return expr;
  if (expr.kind === 'host-call' && expr.args.length === 0) return expr;
  if (repeats && isContextFree(expr)) return { kind: 'invariant', inner: rewrite(expr, false) };
  const operand = (inner: Expr): Expr => rewrite(inner, repeats);
  switch (expr.kind) {
    case 'filter':
      return { ...expr, primary: operand(expr.primary), predicates: expr.predicates.map(predicate) };
    case 'path':
      return {
        ...expr,
        start: typeof expr.start === 'object' ? operand(expr.start) : expr.start,
        steps: steps(expr.steps),
      };
    default:
      return mapOperands(expr, operand);
  }
}

/** An operator or a call with each operand replaced. Any other expression stays as it is. */
export function mapOperands(expr: Expr, replace: (operand: Expr) => Expr): Expr {
  if ('operands' in expr) return { ...expr, operands: expr.operands.map(replace) };
  if ('args' in expr) return { ...expr, args: expr.args.map(replace) };
  if ('left' in expr) return { ...expr, left: replace(expr.left), right: replace(expr.right) };
  return expr.kind === 'negation' ? { ...expr, operand: replace(expr.operand) } : expr;
}

/** `[position() = 2]` is `[2]`, which can stop early. */
function predicate(expr: Expr): Expr {
  const asksPosition = expr.kind === 'comparison' && expr.operator === '=' && isCallOf(expr.left, 'position');
  return rewrite(asksPosition && typeOf(expr.right) === 'number' ? expr.right : expr, true);
}

function steps(written: readonly Step[]): Step[] {
  const result: Step[] = [];
  for (const each of written) {
    const step: Step = { ...each, predicates: each.predicates.map(predicate) };
    const { axis } = step;
    if (isBare(step, 'self')) continue;
    const followsDoubleSlash = result.length > 0 && isBare(result.at(-1)!, 'descendant-or-self');
    if (followsDoubleSlash && axis === 'child') {
      result[result.length - 1] = { ...step, axis: 'descendant', amongSiblings: step.predicates.some(isPositional) };
      continue;
    }
    // Only elements have attributes.
    if (followsDoubleSlash && axis === 'attribute') {
      result[result.length - 1] = { ...result.at(-1)!, test: { kind: 'name', prefix: '*', local: '*' } };
    }
    result.push(step);
  }
  return result;
}
