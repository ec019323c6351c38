import { DefaultElement, DocumentFactory, DocumentHelper, OutputFormat, xml } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { xmlSource } from '../../support/documents.js';
import { codeOf, errorOf, meaningOf, read, root } from '../../support/helpers.js';

const { createElement } = DocumentHelper;

function edited(source, change) {
  const document = read(source, { preserveFormatting: true });
  change(document.getRootElement());
  return document.asXML();
}

describe('markup in an element', () => {
  test('is read with the namespaces in scope, which it may rebind', () => {
    const a = root('<r xmlns="urn:r" xmlns:k="urn:k"><a/></r>').element('a');
    a.addXML('t<b k:n="1"/><k:c xmlns:k="urn:2"/><k:d/><e xmlns=""/>\r\n');
    expect(a.elements().map((each) => each.getNamespaceURI())).toEqual(['urn:r', 'urn:2', 'urn:k', '']);
    expect(a.getInnerXML()).toBe('t<b k:n="1"/><k:c xmlns:k="urn:2"/><k:d/><e xmlns=""/>\n');
  });

  test("knows the document's entities, and keeps a reference that it cannot expand", () => {
    const r = root('<!DOCTYPE r [<!ENTITY v "1"><!ENTITY m "<b>&v;</b>"><!ENTITY x SYSTEM "x">]><r/>');
    expect(r.addXML('<a k="&v;">&m;&x;</a>').getInnerXML()).toBe('<a k="1"><b>1</b>&x;</a>');
    const page = '<!DOCTYPE p PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "x.dtd"><p>?</p>';
    expect(edited(page, (p) => p.setInnerXML('a&nbsp;b'))).toBe(page.replace('?', 'a&nbsp;b'));
  });

  test('cannot expand entities without limit', () => {
    const levels = Array.from({ length: 9 }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`);
    const r = root(`<!DOCTYPE r [<!ENTITY e0 "${'x'.repeat(1000)}">${levels.join('')}]><r/>`);
    expect(codeOf(() => r.addXML('&e9;'))).toBe('LIMIT_EXCEEDED');
  });

  test('follows the version of the document', () => {
    expect(root('<?xml version="1.1"?><r/>').addXML('&#1;').getText()).toBe('\x01');
  });

  test.each([
    ['<a/>\n<b></c>', 'NOT_WELL_FORMED', 2, 4],
    ['</r><r>', 'NOT_WELL_FORMED', 1, 1],
    ['<a>', 'NOT_WELL_FORMED', 1, 4],
    ['a\0', 'NOT_WELL_FORMED', 1, 2],
    ['\ud800', 'NOT_WELL_FORMED', 1, 1],
    ['&#1;', 'NOT_WELL_FORMED', 1, 1],
    ['\n<?xml version="1.0"?><a/>', 'NOT_WELL_FORMED', 2, 1],
    ['x<k:a/>', 'NAMESPACE_ERROR', 1, 2],
    ['&nbsp;', 'UNDECLARED_ENTITY', 1, 1],
  ])('%j is refused at its place, and changes nothing', (markup, code, line, column) => {
    const r = root('<r>old</r>');
    for (const method of ['addXML', 'setInnerXML', 'parseFragment']) {
      expect(errorOf(() => r[method](markup))).toMatchObject({ code, line, column, hint: null });
    }
    expect(r.asXML()).toBe('<r>old</r>');
  });

  test('is a string or from the template', () => {
    expect(codeOf(() => root('<r/>').addXML(createElement('a')))).toBe('ILLEGAL_ARGUMENT');
  });

  test('comes as detached nodes, which keep the prefixes of their values', () => {
    const r = root('<r xmlns:k="urn:k"><z/></r>');
    const nodes = r.parseFragment('<a type="k:T"/>t');
    expect(nodes.map((node) => [node.getParent(), node.asXML()])).toEqual([
      [null, '<a xmlns:k="urn:k" type="k:T"/>'],
      [null, 't'],
    ]);
    r.element('z').before(...nodes);
    expect([r.getInnerXML(), r.element('a').declaredNamespaces()]).toEqual(['<a type="k:T"/>t<z/>', []]);
  });

  test("is made by the tree's factory, which sees no other names", () => {
    class Mine extends DefaultElement {}
    const seen = [];
    class Factory extends DocumentFactory {
      createElement(name) {
        seen.push(name.getName());
        return new Mine(name);
      }
    }
    const r = root('<r/>', { documentFactory: new Factory() }).addXML(xml`<a>${createElement('b')}</a>`);
    expect([r.descendants().map((each) => each instanceof Mine), seen.join(' ')]).toEqual([[true, true], 'r a b']);
  });

  test('inner XML takes a format, which leaves mixed and preserved content alone', () => {
    const inner = (source) => read(source).selectElement('//e').getInnerXML(OutputFormat.createPrettyPrint());
    expect(inner('<e> <a><b/></a><!--c--></e>')).toBe('<a>\n  <b/>\n</a>\n<!--c-->');
    expect(inner('<e>t<a><b/></a></e>')).toBe('t<a><b/></a>');
    expect(inner('<r xml:space="preserve"><e> <a><b/></a></e></r>')).toBe(' <a><b/></a>');
  });

  test('setInnerXML restores what getInnerXML gave', () => {
    fc.assert(
      fc.property(xmlSource, fc.nat(), (source, n) => {
        const elements = read(source).descendants();
        const element = elements[n % elements.length];
        const [meaning, inner] = [meaningOf(element), element.getInnerXML()];
        expect(meaningOf(element.setInnerXML('').setInnerXML(inner))).toEqual(meaning);
      }),
    );
  });
});

describe('markup under preserveFormatting', () => {
  const crlf = (...lines) => lines.join('\r\n');
  const MARKUP = `
      <a>
        <b/>
      </a> <!--why-->

      <c/>
  `;

  test.each([
    [
      crlf('<r>', '\t<z/>', '</r>'),
      crlf('<r>', '\t<z/>', '\t<a>', '\t\t<b/>', '\t</a> <!--why-->', '', '\t<c/>', '</r>'),
    ],
    ['<r><z/></r>', '<r><z/><a><b/></a><!--why--><c/></r>'],
    ['<r>text</r>', `<r>text${MARKUP}</r>`],
    ['<r xml:space="preserve"><z/></r>', `<r xml:space="preserve"><z/>${MARKUP}</r>`],
  ])('its layout gives way to that of %j, where whitespace is not text', (source, expected) => {
    expect(edited(source, (r) => r.addXML(MARKUP))).toBe(expected);
  });

  test('it fills an empty element, and stands before a sibling', () => {
    const source = '<r>\n <e/>\n</r>';
    expect(edited(source, (r) => r.element('e').addXML('\n\t<a/>\n'))).toBe('<r>\n <e>\n  <a/>\n </e>\n</r>');
    expect(edited(source, (r) => r.element('e').before(...r.parseFragment('\n\t<a/>\n')))).toBe(
      '<r>\n <a/>\n <e/>\n</r>',
    );
  });

  test.each([
    ['text', '\n  <a/>\n '],
    ['\n  <z/>\n ', '\n  <a/>\n '],
    ['mixed <b/>', '<a/>'],
  ])('in place of %j it is %j', (old, expected) => {
    const result = edited(`<r>\n <e>${old}</e>\n</r>`, (r) => r.element('e').setInnerXML('\n\t<a/>\n'));
    expect(result).toBe(`<r>\n <e>${expected}</e>\n</r>`);
  });

  test('a space between words stays, and an empty list adds nothing', () => {
    expect(edited('<p><b>a</b></p>', (p) => p.addXML(' <i>b</i>'))).toBe('<p><b>a</b> <i>b</i></p>');
    expect(edited('<r>\n <a/>\n</r>', (r) => r.addXML(xml`\n\t${[]}\n`))).toBe('<r>\n <a/>\n</r>');
  });

  test('setting the same content changes no byte', () => {
    const source = "<r>\n <a  k = '&#49;' />\n</r>";
    expect(edited(source, (r) => r.setInnerXML(r.getInnerXML()))).toBe(source);
  });
});

test('an error in an attribute of markup points at the attribute', () => {
  expect(errorOf(() => root('<r/>').addXML('<a b="1"\n   k:c="2"/>'))).toMatchObject({ line: 2, column: 4 });
});
