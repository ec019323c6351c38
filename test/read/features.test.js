import { SAXReader } from 'dom4ts';
import { expect, test } from 'vitest';
import { codeOf, errorOf, read } from '../support/helpers.js';

const SAX = 'http://xml.org/sax/features/';
const APACHE = 'http://apache.org/xml/features/';
const EXTERNAL = {
  'r.dtd': `${APACHE}nonvalidating/load-external-dtd`,
  'p.ent': `${SAX}external-parameter-entities`,
  'g.xml': `${SAX}external-general-entities`,
};
const XML = '<!DOCTYPE r SYSTEM "r.dtd" [<!ENTITY g SYSTEM "g.xml"><!ENTITY % p SYSTEM "p.ent">%p;]><r>&g;</r>';

function loadedBy(reader, xml = XML) {
  const loaded = [];
  reader
    .setEntityResolver((_, systemId) => (loaded.push(systemId), systemId === 'r.dtd' ? '<!ELEMENT r ANY>' : ''))
    .read(xml);
  return loaded.sort();
}

test.each(Object.entries(EXTERNAL))('%s is governed by %s alone', (file, feature) => {
  const others = Object.keys(EXTERNAL).filter((each) => each !== file);
  expect(loadedBy(new SAXReader().setFeature(feature, false))).toEqual(others.sort());
  expect(loadedBy(SAXReader.createDefault().setFeature(feature, true))).toEqual([file]);
});

test('a feature that asks for an external part needs a resolver', () => {
  const reader = new SAXReader({ features: { [EXTERNAL['g.xml']]: true } });
  expect(errorOf(() => reader.read(XML)).message).toMatch(/g\.xml.*entityResolver/);
  expect(reader.read('<r>1</r>').valueOf('/r')).toBe('1');
});

test('the warning for an entity that a feature keeps out names the feature', () => {
  const reasons = [];
  loadedBy(SAXReader.createDefault().setErrorHandler({ warning: ({ reason }) => reasons.push(reason) }));
  expect(reasons).toEqual([expect.stringContaining(EXTERNAL['g.xml'])]);
});

test('validation can be set by either name or by its feature, and reads the external subset', () => {
  const reader = SAXReader.createDefault().setValidation(true);
  expect(loadedBy(reader, '<!DOCTYPE r SYSTEM "r.dtd"><r/>')).toEqual(['r.dtd']);
  expect(reader.setFeature(`${SAX}validation`, false).isValidating()).toBe(false);
  expect(reader.setValidating(true).setIgnoreComments(true).isValidating()).toBe(true);
});

test('a DOCTYPE can be refused, before any of it is read', () => {
  const reader = new SAXReader().setFeature(`${APACHE}disallow-doctype-decl`, true);
  expect(errorOf(() => reader.read('\n<!DOCTYPE r [<!broken>]><r/>'))).toMatchObject({
    code: 'DOCTYPE_NOT_ALLOWED',
    line: 2,
  });
  expect(codeOf(() => reader.read('<!DOCTYPE r><r/>'))).toBe('DOCTYPE_NOT_ALLOWED');
  expect(
    reader.setFeature(`${APACHE}disallow-doctype-decl`, false).read('<!DOCTYPE r><r/>').getDocType(),
  ).not.toBeNull();
});

test('a feature that cannot be honoured is refused', () => {
  const reader = new SAXReader().setFeature(`${APACHE}xinclude`, false).setFeature(`${SAX}namespaces`, true);
  expect(codeOf(() => reader.setFeature(`${APACHE}xinclude`, true))).toBe('UNSUPPORTED_OPERATION');
  expect(codeOf(() => reader.setFeature('toString', true))).toBe('ILLEGAL_ARGUMENT');
  expect(codeOf(() => reader.setFeature(EXTERNAL['g.xml'], 'false'))).toBe('ILLEGAL_ARGUMENT');
});

test('declarations that are not included are still applied', () => {
  const xml = '<!DOCTYPE r SYSTEM "r.dtd" [<!ENTITY a "A">]><r>&a;&b;</r>';
  const entityResolver = () => '<!ENTITY b "B">';
  const summary = (document) => {
    const docType = document.getDocType();
    return [
      docType.getInternalDeclarations().length,
      docType.getExternalDeclarations().length,
      document.asXML().split('\n').at(-1),
    ];
  };
  const reader = new SAXReader({ entityResolver });
  expect(summary(reader.setIncludeExternalDTDDeclarations(false).read(xml))).toEqual([
    1,
    0,
    xml.replace('&a;&b;', 'AB'),
  ]);
  reader.setIncludeExternalDTDDeclarations(true).setIncludeInternalDTDDeclarations(false);
  expect(summary(reader.read(xml))).toEqual([0, 1, '<!DOCTYPE r SYSTEM "r.dtd"><r>AB</r>']);
  expect(read(xml, { includeInternalDTDDeclarations: false, preserveFormatting: true }).asXML()).toBe(xml);
});
