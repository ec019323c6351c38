import { DocumentHelper, toBytes } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { xmlSource } from '../support/documents.js';
import { latin1, meaningOf, read, root, runScript, withoutLayout } from '../support/helpers.js';

const { createElement } = DocumentHelper;
const preserving = (source) => read(source, { preserveFormatting: true });
const first = (source, reading = preserving) => reading(source).selectElement('/*/*');
const inList = (...lines) => `<r>\n${lines.map((line) => `  ${line}\n`).join('')}</r>`;
const twice = (element) => element.after(element.clone());
const withTwo = (element) => element.addAttribute('x', 1).addAttribute('y', 2);

function cases(rows) {
  test.each(rows)('%s', (_, before, change, after) => {
    for (const source of [before, Buffer.from(before)]) {
      const document = preserving(source);
      change(document.getRootElement());
      expect([document.asXML(), document.clone().asXML()]).toEqual([after, after]);
    }
  });
}

// prettier-ignore
describe('neighbours', () => cases([
  ['uneven siblings', '<r>\n <a>\n  <x/>\n </a>\n   <b/>\n</r>', (r) => r.element('a').before(createElement('n')), '<r>\n <n/>\n <a>\n  <x/>\n </a>\n   <b/>\n</r>'],
  ['sorted uneven siblings', '<r>\n <b>\n </b>\n   <a/>\n</r>', (r) => r.setContent([...r.elements()].reverse()), '<r>\n   <a/>\n <b>\n </b>\n</r>'],
  ['a removal within a line', inList('<a/><b/><c/>'), (r) => r.element('b').detach(), inList('<a/><c/>')],
  ['an insertion within a line', inList('<a/> <b/>'), (r) => r.element('a').after(createElement('n')), inList('<a/> <n/> <b/>')],
  ['a replacement within a line', inList('<a/><b/><c/>'), (r) => r.element('b').replaceWith(createElement('n')), inList('<a/><n/><c/>')],
  ['a move out of a line', inList('<a/><b/><c/>', '<d/>'), (r) => r.add(r.element('b').detach()), inList('<a/><c/>', '<d/>', '<b/>')],
  ['trailing spaces stay on their line', inList('<a/>  '), (r) => r.addElement('n'), inList('<a/>  ', '<n/>')],
  ['trailing spaces in a tag', '<r a="1"  \n   b="2"/>', (r) => r.addAttribute('c', 3), '<r a="1"  \n   b="2"\n   c="3"/>'],
  ['blank lines around an only child', '<r>\n\n  <a/>\n\n</r>', (r) => r.addElement('n'), '<r>\n\n  <a/>\n\n  <n/>\n\n</r>'],
  ['one blank line is no habit', '<r>\n  <a/>\n\n  <b/>\n</r>', (r) => r.addElement('n'), '<r>\n  <a/>\n\n  <b/>\n  <n/>\n</r>'],
  ['a comment for a new child among blank lines', inList('<a/>\n', '<b/>\n', '<c/>'), (r) => r.addComment('n').addElement('n'), inList('<a/>\n', '<b/>\n', '<c/>\n', '<!--n-->', '<n/>')],
  ['a comment for an old child among blank lines', inList('<a/>\n', '<b/>\n', '<c/>'), (r) => r.element('b').before(DocumentHelper.createComment('b')), inList('<a/>\n', '<!--b-->', '<b/>\n', '<c/>')],
  ['an element moved with its comment', inList('<a/> <!--a-->', '<b/>'), (r) => [r.node(1), r.node(3)].forEach((node) => r.element('b').add(node.detach())), inList('<b>', '  <a/> <!--a-->', '</b>')],
]));

const DTD = '<!DOCTYPE r [<!ENTITY v "1"><!ENTITY w "&v;"><!ENTITY m "<m>&v;</m>">]>';
const SPELLED = `<a k='&v;' s = 'x\n      y' >&w;&#33;&m;<b></b ><?p  d?></a>`;
const UNIT = '<u>\n    <s><g>Sea</g><g>side</g></s>\n  </u>';

// prettier-ignore
describe('copies', () => cases([
  ['in the same file', DTD + inList(SPELLED), (r) => twice(r.element('a')), DTD + inList(SPELLED, SPELLED)],
  ['of a copy, and of a detached element', DTD + inList(SPELLED), (r) => r.add(r.element('a').detach().clone().clone()), DTD + inList(SPELLED)],
  ['of a part of a copy', inList("<a><b k='1' /></a>"), (r) => r.add(r.element('a').clone().element('b').detach()), inList("<a><b k='1' /></a>", "<b k='1' />")],
  ['edited afterwards', inList("<a k='&#49;' j='2'>", '  <b/>', '  <c />', '</a>'), (r) => { const a = r.element('a').createCopy('z').addAttribute('j', 3); a.element('b').detach(); a.addElement('d'); r.add(a); },
    inList("<a k='&#49;' j='2'>", '  <b/>', '  <c />', '</a>', "<z k='&#49;' j='3'>", '  <c />', '  <d />', '</z>')],
  ['edited before', inList('<a>', '  <b/>', '</a>', "<c  k='1'/>"), (r) => { r.selectElement('a/b').replaceWith(r.element('c').detach()); twice(r.element('a')); },
    inList('<a>', "  <c  k='1'/>", '</a>', '<a>', "  <c  k='1'/>", '</a>')],
  ['one level down', inList('<a x="1"', '   y="2">', '  <b/>', '</a>', '<c/>'), (r) => r.element('c').add(r.element('a').clone()),
    inList('<a x="1"', '   y="2">', '  <b/>', '</a>', '<c>', '  <a x="1"', '     y="2">', '    <b/>', '  </a>', '</c>')],
  ['from a file with the same entities', DTD + inList('<z/>'), (r) => r.add(first(DTD.replace('[', '[<!--other-->') + inList(SPELLED)).clone()), DTD + inList('<z/>', SPELLED)],
  ['from a file with other entities', DTD + inList('<z/>'), (r) => r.add(first(DTD.replace('"1"', '"2"') + inList("<a k='&w;' j='&#49;'>&m;</a>")).clone()), DTD + inList('<z/>', "<a k='2' j='&#49;'><m>2</m></a>")],
  ['from a file with defaults', inList('<z/>'), (r) => r.add(first("<!DOCTYPE r [<!ATTLIST a d CDATA '5'>]><r><a k='1'/></r>").clone()), inList('<z/>', "<a k='1' d='5'/>")],
  ['from XML 1.1', inList('<z/>'), (r) => r.add(first('<?xml version="1.1"?><r><a>\x85</a></r>').clone()), inList('<z/>', '<a>\n</a>')],
  ['under another default namespace', `${DTD}<r><a>&m;</a><b xmlns="urn:b"/></r>`, (r) => r.node(1).add(r.node(0).clone()), `${DTD}<r><a>&m;</a><b xmlns="urn:b"><a xmlns="">&m;</a></b></r>`],
  ['from a file with other habits', '<r>\r\n\t<z/>\r\n</r>', (r) => r.add(first(inList('<a>', '  <!--1\n2-->\n', '  <b><c/></b>', '</a>')).detach()), '<r>\r\n\t<z/>\r\n\t<a>\r\n\t\t<!--1\r\n2-->\r\n\r\n\t\t<b><c/></b>\r\n\t</a>\r\n</r>'],
  ['into a file on one line', '<r><z/></r>', (r) => r.add(first(inList(UNIT)).clone()), '<r><z/><u><s><g>Sea</g><g>side</g></s></u></r>'],
  ['of a root whose declaration is not needed', '<r xmlns="urn:r"/>', (r) => r.add(preserving("<a xmlns='urn:r' k='1'/>").getRootElement().clone()), `<r xmlns="urn:r"><a k='1'/></r>`],
  ['of inline content from a plain read', inList('<z/>'), (r) => r.add(first(inList(UNIT), read).clone()).add(root(inList(UNIT)).selectElement('u/s').detach()), inList('<z/>', UNIT, '<s><g>Sea</g><g>side</g></s>')],
]));

// prettier-ignore
describe('content without its element', () => cases([
  ['inline children, into a new element', inList('<s><g/><g/></s>'), (r) => r.addElement('t').appendContent(r.element('s')), inList('<s><g/><g/></s>', '<t><g/><g/></t>')],
  ['inline children, into an empty one', inList('<s><g/><g/></s>', '<t/>'), (r) => r.element('t').appendContent(r.element('s')), inList('<s><g/><g/></s>', '<t><g/><g/></t>')],
  ['lines, among those of another depth', '<r>\r\n\t<z/>\r\n</r>', (r) => r.appendContent(first(inList('<l>', '  <a/> <!--a-->', '  <b/>', '</l>'))), '<r>\r\n\t<z/>\r\n\t<a/> <!--a-->\r\n\t<b/>\r\n</r>'],
  ['references', DTD + inList('<s>&v;&#160;</s>'), (r) => r.addElement('t').appendContent(r.element('s')), DTD + inList('<s>&v;&#160;</s>', '<t>&v;&#160;</t>')],
  ['references from a file with other entities', `${DTD}<r/>`, (r) => r.appendContent(first(DTD.replace('"1"', '"2"') + inList('<s>&v;<b/>&#160;</s>'))), `${DTD}<r>2<b/>&#160;</r>`],
]));

// prettier-ignore
describe('references in pasted text', () => cases([
  ['stay as typed', `${DTD}<r/>`, (r) => r.addXML('<a k=">">1</a><!--<b>&v;--><a>&v;</a><a>&#160;&w;</a>'), `${DTD}<r><a k="&gt;">1</a><!--<b>&v;--><a>&v;</a><a>&#160;&w;</a></r>`],
  ['in a copy too', `${DTD}<r/>`, (r) => twice(r.addXML('<a>&v;</a>').node(0)), `${DTD}<r><a>&v;</a><a>&v;</a></r>`],
  ['not once the text is changed', `${DTD}<r/>`, (r) => r.addXML('&v;').node(0).setText('2'), `${DTD}<r>2</r>`],
  ['nor without the DOCTYPE', `${DTD}<r/>`, (r) => r.addXML('&v;').getDocument().setDocType(null), '<r>1</r>'],
  ['nor in another file', `${DTD}<r/>`, (r) => r.add(preserving(`${DTD.replace('"1"', '"2"')}<r/>`).getRootElement().addXML('<a>&v;</a>').node(0).detach()), `${DTD}<r><a>2</a></r>`],
]));

test('a copy in another encoding gets references for what that lacks', () => {
  const file = (content) => latin1(`<?xml version="1.0" encoding="ISO-8859-1"?><r>${content}</r>`);
  const document = preserving(file(''));
  document.getRootElement().add(first("<r><a k='é' j='€'/></r>").clone());
  expect(Buffer.from(toBytes(document))).toEqual(file("<a k='é' j='&#8364;'/>"));
});

test('a copied or detached element lets its document go, and nested ones share their spelling', () => {
  const [released, megabytes] = runScript(`
    import { SAXReader } from 'dom4ts';
    const reader = new SAXReader({ preserveFormatting: true });
    const take = () => {
      const document = reader.read('<r><a k="1"><b/></a><c/></r>');
      const a = document.selectElement('//a');
      document.selectElement('//c').add(a.element('b').detach());
      return [new WeakRef(document), a.clone(), a.detach()];
    };
    const kept = take();
    const nested = reader.read('<a>'.repeat(2000) + '</a>'.repeat(2000)).selectElements('/*//a');
    nested.forEach((a) => a.detach());
    await new Promise((resolve) => setTimeout(resolve));
    gc();
    console.log(JSON.stringify([kept[0].deref() === undefined, process.memoryUsage().heapUsed / 2 ** 20, nested.length]));`);
  expect(released).toBe(true);
  expect(megabytes).toBeLessThan(60);
});

// prettier-ignore
describe('models for a new element', () => cases([
  ['a namesake on one line, at any depth', inList(UNIT), (r) => { const s = r.addElement('u').addElement('s'); s.addElement('g'); s.addElement('g'); }, inList(UNIT, '<u>', '  <s><g/><g/></s>', '</u>')],
  ['first a namesake under the same name', inList('<a>', '  <s>', '    <g/>', '  </s>', '</a>', UNIT), (r) => r.addElement('a').addElement('s').addElement('g'),
    inList('<a>', '  <s>', '    <g/>', '  </s>', '</a>', UNIT, '<a>', '  <s>', '    <g/>', '  </s>', '</a>')],
  ["a cousin's wrapped attributes", inList('<p x="1"', '   y="2"/>'), (r) => withTwo(r.addElement('t').addElement('p')), inList('<p x="1"', '   y="2"/>', '<t>', '  <p x="1"', '     y="2"/>', '</t>')],
  ["not the root's wrapped attributes", '<r\n  v="1"\n  w="2">\n  <t/>\n</r>', (r) => withTwo(withTwo(r.addElement('r')).addElement('p')), '<r\n  v="1"\n  w="2">\n  <t/>\n  <r x="1" y="2">\n    <p x="1" y="2"/>\n  </r>\n</r>'],
  ['a namesake with text', inList('<s>x</s>'), (r) => r.addXML('<s><g>Sea</g><g>side</g></s>'), inList('<s>x</s>', '<s><g>Sea</g><g>side</g></s>')],
  ['markup with lines, whose namesake has text', inList('<s>x</s>'), (r) => r.addXML('<s>\n<g/>\n</s>'), inList('<s>x</s>', '<s>', '  <g/>', '</s>')],
  ['markup with a line of its own', inList('<z/>'), (r) => r.addXML('<u>\n<s><g/></s> <!--c-->\n</u>'), inList('<z/>', '<u>', '  <s><g/></s> <!--c-->', '</u>')],
  ['an element that held text', inList('<t>x</t>'), (r) => r.element('t').node(0).replaceWith(createElement('b')), inList('<t><b/></t>')],
]));

// prettier-ignore
describe('CDATA', () => cases([
  ['new text', '<r><![CDATA[a]]></r>', (r) => r.setText('<b>]]>\r'), '<r><![CDATA[<b>]]]]><![CDATA[>]]>&#13;</r>'],
  ['a section on its own line', '<r>\r\n  <![CDATA[a]]>\r\n</r>', (r) => r.setText('b\nc'), '<r><![CDATA[b\r\nc]]></r>'],
  ['in a copy', '<r><q><![CDATA[a]]></q></r>', (r) => r.setContent([r.node(0).clone()]) || r.node(0).setText('&'), '<r><q><![CDATA[&]]></q></r>'],
  ['no text', '<r><![CDATA[a]]></r>', (r) => r.setText(''), '<r></r>'],
  ['a section among text', '<r>a<![CDATA[b]]></r>', (r) => r.setText('<'), '<r>&lt;</r>'],
]));

const svg = (...lines) =>
  inList(...lines).replace('<r>', '<r xmlns="http://www.w3.org/2000/svg" xml:space="preserve">');
const xhtml = (...lines) => inList(...lines).replace('<r>', '<r xmlns="http://www.w3.org/1999/xhtml">');
const xliff = (...lines) => inList(...lines).replace('<r>', '<r xmlns="urn:oasis:names:tc:xliff:document:1.2">');
const xslt = (...lines) =>
  xhtml(...lines)
    .replace('<r', '<x:r xmlns:x="http://www.w3.org/1999/XSL/Transform"')
    .replace('</r>', '</x:r>');
const entry = (...lines) => ['<data xml:space="preserve">', ...lines, '</data>'];
const resx = (...lines) => inList(...lines).replace(/<(\/?)r>/g, '<$1root>');

// prettier-ignore
describe('vocabularies', () => cases([
  ['SVG', svg('<a/>', '<g/>'), (r) => [r.element('a').detach(), r.element('g').addElement('text').addElement('tspan')], svg('<g>', '  <text><tspan/></text>', '</g>')],
  ["SVG's text", svg('<text>', '<tspan/>', '</text>'), (r) => r.element('text').element('tspan').detach(), svg('<text>', '', '</text>')],
  ['another vocabulary in SVG', svg('<x xmlns="urn:x">', '<y/>', '</x>'), (r) => r.node(1).node(1).detach(), svg('<x xmlns="urn:x">', '', '</x>')],
  ['.resx', resx(...entry('  <value/>'), '<resheader/>'), (r) => r.element('data').addElement('comment').addElement('b'), resx(...entry('  <value/>', '  <comment><b/></comment>'), '<resheader/>')],
  ['a new entry in .resx', resx('<resheader/>'), (r) => r.addElement('data').addAttribute('xml:space', 'preserve').addElement('value'), resx('<resheader/>', ...entry('  <value/>'))],
  ['the same names elsewhere', resx(...entry('<value/>')), (r) => r.element('data').element('value').detach(), resx(...entry(''))],
  ['a first translation', xliff('<source/>'), (r) => r.addXML('<target><x/><x/></target>'), xliff('<source/>', '<target><x/><x/></target>')],
  ['a stylesheet', xslt('<x:param/>', '<x:param>1</x:param>'), (r) => r.element('param').addElement('div'), xslt('<x:param>', '  <div/>', '</x:param>', '<x:param>1</x:param>')],
  ['a new paragraph', xhtml('<hr/>'), (r) => { const p = r.addElement('div').addElement('p'); p.addElement('b'); p.addElement('i'); }, xhtml('<hr/>', '<div>', '  <p><b></b><i></i></p>', '</div>')],
  ['the gaps of a pasted paragraph', xhtml('<p><b/></p>'), (r) => r.addXML('<p>\n<b>1</b><i>2</i>\n<b>3</b>\n</p>'), xhtml('<p><b/></p>', '<p>', '  <b>1</b><i>2</i>', '  <b>3</b>', '</p>')],
  ['an empty block with lines', xhtml('<div>', '</div>'), (r) => r.element('div').addElement('br'), xhtml('<div>', '  <br/>', '</div>')],
  ['pre', xhtml('<pre>', '<b/>', '</pre>'), (r) => r.element('pre').addElement('i'), xhtml('<pre>', '<b/>', '<i></i></pre>')],
]));

describe('outside the edit, no byte changes', () => {
  const gap = fc.constantFrom('', '', ' ', '\n', '\n  ', '\n  ', '\n\t', '\n     ', '  \n  ', '\n\n  ', '\r\n ');
  const { element } = fc.letrec((tie) => ({
    element: fc
      .tuple(
        fc.constantFrom('', " k='1'", ' k="1"\n   j="2" '),
        fc.array(
          fc.tuple(
            gap,
            fc.oneof({ maxDepth: 3 }, fc.constantFrom('<e/>', '<e/>', '<t>x</t>', '<!--c-->'), tie('element')),
          ),
          { minLength: 1, maxLength: 4 },
        ),
        fc.oneof({ arbitrary: gap, weight: 9 }, fc.constant('text')),
      )
      .map(([attributes, children, end]) => `<a${attributes}>${children.flat().join('')}${end}</a>`),
  }));

  /** Gives `check` the source, the place of one node in it, and the output after `change`. */
  function forAnyNode(change, check) {
    fc.assert(
      fc.property(element, fc.nat(), (source, n) => {
        const document = read(source, { preserveFormatting: true, trackLocations: true });
        const nodes = document.selectNodes('/*//* | //comment()');
        const node = nodes[n % nodes.length];
        const { start, end } = node.getLocation();
        change(node);
        check(document.asXML(), source.slice(0, start), source.slice(start, end), source.slice(end));
      }),
    );
  }

  test.each([
    ['before', (node) => node.before(createElement('new'))],
    ['after', (node) => node.after(createElement('new'))],
    ['last', (node) => node.getParent().addElement('new')],
    ['first', (node) => node.getParent().content().add(0, createElement('new'))],
  ])('an insertion %s only inserts', (_, change) =>
    forAnyNode(change, (output, ...parts) => {
      const source = parts.join('');
      const [head, tail] = output.split(/<new ?\/>/);
      const cuts = Array.from({ length: source.length }, (_, cut) => [source.slice(0, cut), source.slice(cut)]);
      const isAround = ([a, b]) => head.startsWith(a) && tail.endsWith(b);
      expect(cuts.some(isAround), output).toBe(true);
      expect(output.replace(/\s|<new ?\/>/g, '')).toBe(source.replace(/\s/g, ''));
    }),
  );

  test('a replacement changes only the node', () =>
    forAnyNode(
      (node) => node.replaceWith(createElement('new')),
      (output, before, _, after) => expect(output).toBe(`${before}<new/>${after}`),
    ));

  test('a removal takes only whitespace along, and begins no line', () =>
    forAnyNode(
      (node) => node.detach(),
      (output, before, _, after) => {
        const [head, tail] = [before.trimEnd(), after.trimStart()];
        expect([output.slice(0, head.length), output.slice(-tail.length)]).toEqual([head, tail]);
        const [left, was] = [output, before + after].map((text) => text.slice(head.length, -tail.length));
        expect(left.trim()).toBe('');
        expect(left.split('\n').length).toBeLessThanOrEqual(was.split('\n').length);
      },
    ));
});

test('a copy in the place of its original is spelled the same, and in another file means the same', () => {
  fc.assert(
    fc.property(xmlSource, xmlSource, fc.nat(), (mixed, other, n) => {
      const source = mixed.replaceAll('\r', '');
      const [document, target] = [preserving(source), preserving(other)];
      const elements = document.selectElements('/*//*[not(local-name() = "b" and . = "in")]');
      const element = elements[n % elements.length];
      const copy = element.clone();
      target.getRootElement().add(copy.clone());
      element.replaceWith(copy);
      expect(document.asXML()).toBe(source);
      expect(withoutLayout(meaningOf(read(target.asXML())))).toEqual(withoutLayout(meaningOf(target)));
    }),
  );
});

test.for(['', '\ufeff'])('a node before the first line of a file gets a line of its own (%j)', (mark) => {
  const document = read(`${mark}<r>\n  <a/>\n</r>\n`, { preserveFormatting: true });
  document.getRootElement().before(DocumentHelper.createComment('c'));
  expect(document.asXML()).toBe(`${mark}<!--c-->\n<r>\n  <a/>\n</r>\n`);
});
