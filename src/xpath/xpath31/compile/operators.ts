import type { StoredNode } from '../../../model/stored.js';
import type { ComparisonOperator } from '../../syntax/ast.js';
import { script } from '../bridge/script.js';
import { failure } from '../failure.js';
import { VALUE_COMPARISONS, generalComparison, valueComparison } from './comparisons.js';
import { asNumbers, toNodes, truth } from './conversions.js';
import { appender } from './focused.js';
import { BOOLEAN, NODES, allOf, foreign, isNative, native, onlyOf, scriptOf, type Part, type Shape } from './part.js';
import { onOperands, type Scope } from './scope.js';
import { asPredicate } from './version1.js';

// A longer range is left to fontoxpath, which makes its numbers only as they are asked for.
const MAX_NATIVE_RANGE = 100_000;

const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  div: (a, b) => a / b,
  idiv: (a, b) => Math.trunc(a / b),
  mod: (a, b) => a % b,
};

export function operation(operator: string, operands: readonly Part[], scope: Scope): Part {
  const byEngine = (shape: Shape): Part => {
    const [left, right] = operands.map((operand) => scriptOf(operand));
    return foreign(shape, operands, right ? script`${left} ${operator} ${right}` : script`${operator}${left}`);
  };
  if (operator === 'and' || operator === 'or') return logical(operator, operands);
  if (operator === 'to') return shortRange(operands) ?? byEngine({ type: 'integer', isMany: true });
  if (operator in ARITHMETIC) return arithmetic(operator, operands) ?? byEngine({ type: 'any', isMany: false });
  if (operator in VALUE_COMPARISONS) return valueComparison(operator, operands) ?? byEngine(BOOLEAN);
  if (/^[=!<>]=?$/.test(operator))
    return generalComparison(operator as ComparisonOperator, operands) ?? byEngine(BOOLEAN);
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

function shortRange(operands: readonly Part[]): Part | null {
  const [from, to] = operands.map(({ type, version1 }) =>
    type === 'integer' && version1?.kind === 'literal' ? (version1.value as number) : NaN,
  );
  if (!(to - from < MAX_NATIVE_RANGE)) return null;
  return native({ type: 'integer', isMany: true }, [], () => Array.from({ length: to - from + 1 }, (_, i) => from + i));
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
