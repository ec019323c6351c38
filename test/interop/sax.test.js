import { SAXContentHandler, SAXWriter, StringWriter, XMLWriter } from 'dom4ts';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { xmlSource } from '../support/documents.js';
import { DECLARATION, codeOf, meaningOf, read } from '../support/helpers.js';

function rebuilt(node, handler = new SAXContentHandler()) {
  new SAXWriter(handler).write(node);
  return handler.getDocument();
}

test('the events of any document give an equal one, also in a handler that is used again', () => {
  const handler = new SAXContentHandler();
  fc.assert(
    fc.property(xmlSource, (source) => {
      expect(meaningOf(rebuilt(read(source), handler))).toEqual(meaningOf(read(source)));
    }),
  );
});

test('the prolog, sections, references and declarations keep their places', () => {
  const source =
    '<!--c--><!DOCTYPE r SYSTEM "r.dtd"><?p d?><r xmlns:k="urn:k">t<![CDATA[]]>&e;<k:a xml:lang="en"/></r>';
  const document = read(source);
  expect(rebuilt(document).asXML()).toBe(DECLARATION + source);
  expect(rebuilt(document.selectElement('//k:a')).asXML()).toBe(`${DECLARATION}<k:a xmlns:k="urn:k" xml:lang="en"/>`);
});

test('text in several events is one node, even if they split a character', () => {
  const handler = new SAXContentHandler();
  handler.characters('\n');
  handler.startElement('', 'a', 'a', []);
  for (const unit of 'x😀'.split('')) handler.characters(unit);
  handler.endElement('', 'a', 'a');
  expect([...handler.getDocument().getRootElement().content()].map((node) => node.getText())).toEqual(['x😀']);
});

test.each([
  [(handler) => handler.endElement('', 'b', 'b'), 'ILLEGAL_ARGUMENT'],
  [(handler) => handler.endDocument(), 'ILLEGAL_ARGUMENT'],
  [(handler) => handler.comment('--'), 'ILLEGAL_COMMENT'],
  [(handler) => [handler.endElement('', 'a', 'a'), handler.startElement('', 'b', 'b', [])], 'SECOND_ROOT'],
])('%s is refused inside <a>', (send, code) => {
  const handler = new SAXContentHandler();
  handler.startElement('', 'a', 'a', []);
  expect(codeOf(() => send(handler))).toBe(code);
});

test('an XMLWriter is no handler', () => {
  expect(codeOf(() => new SAXWriter(new XMLWriter(new StringWriter())))).toBe('ILLEGAL_ARGUMENT');
});
