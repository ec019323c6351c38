import { describe, expect, test } from 'vitest';
import { int, root, schemaText } from '../../xsd/support.js';
import { failure, success, workspace } from '../support.js';

describe.concurrent('several --schema', () => {
  const files = {
    'a/a.xsd': schemaText('<import namespace="u:b"/><element name="a" type="b:T"/>', 'xmlns:b="u:b"'),
    'b/b.wsdl': `
      <definitions xmlns="http://schemas.xmlsoap.org/wsdl/">
        <types>${schemaText('<include schemaLocation="t.xsd"/>', 'targetNamespace="u:b"')}</types>
      </definitions>`,
    'b/t.xsd': schemaText('<simpleType name="T"><restriction base="xs:int"/></simpleType>'),
    's.json': '{}',
    'a.xml': '<a>1</a>',
  };
  const both = ['--schema', 'a/a.xsd', '--schema', 'b/b.wsdl'];

  test('form one schema', async (context) => {
    const { run } = workspace(files, context);
    expect(await run('json', ...both, 'a.xml')).toMatchObject(success('{\n  "a": 1\n}\n'));
    expect(await run('validate', ...both, 'a.xml')).toMatchObject({ code: 0, stderr: '' });
    expect((await run('types', '--root', 'a', 'a/a.xsd', 'b/b.wsdl')).stdout).toMatch(/a: T;[^]*DocumentInput/);
  });

  test('cannot have a JSON Schema among them', async (context) => {
    const result = await workspace(files, context).run('json', ...both, '--schema', 's.json', 'a.xml');
    expect(result).toMatchObject(failure(/s\.json is a JSON Schema/, 2));
  });
});

describe.concurrent('a web address', () => {
  const right = schemaText(int('a'));
  const run = (files, context, ...flags) =>
    workspace(
      {
        'main.xsd': schemaText('<include schemaLocation="https://host.test/lib/1.0/b.xsd"/>'),
        'a.xml': '<a>1</a>',
        ...files,
      },
      context,
    ).run('json', '--schema', 'main.xsd', ...flags, 'a.xml');

  test('is the file whose path is the longest end of it', async (context) => {
    expect((await run({ 'lib/1.0/b.xsd': right, 'b.xsd': '<wrong/>' }, context)).code).toBe(0);
  });

  test('may lie deeper in --folder', async (context) => {
    const files = { 'x/vendor/1.0/b.xsd': right, 'x/vendor/2.0/b.xsd': '<wrong/>', 'x/b.xsd': '<wrong/>' };
    expect((await run(files, context, '--folder', 'x')).code).toBe(0);
  });

  test('is not guessed between equals', async (context) => {
    const result = await run({ 'x/2.0/b.xsd': right, 'x/3.0/b.xsd': right }, context, '--folder', 'x');
    expect(result).toMatchObject(failure(/2\.0.b\.xsd and .*3\.0.b\.xsd match it equally well/));
  });
});

describe.concurrent('flags for an XSD', () => {
  const files = {
    's.xsd': schemaText(
      root('<sequence><element name="sum" type="xs:decimal"/></sequence><attribute name="v" default="1"/>'),
    ),
    'exact.xml': '<r xmlns:k="u:k"><sum>1.50</sum></r>',
    'exact.json': '{ "r": { "@xmlns:k": "u:k", "sum": "1.50" } }',
    'extra.xml': '<r v="2">\n<more/><sum>1</sum></r>',
  };

  test('--exact goes there and back', async (context) => {
    const { run, text } = workspace(files, context);
    const { stdout } = await run('json', '--schema', 's.xsd', '--exact', 'exact.xml');
    expect(JSON.parse(stdout)).toEqual(JSON.parse(text('exact.json')));
    expect((await run('xml', '--schema', 's.xsd', '--exact', 'exact.json')).stdout).toContain(
      '<r xmlns:k="u:k">\n  <sum>1.50</sum>\n</r>',
    );
    expect(await run('xml', '--schema', 's.xsd', 'exact.json')).toMatchObject(failure(/add --exact/));
  });

  test('--keep-going warns', async (context) => {
    const { run } = workspace(files, context);
    const { code, stdout, stderr } = await run('json', '--schema', 's.xsd', '--keep-going', 'extra.xml');
    expect([code, JSON.parse(stdout)]).toEqual([0, { r: { '@v': '2', sum: 1 } }]);
    expect(stderr).toMatch(/^extra\.xml:2:1: warning: r\.more: The schema has no place/);
    expect(await run('json', '--keep-going', 'extra.xml')).toMatchObject(failure(/needs an XSD/, 2));
  });
});

describe.concurrent('validate with an XSD and Schematron', () => {
  const files = {
    's.xsd': schemaText(int('n')),
    's.sch': `
      <schema xmlns="http://purl.oclc.org/dsdl/schematron">
        <phase id="style"><active pattern="soft"/></phase>
        <pattern><rule context="n"><assert id="R1" flag="fatal" test=". > 0">Too small</assert></rule></pattern>
        <pattern id="soft">
          <rule context="n"><assert id="R2" role="WARNING" test=". > 9">[R2] Rather small</assert></rule>
        </pattern>
      </schema>`,
    'zero.xml': '<n>0</n>',
    'half.xml': '<n>9.5</n>',
  };
  const both = ['validate', '--schema', 's.xsd', '--schema', 's.sch'];

  test('prints the problems of both, with their ids', async (context) => {
    const { run } = workspace(files, context);
    expect(await run(...both, 'half.xml')).toMatchObject(failure(/xs:int/));
    expect(await run(...both, 'zero.xml')).toMatchObject({
      code: 1,
      stderr: 'zero.xml:1:1: [R1] Too small\nzero.xml:1:1: warning: [R2] Rather small\n',
    });
  });

  test('does not fail for a warning', async (context) => {
    expect(await workspace(files, context).run(...both, '--phase', 'style', 'zero.xml')).toMatchObject({
      code: 0,
      stderr: 'zero.xml:1:1: warning: [R2] Rather small\n',
    });
  });
});
