// fontoxpath has these too. They are here so that a query that uses them can compile to closures.
import { inTypeScript, inXPath, type FunctionTable } from './implementation.js';

type Items = readonly unknown[];

export const SEQUENCE_FUNCTIONS: FunctionTable = {
  true: inTypeScript('-> boolean', () => true),
  false: inTypeScript('-> boolean', () => false),
  boolean: inTypeScript('effective-boolean -> boolean', (value: boolean) => value),
  not: inTypeScript('effective-boolean -> boolean', (value: boolean) => !value),
  data: inTypeScript('atom*=. -> same*', (atoms: Items) => atoms),
  count: inTypeScript('item* -> integer', (items: Items) => items.length),
  exists: inTypeScript('item* -> boolean', (items: Items) => items.length > 0),
  empty: inTypeScript('item* -> boolean', (items: Items) => items.length === 0),
  head: inTypeScript('item* -> same?', (items: Items) => items[0]),
  tail: inTypeScript('item* -> same*', (items: Items) => items.slice(1)),
  reverse: inTypeScript('item* -> same*', (items: Items) => items.toReversed()),
  subsequence: inTypeScript('item*, double, double= -> same*', (items: Items, start: number, length?: number) => {
    const from = Math.max(Math.round(start), 1);
    const to = length === undefined ? Infinity : Math.round(start) + Math.round(length);
    return from < to ? items.slice(from - 1, to - 1) : [];
  }),
  error: inXPath('$code, $description, $object', 'error($code, $description)'),
  /** The library never prints. */
  trace: [inXPath('$value', '$value'), inXPath('$value, $label', '$value')],

  /** The items at these positions. */
  'internal:pick': [
    inTypeScript('item*, integer* -> same*', (items: Items, positions: number[]) =>
      positions.map((at) => items[at - 1]),
    ),
    inXPath('$items, $positions', 'let $array := array { $items } return $positions ! $array(.)'),
  ],
};
