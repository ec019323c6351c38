import { DocumentHelper, canonicalize } from 'dom4ts';
import fc from 'fast-check';
import { XmlC14NMode, XmlDocument } from 'libxml2-wasm';
import { expect, test } from 'vitest';
import { applyEdit, edits, xmlSource } from '../support/documents.js';
import { codeOf, read } from '../support/helpers.js';

test('a document loses its declaration and DOCTYPE, and has a line for each node', () => {
  const document = read(
    '<?xml version="1.0"?><?p  d ?><!DOCTYPE r [<!ATTLIST r d CDATA "1">]><!--a--><r>\r\n&#13;"<![CDATA[<&>]]></r><?q?><!--z-->',
  );
  const element = '<r d="1">\n&#xD;"&lt;&amp;&gt;</r>';
  expect(canonicalize(document)).toBe(`<?p d ?>\n${element}\n<?q?>`);
  expect(canonicalize(document, { comments: true })).toBe(`<?p d ?>\n<!--a-->\n${element}\n<?q?>\n<!--z-->`);
});

test('declarations go by prefix, and attributes by URI and name, in the order of code points', () => {
  const source = `<r xmlns:b="urn:1" a:x="" b:y="" \u{10000}="" \ufb00="&#9;&#10;>'&quot;" xmlns:a="urn:2" xmlns="urn:3"/>`;
  expect(canonicalize(read(source))).toBe(
    `<r xmlns="urn:3" xmlns:a="urn:2" xmlns:b="urn:1" \ufb00="&#x9;&#xA;>'&quot;" \u{10000}="" b:y="" a:x=""></r>`,
  );
});

test.each([
  [
    {},
    '<k:a xmlns="urn:d" xmlns:k="urn:k" xmlns:u="urn:u" xml:base="near" xml:lang="own"><b xmlns=""><u:c xmlns:n="urn:n"></u:c></b></k:a>',
  ],
  [{ exclusive: true }, '<k:a xmlns:k="urn:k" xml:lang="own"><b><u:c xmlns:u="urn:u"></u:c></b></k:a>'],
  [
    { exclusive: true, inclusivePrefixes: ['#default', 'n', 'absent'] },
    '<k:a xmlns="urn:d" xmlns:k="urn:k" xml:lang="own"><b xmlns=""><u:c xmlns:n="urn:n" xmlns:u="urn:u"></u:c></b></k:a>',
  ],
])('an element takes its context by %j', (options, expected) => {
  const document =
    read(`<r xmlns="urn:d" xmlns:k="urn:k" xmlns:u="urn:u" xml:lang="far" xml:base="far"><m xml:base="near">
    <k:a xml:lang="own"><b xmlns=""><u:c xmlns:n="urn:n"/></b></k:a></m></r>`);
  expect(canonicalize(document.selectElement('//k:a'), options)).toBe(expected);
});

test.each([
  ['UNDECLARED_ENTITY', () => canonicalize(read('<!DOCTYPE r SYSTEM "d"><r>&e;</r>'))],
  ['UNWRITABLE', () => canonicalize(read('<r xmlns="relative"/>'))],
  ['UNWRITABLE', () => canonicalize(read('<?xml version="1.1"?><r>&#1;</r>'))],
  ['UNWRITABLE', () => canonicalize(DocumentHelper.createDocument())],
  ['ILLEGAL_ARGUMENT', () => canonicalize(DocumentHelper.createText('t'))],
  ['ILLEGAL_ARGUMENT', () => canonicalize(read('<r/>'), { withComments: true })],
  ['ILLEGAL_ARGUMENT', () => canonicalize(read('<r/>'), { inclusivePrefixes: 'a b' })],
])('%s: %s', (code, run) => expect(codeOf(run)).toBe(code));

test('both forms of an edited tree are what libxml2 makes of its XML', () => {
  fc.assert(
    fc.property(xmlSource, edits, fc.boolean(), (source, steps, exclusive) => {
      const document = read(source);
      fc.pre(steps.every((step) => applyEdit(document, step)));
      const peer = XmlDocument.fromString(document.asXML());
      const mode = exclusive ? XmlC14NMode.XML_C14N_EXCLUSIVE_1_0 : XmlC14NMode.XML_C14N_1_0;
      const expected = peer.canonicalizeToString({ mode, withComments: true });
      peer.dispose();
      expect(canonicalize(document, { exclusive, comments: true })).toBe(expected);
    }),
  );
});

test('an empty PrefixList names no prefix', () => {
  const element = read('<r xmlns="urn:d" xmlns:s="urn:s"><s:a/></r>').getRootElement().node(0);
  expect(canonicalize(element, { exclusive: true, inclusivePrefixes: ''.split(' ') })).toBe(
    '<s:a xmlns:s="urn:s"></s:a>',
  );
});
