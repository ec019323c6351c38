// Rounding, and sums and extremes.
import { numberOf, type Atomic } from '../values/items.js';
import { readDouble, roundTo } from '../values/numbers.js';
import { leastOf } from './comparing.js';
import { inTypeScript, inXPath, type Implementation, type FunctionTable } from './implementation.js';

const total = (numbers: readonly number[]): number => numbers.reduce((sum, each) => sum + each, 0);
const ARE_DURATIONS = 'head($atoms) instance of xs:duration';
const SUM_OF_DURATIONS = 'fold-left(tail($atoms), head($atoms), function($sum, $each) { $sum + $each })';

function rounding(round: (value: number) => number): Implementation {
  return inTypeScript('number? -> same?', (value?: number) => value && round(value));
}

function roundingTo(ties: 'up' | 'even'): Implementation {
  return inTypeScript(
    'number?, integer= -> same?',
    (value?: number, places: number = 0) => value && roundTo(value, places, ties),
  );
}

function extreme(name: 'min' | 'max'): Implementation[] {
  return [
    inTypeScript('number* -> same?', (numbers: number[]) =>
      numbers.length === 0 ? undefined : numbers.reduce((a, b) => Math[name](a, b)),
    ),
    inTypeScript('comparable* -> same?', (atoms: Atomic[]) => leastOf(atoms, name === 'min' ? 1 : -1)),
    inXPath('$values', `fonto:${name}(data($values))`),
    inXPath(
      '$values, $collation as xs:string',
      `let $atoms := data($values)
      return if (head($atoms) instance of xs:string or head($atoms) instance of xs:anyURI)
        then sort($atoms, $collation)[${name === 'min' ? '1' : 'last()'}]
        else fonto:${name}($atoms)`,
    ),
  ];
}

export const AGGREGATE_FUNCTIONS: FunctionTable = {
  number: inTypeScript('tagged-atomic?=. -> double', (atom: Atomic = NaN) =>
    typeof atom === 'boolean' ? Number(atom) : ((typeof atom === 'string' ? readDouble(atom) : numberOf(atom)) ?? NaN),
  ),
  abs: rounding(Math.abs),
  floor: rounding(Math.floor),
  ceiling: rounding(Math.ceil),
  round: roundingTo('up'),
  'round-half-to-even': roundingTo('even'),
  min: extreme('min'),
  max: extreme('max'),
  sum: [
    inTypeScript('number* -> sum', total),
    inXPath('$values', 'sum($values, 0)'),
    inXPath(
      '$values, $zero',
      `let $atoms := data($values)
      return if (empty($atoms)) then data($zero)
        else if (${ARE_DURATIONS}) then ${SUM_OF_DURATIONS} else fonto:sum($atoms)`,
    ),
  ],
  avg: [
    inTypeScript('number* -> quotient?', (numbers: number[]) =>
      numbers.length === 0 ? undefined : total(numbers) / numbers.length,
    ),
    inXPath(
      '$values',
      `let $atoms := data($values)
      return if (${ARE_DURATIONS}) then ${SUM_OF_DURATIONS} div count($atoms) else fonto:avg($atoms)`,
    ),
  ],
};
