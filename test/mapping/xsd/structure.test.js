import { fromXSD } from 'dom4ts/mapping';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failure, problemsOf, read } from '../support.js';
import { CASES } from './cases.js';
import { MANY, QUALIFIED, XSI, expectBothWays, int, root, schema } from '../../xsd/support.js';

test.each(CASES)('$name', async ({ body, xml, value, attributes }) => {
  await expectBothWays(schema(body, attributes), xml, { r: value });
});

describe('ordered: false', () => {
  const options = { ordered: false };

  test('build interleaves pairs again', async () => {
    const xsd = schema(
      root(`<sequence>${int('t', 'minOccurs="0"')}<sequence ${MANY}>${int('k')}${int('v')}</sequence></sequence>`),
    );
    const xml = `<r><t>0</t>${'<k>1</k><v>2</v>'.repeat(300)}</r>`;
    await expectBothWays(xsd, xml, { r: { t: 0, k: Array(300).fill(1), v: Array(300).fill(2) } }, options);
    expect(() => fromXSD(xsd, options).build({ r: { k: [1, 2], v: [3] } })).toThrow('expected <v>');
  });

  test('build finishes one run of pairs before a longer one', async () => {
    const pairs = (first, second) => `<sequence ${MANY}>${int(first)}${int(second)}</sequence>`;
    const xsd = schema(root(`<sequence>${pairs('k', 'v')}${pairs('x', 'y')}</sequence>`));
    const xml = `<r>${'<k>1</k><v>1</v>'.repeat(500)}${'<x>1</x><y>1</y>'.repeat(1000)}</r>`;
    const [k, x] = [Array(500).fill(1), Array(1000).fill(1)];
    await expectBothWays(xsd, xml, { r: { k, v: k, x, y: x } }, options);
  });

  test('the text of mixed content is joined', async () => {
    const xsd = schema(root(`<sequence>${int('b', MANY)}</sequence>`, 'mixed="true"'));
    await expectBothWays(xsd, '<r>x<b>1</b>y</r>', { r: { b: [1], '#text': 'xy' } }, options);
  });
});

describe('problems', () => {
  const mapping = fromXSD(
    schema(
      root(`<sequence>${int('a')}${int('b', 'minOccurs="0" maxOccurs="2"')}<choice>${int('c')}${int('d')}
        </choice></sequence>
        <attribute name="id" type="xs:int" use="required"/><attribute name="v" fixed="1"/>`),
    ),
  );
  const inRoot = (content, attributes = 'id="1"') => read(`<r ${XSI} ${attributes}>${content}</r>`);

  test.each([
    ['<c>1</c>', ['MISSING r.a']],
    ['<a>1</a>', ['MISSING r']],
    ['<a>1</a><a>2</a><a>3</a><c>1</c>', ['UNEXPECTED r.a']],
    ['<a>1</a><c>1</c><d>1</d>', ['UNEXPECTED r.d']],
    ['<b>1</b><a>1</a><c>1</c>', ['UNEXPECTED r.b']],
    [
      '<a><i/></a>text<e/><b>1</b><b>x</b><c>1</c>',
      ['UNEXPECTED r.a', 'UNEXPECTED r', 'UNEXPECTED r.e', 'INVALID_VALUE r.b[1]'],
    ],
    ['<a xsi:nil="true"/><c xsi:type="T">1</c>', ['INVALID_VALUE r.a', 'INVALID_VALUE r.c']],
  ])('in parsing %s', (content, expected) =>
    expect(problemsOf(() => mapping.parse(inRoot(content)))).toEqual(expected),
  );

  test('each has its path, line and key', () => {
    const error = failure(() => mapping.parse(inRoot('<a>1</a>\n<c>x</c>', 'v="2" w="3"')));
    expect(error.problems.map(({ code, key, path, line }) => [code, key, path, line])).toEqual([
      ['INVALID_VALUE', 'r["@v"]', '/r/@v', 1],
      ['UNEXPECTED', 'r["@w"]', '/r/@w', 1],
      ['MISSING', 'r["@id"]', '/r', 1],
      ['INVALID_VALUE', 'r.c', '/r/c', 2],
    ]);
  });

  test.each([
    [{ c: 1 }, ['MISSING r.a']],
    [{ a: 1, c: 1, d: 1 }, ['UNEXPECTED r.d']],
    [{ a: 1, b: [1, 2, 3], c: 1 }, ['UNEXPECTED r.b[2]']],
    [{ a: [1], b: 1, c: null }, ['INVALID_VALUE r.b', 'INVALID_VALUE r.a', 'INVALID_VALUE r.c']],
    [
      { a: 1, c: 1, '@v': '2', typo: 1, '#text': 'x' },
      ['INVALID_VALUE r["@v"]', 'UNEXPECTED r.typo', 'UNEXPECTED r["#text"]'],
    ],
    [
      { a: { '@xsi:type': 'xs:string', '#text': '' }, c: {} },
      ['INVALID_VALUE r.a["@xsi:type"]', 'MISSING r.c["#text"]'],
    ],
  ])('in building %j', (value, expected) => {
    expect(problemsOf(() => mapping.build({ r: { '@id': 1, ...value } }))).toEqual(expected);
  });

  test('a value that contains itself', () => {
    const r = {};
    r.r = r;
    const recursive = fromXSD(schema(root('<sequence><element ref="r" minOccurs="0"/></sequence>')));
    expect(problemsOf(() => recursive.build({ r }))).toEqual(['CYCLE r.r']);
  });

  test('a wrong root or namespace says what the schema has', () => {
    const qualified = fromXSD(schema(root(`<sequence>${int('a')}</sequence>`), QUALIFIED));
    expect(() => qualified.parse(read('<r/>'))).toThrow('it has <r> in the namespace u:t');
    expect(() => qualified.parse(read('<k:r xmlns:k="u:t"><a/></k:r>'))).toThrow('it has <a> in the namespace u:t');
    expect(() => qualified.build({ root: {} })).toThrow('no such root: it has r');
  });

  test('an abstract type names its choices', () => {
    const types = `<complexType name="A" abstract="true"/><complexType name="B"><complexContent><extension base="A"/>
        </complexContent></complexType>`;
    expect(() => fromXSD(schema(`${types}<element name="r" type="A"/>`)).build({ r: {} })).toThrow('such as B');
  });
});

test('build supplies a required attribute that is fixed', () => {
  const mapping = fromXSD(schema(root('<attribute name="v" type="xs:decimal" use="required" fixed="1.0"/>')));
  expect(mapping.build({ r: {} }).valueOf('r/@v')).toBe('1.0');
});

test('documents and schemas may nest to any depth', () => {
  const depth = 2400;
  const nested =
    '<element name="a"><complexType><sequence><choice minOccurs="0">'.repeat(depth) +
    '</choice></sequence></complexType></element>'.repeat(depth);
  const groups = root('<sequence>'.repeat(depth) + int('a') + '</sequence>'.repeat(depth));
  const mapping = fromXSD(schema(nested + groups));
  const rebuilt = mapping.build(mapping.parse(read('<a>'.repeat(depth) + '</a>'.repeat(depth))));
  expect(rebuilt.selectNodes('//a')).toHaveLength(depth);
  expect(mapping.parse(read('<r><a>1</a></r>'))).toEqual({ r: { a: 1 } });
  expect(mapping.toTypeScript().match(/^export/gm)).toHaveLength(depth + 2);
});

describe('any content model', () => {
  const occurs = fc.constantFrom([1, 1], [1, 1], [0, 1], [0, Infinity], [1, Infinity], [2, 2], [0, 2]);
  const { group } = fc.letrec((tie) => ({
    group: fc.record({
      occurs,
      kind: fc.constantFrom('sequence', 'choice'),
      parts: fc.array(tie('part'), { minLength: 1, maxLength: 3 }),
    }),
    part: fc.oneof({ maxDepth: 1 }, fc.record({ occurs, name: fc.constantFrom(...'abcde') }), tie('group')),
  }));
  const spelled = ({ occurs: [min, max], name, kind, parts }) => {
    const counts = `minOccurs="${min}" maxOccurs="${max === Infinity ? 'unbounded' : max}"`;
    return name ? int(name, counts) : `<${kind} ${counts}>${parts.map(spelled).join('')}</${kind}>`;
  };
  const pattern = ({ occurs: [min, max], name, kind, parts }) =>
    `(?:${name ?? parts.map(pattern).join(kind === 'choice' ? '|' : '')}){${min},${max === Infinity ? '' : max}}`;
  const sample = (part, below) => {
    const [min, max] = part.occurs;
    const once = () =>
      part.name ??
      (part.kind === 'choice' ? [part.parts[below(part.parts.length)]] : part.parts)
        .map((each) => sample(each, below))
        .join('');
    return Array.from({ length: min + below(Math.min(max, 2) - min + 1) }, once).join('');
  };
  const documentOf = (names) => read(`<r>${[...names].map((name, i) => `<${name}>${i}</${name}>`).join('')}</r>`);
  const namesIn = (document) =>
    document
      .selectNodes('r/*')
      .map((each) => each.getName())
      .join('');

  test('accepts what the same regular expression accepts', () => {
    fc.assert(
      fc.property(
        group,
        fc.array(fc.string({ unit: fc.constantFrom(...'abcde'), maxLength: 4 }), { minLength: 10 }),
        (model, words) => {
          const mapping = fromXSD(schema(root(spelled(model))));
          for (const word of words) {
            const parse = () => mapping.parse(documentOf(word));
            if (new RegExp(`^${pattern(model)}$`).test(word)) parse();
            else expect(failure(parse).code).toBe('MAPPING_FAILED');
          }
        },
      ),
    );
  });

  test('keeps the order of children, and with ordered: false finds one that fits', () => {
    fc.assert(
      fc.property(group, fc.infiniteStream(fc.nat()), (model, numbers) => {
        const xsd = schema(root(spelled(model)));
        const document = documentOf(sample(model, (n) => numbers.next().value % n));
        const [ordered, grouped] = [fromXSD(xsd), fromXSD(xsd, { ordered: false })];
        expect(ordered.build(ordered.parse(document)).asXML()).toBe(document.asXML());
        const rebuilt = grouped.build(grouped.parse(document));
        expect([...namesIn(rebuilt)].sort()).toEqual([...namesIn(document)].sort());
        expect(grouped.parse(rebuilt)).toEqual(grouped.parse(document));
      }),
    );
  });
});

test('content of no type loses its indentation, but no line break in running text or under xml:space', async () => {
  const lines = '<b>\n<c/></b>';
  const kept = { b: { '#content': ['\n', { c: '' }] } };
  const xml = `<r>\n<a>t${lines}</a><a xml:space="preserve">${lines}</a>${lines}</r>`;
  const content = [
    { a: { '#content': ['t', kept] } },
    { a: { '@xml:space': 'preserve', '#content': [kept] } },
    { b: { '#content': [{ c: '' }] } },
  ];
  await expectBothWays(schema('<element name="r"/>'), xml, { r: { '#content': content } });
});
