import type { StoredNode } from '../../model/stored.js';
import type { ComparisonOperator } from '../../xpath/syntax/ast.js';
import { script } from '../bridge/script.js';
import { failure } from '../failure.js';
import { isMomentType } from '../values/moments.js';
import { VALUE_COMPARISONS, generalComparison, valueComparison } from './comparisons.js';
import { asNumbers, atomized, described, toNodes, truth } from './conversions.js';
import { bindAll, conditional } from './flow.js';
import { appender } from './focused.js';
import {
  BOOLEAN,
  NODES,
  allOf,
  closureOf,
  foreign,
  isNative,
  native,
  onlyOf,
  scriptOf,
  shared,
  type Part,
  type Shape,
} from './part.js';
import { onOperands, type Scope } from './scope.js';
import { asPredicate } from './version1.js';

const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  div: (a, b) => a / b,
  idiv: (a, b) => Math.trunc(a / b),
  mod: (a, b) => a % b,
};

export function operation(operator: string, operands: readonly Part[], scope: Scope): Part {
  if (operator === 'and' || operator === 'or') return logical(operator, operands);
  if (operator === 'to') return shortRange(operands) ?? byEngine(operator, operands, { type: 'integer', isMany: true });
  if (operator in ARITHMETIC) return arithmetic(operator, operands) ?? otherArithmetic(operator, operands, scope);
  if (operator in VALUE_COMPARISONS)
    return valueComparison(operator, operands) ?? byEngine(operator, operands, BOOLEAN);
  if (/^[=!<>]=?$/.test(operator))
    return generalComparison(operator as ComparisonOperator, operands) ?? byEngine(operator, operands, BOOLEAN);
  const conversions = operands.map((operand) => toNodes(operand, `"${operator}"`));
  return onOperands(
    conversions.map(({ operand }) => operand),
    scope,
    (natives) => {
      const nodes = natives.map((operand, i) => conversions[i].finish(operand));
      return (['is', '<<', '>>'].includes(operator) ? nodeComparison : setOperation)(operator, nodes);
    },
  );
}

function byEngine(operator: string, operands: readonly Part[], shape: Shape): Part {
  const [left, right] = operands.map((operand) => scriptOf(operand));
  return foreign(shape, operands, right ? script`${left} ${operator} ${right}` : script`${operator}${left}`);
}

/** fontoxpath miscounts days across months, so sums and differences with a date or time go to the library. */
function otherArithmetic(operator: string, operands: readonly Part[], scope: Scope): Part {
  const shape = { type: 'any', isMany: false } as const;
  const atoms = operands.map(atomized);
  const mayHaveMoment = atoms.length === 2 && atoms.every(({ type }) => type === 'any' || isMomentType(type));
  if (!mayHaveMoment || (operator !== '+' && operator !== '-')) return byEngine(operator, atoms, shape);
  const helper = operator === '+' ? 'add-moment' : 'subtract-moment';
  const moment = atoms.find(({ type }) => isMomentType(type));
  if (moment !== undefined) {
    const result = scope.callOwn(helper, atoms, scope);
    const isFixed = result.needs.size === 0 && !scope.names.callsCustom;
    if (!isFixed || !operands.some((operand) => operand.isDuration)) return result;
    // A date such as "30 days ago" is fetched once, so that what is compared with it stays on our engine.
    const items = closureOf(described(result));
    return shared(native({ type: moment.type, isMany: false }, [], (item, run) => items(item, run)[0]));
  }
  return bindAll(atoms, scope, (sides) => {
    const [left, right] = sides.map((side) => scriptOf(side));
    const hasMoment = script`some $side in (${left}, ${right})
      satisfies $side instance of xs:date or $side instance of xs:dateTime or $side instance of xs:time`;
    return conditional(
      foreign(BOOLEAN, sides, hasMoment),
      scope.callOwn(helper, sides, scope),
      byEngine(operator, sides, shape),
    );
  });
}

function logical(operator: 'and' | 'or', operands: readonly Part[]): Part {
  const tests = operands.map(truth);
  if (!tests.every(isNative)) {
    const scripts = tests.map((test) => scriptOf(test));
    return foreign(
      BOOLEAN,
      tests,
      scripts.reduce((left, right) => script`${left} ${operator} ${right}`),
    );
  }
  const decisive = operator === 'or';
  const part = native(BOOLEAN, tests, (item, run) => {
    for (const { closure } of tests) if (closure!(item, run) === decisive) return decisive;
    return !decisive;
  });
  const plain = operands.map(asPredicate);
  return plain.every((each) => each !== undefined) ? { ...part, version1: { kind: operator, operands: plain } } : part;
}

/** Any other range is left to fontoxpath, which makes its numbers only as they are asked for. */
function shortRange(operands: readonly Part[]): Part | null {
  if (!operands.every((part) => isNative(part) && part.isCount)) return null;
  const [first, last] = operands.map((part) => onlyOf<number>(part, '"to"'));
  return native({ type: 'integer', isMany: true }, operands, (item, run) => {
    const [from = NaN, to = NaN] = [first(item, run), last(item, run)];
    return Array.from({ length: to - from + 1 }, (_, i) => from + i);
  });
}

function arithmetic(operator: string, operands: readonly Part[]): Part | null {
  const numbers = operands.map(asNumbers);
  if (!numbers.every((part) => part !== null)) return null;
  const types = numbers.map((part) => part.type);
  const isExact = !types.includes('double');
  const exactType = types.includes('decimal') || operator === 'div' ? 'decimal' : 'integer';
  const type = operator === 'idiv' ? 'integer' : isExact ? exactType : 'double';
  const [first, second] = numbers.map((part) => onlyOf<number>(part, `"${operator}"`));
  const apply = ARITHMETIC[operator];
  const refusesZero = operator === 'idiv' || (isExact && (operator === 'div' || operator === 'mod'));
  // Only doubles have a negative zero.
  const settle = (value: number): number => (type === 'double' ? value : value + 0);
  return native({ type, isMany: false }, operands, (item, run) => {
    const a = first(item, run);
    if (a === undefined) return a;
    if (second === undefined) return operator === '-' ? settle(-a) : a;
    const b = second(item, run);
    if (b === undefined) return b;
    if (b === 0 && refusesZero) throw failure('FOAR0001', 'Division by zero');
    const result = apply(a, b);
    if (type !== 'double' && !Number.isFinite(result)) throw failure('FOAR0002', `"${operator}" has no ${type} result`);
    return settle(result);
  });
}

function nodeComparison(operator: string, operands: readonly Part[]): Part {
  const [first, second] = operands.map((operand) => onlyOf<StoredNode>(operand, `"${operator}"`));
  return native(BOOLEAN, operands, (item, run) => {
    const [a, b] = [first(item, run), second(item, run)];
    if (a === undefined || b === undefined) return undefined;
    if (operator === 'is' || a === b) return operator === 'is' && a === b;
    return run.sort([a, b])[operator === '<<' ? 0 : 1] === a;
  });
}

function setOperation(operator: string, operands: readonly Part[]): Part {
  const appenders = operands.map(appender);
  const [first, second] = operands.map(allOf);
  const part = native(NODES, operands, (item, run) => {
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
  return { ...part, isOrdered: true };
}
