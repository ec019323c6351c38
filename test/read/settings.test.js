import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DocumentFactory, DocumentHelper, SAXReader, xml } from 'dom4ts';
import { describe, expect, test } from 'vitest';
import { codeOf, errorOf, read, scratchFolder } from '../support/helpers.js';

test('whitespace and comments can be dropped', () => {
  const reader = new SAXReader().setStripWhitespaceText(true).setIgnoreComments(true);
  const r = reader.read('<r>\n <a>x<!--c--> <!--c-->y</a> <p xml:space="preserve"> <b> </b></p></r>').getRootElement();
  expect([r.asXML(), r.element('a').nodeCount()]).toEqual([
    '<r><a>x y</a><p xml:space="preserve"> <b> </b></p></r>',
    1,
  ]);
});

test.each([
  [{ preserveFormating: true }],
  [{ limits: { dept: 1 } }],
  [{ limits: { entityDepth: 1e6 } }],
  [{ entityResolver: {} }],
])('the settings %j are refused', (settings) => {
  expect(codeOf(() => new SAXReader(settings))).toBe('ILLEGAL_ARGUMENT');
});

test('parseText takes settings, and ignores the index that map gives it', () => {
  const { parseText } = DocumentHelper;
  expect(parseText("<r  k='1'>&</r>", { lenient: true, preserveFormatting: true }).asXML()).toBe("<r  k='1'>&amp;</r>");
  expect(codeOf(() => parseText('<r/>', { lenent: true }))).toBe('ILLEGAL_ARGUMENT');
  expect(['<a/>', '<b/>'].map(parseText).map((document) => document.valueOf('name(*)'))).toEqual(['a', 'b']);
  expect(() => new Map([['key', '<a/>']]).forEach(parseText)).not.toThrow();
});

test.for(['stripWhitespaceText', 'ignoreComments', 'preserveFormatting', 'trackLocations', 'lenient'])(
  "parseText keeps a template's values under %s",
  (setting) => {
    const [text, node] = ['a & b', DocumentHelper.createElement('n')];
    const document = DocumentHelper.parseText(xml`<r k="${text}"><a>${text}</a><b>${' '}</b>${node}</r>`, {
      [setting]: true,
    });
    expect(document.asXML()).toContain('<r k="a &amp; b"><a>a &amp; b</a><b> </b><n/></r>');
  },
);

describe.for([
  ['on the tape', {}],
  ['through saxes', { documentFactory: new DocumentFactory() }],
])('limits.size %s', ([, settings]) => {
  const reader = new SAXReader({ ...settings, limits: { size: 8 } });
  const refusal = { code: 'LIMIT_EXCEEDED', hint: { option: 'limits.size' } };

  test('counts the characters of text, and the bytes of anything else', async () => {
    expect(reader.read('<r>é</r>').valueOf('/r')).toBe('é');
    expect(errorOf(() => reader.read(Buffer.from('<r>é</r>')))).toMatchObject(refusal);
    const file = join(scratchFolder(), 'a.xml');
    writeFileSync(file, '<r>é</r>');
    expect(errorOf(() => reader.readFileSync(file))).toMatchObject(refusal);
    await expect(reader.readFile(file)).rejects.toMatchObject({
      ...refusal,
      systemId: expect.stringMatching(/a\.xml$/),
    });
  });

  test('ends a stream at the chunk that passes it', async () => {
    let count = 0;
    function* endless() {
      for (;;) yield (count++, '<r>');
    }
    await expect(reader.readStream(endless())).rejects.toMatchObject(refusal);
    await expect(reader.streamElements(endless(), '//a').next()).rejects.toMatchObject(refusal);
    await expect(reader.rewriteElements(['<r>', '<a>12</a>'], '/r', () => {}).next()).rejects.toMatchObject(refusal);
    expect(count).toBe(6);
  });
});

test('limits.size holds for each external part', () => {
  const settings = { limits: { size: 50 }, entityResolver: () => ' '.repeat(51) };
  expect(errorOf(() => read('<!DOCTYPE r SYSTEM "big.dtd"><r/>', settings)).message).toMatch(/big\.dtd.*limits\.size/);
});
