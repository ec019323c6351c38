// Rounding, and sums and extremes. Each has implementations for closures, and last one for values of any type.
import { SpecError } from '../error.js';
import { asOperand, calculate, mapNumber, sum, sumDoubles, type ArithmeticOperator } from '../values/arithmetic.js';
import { divideDecimals, roundTo, sumDecimals } from '../values/decimals.js';
import { numberOf, type Atomic } from '../values/items.js';
import { readDouble } from '../values/numbers.js';
import { typeOf, withType } from '../values/typed.js';
import { collationOf } from './collations.js';
import { inTypeScript, inXPath, type Implementation, type FunctionTable } from './implementation.js';
import { positionOfLeast } from './ordering.js';

/** `more` is the rest of the signature, after the number. */
function onNumber(round: (value: number, places?: number) => number, more = ''): Implementation[] {
  return [
    // Adding zero turns -0, which only doubles have, into 0.
    inTypeScript(
      `exact-number?${more} -> same?`,
      (value?: number, places?: number) => value && round(value, places) + 0,
    ),
    inTypeScript(`number?${more} -> same?`, (value?: number, places?: number) => value && round(value, places)),
    inTypeScript(`typed?${more} -> typed?`, (value?: Atomic, places?: number) =>
      value === undefined ? value : mapNumber(value, (number) => round(number, places)),
    ),
  ];
}

function extreme(name: 'min' | 'max'): Implementation[] {
  // fontoxpath's own is right for numbers alone. It would take the text "1e" for one.
  const ofAnyType = (collation: string): string => `let $atoms := data($values), $first := head($atoms)
    return if (empty($first) or $first instance of xs:numeric) then fonto:${name}($atoms)
      else if ($first instance of xs:untypedAtomic) then internal:${name}-as-double($atoms)
      else internal:pick($atoms, internal:position-of-${name}($atoms, ${collation})) ! (
        if (. instance of xs:anyURI and (some $atom in $atoms satisfies $atom instance of xs:string))
        then string() else .)`;
  return [
    inTypeScript('number* -> same?', (numbers: number[]) =>
      numbers.length === 0 ? undefined : numbers.reduce((a, b) => Math[name](a, b)),
    ),
    inTypeScript('comparable* -> same?', (atoms: Atomic[]) => atoms[positionOf(name, atoms) - 1]),
    inXPath('$values', ofAnyType('()')),
    inXPath('$values, $collation as xs:string', ofAnyType('$collation')),
  ];
}

/** For values that begin with the text of a node. */
function extremeAsDouble(extreme: 'min' | 'max', atoms: readonly Atomic[]): number {
  const numbers = atoms.map((atom) => {
    const number = numberOf(asOperand(atom));
    if (number === undefined) throw new SpecError('FORG0006', `A number and an xs:${typeOf(atom)} have no order`);
    return number;
  });
  return numbers.reduce((a, b) => Math[extreme](a, b));
}

function positionOf(extreme: 'min' | 'max', atoms: readonly Atomic[], collation?: string): number {
  return positionOfLeast(atoms, extreme === 'min' ? 1 : -1, collationOf(collation));
}

export const AGGREGATE_FUNCTIONS: FunctionTable = {
  number: inTypeScript('tagged-atomic?=. -> double', (atom: Atomic = NaN) =>
    typeof atom === 'boolean' ? Number(atom) : ((typeof atom === 'string' ? readDouble(atom) : numberOf(atom)) ?? NaN),
  ),
  abs: onNumber(Math.abs),
  floor: onNumber(Math.floor),
  ceiling: onNumber(Math.ceil),
  round: onNumber((value, places = 0) => roundTo(value, places, 'up'), ', integer='),
  'round-half-to-even': onNumber((value, places = 0) => roundTo(value, places, 'even'), ', integer='),
  min: extreme('min'),
  max: extreme('max'),
  sum: [
    inTypeScript('exact-number* -> sum', sumDecimals),
    inTypeScript('number* -> sum', sumDoubles),
    inTypeScript('typed* -> typed', (atoms: Atomic[]) => (atoms.length === 0 ? withType('integer', 0) : sum(atoms))),
    inXPath(
      '$values, $zero',
      'let $atoms := data($values) return if (empty($atoms)) then data($zero) else sum($atoms)',
    ),
  ],
  avg: [
    inTypeScript('exact-number* -> quotient?', (numbers: number[]) =>
      numbers.length === 0 ? undefined : divideDecimals(sumDecimals(numbers), numbers.length),
    ),
    inTypeScript('number* -> quotient?', (numbers: number[]) =>
      numbers.length === 0 ? undefined : sumDoubles(numbers) / numbers.length,
    ),
    inTypeScript('typed* -> typed?', (atoms: Atomic[]) =>
      atoms.length === 0 ? undefined : calculate('div', sum(atoms), withType('integer', atoms.length)),
    ),
  ],

  'internal:calculate': inTypeScript(
    'string, typed?, typed? -> typed?',
    (operator: ArithmeticOperator, a?: Atomic, b?: Atomic) =>
      a === undefined || b === undefined ? undefined : calculate(operator, a, b),
  ),
  'internal:unary-minus': onNumber((value) => -value),
  'internal:unary-plus': onNumber((value) => value),
  'internal:min-as-double': inTypeScript('typed* -> double', extremeAsDouble.bind(null, 'min')),
  'internal:max-as-double': inTypeScript('typed* -> double', extremeAsDouble.bind(null, 'max')),
  'internal:position-of-min': inTypeScript('typed*, string? -> integer', positionOf.bind(null, 'min')),
  'internal:position-of-max': inTypeScript('typed*, string? -> integer', positionOf.bind(null, 'max')),
};
