import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineTable } from '../../src/tape/line-table.js';

test('positions are those of the decoded text, in whatever order they are asked for', () => {
  const pieces = fc.array(fc.constantFrom('a', '\n', '\r', '\r\n', 'é', '中', '😀', 'x'.repeat(85)), {
    size: 'medium',
  });
  fc.assert(
    fc.property(pieces, fc.array(fc.nat(), { minLength: 1 }), (parts, picks) => {
      const table = new LineTable(Buffer.from(parts.join('')));
      for (const pick of picks) {
        const before = parts.slice(0, pick % (parts.length + 1)).join('');
        const lines = before.split(/\r\n?|\n/);
        expect(table.positionOf(Buffer.byteLength(before))).toEqual({
          offset: before.length,
          line: lines.length,
          column: [...lines.at(-1)].length + 1,
        });
      }
    }),
  );
});
