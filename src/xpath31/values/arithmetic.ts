// The arithmetic of both evaluators (XPath 3.1 §B.2). A closure looks its operation up when it is compiled. Where the
// types are not known in advance, fontoxpath calls `calculate`.
import { SpecError } from '../error.js';
import {
  dateTimeText,
  isDateTimeType,
  later,
  readDateTime,
  secondsBetween,
  type DateTime,
  type DateTimeType,
} from './date-times.js';
import {
  addDecimals,
  decimalRemainder,
  divideDecimals,
  integerQuotient,
  multiplyDecimals,
  sumDecimals,
} from './decimals.js';
import { durationText, readDuration } from './durations.js';
import { taggedLexical, textOf, type Atomic } from './items.js';
import { toDouble } from './numbers.js';
import { typeOf, valueOf, withType, type AtomicType } from './typed.js';

export type ArithmeticOperator = '+' | '-' | '*' | 'div' | 'idiv' | 'mod';

/** An operator for two particular types. It takes and gives values as closures hold them. */
export interface Operation {
  readonly type: AtomicType;
  readonly apply: (a: never, b: never) => unknown;
}

type OnNumbers = Readonly<Record<ArithmeticOperator, (a: number, b: number) => number>>;
type OrderedDuration = 'dayTimeDuration' | 'yearMonthDuration';

const ON_DOUBLES: OnNumbers = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  div: (a, b) => a / b,
  idiv: (a, b) => Math.trunc(a / b),
  mod: (a, b) => a % b,
};

const ON_DECIMALS: OnNumbers = {
  '+': addDecimals,
  '-': (a, b) => addDecimals(a, -b),
  '*': multiplyDecimals,
  div: divideDecimals,
  idiv: integerQuotient,
  mod: decimalRemainder,
};

/** Each is promoted to those after it. */
const NUMERIC_TYPES: readonly string[] = ['integer', 'decimal', 'float', 'double'];

export function isArithmeticOperator(operator: string): operator is ArithmeticOperator {
  return Object.hasOwn(ON_DOUBLES, operator);
}

export function isNumericType(type: string): boolean {
  return NUMERIC_TYPES.includes(type);
}

function isOrderedDuration(type: string): type is OrderedDuration {
  return type === 'dayTimeDuration' || type === 'yearMonthDuration';
}

/** `null` if the operator does not take these types. */
export function operationFor(operator: ArithmeticOperator, left: string, right: string): Operation | null {
  if (isNumericType(left) && isNumericType(right)) return onNumbers(operator, promoted(left, right));
  if (isOrderedDuration(left) && left === right) return onDurations(operator, left);
  if (isOrderedDuration(left) && isNumericType(right)) return scaling(operator, left);
  if (isDateTimeType(left)) return onDateTime(operator, left, right);
  const commutes = operator === '*' ? isNumericType(left) : operator === '+' && isDateTimeType(right);
  const swapped = commutes && isOrderedDuration(operator === '*' ? right : left) && operationFor(operator, right, left);
  return swapped ? { type: swapped.type, apply: (a, b) => swapped.apply(b, a) } : null;
}

function promoted(left: string, right: string): AtomicType {
  return (NUMERIC_TYPES.indexOf(left) > NUMERIC_TYPES.indexOf(right) ? left : right) as AtomicType;
}

function onNumbers(operator: ArithmeticOperator, common: AtomicType): Operation {
  const isFloating = common === 'float' || common === 'double';
  const type = operator === 'idiv' ? 'integer' : operator === 'div' && common === 'integer' ? 'decimal' : common;
  const compute = (common === 'decimal' ? ON_DECIMALS : ON_DOUBLES)[operator];
  if (isFloating && operator !== 'idiv') return { type, apply: compute };
  const divides = operator === 'div' || operator === 'idiv' || operator === 'mod';
  const apply = (a: number, b: number): number => {
    if (divides) checkDivisor(b);
    const result = compute(a, b);
    if (!Number.isFinite(result)) throw new SpecError('FOAR0002', `"${operator}" has no ${type} result`);
    // Adding zero turns -0, which only floating types have, into 0.
    return result + 0;
  };
  return { type, apply };
}

function checkDivisor(divisor: number): number {
  if (divisor === 0) throw new SpecError('FOAR0001', 'Division by zero');
  return divisor;
}

/** The remainder of a numeral that may be too long for a double. */
export function remainderOfNumeral(numeral: string, divisor: number): number {
  return decimalRemainder(numeral, checkDivisor(divisor));
}

/** Months or seconds: one of them is zero. */
function lengthOf(duration: Atomic): number {
  const { months, seconds } = readDuration(textOf(duration));
  return months + seconds;
}

function durationOf(type: OrderedDuration, length: number): Atomic {
  const duration =
    type === 'dayTimeDuration' ? { months: 0, seconds: length } : { months: Math.round(length), seconds: 0 };
  return taggedLexical(type, durationText(duration, type));
}

function onDurations(operator: ArithmeticOperator, type: OrderedDuration): Operation | null {
  if (operator === 'div') {
    return { type: 'decimal', apply: (a, b) => divideDecimals(lengthOf(a), checkDivisor(lengthOf(b))) + 0 };
  }
  if (operator !== '+' && operator !== '-') return null;
  return { type, apply: (a, b) => durationOf(type, ON_DECIMALS[operator](lengthOf(a), lengthOf(b))) };
}

function scaling(operator: ArithmeticOperator, type: OrderedDuration): Operation | null {
  if (operator !== '*' && operator !== 'div') return null;
  const apply = (duration: Atomic, factor: number): Atomic => {
    if (Number.isNaN(factor)) throw new SpecError('FOCA0005', 'A duration cannot be multiplied or divided by NaN');
    if (operator === 'div' && factor === 0) throw new SpecError('FODT0002', 'Division of a duration by zero');
    return durationOf(type, (Number.isFinite(factor) ? ON_DECIMALS : ON_DOUBLES)[operator](lengthOf(duration), factor));
  };
  return { type, apply };
}

function onDateTime(operator: ArithmeticOperator, type: DateTimeType, other: string): Operation | null {
  const read = (atomic: Atomic): DateTime => readDateTime(textOf(atomic), type);
  if (operator === '-' && other === type) {
    return {
      type: 'dayTimeDuration',
      apply: (a, b) => durationOf('dayTimeDuration', secondsBetween(read(b), read(a))),
    };
  }
  const isDefined = other === 'dayTimeDuration' || (other === 'yearMonthDuration' && type !== 'time');
  if (!isDefined || (operator !== '+' && operator !== '-')) return null;
  const sign = operator === '+' ? 1 : -1;
  const apply = (start: Atomic, duration: Atomic): Atomic => {
    const { months, seconds } = readDuration(textOf(duration));
    const shift = type === 'time' ? decimalRemainder(seconds, 86_400) : seconds;
    return taggedLexical(type, dateTimeText(later(read(start), sign * months, sign * shift), type));
  };
  return { type, apply };
}

/** The text of a node counts as a double. */
export function asOperand(atomic: Atomic): Atomic {
  return typeOf(atomic) === 'untypedAtomic' ? withType('double', toDouble(textOf(atomic))) : atomic;
}

/** Applies an operator to values in the form of `typed.ts`. */
export function calculate(operator: ArithmeticOperator, left: Atomic, right: Atomic): Atomic {
  const [a, b] = [asOperand(left), asOperand(right)];
  const operation = operationFor(operator, typeOf(a), typeOf(b));
  if (operation === null) {
    throw new SpecError('XPTY0004', `There is no "${operator}" for an xs:${typeOf(a)} and an xs:${typeOf(b)}`);
  }
  return withType(operation.type, operation.apply(valueOf(a) as never, valueOf(b) as never));
}

/** The sum of one or more values in the form of `typed.ts`. */
export function sum(atomics: readonly Atomic[]): Atomic {
  const operands = atomics.map(asOperand);
  const types = [...new Set(operands.map(typeOf))];
  if (types.every(isNumericType)) {
    const type = types.reduce(promoted);
    const numbers = operands.map(valueOf) as number[];
    return withType(type, type === 'float' || type === 'double' ? sumDoubles(numbers) : sumDecimals(numbers));
  }
  const [type] = types;
  if (types.length === 1 && isOrderedDuration(type)) return durationOf(type, sumDecimals(operands.map(lengthOf)));
  throw new SpecError('FORG0006', `There is no sum of values of type xs:${types.join(' and xs:')}`);
}

export function sumDoubles(numbers: readonly number[]): number {
  return numbers.length === 0 ? 0 : numbers.reduce(ON_DOUBLES['+']);
}

/** Applies a function such as `round` to a number in the form of `typed.ts`, and keeps its type. */
export function mapNumber(atomic: Atomic, map: (value: number) => number): Atomic {
  const operand = asOperand(atomic);
  const type = typeOf(operand);
  if (!isNumericType(type)) throw new SpecError('XPTY0004', `Expected a number, but got an xs:${type}`);
  const result = map(valueOf(operand) as number);
  return withType(type, type === 'float' || type === 'double' ? result : result + 0);
}
