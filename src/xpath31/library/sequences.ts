// fontoxpath has these too. They are here so that a query that uses them can stay on our engine.
import { computed, scripted, type Family } from './definition.js';

type Items = readonly unknown[];

export const SEQUENCE_FUNCTIONS: Family = {
  true: computed('-> boolean', () => true),
  false: computed('-> boolean', () => false),
  boolean: computed('truth -> boolean', (value: boolean) => value),
  not: computed('truth -> boolean', (value: boolean) => !value),
  data: computed('atom*=. -> same*', (atoms: Items) => atoms),
  count: computed('item* -> integer', (items: Items) => items.length),
  exists: computed('item* -> boolean', (items: Items) => items.length > 0),
  empty: computed('item* -> boolean', (items: Items) => items.length === 0),
  head: computed('item* -> same?', (items: Items) => items[0]),
  tail: computed('item* -> same*', (items: Items) => items.slice(1)),
  reverse: computed('item* -> same*', (items: Items) => items.toReversed()),
  subsequence: computed('item*, double, double= -> same*', (items: Items, start: number, length?: number) => {
    const from = Math.max(Math.round(start), 1);
    const to = length === undefined ? Infinity : Math.round(start) + Math.round(length);
    return from < to ? items.slice(from - 1, to - 1) : [];
  }),
  error: scripted('$code, $description, $object', 'error($code, $description)'),
  /** The library never prints. */
  trace: [scripted('$value', '$value'), scripted('$value, $label', '$value')],

  /** The items at these positions. */
  'own:pick': [
    computed('item*, integer* -> same*', (items: Items, positions: number[]) => positions.map((at) => items[at - 1])),
    scripted('$items, $positions', 'let $array := array { $items } return $positions ! $array(.)'),
  ],
};
