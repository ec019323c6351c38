import { DocumentException, SAXReader } from 'dom4ts';
import { expect, test } from 'vitest';
import { codeOf, errorOf, read } from '../../support/helpers.js';

test.each([
  ['<r>\n <a></b></r>', 'NOT_WELL_FORMED', 2, 5, /<\/b>.*<\/a>/],
  ['<r>\r\n<a>', 'NOT_WELL_FORMED', 2, 4, /"a" is closed/],
  ['<r>AT&T <b/>;</r>', 'NOT_WELL_FORMED', 1, 6, /&amp;/],
  ['<r>a < b</r>', 'NOT_WELL_FORMED', 1, 7, /&lt;/],
  ['<r a="<"/>', 'NOT_WELL_FORMED', 1, 7, /&lt;/],
  ['<r a="1" a="2"/>', 'NOT_WELL_FORMED', 1, 10, /"a"/],
  ['<r>\x1b</r>', 'NOT_WELL_FORMED', 1, 4, /U\+001B/],
  ['<r>&#0;</r>', 'NOT_WELL_FORMED', 1, 4, /&#0;/],
  ['<r>\ud800a</r>', 'NOT_WELL_FORMED', 1, 4, /surrogate/],
  ['<r><!-- open', 'NOT_WELL_FORMED', 1, 4, /ends before/],
  ['<r><?t?x?></r>', 'NOT_WELL_FORMED', 1, 7, /target/],
  ['<r/>\ntext', 'NOT_WELL_FORMED', 2, 1, /outside the root/],
  ['<r/><s/>', 'NOT_WELL_FORMED', 1, 5, /one root/],
  [' <?xml version="1.0"?><r/>', 'NOT_WELL_FORMED', 1, 2, /very first/],
  ['', 'NOT_WELL_FORMED', 1, 1, /no root/],
  ['<!DOCTYPE r [\r\n<!ELEMENT r (a,b|c)>]><r/>', 'NOT_WELL_FORMED', 2, 17, /Expected "\)"/],
  ['<!DOCTYPE r [<!ENTITY e "open>]><r/>', 'NOT_WELL_FORMED', 1, 26, /never closed/],
  ['<r>&nbsp;</r>', 'UNDECLARED_ENTITY', 1, 4, /nbsp/],
  ['<k:r/>', 'NAMESPACE_ERROR', 1, 1, /xmlns:k/],
  ['<a:b:c/>', 'NAMESPACE_ERROR', 1, 1, /colon/],
  ['<r xmlns:k=""/>', 'NAMESPACE_ERROR', 1, 4, /1\.0/],
  ['<r xmlns:xml="urn:x"/>', 'NAMESPACE_ERROR', 1, 4, /reserved/],
  ['<r xmlns:a="u" xmlns:b="u" a:x="1" b:x="2"/>', 'NOT_WELL_FORMED', 1, 36, /b:x/],
  ['data/books.xml', 'NOT_XML', 1, 1, /readFile/],
])('%j is %s at %i:%i', (xml, code, line, column, reason) => {
  const error = errorOf(() => read(xml));
  expect(error).toBeInstanceOf(DocumentException);
  expect(error).toMatchObject({ code, line, column, reason: expect.stringMatching(reason) });
});

test('an error shows its file and a short excerpt with a caret, and reaches fatalError', () => {
  const heard = [];
  const errorHandler = { fatalError: (error) => heard.push(error) };
  const reader = new SAXReader().setErrorHandler(errorHandler);
  const error = errorOf(() => reader.read('<r>\n\t<a></b>\n</r>', 'a.xml'));
  expect(error.message).toBe(
    'The end tag </b> does not match: expected </a> (a.xml, line 2, column 5)\n <a></b>\n    ^',
  );
  expect([heard, reader.getErrorHandler()]).toEqual([[error], errorHandler]);
  expect(errorOf(() => read(`<r>${'x'.repeat(9999)}&${'y'.repeat(9999)}`)).excerpt.length).toBeLessThan(200);
});

test('XML 1.1 has more line ends and control characters, and can undeclare a prefix', () => {
  const document = read('<?xml version="1.1"?><r xmlns:k="urn:k">a\x85b\u2028&#1;&#x85;<e xmlns:k=""/></r>');
  expect([document.valueOf('/r'), document.selectElement('//e').getNamespaceForPrefix('k')]).toEqual([
    'a\nb\n\x01\x85',
    null,
  ]);
  document.getRootElement().addText('\x02');
  expect(read(document.clone().asXML()).valueOf('/r')).toBe('a\nb\n\x01\x85\x02');
  expect(codeOf(() => document.getRootElement().detach().asXML())).toBe('UNWRITABLE');
  expect(read('<?xml version="1.7"?><r>\x85</r>').valueOf('/r')).toBe('\x85');
});
