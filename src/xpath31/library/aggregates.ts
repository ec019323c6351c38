// Rounding, and sums and extremes.
import { numberOf, type Atom } from '../values/descriptions.js';
import { readDouble, roundTo } from '../values/numbers.js';
import { leastOf } from './comparing.js';
import { computed, scripted, type Definition, type Family } from './definition.js';

const total = (numbers: readonly number[]): number => numbers.reduce((sum, each) => sum + each, 0);
const ARE_DURATIONS = 'head($atoms) instance of xs:duration';
const SUM_OF_DURATIONS = 'fold-left(tail($atoms), head($atoms), function($sum, $each) { $sum + $each })';

function rounding(round: (value: number) => number): Definition {
  return computed('number? -> same?', (value?: number) => value && round(value));
}

function roundingTo(ties: 'up' | 'even'): Definition {
  return computed(
    'number?, integer= -> same?',
    (value?: number, places: number = 0) => value && roundTo(value, places, ties),
  );
}

function extreme(name: 'min' | 'max'): Definition[] {
  return [
    computed('number* -> same?', (numbers: number[]) =>
      numbers.length === 0 ? undefined : numbers.reduce((a, b) => Math[name](a, b)),
    ),
    computed('comparable* -> same?', (atoms: Atom[]) => leastOf(atoms, name === 'min' ? 1 : -1)),
    scripted('$values', `engine:${name}(data($values))`),
    scripted(
      '$values, $collation as xs:string',
      `let $atoms := data($values)
      return if (head($atoms) instance of xs:string or head($atoms) instance of xs:anyURI)
        then sort($atoms, $collation)[${name === 'min' ? '1' : 'last()'}]
        else engine:${name}($atoms)`,
    ),
  ];
}

export const AGGREGATE_FUNCTIONS: Family = {
  number: computed('described-atom?=. -> double', (atom: Atom = NaN) =>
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
    computed('number* -> sum', total),
    scripted('$values', 'sum($values, 0)'),
    scripted(
      '$values, $zero',
      `let $atoms := data($values)
      return if (empty($atoms)) then data($zero) else if (${ARE_DURATIONS}) then ${SUM_OF_DURATIONS} else engine:sum($atoms)`,
    ),
  ],
  avg: [
    computed('number* -> quotient?', (numbers: number[]) =>
      numbers.length === 0 ? undefined : total(numbers) / numbers.length,
    ),
    scripted(
      '$values',
      `let $atoms := data($values)
      return if (${ARE_DURATIONS}) then ${SUM_OF_DURATIONS} div count($atoms) else engine:avg($atoms)`,
    ),
  ],
};
