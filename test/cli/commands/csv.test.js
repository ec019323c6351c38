import { DocumentHelper, SAXReader } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { COMMAND, failure, node, piped, success, workspace } from '../support.js';

const table = (...lines) => success(lines.map((line) => `${line}\r\n`).join(''));
const csv = (xml, ...args) => piped(xml, 'csv', '--each', '//r', ...args);

describe.concurrent('with no columns', () => {
  test.for([
    {
      name: 'a column of a later record',
      xml: '<a><r id="08"><v>1</v></r><r><v/><w>2</w></r></a>',
      rows: ['id,v,w', '08,1,', ',,2'],
    },
    {
      name: 'repeats',
      xml: '<a><r><t>1</t><z>0</z></r><r><t>2</t><t>3</t><z>0</z></r></a>',
      rows: ['t,t[2],z', '1,,0', '2,3,0'],
    },
    {
      name: 'joined repeats',
      xml: '<r><t k="1">a</t><t k="2">b</t></r>',
      flags: ['--join', ';'],
      rows: ['t/@k,t', '1;2,a;b'],
    },
    {
      name: 'joined repeats with holes',
      xml: '<r><t>a</t><t k="2"/><t k="3">c</t></r>',
      flags: ['--join', ';'],
      rows: ['t,t/@k', 'a;;c,;2;3'],
    },
    {
      name: 'names that clash',
      xml: '<r id="1"><id>2</id></r>',
      rows: ['./@id,id', '1,2'],
    },
    {
      name: 'mixed content',
      xml: '<r>a <b k="1">b</b> c</r>',
      rows: ['#text,b/@k,b', 'a b c,1,b'],
    },
    {
      name: 'nested records',
      xml: '<r k="1"><r k="2"><v>x</v></r><v>y</v></r>',
      rows: ['k,v', '1,y', '2,x'],
    },
    {
      name: 'layout',
      xml: '<a><r k="1">\n</r><r/></a>',
      rows: ['k', '1', '""'],
    },
    {
      name: 'an empty record',
      xml: '<r/>',
      rows: ['#text', '""'],
    },
    {
      name: 'ancestors',
      xml: '<g k="1"><g k="2"><r/></g><r/></g>',
      flags: ['--ancestors'],
      rows: ['g/@k,g[2]/@k', '1,2', '1,'],
    },
    {
      name: 'spreadsheets',
      xml: '<r a="1,5" b="x;y"/>',
      flags: ['--delimiter', ';', '--bom'],
      rows: ['\ufeffa;b', '1,5;"x;y"'],
    },
  ])('$name', async ({ xml, flags = [], rows }) => expect(await csv(xml, ...flags)).toMatchObject(table(...rows)));

  test('several files make one table, and a fault costs only what follows it', async (context) => {
    const { run } = workspace({ 'a.xml': '<a><r k="1"/><r k="2"><v>', 'b.xml': '<r l="3"/>' }, context);
    expect(await run('csv', '--each', '//r', '-H', 'a.xml', 'b.xml')).toMatchObject({
      ...failure(/^a\.xml:1:/),
      stdout: 'file,k,l\r\na.xml,1,\r\nb.xml,,3\r\n',
    });
  });
});

test.concurrent('text stays text', async () => {
  const cells = {
    '=A1': "'=A1",
    '+1+1': "'+1+1",
    ' @x': "' @x",
    '\tx': "'\tx",
    '-1.5e3': '-1.5e3',
    '-': '-',
    'a"\nb': '"a""\nb"',
  };
  const xml = `<a>${Object.keys(cells)
    .map((text) => `<r>${text}</r>`)
    .join('')}</a>`;
  expect(await csv(xml, '-c', 'v=.')).toMatchObject(table('v', ...Object.values(cells)));
  expect(await csv('<r>=A1</r>', '-c', 'v=.', '--raw')).toMatchObject(table('v', '=A1'));
});

describe.concurrent('columns', () => {
  test('have headings, and join their results', async () => {
    expect(await csv('<r><t k="1">a</t><t>b</t></r>', '-c', 'All (t)=t', '-c', 't[@k=1]')).toMatchObject(
      table('All (t),t[@k=1]', 'a|b,a'),
    );
  });

  test.for([
    ['v>=2', 'v>=2', 'true'],
    ['v != 2', 'v != 2', 'false'],
    ['v => upper-case()', 'v => upper-case()', '2'],
    ["'=' || v", "'=' || v", "'=2"],
    ['let $n := v return $n * 2', 'let $n := v return $n * 2', '4'],
    ['big=v<=1', 'big', 'false'],
    ["Owner's=v", "Owner's", '2'],
    ['v*/r/v', 'v*/r/v', '4'],
    ['day=xs:date("2024-01-01+02:00")', 'day', '2024-01-01+02:00'],
  ])('%s is headed %s', async ([column, heading, cell]) => {
    expect(await csv('<r><v>2</v></r>', '-c', column)).toMatchObject(table(heading, cell));
  });

  test('position() and last() count the records', async () => {
    const xml = '<a><r><v/><v/></r><g><r/><r/></g></a>';
    expect(await csv(xml, '-c', 'n=position()', '-c', 'of=last()', '-c', 'v=count(v[last()])')).toMatchObject(
      table('n,of,v', '1,3,1', '2,3,0', '3,3,0'),
    );
    expect(await csv(xml, '-c', 'n=position() || "/" || last()')).toMatchObject(table('n', '1/3', '2/3', '3/3'));
  });

  test('an attribute is headed by its name', async () => {
    expect(await csv('<r k="1"/>', '-c', '@k')).toMatchObject(table('k', '1'));
  });

  test('do not come out empty in silence', async () => {
    const xml = '<a xmlns="urn:a"><n>1</n><r><v>2</v></r></a>';
    expect(await csv(xml, '-c', 'v')).toMatchObject(failure(/-N/));
    expect(await csv(xml, '-c', '../n')).toMatchObject(failure(/-N/));
    expect(await csv(xml, '-N', '-c', '../n', '-c', 'v')).toMatchObject(table('../n,v', '1,2'));
    expect(await csv(xml, '-c', 'z')).toMatchObject({ code: 0, stderr: expect.stringMatching(/z finds nothing/) });
  });

  test('a value far after its records needs --in-memory', async () => {
    const xml = `<a>${'<r/>'.repeat(2500)}<n>1</n></a>`;
    expect(await csv(xml, '-c', '../n')).toMatchObject({ code: 1, stderr: expect.stringMatching(/<n>.*--in-memory/) });
    expect(await csv(xml, '-c', '../n', '--in-memory')).toMatchObject(table('../n', ...Array(2500).fill('1')));
  });

  const { element } = fc.letrec((tie) => ({
    element: fc
      .tuple(fc.constantFrom('g', 'n', 'r', 'r'), fc.nat(9), tie('content'))
      .map(([name, k, content]) => `<${name} k="${k}">${content.join('')}</${name}>`),
    content: fc.array(fc.oneof({ maxDepth: 3 }, fc.constantFrom('x', 'y', '<!--c-->'), tie('element')), {
      maxLength: 4,
    }),
  }));
  const documents = fc
    .sample(fc.array(element, { maxLength: 5 }), 60)
    .map((parts) => `<a k="a">${parts.join('')}<r/></a>`);

  test.for([
    './/n',
    '../@k',
    'ancestor::g/@k',
    'ancestor::*[@k > 4][1]/@k',
    'name(..)',
    '../n',
    '../../n/@k',
    '../n/text()',
    '/a/n',
    'ancestor::*/n',
    '../n/@k | @k',
    '/a/g/@k',
    '../text()',
    '../comment()',
    'count(../r)',
    'count(../*)',
    'string(..)',
    '//n',
    '/',
    '/a',
    'preceding-sibling::n[1]',
    'ancestor::g[1]',
    'parent::*[. = "x"]/@k',
    'parent::g[n]/@k',
    'concat(.. / n, n)',
    'string(../../a)',
    'let $parent := .. return string($parent)',
  ])('%s gives what it gives in the whole document', async (xpath, context) => {
    const files = Object.fromEntries(documents.map((xml, i) => [`${100 + i}.xml`, xml]));
    const query = DocumentHelper.createXPath(xpath);
    const cellOf = (record) =>
      [query.evaluate(record)]
        .flat()
        .map((each) => each.getStringValue?.() ?? each)
        .join('|') || '""';
    const cells = documents.flatMap((xml) => new SAXReader().read(xml).selectNodes('//r').map(cellOf));
    const { stdout } = await workspace(files, context).run('csv', '--each', '//r', '-c', `v=${xpath}`, '.');
    expect(stdout).toBe(table('v', ...cells).stdout);
  });
});

test.concurrent.for([[['--ancestors']], [['-c', '../n', '-c', '/a/n', '-c', 'v']]])(
  'memory is flat with %j',
  async ([args]) => {
    const text = 'é'.repeat(1000);
    const group = `<g k="1"><r><v>${text}</v></r><!--${text}--><n>2</n></g><skipped>${text}</skipped>`;
    const input = `<a><n>0</n>${group.repeat(20_000)}</a>`;
    const { code, stdout } = await node(['--max-old-space-size=32', COMMAND, 'csv', '--each', '//r', ...args], {
      input,
    });
    const rows = stdout.split('\r\n').slice(1, -1);
    expect([code, rows.length, new Set(rows)]).toEqual([
      0,
      20_000,
      new Set([`${args.length > 1 ? '2,0' : '1'},${text}`]),
    ]);
  },
);

test.concurrent.for([
  [[], /needs --each/],
  [['--each', 'r'], /not an element path/],
  [['--each', '//r', '--delimiter', '"'], /--delimiter takes/],
  [['--each', '//r', '-c', 'a=['], /XPath/],
])('%j is bad usage', async ([args, message]) => {
  expect(await piped('<r/>', 'csv', ...args)).toMatchObject(failure(message, 2));
});
