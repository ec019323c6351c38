// General and value comparisons.
import { compareCodePoints } from '../../xml/characters.js';
import type { ComparisonOperator } from '../../xpath/syntax/ast.js';
import { xqueryx } from '../fontoxpath/xqueryx-builder.js';
import { TESTS } from '../library/ordering.js';
import type { XQueryX } from '../syntax/xqueryx.js';
import { exactInstantOf, isDateTimeType } from '../values/date-times.js';
import { isLexicalType, textOf, type TaggedAtomic } from '../values/items.js';
import {
  BOOLEAN,
  allOf,
  hasClosure,
  isNumeric,
  isStringLike,
  mapItems,
  constant,
  fromClosure,
  fromXQueryX,
  xqueryxOf,
  onlyOf,
  type CompiledExpr,
} from './compiled-expr.js';
import { atomized, coercedByClosure } from './conversions.js';
import { bindAll, conditional } from './flow.js';
import type { Scope } from './scope.js';
import { asPredicate } from './xpath1.js';

const VALUE_COMPARISONS: Readonly<Record<string, ComparisonOperator>> = {
  eq: '=',
  ne: '!=',
  lt: '<',
  le: '<=',
  gt: '>',
  ge: '>=',
};

type Test = (a: unknown, b: unknown) => boolean;

// From this size on, a sequence is worth putting in a set.
const LONG = 8;

export function isComparison(operator: string): boolean {
  return Object.hasOwn(VALUE_COMPARISONS, operator) || Object.hasOwn(TESTS, operator);
}

export function comparison(written: string, operands: readonly CompiledExpr[], scope: Scope): CompiledExpr {
  const isGeneral = Object.hasOwn(TESTS, written);
  const known = isGeneral
    ? generalComparison(written as ComparisonOperator, operands)
    : valueComparison(written, operands);
  if (known !== null) return known;
  const byLibrary = (sides: readonly CompiledExpr[]): CompiledExpr => {
    const operator = constant('string', VALUE_COMPARISONS[written] ?? written);
    return scope.callInternal(isGeneral ? 'general-compare' : 'value-compare', [operator, ...sides], scope);
  };
  const byFontoxpath = (sides: readonly CompiledExpr[]): CompiledExpr => {
    const [left, right] = sides.map((side) => xqueryxOf(side));
    return fromXQueryX(BOOLEAN, sides, xqueryx`${left} ${written} ${right}`);
  };
  // fontoxpath misorders binaries and the first century's dates, and compares a date with the 30th of February.
  const types = operands.map(({ type }) => type);
  if (types.some(isLexicalType)) return byLibrary(operands);
  if (!types.includes('any') || !types.every((type) => ['any', 'node', 'untypedAtomic'].includes(type))) {
    return byFontoxpath(operands);
  }
  // A closure is cheap to mention twice, and the rest is bound to variables.
  const atoms = operands.map(atomized);
  const unknown = atoms.filter((atom) => !hasClosure(atom));
  return bindAll(unknown, scope, (bound) => {
    const sides = atoms.map((atom) => bound[unknown.indexOf(atom)] ?? atom);
    const suffices = bound.map(isPlain).reduce((left, right) => xqueryx`${left} or ${right}`);
    return conditional(fromXQueryX(BOOLEAN, bound, suffices), byFontoxpath(sides), byLibrary(sides));
  });
}

/** Whether fontoxpath compares the values of this variable rightly. Against a name, it would take text for a name. */
function isPlain(variable: CompiledExpr): XQueryX {
  const values = xqueryxOf(variable);
  return xqueryx`${values} instance of xs:string* and not(head(${values}) instance of xs:token)
    or ${values} instance of xs:numeric*`;
}

/** `null` if a closure cannot compare these types, or the comparison is a type error. */
function testFor(operator: ComparisonOperator, left: CompiledExpr, right: CompiledExpr): Test | null {
  if (!hasClosure(left) || !hasClosure(right)) return null;
  const test = TESTS[operator];
  if (isStringLike(left.type) && isStringLike(right.type)) {
    if (operator === '=' || operator === '!=') return test as Test;
    return (a, b) => test(compareCodePoints(a as string, b as string), 0);
  }
  const areNumbers = isNumeric(left.type) && isNumeric(right.type);
  return areNumbers || (left.type === 'boolean' && right.type === 'boolean') ? (test as Test) : null;
}

/** Dates or times of one type compare as numbers. */
function asInstants(sides: CompiledExpr[]): CompiledExpr[] {
  if (!sides.every(hasClosure) || !isDateTimeType(sides[0].type) || sides[0].type !== sides[1].type) return sides;
  return sides.map((side) => mapItems(side, 'double', (each: TaggedAtomic) => exactInstantOf(textOf(each))));
}

function valueComparison(written: string, operands: readonly CompiledExpr[]): CompiledExpr | null {
  const [left, right] = asInstants(operands.map(atomized));
  const operator = VALUE_COMPARISONS[written];
  const test = testFor(operator, left, right);
  if (test === null) return null;
  const [first, second] = [left, right].map((side) => onlyOf(side, `"${written}"`));
  const compiled = fromClosure(BOOLEAN, operands, (item, run) => {
    const [a, b] = [first(item, run), second(item, run)];
    return a === undefined || b === undefined ? undefined : test(a, b);
  });
  return left.isMany ? compiled : withXPath1(compiled, operator, operands);
}

function generalComparison(operator: ComparisonOperator, operands: readonly CompiledExpr[]): CompiledExpr | null {
  const atoms = operands.map(atomized);
  const [left, right] = asInstants(
    atoms.map((side, i) => {
      const { type } = atoms[1 - i];
      const isCast = side.type === 'untypedAtomic' && (isNumeric(type) || isDateTimeType(type) || type === 'boolean');
      return (isCast && coercedByClosure(side, isNumeric(type) ? 'double' : type)) || side;
    }),
  );
  const test = testFor(operator, left, right);
  if (test === null) return null;
  if (!left.isMany && !right.isMany) {
    const compiled = fromClosure(BOOLEAN, operands, (item, run) => {
      const a = left.closure!(item, run);
      const b = a === undefined ? a : right.closure!(item, run);
      return b !== undefined && test(a, b);
    });
    return withXPath1(compiled, operator, operands);
  }
  const [first, second] = [left, right].map(allOf);
  const compiled = fromClosure(BOOLEAN, operands, (item, run) => {
    const [as, bs] = [first(item, run), second(item, run)];
    const [few, many, side] = as.length < bs.length ? [as, bs, right] : [bs, as, left];
    if (operator !== '=' || many.length < LONG || (few.length < LONG && !side.isConstant)) {
      return as.some((a) => bs.some((b) => test(a, b)));
    }
    const set = side.isConstant ? run.once(many, null, () => new Set(many)) : new Set(many);
    return few.some((value) => set.has(value) && !Number.isNaN(value));
  });
  return withXPath1(compiled, operator, operands);
}

/** `position() < 3` and `@id = $text` mean the same in XPath 1.0, whose engine then does less work. */
function withXPath1(
  compiled: CompiledExpr,
  operator: ComparisonOperator,
  [first, second]: readonly CompiledExpr[],
): CompiledExpr {
  const left = asPredicate(first);
  let right = isNumeric(first.type) && isNumeric(second.type) ? second.xpath1 : undefined;
  if (first.type === 'node' && operator === '=' && second.type === 'string') right = second.xpath1;
  return left && right ? { ...compiled, xpath1: { kind: 'comparison', operator, left, right } } : compiled;
}
