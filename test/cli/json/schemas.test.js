import { describe, expect, test } from 'vitest';
import { failure, latin1, success, utf16, workspace } from '../support.js';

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
