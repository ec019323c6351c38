// The tests that Jest and Vitest both run.
const { mkdtempSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const exercise = require('../exercise.cjs');
const expected = require('../expected.cjs');

module.exports = ({ test, expect }, { dom4ts, mapping, schema, xslt }) => {
  const { DocumentHelper, editFile, SAXReader } = dom4ts;
  const parse = (xml) => DocumentHelper.parseText(xml);

  test('the library works', async () => {
    expect(await exercise.all(dom4ts, mapping)).toEqual(expected.all);
  });

  test('a file in a legacy encoding is edited', async () => {
    const file = join(mkdtempSync('out/file-'), 'a.xml');
    const withText = (text) => `<?xml version="1.0" encoding="ISO-8859-1"?><r>${text}</r>`;
    writeFileSync(file, withText('é'), 'latin1');
    await editFile(file, (document) => document.getRootElement().addText('ü'));
    expect(readFileSync(file, 'latin1')).toBe(withText('éü'));
    expect(new SAXReader().read(readFileSync(file)).valueOf('/r')).toBe('éü');
    await expect(new SAXReader().readFile(`${file}.gone`)).rejects.toMatchObject({ code: 'READ_FAILED' });
  });

  test('the optional peers load', async () => {
    const { validate } = await schema.compileSchema(
      parse('<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="n" type="int"/></schema>'),
    );
    expect(['<n>1</n>', '<n>x</n>'].map((xml) => validate(parse(xml)).length)).toEqual([0, 1]);
    const sheet = parse(`<x:stylesheet version="3.0" xmlns:x="http://www.w3.org/1999/XSL/Transform"><x:param name="p"/>
      <x:template match="/"><o><x:value-of select="n + sum($p)"/></o></x:template></x:stylesheet>`);
    expect((await xslt.transform(parse('<n>1</n>'), sheet, { parameters: { p: [2, 3] } })).valueOf('/o')).toBe('6');
  }, 120_000);

  test('toEqual compares meaning, whatever has been asked of a document', () => {
    const queried = parse('<p:r xmlns:p="urn:r" a="1" b="2"><e><![CDATA[<]]></e></p:r>');
    const untouched = parse(`<q:r b='2' a='1' xmlns:q="urn:r"><e>&lt;</e></q:r>`);
    queried.selectNodes('//e');
    expect(queried).toEqual(untouched);
    expect(queried).toStrictEqual(untouched);
    expect({ found: queried.selectNodes('//e') }).toEqual({ found: [parse('<e>&lt;</e>').getRootElement()] });
    expect(queried.selectNodes('//@*')).toContainEqual(DocumentHelper.createAttribute(null, 'b', '2'));
    expect(queried.getRootElement().content()).toEqual(untouched.getRootElement().content());
  });

  test('toEqual tells apart what differs', () => {
    const forms = ['<r/>', '<r a="1"/>', '<r a="2"/>', '<r xmlns="u"/>', '<r>x</r>', '<r><e/></r>', '<r><!--x--></r>'];
    for (const a of forms) for (const b of forms) if (a !== b) expect(parse(a)).not.toEqual(parse(b));
    const [first, second] = parse('<r a="1" b="1"/>').selectNodes('//@*');
    expect(first).not.toEqual(second);
  });

  test('a snapshot and JSON.stringify show XML', () => {
    const item = parse('<list><item>1</item><item>2</item></list>').selectElement('//item');
    expect({ item }).toMatchInlineSnapshot(`
      {
        "item": "<item>1</item>",
      }
    `);
    expect(JSON.stringify([item])).toBe('["<item>1</item>"]');
  });

  test('long and deep documents do not overflow the stack', () => {
    const reader = new SAXReader({ limits: { depth: Infinity } });
    for (const xml of [`<r>${'<e/>'.repeat(50_000)}</r>`, `${'<e>'.repeat(20_000)}.${'</e>'.repeat(20_000)}`]) {
      const root = reader.read(xml).getRootElement();
      expect(root).toEqual(reader.read(xml).getRootElement());
      expect(JSON.parse(JSON.stringify(root))).toBe(xml);
    }
  }, 120_000);
};
