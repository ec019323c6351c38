// What can be known about an expression before it runs.
import type { Expr, Step, ValueType } from './ast.js';
import { SIGNATURES } from './signatures.js';

export function typeOf(expr: Expr): ValueType {
  switch (expr.kind) {
    case 'literal':
      return typeof expr.value === 'string' ? 'string' : 'number';
    case 'path':
    case 'filter':
    case 'union':
      return 'nodes';
    case 'and':
    case 'or':
    case 'comparison':
      return 'boolean';
    case 'arithmetic':
    case 'negation':
      return 'number';
    case 'call':
      return SIGNATURES.get(expr.name)!.returns;
    case 'host-call':
      return expr.definition.returns;
    case 'closure':
      return expr.returns;
    case 'invariant':
      return typeOf(expr.inner);
    default:
      return 'any';
  }
}

/** The parts that are evaluated in the same context as `expr`; predicates have their own. */
function operandsOf(expr: Expr): readonly Expr[] {
  if ('operands' in expr) return expr.operands;
  if ('args' in expr) return expr.args;
  if ('left' in expr) return [expr.left, expr.right];
  if (expr.kind === 'negation') return [expr.operand];
  if (expr.kind === 'filter') return [expr.primary];
  return expr.kind === 'path' && typeof expr.start === 'object' ? [expr.start] : [];
}

export function isCallOf(expr: Expr, name: string): boolean {
  return expr.kind === 'call' && expr.name === name;
}

function calls(expr: Expr, name: 'position' | 'last'): boolean {
  if (expr.kind === 'closure') return expr.needs === (name === 'last' ? 'size' : name);
  if (expr.kind === 'host-call' && expr.definition.readsPosition) return true;
  return isCallOf(expr, name) || operandsOf(expr).some((operand) => calls(operand, name));
}

export function needsSize(predicate: Expr): boolean {
  return calls(predicate, 'last');
}

/** Whether a predicate's result may depend on where the node stands among the candidates. */
export function isPositional(predicate: Expr): boolean {
  const type = typeOf(predicate);
  return type === 'number' || type === 'any' || calls(predicate, 'position') || needsSize(predicate);
}

/** Whether the value is the same for every context node of one tree. A custom function may not be pure. */
export function isContextFree(expr: Expr): boolean {
  if (expr.kind === 'custom-call' || expr.kind === 'closure' || (expr.kind === 'path' && expr.start === 'context'))
    return false;
  if (expr.kind === 'host-call' && !expr.definition.isContextFree) return false;
  if (expr.kind === 'call' && ['position', 'last', 'lang'].includes(expr.name)) return false;
  return operandsOf(expr).every(isContextFree);
}

/** Whether `step` is just `axis::node()`. */
export function isBare(step: Step, axis: Step['axis']): boolean {
  return step.axis === axis && step.test.kind === 'node' && step.predicates.length === 0;
}
