import { DocumentHelper, toStream } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runScript } from '../../support/helpers.js';
import { play, step } from './steps.js';
import { ordinarySource, tapeSettings, viaSaxes, viaTape } from './support.js';

test.for([false, true])(
  'partly materialized trees behave as whole ones (preserveFormatting %s)',
  (preserveFormatting) => {
    fc.assert(
      fc.property(
        fc.tuple(ordinarySource, ordinarySource),
        fc.array(step, { maxLength: 8 }),
        fc.boolean(),
        tapeSettings,
        (sources, steps, xpathDefaultNamespace, settings) => {
          const [ours, reference] = [viaTape, viaSaxes].map((read) =>
            play(
              sources.map((source) =>
                read(Buffer.from(source), { ...settings, preserveFormatting, xpathDefaultNamespace }),
              ),
              steps,
            ),
          );
          expect(ours).toEqual(reference);
        },
      ),
    );
  },
);

describe('what is not needed stays lazy', () => {
  const source = `<r>\r\n${[1, 2, 3].map((n) => ` <g  n='${n}'><i k="${n}"><v>&#6${n};</v></i></g>\r\n`).join('')}</r>`;
  const materialized = (document) => document.selectElements('/r/g').map((g) => typeof g._children !== 'number');

  test('in a query', () => {
    const document = viaTape(source);
    expect(document.selectNodes('//i[@k="2"]/v').map((v) => v.getText())).toEqual(['>']);
    expect(materialized(document)).toEqual([false, true, false]);
  });

  test.for([false, true])('in an edit and a write (preserveFormatting %s)', (preserveFormatting) => {
    const document = viaTape(source, { preserveFormatting });
    document.selectElement('//i[@k="3"]').addAttribute('k', 'new');
    document.getRootElement().addElement('last');
    expect(document.asXML()).toMatch(/<i k="new">[^]*<last\/>/);
    expect(materialized(document)).toEqual([false, false, true]);
  });

  test.for([
    ['a comment after the root', (document) => document.getRootElement().after(DocumentHelper.createComment('c'))],
    ['new instructions', (document) => document.setProcessingInstructions([])],
    [
      'a sort',
      (document) =>
        document
          .getRootElement()
          .content()
          .sort(() => 0),
    ],
    ['normalize', (document) => document.normalize()],
  ])('in %s', ([, edit]) => {
    const document = viaTape(source);
    edit(document);
    expect(materialized(document)).toEqual([false, false, false]);
  });

  test('in the search for a prefix', () => {
    const document = viaTape('<r><g><a/></g><g><q:a xmlns:q="urn:q"/></g><g><q:b xmlns:q="urn:q"/></g></r>');
    expect(document.selectNodes('//q:a')).toHaveLength(1);
    expect(materialized(document)).toEqual([false, true, false]);
  });
});

test('a query finds what is lazy in elements that have changed places', () => {
  const document = viaTape('<r><g n="1"><a/></g><g n="2"><b/></g><g n="3"><b/></g></r>');
  document
    .getRootElement()
    .content()
    .sort((a, b) => b.attributeValue('n') - a.attributeValue('n'));
  expect(document.selectNodes('//a/../@n').map((n) => n.getValue())).toEqual(['1']);
});

test('a long value is decoded once, and not by each query', () => {
  const document = viaTape(`<r><a k="${'&#65;'.repeat(1000)}"/></r>`);
  const count = (value) => document.selectNodes('//a[@k=$value]', { variables: { value } }).length;
  expect(count('B')).toBe(0);
  expect(document.getRootElement().element('a')._attributes).toBeTypeOf('object');
  expect(count('A'.repeat(1000))).toBe(1);
});

test('writing one element does not go through the names of the document', () => {
  const root = viaTape(`<r>${Array.from({ length: 100 }, (_, i) => `<n${i} k=""/>`).join('')}</r>`).getRootElement();
  const [first] = root.elements();
  let looks = 0;
  const { tape } = root._materializer;
  tape.names = new Proxy(tape.names, { get: (names, key) => (looks++, names[key]) });
  expect(first.asXML()).toBe('<n0 k=""/>');
  expect(looks).toBeLessThan(10);
});

test('there is one object for each node, however it is reached', () => {
  const document = viaTape('<r><a><b k="1">t</b></a></r>');
  const [attribute, text] = document.selectNodes('//b/@k | //b/text()');
  const b = document.getRootElement().element('a').element('b');
  expect([b.attribute(0) === attribute, b.node(0) === text, attribute.getParent() === b]).toEqual([true, true, true]);
});

test('a stream of a lazy tree comes in chunks', async () => {
  const source = `<r>${'<a k="1">some text</a>'.repeat(20_000)}</r>`;
  const chunks = [];
  for await (const chunk of toStream(viaTape(source).getRootElement())) chunks.push(chunk);
  expect(Math.max(...chunks.map(({ length }) => length))).toBeLessThan(200_000);
  expect(Buffer.concat(chunks).toString()).toBe(source);
});

test('depth is no concern', () => {
  const source = `${'<d >'.repeat(9999)}<e/>${'</d>'.repeat(9999)}`;
  expect(viaTape(source).getRootElement().asXML()).toBe(source.replaceAll(' ', ''));
  expect(viaTape(source).selectElement('//e').getParent().getName()).toBe('d');
  expect(viaTape(source).getRootElement().detach().numberValueOf('count(.//d)')).toBe(9998);
});

test.for([
  ['a string', 'document.valueOf("/r/a[1]/b")'],
  ['a detached element', 'document.selectElement("/r/a[1]").detach()'],
  [
    'an element moved to another document',
    'read("<o/>").getRootElement().add(document.selectElement("/r/a[1]").detach())',
  ],
  ['a detached element with its locations', 'document.selectElement("/r/a[1]").detach()', true],
  ['a detached attribute with its location', 'document.selectSingleNode("//@k").detach()', true],
  ['a detached text with its location', 'document.selectSingleNode("//b/text()").detach()', true],
  ['a copy', 'document.selectElement("/r/a[1]").clone()'],
  [
    'a writer',
    '((writer) => (writer.write(document.selectElement("/r/a[1]")), writer))(new XMLWriter(new StringWriter()))',
  ],
  [
    'a tree that is all materialized',
    '(document.selectNodes("//node() | //@*"), document.selectElement("//big").setText(""), document)',
  ],
])('%s does not hold the source', ([, kept, trackLocations = false]) => {
  const megabytes = runScript(`
    import { SAXReader, StringWriter, XMLWriter } from 'dom4ts';
    const read = (source) => new SAXReader({ trackLocations: ${trackLocations} }).read(Buffer.from(source));
    const used = async () => {
      for (let i = 0; i < 3; i++) await new Promise((done) => setTimeout(() => done(gc())));
      return process.memoryUsage().arrayBuffers;
    };
    const keep = (document) => ${kept};
    const small = '<a k="1"><b>a text that is long enough to be a view</b></a>';
    globalThis.kept = keep(read('<r>' + small + '<big>' + 'x'.repeat(2e7) + '</big></r>'));
    console.log((await used()) / 1e6);`);
  expect(megabytes).toBeLessThan(5);
});
