import { DocumentHelper, fromJSON, toJSON, xml as markup } from 'dom4ts';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { xmlSource } from '../support/documents.js';
import { DECLARATION, meaningOf } from '../support/helpers.js';
import { failure, problemsOf, read } from '../mapping/support.js';

test.each([
  [{ a: null }, {}, '<a/>'],
  [
    { a: { '@n': 1, '@gone': null, b: ['<', true, 2n], c: undefined } },
    {},
    '<a n="1"><b>&lt;</b><b>true</b><b>2</b></a>',
  ],
  [{ a: new Date(0) }, {}, '<a>1970-01-01T00:00:00.000Z</a>'],
  [{ a: { $n: '1', _: 't' } }, { attributePrefix: '$', textKey: '_' }, '<a n="1">t</a>'],
  [{ a: { n: '1', xmlns: 'u' } }, { attributePrefix: '' }, '<a xmlns="u"><n>1</n></a>'],
  [{ a: { '#content': ['x', { b: 1 }, 'y'] } }, {}, '<a>x<b>1</b>y</a>'],
  [{ a: { 'k:b': '' } }, { namespaces: { '': 'u:d', k: 'u:k' } }, '<a xmlns="u:d" xmlns:k="u:k"><k:b/></a>'],
  [{ 'k:a': { '@xml:lang': 'en', '@xmlns:k': 'u:k' } }, {}, '<k:a xmlns:k="u:k" xml:lang="en"/>'],
  [JSON.parse('{"__proto__":{"__proto__":""}}'), {}, '<__proto__><__proto__/></__proto__>'],
  [
    { a: { '#comment': ['1', 2], b: { '#cdata': '<]]>' } } },
    {},
    '<a><!--1--><!--2--><b><![CDATA[<]]]]><![CDATA[>]]></b></a>',
  ],
  [{ a: { '#cdata': 'x', '#n': 1 } }, { attributePrefix: '#' }, '<a n="1"><![CDATA[x]]></a>'],
  [
    { a: { b: [markup`<k:c/>t`, markup`<c/>`] } },
    { namespaces: { '': 'd', k: 'k' } },
    '<a xmlns="d" xmlns:k="k"><b><k:c/>t</b><b><c/></b></a>',
  ],
  [{ a: { '#content': ['x', read('<r><b/></r>').selectElement('//b'), read('<c/>')] } }, {}, '<a>x<b/><c/></a>'],
  [
    { a: { '@href': new URL('https://example.org/'), b: [{ toJSON: (key) => ({ '@at': key }) }] } },
    {},
    '<a href="https://example.org/"><b at="0"/></a>',
  ],
  [{ a: { toJSON: 'text', b: { toJSON: () => undefined } } }, {}, '<a><toJSON>text</toJSON></a>'],
  [{ '@n': 1, b: 2, c: 3 }, { root: 'r' }, '<r n="1"><b>2</b><c>3</c></r>'],
  [[{ b: 1 }, { c: 2 }, { b: 3 }], { root: 'r' }, '<r><b>1</b><c>2</c><b>3</b></r>'],
  ['<', { root: 'r' }, '<r>&lt;</r>'],
  [{ 1: { '@2': '', '#text': 't', 3: [''] } }, { rename: (key) => `_${key}` }, '<_1 _2=""><_3/>t</_1>'],
])('builds case %#', (value, options, xml) => expect(fromJSON(value, options).getRootElement().asXML()).toBe(xml));

test('lists every problem', () => {
  const a = { 'b c': 1, d: [[1]], e: new Map(), f: NaN, '@g': {}, h: '\0', '#content': [{ x: 1, y: 2 }] };
  a.self = a;
  const keys = ['a["b c"]', 'a.d[0]', 'a.e', 'a.f', 'a["@g"]', 'a.h', 'a["#content"][0]'];
  expect(problemsOf(() => fromJSON({ a }))).toEqual([...keys.map((key) => `INVALID_VALUE ${key}`), 'CYCLE a.self']);
});

test.each([[{}], [{ a: 1, b: 2 }], [[]], ['<a/>']])('%j is not one root', (value) => {
  expect(() => fromJSON(value)).toThrow('one key');
});

test('several roots are counted', () => {
  expect(() => fromJSON({ a: 1, b: 2 })).toThrow('found an object with 2 keys');
});

test('an unbound prefix names the option that binds it', () => {
  expect(failure(() => fromJSON({ 'k:a': '' })).problems[0].hint).toMatchObject({ option: 'namespaces', subject: 'k' });
});

test('one attribute under two prefixes is a problem', () => {
  const build = () => fromJSON({ a: { '@j:n': 1, '@k:n': 2 } }, { namespaces: { j: 'u', k: 'u' } });
  expect(problemsOf(build)).toEqual(['DUPLICATE_KEY a["@k:n"]']);
});

test('no text can leave a comment, and no markup its element', () => {
  const a = { '#comment': '--><x/><!--', b: markup`</b><b>`, '@c': markup`x`, '#cdata': [{}] };
  expect(problemsOf(() => fromJSON({ a }))).toEqual(
    ['a["#comment"]', 'a.b', 'a["@c"]', 'a["#cdata"][0]'].map((key) => `INVALID_VALUE ${key}`),
  );
});

test('a key that is no name, and a value with no root, name the option that helps', () => {
  const hintOf = (...args) => failure(() => fromJSON(...args)).problems[0].hint;
  expect(hintOf({ a: { 'unit price': 1 } })).toMatchObject({ option: 'rename', subject: 'unit price' });
  expect(hintOf({ a: 1, b: 2 })).toMatchObject({ option: 'root' });
  expect(problemsOf(() => fromJSON({ a: { '@x': 1, '@y': 2 } }, { rename: () => 'n' }))).toEqual([
    'DUPLICATE_KEY a["@y"]',
  ]);
});

test('bytes have no one spelling, so they are a problem', () => {
  expect(problemsOf(() => fromJSON({ a: Buffer.from('x') }))).toEqual(['INVALID_VALUE a']);
});

test('a cycle through toJSON is a problem', () => {
  const looped = { toJSON: () => ({ next: looped }) };
  expect(problemsOf(() => fromJSON({ a: looped }))).toEqual(['CYCLE a.next']);
});

test('comments around the root, and all else but instructions, come back', () => {
  const options = { ordered: 'always', declarations: true, cdata: true, comments: true };
  const again = (document) => fromJSON(JSON.parse(JSON.stringify(toJSON(document, options))), options);
  for (const source of ['<!--1--><a/><!--2-->', '<a/><!--2-->'])
    expect(again(read(source)).asXML()).toBe(DECLARATION + source);
  fc.assert(
    fc.property(xmlSource, (source) => {
      const document = read(source);
      for (const instruction of document.selectNodes('//processing-instruction()')) instruction.detach();
      expect(again(document).isEqualNode(document, { ignoreWhitespace: true })).toBe(true);
    }),
  );
});

test('depth is no limit', () => {
  let value = '';
  for (let i = 0; i < 10_000; i++) value = { a: value };
  expect(fromJSON(value).selectNodes('//a')).toHaveLength(10_000);
});

test('any tree comes back from JSON with its order and declarations', () => {
  const name = fc.constantFrom(['a', ''], ['b', ''], ['a', 'u:d'], ['k:a', 'u:k'], ['k:b', 'u:other']);
  const text = fc.constantFrom('x', ' ', '<&\n', '\t');
  const { element } = fc.letrec((tie) => ({
    element: fc.tuple(
      name,
      fc.option(text),
      fc.array(fc.oneof({ maxDepth: 3 }, text, tie('element'), tie('element')), { maxLength: 4 }),
    ),
  }));
  const add = (parent, [[qualified, uri], value, children]) => {
    const added = parent.addElement(qualified, uri).addAttribute('n', value);
    for (const child of children) {
      if (typeof child === 'string') added.addText(child);
      else add(added, child);
    }
    return parent;
  };
  const options = { ordered: 'always', declarations: true };
  fc.assert(
    fc.property(element, (tree) => {
      const document = add(DocumentHelper.createDocument(), tree);
      const json = JSON.stringify(toJSON(document, options));
      expect(meaningOf(read(fromJSON(JSON.parse(json), options).asXML()))).toEqual(meaningOf(document));
    }),
  );
});
