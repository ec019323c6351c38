import { expect, test } from 'vitest';
import { root } from '../support/helpers.js';

test('the tape is as the example in layout.ts shows it', () => {
  const { tape } = root('<a k="1">x<b/></a>')._materializer;
  const row = (entry) =>
    [tape.start, tape.contentStart, tape.end, tape.next, tape.firstAttribute].map((field) => field.call(tape, entry));
  expect([0, 1, 2, 3].map(row)).toEqual([
    [0, 0, 18, 3, 0],
    [0, 9, 18, 3, 0],
    [10, 14, 14, 3, 1],
    [18, 18, 18, 4, 1],
  ]);
  expect([tape.attributeName(0).getName(), tape.valueStart(0), tape.valueEnd(0)]).toEqual(['k', 6, 7]);
});
