import { DocumentHelper, HTMLWriter, OutputFormat, StringWriter, XMLWriter, toBytes, toStream, xml } from 'dom4ts';
import { describe, expect, test } from 'vitest';
import { DECLARATION, codeOf, read, root } from '../../support/helpers.js';

const { createDocument, createElement } = DocumentHelper;

describe('markup in the place of a node', () => {
  const markup = () => xml`<n k:v="${'<'}"/>`;
  const NEW = '<n k:v="&lt;"/>';

  test.each([
    [(r, a) => a.before(markup(), createElement('k:x', 'urn:k')), `${NEW}<k:x/><a/>`],
    [(r, a) => a.after(xml`t${markup()}`), `<a/>t${NEW}`],
    [(r, a) => a.replaceWith(markup(), a, markup()), `${NEW}<a/>${NEW}`],
    [(r, a) => a.wrap(markup()), '<n k:v="&lt;"><a/></n>'],
    [(r) => r.add(markup()), `<a/>${NEW}`],
    [(r) => r.content().add(0, markup()), `${NEW}<a/>`],
    [(r) => r.content().set(0, markup()), NEW],
    [(r, a) => r.setContent([markup(), a]), `${NEW}<a/>`],
  ])('%s reads it in the namespaces there', (edit, expected) => {
    const r = root('<r xmlns="urn:r" xmlns:k="urn:k"><a/></r>');
    edit(r, r.element('a'));
    expect(r.getInnerXML()).toBe(expected);
  });

  test('a document takes a root, comments and instructions, and no layout', () => {
    const document = createDocument(xml`\n<a/>\n`);
    document.getRootElement().before(xml`<!--c-->\n<?p?>`);
    document.getRootElement().replaceWith(xml`<b xmlns="urn:b"/>`);
    expect(document.asXML()).toBe(`${DECLARATION}<!--c--><?p?><b xmlns="urn:b"/>`);
    document.setRootElement(xml`<c/>`);
    expect(document.getRootElement().getNamespaceURI()).toBe('');
  });

  test.each([
    [(r) => r.node(0).after(xml`<ok/>`, xml`<open>`), 'NOT_WELL_FORMED'],
    [(r) => r.node(0).replaceWith(xml`<j:a/>`), 'NAMESPACE_ERROR'],
    [(r) => r.after(xml`<second/>`), 'SECOND_ROOT'],
    [(r) => r.before(xml`text`), 'ILLEGAL_CHILD'],
    [(r) => r.attribute(0).after(xml`<a/>`), 'ILLEGAL_CHILD'],
    [(r) => r.node(0).wrap(xml`<a/><b/>`), 'ILLEGAL_ARGUMENT'],
    [(r) => r.node(0).after('<a/>'), 'ILLEGAL_ARGUMENT'],
  ])('%s is refused, and changes nothing', (edit, code) => {
    const r = root('<r k="1"><a/></r>');
    expect([codeOf(() => edit(r)), r.getDocument().asXML()]).toEqual([code, `${DECLARATION}<r k="1"><a/></r>`]);
  });

  test('under preserveFormatting, it gets the lines of its place', () => {
    const document = read('<r>\n\t<a/>\n</r>', { preserveFormatting: true });
    document.selectElement('//a').after(xml`
      <b>
        <c/>
      </b>`);
    expect(document.asXML()).toBe('<r>\n\t<a/>\n\t<b>\n\t\t<c/>\n\t</b>\n</r>');
  });
});

describe('markup for a writer', () => {
  const text = (bytes) => Buffer.from(bytes).toString('latin1');

  test('an element is written as one, and a prolog makes it a document', async () => {
    expect(text(toBytes(xml`<a>${'<'}</a>`))).toBe('<a>&lt;</a>');
    expect(await new Response(toStream(xml`<a><b/></a>`, OutputFormat.createPrettyPrint())).text()).toBe(
      '<a>\n  <b/>\n</a>\n',
    );
    const declaration = '<?xml version="1.0" encoding="ISO-8859-1"?>\n';
    const markup = xml`<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE a><a>${'é€'}</a>`;
    expect(text(toBytes(markup))).toBe(`${declaration}<!DOCTYPE a><a>é&#8364;</a>`);
    expect(text(toBytes(xml`\n  <?xml version="1.0"?>\n  <a/>`))).toBe(`${DECLARATION}<a/>`);
    expect(codeOf(() => toBytes(xml`<a/><b/>`))).toBe('NOT_WELL_FORMED');
  });

  test('XMLWriter reads it in the namespaces of all open elements, and lays it out', () => {
    const out = new StringWriter();
    const writer = new XMLWriter(out, OutputFormat.createPrettyPrint());
    const [outer, inner] = [
      createElement('set', 'urn:d').addNamespace('j', 'urn:j'),
      createElement('k:group', 'urn:k'),
    ];
    writer.writeDeclaration();
    writer.write(xml`<?style?>\n`);
    writer.writeOpen(outer);
    writer.writeOpen(inner);
    writer.write([xml`\n      <a j:n="1"/>\n  <k:b/> `, xml`<c/>`]);
    expect(codeOf(() => writer.write(xml`<open>`))).toBe('NOT_WELL_FORMED');
    writer.writeClose(inner);
    writer.writeClose(outer);
    expect(String(out).split('\n').slice(1)).toEqual([
      '<?style?>',
      '<set xmlns="urn:d" xmlns:j="urn:j">',
      '  <k:group xmlns:k="urn:k">',
      '    <a j:n="1"/>',
      '    <k:b/>',
      '    <c/>',
      '  </k:group>',
      '</set>',
      '',
    ]);
  });

  test('running text keeps its spaces, and HTMLWriter takes markup too', () => {
    const [out, html] = [new StringWriter(), new StringWriter()];
    const [writer, p] = [new XMLWriter(out, OutputFormat.createPrettyPrint()), createElement('p')];
    writer.writeOpen(p);
    writer.write(xml`<b>a</b> <i>b</i>`);
    writer.writeClose(p);
    new HTMLWriter(html).write(xml`<p>${'<'}<br/></p>`);
    expect([String(out), String(html).trim()]).toEqual(['<p><b>a</b> <i>b</i></p>\n', '<p>&lt;<br></p>']);
  });
});
