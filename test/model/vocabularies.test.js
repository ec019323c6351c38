import { OutputFormat, StringWriter, XMLWriter, canonicalize, reformat, reindent } from 'dom4ts';
import { expect, test } from 'vitest';
import { codeOf, read, root } from '../support/helpers.js';

const XHTML = ' xmlns="http://www.w3.org/1999/xhtml"';
const SVG = ' xmlns="http://www.w3.org/2000/svg"';
const XLIFF = (version) => ` xmlns="urn:oasis:names:tc:xliff:document:${version}"`;
const DOCBOOK = ' xmlns="http://docbook.org/ns/docbook"';
const pretty = (settings) => new OutputFormat({ newlines: true, indent: ' ', ...settings });

test.each([
  ['svg', SVG, '<text><tspan>Sea</tspan><tspan>side</tspan></text>'],
  ['svg', SVG, '<text><a><tspan>a</tspan>\n<tspan>b</tspan></a></text>'],
  ['body', XHTML, '<p><b>un</b><i>do</i></p>'],
  ['body', XHTML, '<p><b>two</b>\n<i>words</i></p>'],
  ['body', XHTML, '<pre><div>a</div>\n<div>b</div></pre>'],
  ['trans-unit', XLIFF('1.2'), '<source><x id="1"/><g><x id="2"/></g></source>'],
  ['segment', XLIFF('2.0'), '<target><pc>two</pc>\n<pc>words</pc></target>'],
  ['section', DOCBOOK, '<screen><prompt>$</prompt>\n<prompt>$</prompt></screen>'],
  ['ul', XHTML, '<li><a>a</a></li>'],
  ['body', XHTML, '<div><hr/><b>un</b><!--c--><script></script><my-tag>do</my-tag></div>'],
  ['head', XHTML, '<script src="a"></script>'],
  ['section', DOCBOOK, '<para><emphasis>un</emphasis><emphasis>do</emphasis></para>'],
  ['row', DOCBOOK, '<entry><literal>a</literal><superscript>2</superscript></entry>'],
  ['section', ' xmlns="urn:oasis:names:tc:opendocument:xmlns:text:1.0"', '<p><span>v</span><span>8</span></p>'],
  ['titleStmt', ' xmlns="http://www.tei-c.org/ns/1.0"', '<title><hi>H</hi><hi>2</hi></title>'],
  ['div', ' xmlns="http://www.w3.org/ns/ttml"', '<p><span>a</span><br/><span>b</span></p>'],
  ['flow', ' xmlns="http://www.w3.org/1999/XSL/Format"', '<block><inline>a</inline><inline>b</inline></block>'],
  ['tuv', '', '<seg><bpt i="1"/><ph/><ept i="1"/></seg>'],
  ['resources', '', '<string><b>un</b><i>do</i></string>'],
  ['r', '', '<label><!-- to do --></label>'],
  ['r', '', '<label>\n<?to do?> </label>'],
])('in %s%s, %s is neither laid out nor compacted', (name, namespace, content) => {
  const element = root(`<${name}${namespace}>${content}</${name}>`);
  expect(element.asXML(pretty())).toBe(`<${name}${namespace}>\n ${content}\n</${name}>\n`);
  expect(element.asXML(OutputFormat.createCompactFormat())).toBe(`<${name}${namespace}>${content}</${name}>`);
});

test('whitespace beside a block does not show, nor between options', () => {
  expect(root(`<div${XHTML}><img/><p/><select><option/><option/></select></div>`).asXML(pretty())).toBe(
    `<div${XHTML}>\n <img/>\n <p></p>\n <select>\n  <option></option>\n  <option></option>\n </select>\n</div>\n`,
  );
});

test('the same names in another namespace mean nothing', () => {
  expect(root('<p><b/><script/></p>').asXML(pretty())).toBe('<p>\n <b/>\n <script/>\n</p>\n');
});

test('nor do they in a stylesheet', () => {
  const tag = `<x:template xmlns:x="http://www.w3.org/1999/XSL/Transform"${XHTML}>`;
  expect(root(`${tag}<a><x:copy/></a></x:template>`).asXML(pretty())).toBe(
    `${tag}\n <a>\n  <x:copy/>\n </a>\n</x:template>\n`,
  );
});

test('pre is not trimmed, even when a part of it is written alone', () => {
  const pre = root(`<pre${XHTML}><b> a  b </b></pre>`);
  expect(pre.node(0).asXML(new OutputFormat({ trimText: true }))).toBe(`<b${XHTML}> a  b </b>`);
});

test('a paragraph that is written piece by piece gains no lines', () => {
  const [out, p] = [new StringWriter(), root(`<p${XHTML}><b>a</b></p>`)];
  const writer = new XMLWriter(out, pretty());
  writer.writeOpen(p);
  writer.write(p.node(0));
  writer.writeClose(p);
  expect(out.toString()).toBe(`<p${XHTML}><b>a</b></p>\n`);
});

test('preservedElements takes local and qualified names', () => {
  const element = root('<r xmlns:k="urn:k"><k:s><b/></k:s><k:t><b> a </b></k:t><t><b/></t></r>');
  expect(element.asXML(pretty({ preservedElements: new Set(['s', 'k:t']), trimText: true }))).toBe(
    '<r xmlns:k="urn:k">\n <k:s><b/></k:s>\n <k:t><b> a </b></k:t>\n <t>\n  <b/>\n </t>\n</r>\n',
  );
  expect(codeOf(() => pretty({ preservedElements: 'string' }))).toBe('ILLEGAL_ARGUMENT');
  expect(codeOf(() => pretty({ preservedElements: ['a, b'] }))).toBe('ILLEGAL_NAME');
});

test('repeated declarations are kept on request', () => {
  const xml = '<r xmlns="urn:r" xmlns:h="urn:h"><a xmlns:h="urn:h" xmlns:k="urn:k" xmlns="urn:r"/></r>';
  expect(root(xml).asXML(new OutputFormat({ repeatedDeclarations: true }))).toBe(xml);
  expect(root(xml).asXML()).toContain('<a xmlns:k="urn:k"/>');
});

test.each([
  ['<!DOCTYPE r [<!ELEMENT p (#PCDATA|b)*>]>', '<p><b>v</b><b>8</b></p>'],
  ['<!DOCTYPE r PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "d">', '<para><b>v</b><b>8</b></para>'],
  ['<!DOCTYPE r PUBLIC "-//NLM//DTD JATS (Z39.96)//EN" "d">', '<td><italic>H</italic><sub>2</sub></td>'],
  ['<!DOCTYPE r PUBLIC "-//OASIS//DTD DITA Topic//EN" "d">', '<li><b>un</b><i>do</i></li>'],
  ['<!DOCTYPE r [<!ENTITY ns "http://www.w3.org/2000/svg">]>', '<text xmlns="&ns;"><a>v</a><a>8</a></text>'],
])('after %s, %s gains no whitespace', (docType, content) => {
  const source = `${docType}<r>${content}</r>`;
  expect(reformat(source)).toBe(`${docType}\n<r>\n  ${content}\n</r>\n`);
  expect(read(read(source).asXML(pretty())).valueOf('/r')).toBe(`\n ${read(source).valueOf('/r')}\n`);
});

const signature = (uri) =>
  `<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignedInfo>\n<Reference URI="${uri}"/></SignedInfo></Signature>`;
const BODY = '<a>\n<b/></a>';

test.each([
  ['an enveloped signature', `<r><signed>${BODY}${signature('#x')}</signed></r>`],
  ['a detached one', `<r><h>${signature('#x')}</h><signed Id="x">${BODY}</signed></r>`],
  ['one with an XPointer', `<r><signed xml:id="x">${BODY}</signed><h>${signature("#xpointer(id('x'))")}</h></r>`],
  ['one over the whole document', `<signed><h><i>${signature('')}</i></h>${BODY}</signed>`],
])('no formatter changes what %s covers', (_, source) => {
  const covered = (text) =>
    read(text)
      .selectElements('//signed | //*[local-name() = "SignedInfo"]')
      .map((each) => canonicalize(each));
  const made = read(source);
  made.selectNodes('//node()');
  for (const text of [
    read(source).asXML(pretty({ trimText: true })),
    read(source).asXML(OutputFormat.createCompactFormat()),
    made.asXML(pretty()),
    reformat(source),
    reindent(source, { indent: '\t' }),
  ])
    expect(covered(text)).toEqual(covered(source));
});

test('what a signature does not cover is laid out', () => {
  expect(reformat(`<r><h>${signature('#x')}</h><other Id="y">${BODY}</other></r>`)).toContain(
    '\n  <other Id="y">\n    <a>\n      <b/>',
  );
});
