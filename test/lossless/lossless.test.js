import { DocumentHelper, OutputFormat, QName, StringWriter, XMLWriter, toBytes } from 'dom4ts';
import { describe, expect, test } from 'vitest';
import { DECLARATION, latin1, read } from '../support/helpers.js';

const { createComment, createElement, parseText } = DocumentHelper;
const preserving = (source, settings) => read(source, { preserveFormatting: true, ...settings });

function cases(rows) {
  test.each(rows)('%s', (_, before, change, after, settings) => {
    const document = preserving(before, settings);
    expect(document.asXML()).toBe(before);
    change(document.getRootElement(), document);
    expect(document.asXML()).toBe(after);
  });
}

const LIST = '<l>\n  <a/>\n\n  <b/> <!--on b-->\n  <c>\n    <d/>\n  </c>\n</l>\n';
const inList = (from, to) => LIST.replace(from, to);

describe('values and attributes', () =>
  cases([
    [
      'the same value keeps its spelling',
      '<r a="&#49;">&#50;</r>',
      (r) => r.addAttribute('a', '1').setText('2'),
      '<r a="&#49;">&#50;</r>',
    ],
    [
      'neighbouring text keeps its references',
      '<r>&#65;<b>1</b>&quot;\r\n</r>',
      (r) => r.element('b').setText('<\n'),
      '<r>&#65;<b>&lt;\r\n</b>&quot;\r\n</r>',
    ],
    [
      'a changed attribute keeps its quotes',
      '<r a = \'1\'  b="&#50;" />',
      (r) => r.attribute('a').setValue('\'"'),
      '<r a = \'&apos;"\'  b="&#50;" />',
    ],
    [
      'a renamed attribute keeps its place',
      "<r a='1'\n  b='2' c='3'/>",
      (r) => r.attribute('b').setName('x'),
      "<r a='1'\n  x='2' c='3'/>",
    ],
    ['the next attribute moves up to the name', '<r a="1"\n   b="2"/>', (r) => r.addAttribute('a', null), '<r b="2"/>'],
    [
      'the next attribute takes over a line',
      '<r a="1"\n   b="2" c="3"/>',
      (r) => r.addAttribute('b', null),
      '<r a="1"\n   c="3"/>',
    ],
    [
      'a new attribute brings its namespace',
      '<r\n  a="1"\n/>',
      (r) => r.addAttribute(QName.get('k:b', 'urn:k'), '2'),
      '<r\n  a="1"\n  xmlns:k="urn:k"\n  k:b="2"\n/>',
    ],
    [
      'a first attribute takes the quotes around it',
      "<r a='1'><e/></r>",
      (r) => r.node(0).addAttribute('b', '2'),
      "<r a='1'><e b='2'/></r>",
    ],
    [
      'declarations stay between attributes',
      '<r a="1" xmlns:k="urn:k" b="2"/>',
      (r) => r.addAttribute('b', '3'),
      '<r a="1" xmlns:k="urn:k" b="3"/>',
    ],
    [
      'an emptied element keeps its tags',
      '<r><a>1</a ><b /></r>',
      (r) => r.elements().forEach((e) => e.setText('')),
      '<r><a></a ><b /></r>',
    ],
    ['text does not join into "]]>"', '<r>]]<a/>></r>', (r) => r.element('a').detach(), '<r>]]&gt;</r>'],
    ['appended text', '<r>&#8212; a</r>', (r) => r.node(0).appendText('&'), '<r>&#8212; a&amp;</r>'],
    ['a plain ">" in a value stays plain', '<r if="a > 1"/>', (r) => r.addAttribute('if', 'a > 2'), '<r if="a > 2"/>'],
    ['a renamed element keeps its references', '<r a="&#65;"/>', (r) => r.setName('s'), '<s a="&#65;"/>'],
    ['a comment', '<r><!--a--><?p   d?></r>', (r) => r.node(0).setText('b'), '<r><!--b--><?p   d?></r>'],
  ]));

describe('layout', () =>
  cases([
    ['removing the first child', LIST, (r) => r.element('a').detach(), inList('\n  <a/>', '')],
    ['removing a child before its comment', LIST, (r) => r.element('b').detach(), inList('<b/> ', '')],
    [
      'removing a comment after a child',
      LIST,
      (r) => r.selectSingleNode('comment()').detach(),
      inList(' <!--on b-->', ''),
    ],
    ['removing the only child', LIST, (r) => r.selectSingleNode('c/d').detach(), inList('\n    <d/>', '')],
    ['inserting after', LIST, (r) => r.element('a').after(createElement('x')), inList('<a/>', '<a/>\n  <x/>')],
    ['inserting before', LIST, (r) => r.element('b').before(createElement('x')), inList('<b/>', '<x/>\n  <b/>')],
    ['inserting first', LIST, (r) => r.content().add(0, createComment('x')), inList('<a/>', '<!--x-->\n  <a/>')],
    ['replacing', LIST, (r) => r.element('b').replaceWith(createElement('x')), inList('<b/>', '<x/>')],
    [
      'moving deeper',
      LIST,
      (r) => r.element('a').add(r.element('c').detach()),
      '<l>\n  <a>\n    <c>\n      <d/>\n    </c>\n  </a>\n\n  <b/> <!--on b-->\n</l>\n',
    ],
    [
      'moving out',
      '<l>\n\t<a>\n\t\t<b x="1"\n\t\t   y="2">t\n\t\tu</b>\n\t</a>\n</l>',
      (r) => r.add(r.selectSingleNode('a/b').detach()),
      '<l>\n\t<a>\n\t</a>\n\t<b x="1"\n\t   y="2">t\n\t\tu</b>\n</l>',
    ],
    [
      'sorting',
      '<l>\n  <b/>\n  <a/>\n</l>',
      (r) => r.content().sort((x, y) => (x.getName() ?? '').localeCompare(y.getName() ?? '')),
      '<l>\n  <a/>\n  <b/>\n</l>',
    ],
    [
      'setContent with elements alone',
      '<l>\n  <b/>\n  <a/>\n</l>',
      (r) => r.setContent([...r.elements()].reverse()),
      '<l>\n  <a/>\n  <b/>\n</l>',
    ],
    [
      'a pasted fragment',
      '<l>\r\n\t<a/>\r\n</l>',
      (r) => r.add(parseText('<p>\n  <q>1</q>\n</p>').getRootElement().detach()),
      '<l>\r\n\t<a/>\r\n\t<p>\r\n\t\t<q>1</q>\r\n\t</p>\r\n</l>',
    ],
    [
      'a new element follows its namesake',
      "<l>\n  <u\n    a='1'\n    b='2' />\n</l>",
      (r) => r.addElement('u').addAttribute('a', 3).addAttribute('b', 4),
      "<l>\n  <u\n    a='1'\n    b='2' />\n  <u\n    a='3'\n    b='4' />\n</l>",
    ],
    ['an empty root with a line break', '<l>\n</l>\n', (r) => r.addElement('a'), '<l>\n  <a/>\n</l>\n'],
    [
      'a book of unexpanded chapters',
      '<!DOCTYPE b SYSTEM "d"><b>\n  &c;\n  <x>\n    <y/>\n  </x>\n</b>',
      (r) => [r.selectElement('x/y').replaceWith(createElement('p'), createElement('q')), r.addEntity('d')],
      '<!DOCTYPE b SYSTEM "d"><b>\n  &c;\n  <x>\n    <p/>\n    <q/>\n  </x>\n  &d;\n</b>',
    ],
    [
      'a namesake on one line',
      '<l>\n  <p><b>un</b><i>do</i></p>\n</l>',
      (r) => r.add(r.element('p').createCopy()),
      '<l>\n  <p><b>un</b><i>do</i></p>\n  <p><b>un</b><i>do</i></p>\n</l>',
    ],
    [
      'siblings that are all spaced out',
      '<l>\n  <a/>\n\n  <b/>\n\n  <c/>\n</l>',
      (r) => r.addElement('d'),
      '<l>\n  <a/>\n\n  <b/>\n\n  <c/>\n\n  <d/>\n</l>',
    ],
    [
      'a part with other habits',
      '<l>\n  <a>\r\n  \t<b/>\r\n  </a>\n</l>',
      (r) => r.selectElement('a/b').addElement('c'),
      '<l>\n  <a>\r\n  \t<b>\r\n  \t\t<c/>\r\n  \t</b>\r\n  </a>\n</l>',
    ],
    [
      'a first child of a wrapped tag',
      '<l\n  a="1"\n  b="2">\n</l>',
      (r) => r.addElement('c').addAttribute('x', 1).addAttribute('y', 2),
      '<l\n  a="1"\n  b="2">\n  <c\n    x="1"\n    y="2"/>\n</l>',
    ],
    [
      'a node after a dropped comment',
      '<l>\n  <!--c-->\n  <a/>\n  <b/>\n</l>',
      (r) => r.element('a').detach(),
      '<l>\n  <!--c-->\n  <b/>\n</l>',
      { ignoreComments: true },
    ],
    [
      'a file on one line',
      '<?xml version="1.0"?>\n<l><a/></l>\n',
      (r) => [r.addElement('b').addElement('c'), r.node(0).addElement('d')],
      '<?xml version="1.0"?>\n<l><a><d/></a><b><c/></b></l>\n',
    ],
    [
      'below mixed content',
      '<p>t<l>\n  <a/>\n</l></p>',
      (r) => r.element('l').addElement('b'),
      '<p>t<l>\n  <a/>\n<b/></l></p>',
    ],
    [
      'xml:space',
      '<l xml:space="preserve">\n  <a/>\n</l>',
      (r) => r.element('a').detach(),
      '<l xml:space="preserve">\n  \n</l>',
    ],
    [
      "the caller's own whitespace",
      '<l>\n  <a/>\n</l>',
      (r) => r.addText('    ').add(createElement('b')).addText('\n'),
      '<l>\n  <a/>\n    <b/>\n</l>',
    ],
    [
      'dropped whitespace and comments',
      LIST,
      (r) => [r.element('a').detach(), r.addElement('x')],
      inList('\n  <a/>', '').replace('</c>', '</c>\n  <x/>'),
      { stripWhitespaceText: true, ignoreComments: true },
    ],
  ]));

describe('the prolog', () =>
  cases([
    ['a new comment', `${DECLARATION}<r/>\n`, (r) => r.before(createComment('c')), `${DECLARATION}<!--c-->\n<r/>\n`],
    ['a removed first comment', '<!--c-->\n<r/>\n', (_, document) => document.node(0).detach(), '<r/>\n'],
    [
      'a new root',
      `${DECLARATION}<!--c-->\n\n<r/>\n`,
      (_, document) => document.setRootElement(createElement('s')),
      `${DECLARATION}<!--c-->\n\n<s/>\n`,
    ],
    [
      'a new DOCTYPE',
      `${DECLARATION}<r/>`,
      (_, document) => document.addDocType('r', null, 'r.dtd'),
      `${DECLARATION}<!DOCTYPE r SYSTEM "r.dtd">\n<r/>`,
    ],
    [
      'a new encoding',
      "<?xml version='1.0'?><r a='é'>é<b/></r>",
      (_, document) => document.setXMLEncoding('US-ASCII'),
      "<?xml version='1.0' encoding='US-ASCII'?><r a='&#233;'>&#233;<b/></r>",
    ],
  ]));

const DTD = '<!DOCTYPE r [<!ENTITY t "v"><!ENTITY m "(<m>1</m>)"><!ATTLIST e d CDATA "5">]>';

describe('meaning before spelling', () =>
  cases([
    [
      'a default stays unwritten',
      `${DTD}<r><e/></r>`,
      (r) => r.node(0).addAttribute('n', '1'),
      `${DTD}<r><e n="1"/></r>`,
    ],
    [
      'a changed default is written',
      `${DTD}<r><e/></r>`,
      (r) => r.node(0).addAttribute('d', '6'),
      `${DTD}<r><e d="6"/></r>`,
    ],
    [
      'a renamed element takes its defaults along',
      `${DTD}<r><e/></r>`,
      (r) => r.node(0).setName('f'),
      `${DTD}<r><f d="5"/></r>`,
    ],
    [
      'only the edited reference is expanded',
      `${DTD}<r>&m;<x/>&m;&t;</r>`,
      (r) => r.element('m').setText('2'),
      `${DTD}<r>(<m>2</m>)<x/>&m;&t;</r>`,
    ],
    [
      'without the DOCTYPE, all is spelled out',
      `${DTD}<r a="&t;">&m;<e>&t;&#65;</e></r>`,
      (_, document) => document.setDocType(null),
      '<r a="v">(<m>1</m>)<e d="5">vA</e></r>',
    ],
    [
      'a node moved out of its scope',
      '<r><a xmlns:k="urn:k"><k:b  x="1"/></a><c xmlns="urn:c"/></r>',
      (r) => r.node(1).add(r.node(0).node(0).detach()),
      '<r><a xmlns:k="urn:k"></a><c xmlns="urn:c"><k:b  x="1"  xmlns:k="urn:k"/></c></r>',
    ],
  ]));

test.each([
  [
    'UTF-16 with mixed line ends',
    Buffer.from('\ufeff<r>\r\n<a>1</a>\r<b/>\n</r>', 'utf16le'),
    Buffer.from('\ufeff<r>\r\n<a>2</a>\r<b/>\n</r>', 'utf16le'),
  ],
  [
    'a second spelling in Shift_JIS',
    ...['1', '2'].map((n) => latin1(`<?xml version="1.0" encoding="Shift_JIS"?><r k="\x87\x90"><a>${n}</a></r>`)),
  ],
])('the bytes of %s survive an edit', (_, before, after) => {
  const document = preserving(before);
  expect(Buffer.from(toBytes(document))).toEqual(before);
  document.selectElement('//a').setText('2');
  expect(Buffer.from(toBytes(document))).toEqual(after);
});

test('a writer keeps the spelling, and a format does not', () => {
  const document = preserving("<r  a='1' ></r>");
  const out = new StringWriter();
  new XMLWriter(out).write(document);
  expect([out.toString(), document.asXML(new OutputFormat())]).toEqual(["<r  a='1' ></r>", `${DECLARATION}<r a="1"/>`]);
});
