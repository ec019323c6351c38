import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { JSONError, parseJSON } from '../../src/cli/json/json-parser.ts';
import { failure, latin1, piped, success, utf16, workspace } from './support.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

describe.concurrent('xml', () => {
  const json = '{"r": "é€"}';
  test.for([
    ['a mark', `\ufeff${json}`, []],
    ['UTF-16LE', utf16(json), []],
    ['UTF-16BE with no mark', Buffer.from(json, 'utf16le').swap16(), []],
    ['windows-1252', latin1(json.replace('€', '\x80')), ['--encoding', 'windows-1252']],
  ])('reads %s', async ([, input, args]) => {
    expect(await piped(input, 'xml', ...args)).toMatchObject(success(`${DECLARATION}<r>é€</r>\n`));
  });

  test('keeps the spelling of numbers', async () => {
    expect((await piped('{"r": {"@a": 12345678901234567890, "@b": 1.50}}', 'xml')).stdout).toContain(
      '<r a="12345678901234567890" b="1.50"/>',
    );
  });

  test.for([
    ['{\n "r": [1,]\n}', /^<stdin>:2:10: .*found "\]"/],
    ['{"r": {"a": 1,\r\n"a": 2}}', /^<stdin>:2:1: .*"a" is repeated/],
    ['// c\n{}', /^<stdin>:1:1: .*a comment/],
    ['{"r": "C:\\data"}', /^<stdin>:1:10: .*backslash/],
    [latin1('{\n"r": "é"}'), /^<stdin>:2:7: .*--encoding/],
    ['{"r": {"a": [1,\n  {"b c": 2}]}}', /^<stdin>:2:11: r\.a\[1\]\["b c"\]: /],
    ['{"k:r": 1}', /--ns k=URI/],
  ])('names the place of the fault in %j', async ([input, message]) => {
    expect(await piped(input, 'xml')).toMatchObject(failure(message));
  });

  test('restores what json --ordered gives', async () => {
    const xml = `${DECLARATION}<d xmlns="urn:d">\n  <k>a</k>\n  <v>x <b>y</b></v>\n  <k>b</k>\n</d>\n`;
    expect(await piped((await piped(xml, 'json', '--ordered')).stdout, 'xml')).toMatchObject(success(xml));
  });
});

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

describe.concurrent('with a schema', () => {
  const xsd = (body) => `<schema xmlns="http://www.w3.org/2001/XMLSchema">${body}</schema>`;
  const files = {
    's/main.xsd': utf16(xsd('<include schemaLocation="part.xsd"/>')),
    's/part.xsd': xsd(`<element name="order"><complexType><sequence>
      <element name="n" type="decimal" maxOccurs="9"/></sequence></complexType></element>`),
    's.json': '{"xml": {"name": "n"}, "type": "integer"}',
    'a.xml': '<order><n>1.5</n></order>',
    'long.xml': '<order><n>0.12345678901234567891</n></order>',
    'long.json': '{"order": {"n": [0.12345678901234567891, 9007199254740993, 1.5e3]}}',
    'text.json': '{"order": {"n": ["1.50"]}}',
    'old.xsd': latin1(xsd('<!--é-->')),
    'mixed.xsd': xsd(
      '<element name="p"><complexType mixed="true"><all><element name="b" type="int"/></all></complexType></element>',
    ),
    'mixed.json': '{"p": {"#content": [{"b": 1}]}}',
    'web.xsd': xsd('<include schemaLocation="https://example.invalid/2024/part.xsd"/>'),
    'n.json': '9007199254740993',
    'bad.json': '{"order": {"n": [1,\n true]}}',
  };
  const schema = ['--schema', 's/main.xsd'];

  test('json and types', async (context) => {
    const { run } = workspace(files, context);
    expect(JSON.parse((await run('json', ...schema, 'a.xml')).stdout)).toEqual({ order: { n: [1.5] } });
    expect(await run('json', ...schema, 'long.xml')).toMatchObject(failure(/^long\.xml:1:8: .*--numbers string/));
    expect(await run('json', ...schema, '--numbers', 'string', '--each', '/order/n', 'long.xml')).toMatchObject(
      success('"0.12345678901234567891"\n'),
    );
    expect(await run('json', '--schema', 'old.xsd', 'a.xml')).toMatchObject(
      failure(/^old\.xsd:1:.*its XML declaration\n$/),
    );
    expect(await run('types', 's/main.xsd')).toMatchObject(success(expect.stringMatching(/Order\b[^]*n: number\[\]/)));
  });

  test('xml adds no indentation to mixed content', async (context) => {
    const { stdout } = await workspace(files, context).run('xml', '--schema', 'mixed.xsd', 'mixed.json');
    expect(stdout).toContain('<p><b>1</b></p>');
  });

  test.for(['json', 'validate'])('%s finds the copy of a part on the web in --folder', async (command, context) => {
    const { run } = workspace(files, context);
    expect(await run(command, '--schema', 'web.xsd', 'a.xml')).toMatchObject(failure(/part\.xsd.*--folder/));
    expect(await run(command, '--schema', 'web.xsd', '--folder', 's', 'a.xml')).toMatchObject({ code: 0, stderr: '' });
  });

  test('xml keeps long numbers whole, and places what does not fit', async (context) => {
    const { run } = workspace(files, context);
    const { stdout } = await run('xml', ...schema, 'long.json');
    expect(stdout.match(/(?<=<n>)[^<]+/g)).toEqual(['0.12345678901234567891', '9007199254740993', '1500']);
    expect((await run('xml', '--schema', 's.json', 'n.json')).stdout).toContain('<n>9007199254740993</n>');
    expect((await run('xml', ...schema, '--numbers', 'string', 'text.json')).stdout).toContain('<n>1.50</n>');
    expect(await run('xml', ...schema, 'bad.json')).toMatchObject(failure(/^bad\.json:2:2: order\.n\[1\]: /));
  });
});

describe.concurrent('transform', () => {
  const sheet = (body) =>
    `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">${body}</xsl:stylesheet>`;
  const onRoot = (body) => `<xsl:template match="/">${body}</xsl:template>`;
  const files = {
    's/main.xsl': sheet('<xsl:import href="part.xsl"/><xsl:output method="text" encoding="ISO-8859-1"/>'),
    's/part.xsl': sheet(
      `<xsl:param name="p"/>${onRoot('<xsl:message>hi</xsl:message><xsl:value-of select="., $p"/>')}`,
    ),
    'split.xsl': sheet(onRoot('<xsl:result-document href="{r}.txt" method="text">x</xsl:result-document>')),
    'typed.xsl': sheet(`<xsl:param name="n" as="xs:integer" xmlns:xs="http://www.w3.org/2001/XMLSchema"/>
      <xsl:output method="text"/>${onRoot('<xsl:value-of select="$n + 1"/>')}`),
    'bad.xsl': sheet(onRoot('<xsl:value-of select="["/>')),
    'a.xml': '<r>é</r>',
    'up.xml': '<r>../up</r>',
  };

  test('takes parameters and imports, and writes the encoding of xsl:output', async (context) => {
    const result = await workspace(files, context).run('transform', 's/main.xsl', '--param', 'p=a=b', 'a.xml');
    expect(result).toMatchObject({ code: 0, bytes: latin1('é a=b'), stderr: 'a.xml: hi\n' });
  });

  test('a parameter takes its declared type', async (context) => {
    const { run } = workspace(files, context);
    expect(await run('transform', 'typed.xsl', '--param', 'n=2', 'a.xml')).toMatchObject(success('3'));
  });

  test('saves further results only inside --results', async (context) => {
    const { run, text } = workspace(files, context);
    expect(await run('transform', 'split.xsl', 'a.xml')).toMatchObject(failure(/--results/));
    const { stderr } = await run('transform', 'split.xsl', '--results', 'out', 'a.xml', 'up.xml');
    expect([text('out/é.txt'), stderr]).toEqual(['x', expect.stringMatching(/^up\.xml: .*outside/)]);
  });

  test("a stylesheet's fault is reported once", async (context) => {
    const { run } = workspace(files, context);
    expect(await run('transform', 'bad.xsl', 'a.xml', 'a.xml')).toMatchObject(
      failure(/^bad\.xsl: [^]*$(?<!a\.xml[^]*)/),
    );
  });
});
