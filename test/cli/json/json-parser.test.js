import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JSONError, parseJSON } from '../../../src/cli/json/json-parser.ts';

test('the JSON parser agrees with JSON.parse, also on damaged text and at any depth', () => {
  const outcome = (parse, Fault) => {
    try {
      return JSON.stringify(parse());
    } catch (error) {
      return error instanceof Fault ? null : error;
    }
  };
  const damage = fc.constantFrom('', ' ', ',', ':', '"', '\\', '[', ']', '{', '}', '0', '.', 'e', '-', '\n');
  fc.assert(
    fc.property(fc.json(), fc.nat(), damage, (json, at, piece) => {
      const text = json.slice(0, at % (json.length + 1)) + piece + json.slice(at % (json.length + 1));
      expect(outcome(() => parseJSON(text, { number: Number }), JSONError)).toBe(
        outcome(() => JSON.parse(text), SyntaxError),
      );
    }),
  );
  expect(parseJSON('['.repeat(50_000) + ']'.repeat(50_000), {})).toHaveLength(1);
});
