// Compiles the arithmetic operators. What they compute is in `values/arithmetic.ts`.
import { xqueryx } from '../fontoxpath/xqueryx-builder.js';
import { operationFor, remainderOfNumeral, type ArithmeticOperator, type Operation } from '../values/arithmetic.js';
import { checkNumeral } from '../values/numbers.js';
import {
  BOOLEAN,
  ONE_ITEM,
  constant,
  fromClosure,
  fromXQueryX,
  mapItems,
  onlyOf,
  xqueryxOf,
  type CompiledExpr,
  type ItemType,
} from './compiled-expr.js';
import { asNumbers, atomized, withCardinality } from './conversions.js';
import { bindAll, conditional } from './flow.js';
import { onOperands, type Scope } from './scope.js';

export function arithmetic(
  operator: ArithmeticOperator,
  operands: readonly CompiledExpr[],
  scope: Scope,
): CompiledExpr {
  if (operands.length === 1) return unary(operator, operands[0], scope);
  const { numeral } = operands[0];
  if (operator === 'mod' && numeral && operands[1].type === 'integer')
    return longRemainder(numeral, operands[1], scope);
  const sides = operands.map((operand) => asNumbers(operand) ?? atomized(operand));
  // An empty sequence gives an empty result, whatever it stands for.
  const [left, right] = sides.map(({ type }) => (type === 'none' ? 'integer' : type));
  const operation = operationFor(operator, left, right);
  if (operation === null) return ofUnknownTypes(operator, sides, scope);
  return onOperands(sides, scope, (closures) => applying(operation, operator, closures));
}

function unary(operator: string, operand: CompiledExpr, scope: Scope): CompiledExpr {
  const numbers = asNumbers(operand);
  // Only fontoxpath holds an integer literal that is past 2^53.
  if (numbers === null && operand.numeral)
    return fromXQueryX(ONE_ITEM, [operand], xqueryx`${operator}${xqueryxOf(operand)}`);
  if (numbers === null) return scope.callInternal(operator === '-' ? 'unary-minus' : 'unary-plus', [operand], scope);
  const number = withCardinality(numbers, '?', `"${operator}"`);
  if (operator === '+') return number;
  // Only doubles have a negative zero.
  return mapItems(
    number,
    number.type,
    number.type === 'double' ? (value: number) => -value : (value: number) => 0 - value,
  );
}

function applying({ type, apply }: Operation, operator: string, operands: readonly CompiledExpr[]): CompiledExpr {
  const [first, second] = operands.map((operand) => onlyOf<never>(operand, `"${operator}"`));
  return fromClosure({ type: type as ItemType, isMany: false }, operands, (item, run) => {
    const a = first(item, run);
    const b = a === undefined ? a : second(item, run);
    return b === undefined ? b : apply(a!, b);
  });
}

/** `xs:integer($digits) mod 97` is how check digits are tested, with more digits than a double holds. */
function longRemainder(
  { type, text }: NonNullable<CompiledExpr['numeral']>,
  divisor: CompiledExpr,
  scope: Scope,
): CompiledExpr {
  const apply = (digits: string, by: number): number => remainderOfNumeral(checkNumeral(digits, type), by);
  return onOperands([text, divisor], scope, (closures) => applying({ type, apply }, 'mod', closures));
}

/** fontoxpath's own operators are right only for doubles, and for integers that are not divided. */
function ofUnknownTypes(operator: ArithmeticOperator, operands: readonly CompiledExpr[], scope: Scope): CompiledExpr {
  const calculated = (sides: readonly CompiledExpr[]): CompiledExpr =>
    scope.callInternal('calculate', [constant('string', operator), ...sides], scope);
  if (operator === 'idiv' || !operands.every(({ type }) => ['any', 'integer', 'double'].includes(type))) {
    return calculated(operands);
  }
  return bindAll(operands, scope, (sides) => {
    const [a, b] = sides.map((side) => xqueryxOf(side));
    const hasDouble = xqueryx`${a} instance of xs:double and ${b} instance of xs:numeric
      or ${b} instance of xs:double and ${a} instance of xs:numeric`;
    const isRight =
      operator === 'div' || operator === 'mod'
        ? hasDouble
        : xqueryx`${a} instance of xs:integer and ${b} instance of xs:integer or ${hasDouble}`;
    const byFontoxpath = fromXQueryX(ONE_ITEM, sides, xqueryx`${a} ${operator} ${b}`);
    return conditional(fromXQueryX(BOOLEAN, sides, isRight), byFontoxpath, calculated(sides));
  });
}
