// Random documents and edits for the property tests.
import { DocumentHelper, IllegalAddException, IllegalArgumentException, Namespace, QName } from 'dom4ts';
import fc from 'fast-check';

const pick = fc.constantFrom;
const joined = (part, maxLength) => fc.array(part, { maxLength }).map((parts) => parts.join(''));

export const awkwardText = joined(
  pick('a', 'b c', ' ', '\n', '\t', '\r', '<', '&', '>', '"', "'", ']]>', ']', 'é', '中', '😀', '\x85', '\u2028'),
  4,
);

const sourceText = joined(
  pick('a', '7', ' ', '\n', '\r\n', '&amp;', '&#65;', '&#xD;', '&t;', '&m;', ']', '&gt;', 'é', '😀'),
  3,
);
const value = joined(pick('1', '2', 'x y', '&lt;', '&#10;', '\n', '&t;', 'é', '>'), 2);
const attribute = (name) =>
  fc.option(fc.tuple(pick(' ', ' ', '\n  '), pick('=', ' = '), pick('"', "'"), value), { freq: 2 }).map((parts) => {
    return parts ? `${parts[0]}${name}${parts[1]}${parts[2]}${parts[3]}${parts[2]}` : '';
  });
const attributes = fc
  .tuple(
    attribute('k'),
    pick('', '', '', ' xmlns="urn:d"', ' xmlns=""', ' xmlns:p="urn:q"', ' xmlns:p="urn:p"'),
    attribute('p:k'),
    attribute('v'),
  )
  .map((parts) => parts.join(''));
const leaf = pick('<!--c-->', '<?t d?>', '<!-- two\r\nlines -->');

const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      pick('a', 'b', 'c', 'p:a'),
      attributes,
      pick('', ' '),
      fc.oneof(
        { maxDepth: 3, depthIdentifier: 'element' },
        fc.constant(null),
        sourceText,
        tie('laidOut'),
        tie('laidOut'),
        tie('mixed'),
      ),
    )
    .map(([name, attrs, tail, content]) =>
      content === null ? `<${name}${attrs}${tail}/>` : `<${name}${attrs}${tail}>${content}</${name}${tail}>`,
    ),
  laidOut: fc
    .tuple(
      fc.array(fc.oneof({ weight: 4, arbitrary: tie('element') }, { weight: 1, arbitrary: leaf }), {
        minLength: 1,
        maxLength: 4,
      }),
      pick('', '\n  ', '\r\n\t', '\n\n    '),
    )
    .map(([children, gap]) => gap + children.join(gap) + gap.slice(0, -1)),
  mixed: joined(fc.oneof(tie('element'), sourceText, leaf, pick('<![CDATA[<x>]]>')), 4),
}));

const DOCTYPE = '<!DOCTYPE r [<!ENTITY t "text"><!ENTITY m "x<b k=\'1\'>in</b>y">]>';

/** Well-formed XML in many spellings, with namespaces and entities. */
export const xmlSource = fc
  .tuple(
    pick('', '<?xml version="1.0"?>\n', '\ufeff'),
    pick('', '<!--top-->\n'),
    fc.array(element, { minLength: 1, maxLength: 3 }),
    pick('', '\n  '),
    pick('', '\n', '\n<?end?>\n'),
  )
  .map(
    ([start, comment, children, gap, end]) =>
      `${start}${comment}${DOCTYPE}\n<r xmlns:p="urn:p">${gap}${children.join(gap)}${gap.slice(0, 1)}</r>${end}`,
  );

const QNAMES = [
  QName.get('n'),
  QName.get('n', 'urn:d'),
  QName.get('p:n', 'urn:p'),
  QName.get('p:k', 'urn:other'),
  QName.get('k'),
];

const EDITS = {
  addElement: ({ element, name }) => element.addElement(name),
  addSubtree: ({ element, text }) => element.addElement('s').addElement('t').addText(text),
  addText: ({ element, text }) => element.addText(text),
  addCDATA: ({ element, text }) => element.addCDATA(text),
  setText: ({ element, text }) => element.setText(text),
  setAttribute: ({ element, name, text }) => element.addAttribute(name, text),
  removeAttribute: ({ element, n }) => element.attribute(n % 3)?.detach(),
  renameAttribute: ({ element, name }) => element.attribute(0)?.setName(name.getName()),
  moveAttribute: ({ element, name }) => element.attribute(0)?.setNamespace(name.getNamespace()),
  rename: ({ element, name }) => element.setQName(name),
  declare: ({ element, name }) => element.add(name.getNamespace()),
  undeclare: ({ element }) => element.remove(element.declaredNamespaces()[0] ?? Namespace.NO_NAMESPACE),
  detach: ({ node }) => node?.detach(),
  move: ({ node, element }) => node && element.add(node.detach()),
  moveBefore: ({ node, element }) => node && element.before(node.detach()),
  copy: ({ node, element }) => node && element.content().add(0, node.clone()),
  replace: ({ node, name }) => node?.replaceWith(DocumentHelper.createElement(name)),
  comment: ({ element }) => element.after(DocumentHelper.createComment('new')),
  reverse: ({ element }) => element.setContent([...element.content()].reverse()),
  clear: ({ element }) => element.clearContent(),
  normalize: ({ element }) => element.normalize(),
  dropDocType: ({ element }) => element.getDocument().setDocType(null),
};

export const edits = fc.array(
  fc.record({
    kind: pick(...Object.keys(EDITS)),
    at: fc.nat(),
    n: fc.nat(),
    name: fc.nat(QNAMES.length - 1),
    text: awkwardText,
  }),
  { minLength: 1, maxLength: 6 },
);

/** Makes one edit, and says whether the tree accepted it. Equal trees stay equal. */
export function applyEdit(document, { kind, at, n, name, text }) {
  const elements = document.selectElements('//*');
  const nodes = document.selectNodes('/*//node()');
  try {
    EDITS[kind]({
      element: elements[at % elements.length],
      node: nodes[n % nodes.length],
      n,
      name: QNAMES[name],
      text,
    });
    return true;
  } catch (error) {
    if (error instanceof IllegalAddException || error instanceof IllegalArgumentException) return false;
    throw error;
  }
}
