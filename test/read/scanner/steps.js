// Queries, edits and writes, to be played on two documents that are partly materialized.
import { DocumentHelper, Namespace, OutputFormat, QName, canonicalize, diff, xml } from 'dom4ts';
import { m, toJSON } from 'dom4ts/mapping';
import fc from 'fast-check';
import { awkwardText } from '../../support/documents.js';
import { allAbout, outcome } from './support.js';

const pick = fc.constantFrom;
const options = { namespaces: { p: 'urn:p', d: 'urn:d' }, variables: { text: '1', number: 2, no: false } };
const QUERIES = [
  ...['//a', '//d:a', '//p:a/b', '//*', '//p:*', '/*/*[2]', '//b[1]', '//c//a', '//a/@k', '//b/text()', '//c/..'],
  ...['//a[@k]', '//*[@k="1"]', '//a["2"=@k]/*', '//*[@k="1"][2]', '//*[2][@k="1"]', '//*[@k=1]', '//b[@p:d="x"]'],
  ...['//*[@k=$text]', '//*[@k=$number]', '//*[@k=$no]', '//*[@k="é"]', '//*[@k=""]', '//*[@k="1" and b]', 'id("1")'],
  ...['/*/*[@k="2"]', '//*[@tokens="a"]', '//*[@k!="1"]', '//a[.//b]', '//b | //c', '//a/following::b', '//comment()'],
  ...['//u:*', '//*[@u:k]', '//xsi:*', '//*[@xml:id="i"]', 'id("i")'],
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

/** Follows `route` down as far as it leads, materializing nothing else. */
function reach(document, route) {
  return route.reduce((at, n) => at.elements()[n % at.elements().length] ?? at, document.getRootElement());
}

const paths = (nodes) => nodes.map((node) => node.getUniquePath());

const STEPS = {
  query: ({ document, query }) => paths(document.selectNodes(query, options)),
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
  dropAttribute: ({ element }) => element.attribute(0)?.detach().asXML(),
  query31: ({ document, query }) => paths(document.selectNodes(query, { ...options, version: '3.1' })),
  loop31: ({ element }) =>
    element.valueOf('string-join(for $e in .//*[@k = $text] return path($e))', { ...options, version: '3.1' }),
  ownPrefixes: ({ element, query }) => paths(element.selectNodes(query, { variables: options.variables })),
  matches: ({ element, query }) => element.matches(query, options),
  byId: ({ document }) => ['1', '2', 'i'].map((id) => document.elementByID(id)?.getUniquePath()),
  setId: ({ element }) => void element.addAttribute('ID', '1'),
  manyAttributes: ({ element }) =>
    Array.from({ length: 40 }, (_, i) => element.addAttribute(`m${i}`, i).attributeValue('k')),
  descendants: ({ element, name }) => paths(element.descendants(name)),
  addXML: ({ element }) => void element.addXML('<a k="1">\n  <p:a/>\n</a>'),
  innerXML: ({ element, format }) => element.getInnerXML(format),
  setInnerXML: ({ element, elsewhere }) => void element.setInnerXML(elsewhere().getInnerXML()),
  template: ({ element, elsewhere }) => void element.addXML(xml`<b>${elsewhere()}</b>`),
  wrap: ({ element, name }) => void element.wrap(name),
  unwrap: ({ element }) => element.isRootElement() || element.unwrap(),
  renameNamespace: ({ element, name }) => void element.renameNamespace('urn:p', name.getNamespaceURI()),
  renameDefault: ({ document }) => void document.renameNamespace('urn:d', 'urn:new'),
  reverse: ({ element }) => element.setContent([...element.content()].reverse()),
  sort: ({ element }) =>
    element.content().sort((a, b) => b.getName().localeCompare(a.getName()), { withComments: true }),
  commentAfter: ({ element }) => element.after(DocumentHelper.createComment('c')),
  replace: ({ element, name }) => element.replaceWith(DocumentHelper.createElement(name), element),
  dropInstructions: ({ document }) => document.setProcessingInstructions([]),
  normalize: ({ document, element }) => (element.addText('').addText('t'), document.normalize()),
  swapRoots: ({ document, elsewhere }) => {
    const [root, other] = [document.getRootElement(), elsewhere().getDocument()];
    if (other === document) return document.setRootElement(root);
    document.setContent([other.getRootElement()]);
    other.add(root);
  },
  diff: ({ element, elsewhere }) => diff(element, elsewhere()).map(({ kind, path }) => kind + path),
  equal: ({ element, elsewhere }) => element.isEqualNode(elsewhere()),
  canonical: ({ element }) => canonicalize(element),
  json: ({ element }) => toJSON(element),
  mapping: ({ document, query }) => m.array(query, m.string()).parse(document, options),
  relabel: ({ document }) => document.setXMLEncoding('ISO-8859-1'),
};

const route = fc.array(fc.nat(5), { maxLength: 3 });
export const step = fc.record({
  kind: pick(...Object.keys(STEPS)),
  which: fc.nat(1),
  route,
  other: fc.tuple(fc.nat(1), route),
  query: pick(...QUERIES),
  name: fc.nat(NAMES.length - 1),
  format: fc.nat(FORMATS.length - 1),
  text: awkwardText,
});

/** The result of each step, and then all about the documents. */
export function play(documents, steps) {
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
