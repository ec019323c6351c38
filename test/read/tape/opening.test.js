import { DocumentHelper, Namespace, OutputFormat, QName, toStream } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { awkwardText } from '../../support/documents.js';
import { runScript } from '../../support/helpers.js';
import { allAbout, ordinarySource, outcome, viaSaxes, viaTape } from './support.js';

const pick = fc.constantFrom;
const options = { namespaces: { p: 'urn:p', d: 'urn:d' }, variables: { text: '1', number: 2, no: false } };
const QUERIES = [
  ...['//a', '//d:a', '//p:a/b', '//*', '//p:*', '/*/*[2]', '//b[1]', '//c//a', '//a/@k', '//b/text()', '//c/..'],
  ...['//a[@k]', '//*[@k="1"]', '//a["2"=@k]/*', '//*[@k="1"][2]', '//*[2][@k="1"]', '//*[@k=1]', '//b[@p:d="x"]'],
  ...['//*[@k=$text]', '//*[@k=$number]', '//*[@k=$no]', '//*[@k="é"]', '//*[@k=""]', '//*[@k="1" and b]', 'id("1")'],
  ...['/*/*[@k="2"]', '//*[@tokens="a"]', '//*[@k!="1"]', '//a[.//b]', '//b | //c', '//a/following::b', '//comment()'],
];
const NAMES = [QName.get('a'), QName.get('a', 'urn:d'), QName.get('p:k', 'urn:other'), QName.get('k')];
const FORMATS = [
  undefined,
  new OutputFormat(),
  new OutputFormat({ encoding: 'US-ASCII' }),
  new OutputFormat({ encoding: 'UTF-16' }),
  new OutputFormat({ expandEmptyElements: true }),
  new OutputFormat({ attributeQuoteCharacter: "'" }),
  OutputFormat.createPrettyPrint(),
];

/** Follows `route` down as far as it leads, opening nothing else. */
function reach(document, route) {
  return route.reduce((at, n) => at.elements()[n % at.elements().length] ?? at, document.getRootElement());
}

const STEPS = {
  query: ({ document, query }) => document.selectNodes(query, options).map((node) => node.getUniquePath()),
  first: ({ document, query }) => document.selectSingleNode(query, options)?.getUniquePath(),
  below: ({ element, query }) => element.selectNodes(query.replace(/^\/\//, './/'), options).length,
  editHit: ({ document, query, text }) => void document.selectElement(query, options)?.addAttribute('k', text),
  write: ({ document, format }) => document.asXML(format),
  writePart: ({ element, format }) => element.asXML(format),
  text: ({ element }) => element.getStringValue(),
  setAttribute: ({ element, name, text }) => void element.addAttribute(name, text),
  clearAttributes: ({ element }) => element.setAttributes(null),
  setText: ({ element, text }) => element.setText(text),
  clear: ({ element }) => element.clearContent(),
  append: ({ element, name }) => void element.addElement(name),
  insert: ({ element, name }) => element.before(DocumentHelper.createElement(name)),
  rename: ({ element, name }) => element.setQName(name),
  declare: ({ element, name }) => void element.add(name.getNamespace()),
  undeclare: ({ element }) => element.remove(element.declaredNamespaces()[0] ?? Namespace.NO_NAMESPACE),
  detach: ({ element }) => element.isRootElement() || element.detach().asXML(),
  move: ({ element, elsewhere }) => element.isRootElement() || void elsewhere().add(element.detach()),
  copy: ({ element, elsewhere }) => void elsewhere().add(element.clone()),
  cloneDocument: ({ document }) => document.clone().asXML(),
  dropDocType: ({ document }) => document.setDocType(null),
  relabel: ({ document }) => document.setXMLEncoding('ISO-8859-1'),
};

const route = fc.array(fc.nat(5), { maxLength: 3 });
const step = fc.record({
  kind: pick(...Object.keys(STEPS)),
  which: fc.nat(1),
  route,
  other: fc.tuple(fc.nat(1), route),
  query: pick(...QUERIES),
  name: fc.nat(NAMES.length - 1),
  format: fc.nat(FORMATS.length - 1),
  text: awkwardText,
});

function play(documents, steps) {
  const results = steps.map(({ kind, which, route, other, query, name, format, text }) =>
    outcome(() =>
      STEPS[kind]({
        document: documents[which],
        element: reach(documents[which], route),
        elsewhere: () => reach(documents[other[0]], other[1]),
        name: NAMES[name],
        format: FORMATS[format],
        query,
        text,
      }),
    ),
  );
  return [results, documents.map(allAbout)];
}

test.for([false, true])('partly opened trees behave as whole ones (preserveFormatting %s)', (preserveFormatting) => {
  fc.assert(
    fc.property(fc.tuple(ordinarySource, ordinarySource), fc.array(step, { maxLength: 8 }), (sources, steps) => {
      const [ours, reference] = [viaTape, viaSaxes].map((read) =>
        play(
          sources.map((source) => read(Buffer.from(source), { preserveFormatting })),
          steps,
        ),
      );
      expect(ours).toEqual(reference);
    }),
  );
});

describe('what is not needed stays unopened', () => {
  const source = `<r>\r\n${[1, 2, 3].map((n) => ` <g  n='${n}'><i k="${n}"><v>&#6${n};</v></i></g>\r\n`).join('')}</r>`;
  const opened = (document) => document.selectElements('/r/g').map((g) => typeof g._children !== 'number');

  test('in a query', () => {
    const document = viaTape(source);
    expect(document.selectNodes('//i[@k="2"]/v').map((v) => v.getText())).toEqual(['>']);
    expect(opened(document)).toEqual([false, true, false]);
  });

  test.for([false, true])('in an edit and a write (preserveFormatting %s)', (preserveFormatting) => {
    const document = viaTape(source, { preserveFormatting });
    document.selectElement('//i[@k="3"]').addAttribute('k', 'new');
    document.getRootElement().addElement('last');
    expect(document.asXML()).toMatch(/<i k="new">[^]*<last\/>/);
    expect(opened(document)).toEqual([false, false, true]);
  });
});

test('there is one object for each node, however it is reached', () => {
  const document = viaTape('<r><a><b k="1">t</b></a></r>');
  const [attribute, text] = document.selectNodes('//b/@k | //b/text()');
  const b = document.getRootElement().element('a').element('b');
  expect([b.attribute(0) === attribute, b.node(0) === text, attribute.getParent() === b]).toEqual([true, true, true]);
});

test('a stream of an unopened tree comes in chunks', async () => {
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
  [
    'a tree that is all opened',
    '(document.selectNodes("//node() | //@*"), document.selectElement("//big").setText(""), document)',
  ],
])('%s does not hold the source', ([, kept]) => {
  const megabytes = runScript(`
    import { SAXReader } from 'dom4ts';
    const read = (source) => new SAXReader().read(Buffer.from(source));
    const used = async () => {
      for (let i = 0; i < 3; i++) await new Promise((done) => setTimeout(() => done(gc())));
      return process.memoryUsage().arrayBuffers;
    };
    const keep = (document) => ${kept};
    globalThis.kept = keep(read('<r><a k="1"><b>a text that is long enough to be a view</b></a><big>' + 'x'.repeat(2e7) + '</big></r>'));
    console.log((await used()) / 1e6);`);
  expect(megabytes).toBeLessThan(5);
});
