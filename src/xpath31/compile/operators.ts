import type { StoredNode } from '../../model/stored.js';
import { xqueryx } from '../fontoxpath/xqueryx-builder.js';
import { isArithmeticOperator } from '../values/arithmetic.js';
import { arithmetic } from './arithmetic.js';
import { comparison, isComparison } from './comparisons.js';
import {
  BOOLEAN,
  NODES,
  allOf,
  fromXQueryX,
  hasClosure,
  fromClosure,
  onlyOf,
  xqueryxOf,
  type CompiledExpr,
} from './compiled-expr.js';
import { toNodes, effectiveBoolean } from './conversions.js';
import { appender } from './filters.js';
import { onOperands, type Scope } from './scope.js';
import { asPredicate } from './xpath1.js';

export function operation(operator: string, operands: readonly CompiledExpr[], scope: Scope): CompiledExpr {
  if (operator === 'and' || operator === 'or') return logical(operator, operands);
  if (operator === 'to') return range(operands);
  if (isArithmeticOperator(operator)) return arithmetic(operator, operands, scope);
  if (isComparison(operator)) return comparison(operator, operands, scope);
  const conversions = operands.map((operand) => toNodes(operand, `"${operator}"`));
  return onOperands(
    conversions.map(({ operand }) => operand),
    scope,
    (withClosures) => {
      const nodes = withClosures.map((operand, i) => conversions[i].finish(operand));
      return (['is', '<<', '>>'].includes(operator) ? nodeComparison : setOperation)(operator, nodes);
    },
  );
}

function logical(operator: 'and' | 'or', operands: readonly CompiledExpr[]): CompiledExpr {
  const tests = operands.map(effectiveBoolean);
  if (!tests.every(hasClosure)) {
    const trees = tests.map((test) => xqueryxOf(test));
    return fromXQueryX(
      BOOLEAN,
      tests,
      trees.reduce((left, right) => xqueryx`${left} ${operator} ${right}`),
    );
  }
  const decisive = operator === 'or';
  const compiled = fromClosure(BOOLEAN, tests, (item, run) => {
    for (const { closure } of tests) if (closure!(item, run) === decisive) return decisive;
    return !decisive;
  });
  const plain = operands.map(asPredicate);
  return plain.every((each) => each !== undefined)
    ? { ...compiled, xpath1: { kind: operator, operands: plain } }
    : compiled;
}

/** A range that may be long is left to fontoxpath, which makes its numbers only as they are asked for. */
function range(operands: readonly CompiledExpr[]): CompiledExpr {
  if (!operands.every((compiled) => hasClosure(compiled) && compiled.isCount)) {
    const [from, to] = operands.map((operand) => xqueryxOf(operand));
    return fromXQueryX({ type: 'integer', isMany: true }, operands, xqueryx`${from} to ${to}`);
  }
  const [first, last] = operands.map((compiled) => onlyOf<number>(compiled, '"to"'));
  return fromClosure({ type: 'integer', isMany: true }, operands, (item, run) => {
    const [from = NaN, to = NaN] = [first(item, run), last(item, run)];
    return Array.from({ length: to - from + 1 }, (_, i) => from + i);
  });
}

function nodeComparison(operator: string, operands: readonly CompiledExpr[]): CompiledExpr {
  const [first, second] = operands.map((operand) => onlyOf<StoredNode>(operand, `"${operator}"`));
  return fromClosure(BOOLEAN, operands, (item, run) => {
    const [a, b] = [first(item, run), second(item, run)];
    if (a === undefined || b === undefined) return undefined;
    if (operator === 'is' || a === b) return operator === 'is' && a === b;
    return run.sort([a, b])[operator === '<<' ? 0 : 1] === a;
  });
}

function setOperation(operator: string, operands: readonly CompiledExpr[]): CompiledExpr {
  const appenders = operands.map(appender);
  const [first, second] = operands.map(allOf);
  const compiled = fromClosure(NODES, operands, (item, run) => {
    if (operator === 'union') {
      const all: StoredNode[] = [];
      for (const append of appenders) append(item, run, all);
      return run.sort(all);
    }
    const nodes = second(item, run);
    const others = operands[1].isConstant ? run.once(nodes, null, () => new Set(nodes)) : new Set(nodes);
    const kept = first(item, run).filter((node) => others.has(node) === (operator === 'intersect')) as StoredNode[];
    return operands[0].isOrdered ? kept : run.sort(kept);
  });
  return { ...compiled, isOrdered: true };
}
