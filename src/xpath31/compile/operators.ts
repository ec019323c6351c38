import type { StoredNode } from '../../model/stored.js';
import type { ComparisonOperator } from '../../xpath/syntax/ast.js';
import { xqueryx } from '../fontoxpath/xqueryx-builder.js';
import { SpecError } from '../error.js';
import { isDateTimeType } from '../values/date-times.js';
import { VALUE_COMPARISONS, generalComparison, valueComparison } from './comparisons.js';
import { asNumbers, atomized, tagged, toNodes, effectiveBoolean } from './conversions.js';
import { bindAll, conditional } from './flow.js';
import { appender } from './filters.js';
import {
  BOOLEAN,
  NODES,
  allOf,
  closureOf,
  fromXQueryX,
  hasClosure,
  fromClosure,
  onlyOf,
  xqueryxOf,
  memoized,
  type CompiledExpr,
  type StaticType,
} from './compiled-expr.js';
import { onOperands, type Scope } from './scope.js';
import { asPredicate } from './xpath1.js';

const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  div: (a, b) => a / b,
  idiv: (a, b) => Math.trunc(a / b),
  mod: (a, b) => a % b,
};

export function operation(operator: string, operands: readonly CompiledExpr[], scope: Scope): CompiledExpr {
  if (operator === 'and' || operator === 'or') return logical(operator, operands);
  if (operator === 'to')
    return shortRange(operands) ?? byFontoxpath(operator, operands, { type: 'integer', isMany: true });
  if (operator in ARITHMETIC) return arithmetic(operator, operands) ?? otherArithmetic(operator, operands, scope);
  if (operator in VALUE_COMPARISONS)
    return valueComparison(operator, operands) ?? byFontoxpath(operator, operands, BOOLEAN);
  if (/^[=!<>]=?$/.test(operator))
    return generalComparison(operator as ComparisonOperator, operands) ?? byFontoxpath(operator, operands, BOOLEAN);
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

function byFontoxpath(operator: string, operands: readonly CompiledExpr[], shape: StaticType): CompiledExpr {
  const [left, right] = operands.map((operand) => xqueryxOf(operand));
  return fromXQueryX(shape, operands, right ? xqueryx`${left} ${operator} ${right}` : xqueryx`${operator}${left}`);
}

/** fontoxpath miscounts days across months, so sums and differences with a date or time go to the library. */
function otherArithmetic(operator: string, operands: readonly CompiledExpr[], scope: Scope): CompiledExpr {
  const shape = { type: 'any', isMany: false } as const;
  const atoms = operands.map(atomized);
  const mayHaveDateTime = atoms.length === 2 && atoms.every(({ type }) => type === 'any' || isDateTimeType(type));
  if (!mayHaveDateTime || (operator !== '+' && operator !== '-')) return byFontoxpath(operator, atoms, shape);
  const helper = operator === '+' ? 'add-date-time' : 'subtract-date-time';
  const dateTime = atoms.find(({ type }) => isDateTimeType(type));
  if (dateTime !== undefined) {
    const result = scope.callInternal(helper, atoms, scope);
    const isFixed = result.needs.size === 0 && !scope.names.callsCustom;
    if (!isFixed || !operands.some((operand) => operand.isDuration)) return result;
    // A date such as "30 days ago" is fetched once, so that what is compared with it stays a closure.
    const items = closureOf(tagged(result));
    return memoized(fromClosure({ type: dateTime.type, isMany: false }, [], (item, run) => items(item, run)[0]));
  }
  return bindAll(atoms, scope, (sides) => {
    const [left, right] = sides.map((side) => xqueryxOf(side));
    const hasDateTime = xqueryx`some $side in (${left}, ${right})
      satisfies $side instance of xs:date or $side instance of xs:dateTime or $side instance of xs:time`;
    return conditional(
      fromXQueryX(BOOLEAN, sides, hasDateTime),
      scope.callInternal(helper, sides, scope),
      byFontoxpath(operator, sides, shape),
    );
  });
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

/** Any other range is left to fontoxpath, which makes its numbers only as they are asked for. */
function shortRange(operands: readonly CompiledExpr[]): CompiledExpr | null {
  if (!operands.every((compiled) => hasClosure(compiled) && compiled.isCount)) return null;
  const [first, last] = operands.map((compiled) => onlyOf<number>(compiled, '"to"'));
  return fromClosure({ type: 'integer', isMany: true }, operands, (item, run) => {
    const [from = NaN, to = NaN] = [first(item, run), last(item, run)];
    return Array.from({ length: to - from + 1 }, (_, i) => from + i);
  });
}

function arithmetic(operator: string, operands: readonly CompiledExpr[]): CompiledExpr | null {
  const numbers = operands.map(asNumbers);
  if (!numbers.every((compiled) => compiled !== null)) return null;
  const types = numbers.map((compiled) => compiled.type);
  const isExact = !types.includes('double');
  const exactType = types.includes('decimal') || operator === 'div' ? 'decimal' : 'integer';
  const type = operator === 'idiv' ? 'integer' : isExact ? exactType : 'double';
  const [first, second] = numbers.map((compiled) => onlyOf<number>(compiled, `"${operator}"`));
  const apply = ARITHMETIC[operator];
  const refusesZero = operator === 'idiv' || (isExact && (operator === 'div' || operator === 'mod'));
  // Only doubles have a negative zero.
  const settle = (value: number): number => (type === 'double' ? value : value + 0);
  return fromClosure({ type, isMany: false }, operands, (item, run) => {
    const a = first(item, run);
    if (a === undefined) return a;
    if (second === undefined) return operator === '-' ? settle(-a) : a;
    const b = second(item, run);
    if (b === undefined) return b;
    if (b === 0 && refusesZero) throw new SpecError('FOAR0001', 'Division by zero');
    const result = apply(a, b);
    if (type !== 'double' && !Number.isFinite(result))
      throw new SpecError('FOAR0002', `"${operator}" has no ${type} result`);
    return settle(result);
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
