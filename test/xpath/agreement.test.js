// These tests use the source modules, to reach the engine with its shortcuts switched off.
import fc from 'fast-check';
import { XmlDocument } from 'libxml2-wasm';
import { expect, test } from 'vitest';
import { DocumentHelper } from '../../src/index.js';
import { Program } from '../../src/xpath/program.js';
import { AXES } from '../../src/xpath/syntax/ast.js';
import { parse } from '../../src/xpath/syntax/parser.js';

const pick = fc.constantFrom;
const template = (parts, ...values) => fc.tuple(...values).map((chosen) => String.raw(parts, ...chosen));

const { tree } = fc.letrec((tie) => ({
  tree: fc
    .tuple(
      pick('a', 'a', 'b', 'c'),
      pick('', ' k="1"', ' k="2" v="x"', ' v="1"'),
      fc.array(tie('child'), { maxLength: 4 }),
      pick('', '1', '2', 'x'),
    )
    .map(([name, attributes, children, text]) => `<${name}${attributes}>${text}${children.join('')}</${name}>`),
  child: fc.oneof({ maxDepth: 3 }, pick('<b>2</b>', '<a k="1"/>', '<!--c-->1', '<c>x</c>'), tie('tree'), tie('tree')),
}));

function expressions(axes, variables) {
  const depth = { maxDepth: 3, depthIdentifier: 'expression' };
  return fc.letrec((tie) => ({
    step: fc.oneof(
      pick('a', 'b', '*', '..', '.', '@k', '@*', 'text()', 'node()'),
      template`${pick('a', 'b', '*', 'node()')}${tie('predicates')}`,
      template`${pick(...axes)}::${pick('a', 'b', '*', 'node()', 'text()')}${tie('predicates')}`,
    ),
    predicates: fc.oneof(
      depth,
      pick(
        '',
        '',
        '[1]',
        '[2]',
        '[last()]',
        '[position() < 3]',
        '[position() = 2]',
        ...variables.map((name) => `[${name}]`),
        ...variables.flatMap((name) => [`[position() = ${name}]`, `[${name} - 1]`]),
        '[count(/*)]',
        '[@k][1]',
        '[2][@k]',
        '[@k = "1"]',
        '[@k and position() = 3]',
        '[@k = "2" and position() > 1]',
        '[@v and last() > 2]',
      ),
      template`[${tie('any')}]`,
      template`[${tie('any')}][${pick('1', 'last()', 'b')}]`,
    ),
    path: fc
      .tuple(
        pick('', '', '/', '//', '//', './/'),
        fc.array(fc.tuple(tie('step'), pick('/', '/', '//')), { minLength: 1, maxLength: 3 }),
      )
      .map(([start, steps]) => start + steps.flat().slice(0, -1).join('')),
    nodes: fc.oneof(
      depth,
      tie('path'),
      tie('path'),
      template`${tie('path')} | ${tie('path')}`,
      template`(${tie('nodes')})${tie('predicates')}`,
      template`(${tie('nodes')})/${tie('step')}`,
    ),
    any: fc.oneof(
      depth,
      pick('1', '2', '"x"', '"1"', '@k', '.', 'true()', 'position()', 'last()', '//@k', '//*', ...variables),
      tie('nodes'),
      template`(${tie('any')}) ${pick('=', '=', '!=', '<', '>=', 'and', 'or', '+')} (${tie('any')})`,
      template`${pick('count', 'name', 'sum')}(${tie('nodes')})`,
      template`${pick('not', 'string', 'number')}(${tie('any')})`,
    ),
  }));
}

const idsOf = (value, all) => (Array.isArray(value) ? value.map((node) => all.indexOf(node)) : value);

test('optimised and plain evaluation agree, with and without an index', () => {
  const { any, nodes } = expressions(AXES, ['$n', '$nodes']);
  fc.assert(
    fc.property(
      tree,
      fc.oneof(nodes, any),
      fc.nat(),
      pick('walked', 'indexed', 'detached'),
      (xml, xpath, at, state) => {
        const document = DocumentHelper.parseText(`<r>${xml.repeat(xml.length < 150 ? 12 : 2)}</r>`);
        const top = state === 'detached' ? document.getRootElement().detach() : document;
        const all = top.selectNodes('descendant-or-self::node() | .//@* | .//namespace::*');
        if (state === 'indexed')
          for (let i = 0; i < 300 && !top._extras?.tree?.queryIndex; i++) top.selectNodes('.//*');
        const context = all[at % all.length];
        const options = { variables: { n: 2, nodes: top.selectNodes('.//*[@k]') } };
        const plain = new Program(xpath, parse(xpath), false).bind(context, options, null);
        const expected = plain.value();
        expect(idsOf(context.selectObject(xpath, options), all)).toEqual(idsOf(expected, all));
        expect(context.booleanValueOf(xpath, options)).toBe(plain.boolean());
        expect(context.valueOf(xpath, options)).toBe(plain.string());
        if (Array.isArray(expected))
          expect(all.indexOf(context.selectSingleNode(xpath, options))).toBe(all.indexOf(expected[0]));
      },
    ),
    { numRuns: fc.readConfigureGlobal().numRuns * 5 },
  );
});

test('a tree whose nodes are lazy gives the answers of one whose nodes are made', () => {
  const { nodes, predicates } = expressions(AXES, ['$n']);
  const start = pick('/descendant::', '//', '/*/*[1]//', '/*/descendant-or-self::');
  const descendants = template`${start}${pick('a', 'b', '*')}`;
  fc.assert(
    fc.property(
      tree,
      fc.oneof(nodes, template`${descendants}${predicates}`),
      pick('', '/*/*/*'),
      (xml, xpath, touched) => {
        const lazy = () => {
          const document = DocumentHelper.parseText(`<r>${xml}<g>${xml}</g></r>`);
          if (touched !== '') document.selectSingleNode(touched);
          return document;
        };
        const options = { variables: { n: 2 } };
        const paths = (document) => document.selectNodes(xpath, options).map((node) => node.getUniquePath());
        const expected = paths(lazy().clone());
        expect(paths(lazy())).toEqual(expected);
        expect(lazy().numberValueOf(`count(${xpath})`, options)).toBe(expected.length);
        expect(lazy().selectSingleNode(xpath, options)?.getUniquePath()).toBe(expected[0]);
      },
    ),
    { numRuns: fc.readConfigureGlobal().numRuns * 5 },
  );
});

test.each(['1.0', '3.1'])('positions count the elements that are still lazy, in XPath %s', (version) => {
  const found = (predicate) =>
    DocumentHelper.parseText('<r><g><a/><a/></g><g><a k="x"/><a k="y"/></g></r>').selectValues(
      `/descendant::a[${predicate}]/@k`,
      { version },
    );
  expect(found('@k and position() = 3')).toEqual(['x']);
  expect(found('@k = "y" and position() = last()')).toEqual(['y']);
  expect(found('@k and last() = 2')).toEqual([]);
});

test.each(['1.0', '3.1'])('a caller can say where the context node stands, in XPath %s', (version) => {
  const root = DocumentHelper.parseText('<r><a/><a/><a/></r>').getRootElement();
  const xpath = DocumentHelper.createXPath('concat(position(), "/", last(), "/", count(a[position() < last()]))', {
    version,
  });
  expect(xpath.valueOf(root, { _focus: { position: 4, size: 7 } })).toBe('4/7/2');
  expect(xpath.valueOf(root, { _focus: { position: 5, size: 8 } })).toBe('5/8/2');
  expect(xpath.valueOf(root)).toBe('1/1/2');
});

test('counting descendants makes no nodes', () => {
  const document = DocumentHelper.parseText('<r><g><a k="1"/><a k="&#49;"/><a/></g></r>');
  const counts = ['//a', '//a[@k]', '//a[@k = "1"]', '/r//*'].map((path) => document.numberValueOf(`count(${path})`));
  expect(counts).toEqual([3, 2, 2, 4]);
  expect(typeof document.getRootElement()._children).toBe('number');
});

test('libxml2 selects as many nodes', () => {
  // libxml2 departs from the specification on these axes when they start at an attribute.
  const { nodes } = expressions(
    AXES.filter((axis) => !['following', 'preceding', 'namespace'].includes(axis)),
    [],
  );
  fc.assert(
    fc.property(tree, nodes, (xml, xpath) => {
      const peer = XmlDocument.fromString(xml);
      try {
        expect(DocumentHelper.parseText(xml).getRootElement().selectNodes(xpath).length).toBe(
          peer.root.eval(`count(${xpath})`),
        );
      } finally {
        peer.dispose();
      }
    }),
  );
});
