import { expect, test } from 'vitest';
import { runScript } from '../../support/helpers.js';

test('a kept error or warning does not hold the input', () => {
  const [count, megabytes] = runScript(`
    import { SAXReader } from 'dom4ts';
    const kept = [];
    const reader = new SAXReader({ errorHandler: { warning: (warning) => kept.push(warning) } });
    const starts = [
      '<r><a-name-of-some-length>a text of some length</another-long-name>',
      '<!DOCTYPE r SYSTEM "a-file-name-of-some-length"><r>&an-entity-name-of-some-length;<',
      '<!DOCTYPE r [<!ELEMENT a-name-of-some-length oops>]><r>',
    ];
    for (const start of [...starts, ...starts, ...starts]) {
      try {
        reader.read(start + ' '.repeat(4e6));
      } catch (error) {
        kept.push(error);
      }
    }
    /./.test('the last match holds its text');
    for (let i = 0; i < 3; i++) await new Promise((done) => setTimeout(() => done(gc())));
    const { heapUsed, external } = process.memoryUsage();
    console.log(JSON.stringify([kept.length, (heapUsed + external) / 1e6]));`);
  expect(count).toBe(12);
  expect(megabytes).toBeLessThan(16);
});
