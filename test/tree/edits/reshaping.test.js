import { DefaultElement, DocumentFactory, DocumentHelper, QName, stripIllegalCharacters } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { xmlSource } from '../../support/documents.js';
import { codeOf, errorOf, meaningOf, names, read, root } from '../../support/helpers.js';

const { createElement } = DocumentHelper;
const keep = (source) => read(source, { preserveFormatting: true });

describe('moving about', () => {
  test('siblings end in null, and only children have any', () => {
    const document = read('<!DOCTYPE r><!--c--><r k="1" j="2"><a/>t<!--c--><b/></r>');
    const r = document.getRootElement();
    const [a, text, comment, b] = r.content();
    const around = (node) => [node.previousElement(), node.previousSibling(), node.nextSibling(), node.nextElement()];
    const positions = (node) => around(node).map((each) => each && r.indexOf(each));
    expect([a, text, comment, b].map(positions)).toEqual([
      [null, null, 1, 3],
      [0, 0, 2, 3],
      [0, 1, 3, 3],
      [0, 2, null, null],
    ]);
    expect(document.node(0).nextElement()).toBe(r);
    for (const node of [document, document.getDocType(), ...r.attributes(), a.detach()]) {
      expect(around(node)).toEqual([null, null, null, null]);
    }
  });

  test('ancestors are nearest first, and descendants in document order', () => {
    const document = read('<r xmlns:k="urn:k"><a><k:x n="1"/></a><x/></r>');
    expect(names(document.selectSingleNode('//@n').ancestors())).toBe('x a r');
    expect([document.descendants(), document.getRootElement().descendants()].map(names)).toEqual(['r a x x', 'a x x']);
    expect(['x', 'k:x', QName.get('x')].map((name) => document.descendants(name).length)).toEqual([2, 1, 1]);
  });
});

describe('wrap and unwrap', () => {
  test('a name is in the scope of the parent, and an element keeps what it holds', () => {
    const r = root('<r xmlns="urn:r" xmlns:k="urn:k">t<a/></r>');
    r.node(0).wrap('k:w').wrap('v');
    const given = r.parseFragment('<g><first/></g>')[0];
    expect(r.element('a').wrap(given)).toBe(given);
    expect(r.getInnerXML()).toBe('<v><k:w>t</k:w></v><g><first/><a/></g>');
  });

  test('a root and a detached node can be wrapped, by their own factory', () => {
    class Mine extends DefaultElement {}
    class Factory extends DocumentFactory {
      createElement(name) {
        return new Mine(name);
      }
    }
    const document = read('<r/>', { documentFactory: new Factory() });
    expect(document.getRootElement().wrap('w')).toBeInstanceOf(Mine);
    expect([names(document.descendants()), createElement('a').wrap('w').asXML()]).toEqual(['w r', '<w><a/></w>']);
  });

  test('children keep the prefixes of their values when their declarations go', () => {
    const r = root('<r><w xmlns:k="urn:k" xmlns:unused="urn:u">t<a type="k:T"/></w></r>');
    r.element('w').unwrap();
    expect(r.asXML()).toBe('<r>t<a xmlns:k="urn:k" type="k:T"/></r>');
  });

  test('a node is replaced by its descendants, but gets none as a sibling', () => {
    const r = root('<r><a><b><c/></b></a></r>');
    const [a, b, c] = r.descendants();
    expect(codeOf(() => a.after(b))).toBe('HAS_PARENT');
    a.replaceWith(c, a, b);
    expect(r.asXML()).toBe('<r><c/><a/><b/></r>');
  });

  test.each([
    ['CYCLE', (r) => r.wrap(r)],
    ['CYCLE', (r) => r.wrap(r.element('a'))],
    ['CYCLE', (r) => r.element('a').wrap(r)],
    ['HAS_PARENT', (r) => r.element('a').wrap(r.element('b'))],
    ['HAS_PARENT', (r) => createElement('x').wrap(r.element('b'))],
    ['HAS_PARENT', (r) => r.element('a').replaceWith(r.element('b'))],
    ['ILLEGAL_CHILD', (r) => r.element('a').wrap(DocumentHelper.createText('t'))],
    ['UNBOUND_PREFIX', (r) => r.element('a').wrap('k:w')],
    ['SECOND_ROOT', (r) => r.previousSibling().wrap('w')],
    ['SECOND_ROOT', (r) => r.unwrap()],
    ['NO_PARENT', () => createElement('x').unwrap()],
    ['UNSUPPORTED_OPERATION', (r) => r.attribute(0).wrap('w')],
  ])('%s: %s changes nothing', (code, change) => {
    const source = '<!--c--><r k="1">\n <a/>\n <b/>\n</r>';
    const document = keep(source);
    expect([codeOf(() => change(document.getRootElement())), document.asXML()]).toEqual([code, source]);
  });

  test('under preserveFormatting, lines move and keep their spelling', () => {
    const unwrapped = (source) => {
      const document = keep(source);
      document.descendants('w').forEach((w) => w.unwrap());
      return document.asXML();
    };
    expect(unwrapped("<r>\n\t<w>\n\t\t<a k='1' />\n\n\t\t<b/> <!--c-->\n\t</w>\n\t<w>\n\t</w>\n</r>")).toBe(
      "<r>\n\t<a k='1' />\n\n\t<b/> <!--c-->\n</r>",
    );
    expect(unwrapped('<w>\n <r>\n  <a/>\n </r>\n</w>\n')).toBe('<r>\n <a/>\n</r>\n');
    expect(unwrapped('<p>a<w>\n<b/>\n</w>c</p>')).toBe('<p>a\n<b/>\nc</p>');
  });

  test('unwrapping undoes wrapping', () => {
    fc.assert(
      fc.property(xmlSource, fc.nat(), (source, n) => {
        const document = keep(source);
        const nodes = document.selectNodes('/*/descendant-or-self::*');
        nodes[n % nodes.length].wrap('w').unwrap();
        expect(document.asXML()).toBe(source);
      }),
    );
  });
});

describe('renameNamespace', () => {
  const renamed = (source, from, to, path = '/') => {
    const document = keep(source);
    document.selectSingleNode(path).renameNamespace(from, to);
    return document.asXML();
  };

  test('changes nothing but the URIs of declarations', () => {
    const text = (uri) => `<k:r  xmlns:k='${uri}' k:a = "urn:1">\n <b xmlns="${uri}" xmlns:u="${uri}" n="1"/></k:r>`;
    expect(renamed(text('urn:1'), 'urn:1', 'urn:2')).toBe(text('urn:2'));
  });

  test('takes names out of a namespace, and elements into one', () => {
    expect(renamed('<k:r xmlns:k="urn:1" k:a="1"><b xmlns="urn:1"/></k:r>', 'urn:1', '')).toBe('<r a="1"><b/></r>');
    expect(renamed('<r a="1"><b/></r>', '', 'urn:1')).toBe('<r a="1" xmlns="urn:1"><b/></r>');
  });

  test('below the declaration, declares anew what names and values use, and only that', () => {
    const outer = (a) => `<k:r xmlns:k="urn:1" xmlns:v="urn:1" xmlns:u="urn:1">${a}<k:b/><k:b t="v:T"/></a></k:r>`;
    expect(renamed(outer('<a>'), 'urn:1', 'urn:2', '//a')).toBe(outer('<a xmlns:k="urn:2" xmlns:v="urn:2">'));
  });

  test.each([
    ['urn:1', '', 'DUPLICATE_ATTRIBUTE'],
    ['urn:1', 'urn:2', 'DUPLICATE_ATTRIBUTE'],
    ['urn:1', 'http://www.w3.org/2000/xmlns/', 'ILLEGAL_NAMESPACE'],
    ['http://www.w3.org/XML/1998/namespace', '', 'ILLEGAL_NAMESPACE'],
    ['urn:1', undefined, 'ILLEGAL_ARGUMENT'],
  ])('from %j to %j is refused, and changes nothing', (from, to, code) => {
    const source = '<k:r xmlns:k="urn:1" xmlns:j="urn:2"><a n="0" k:n="1" j:n="2"/></k:r>';
    const r = root(source);
    expect([codeOf(() => r.renameNamespace(from, to)), r.asXML()]).toEqual([code, source]);
  });

  test('what is written means what the tree does', () => {
    const uri = fc.constantFrom('', 'urn:d', 'urn:p', 'urn:q');
    fc.assert(
      fc.property(xmlSource, fc.nat(), uri, fc.constantFrom('', 'urn:d', 'urn:new'), (source, n, from, to) => {
        const document = keep(source);
        const top = document.descendants()[n % document.descendants().length];
        fc.pre(to !== '' || !top.booleanValueOf('.//@*[name()="p:k"]/../@k'));
        const uris = () => [top, ...top.descendants()].map((each) => each.getNamespaceURI());
        const expected = uris().map((each) => (each === from ? to : each));
        top.renameNamespace(from, to);
        expect(uris()).toEqual(expected);
        expect(meaningOf(read(document.asXML()))).toEqual(meaningOf(document));
      }),
    );
  });
});

test('stripIllegalCharacters leaves what XML can hold, and the error names it', () => {
  const text = 'a\0\x1b\ud800😀\uffff\t\x85';
  expect([stripIllegalCharacters(text), stripIllegalCharacters(text, '$&')]).toEqual([
    'a😀\t\x85',
    'a$&$&$&😀$&\t\x85',
  ]);
  expect(errorOf(() => createElement('a').addText(text)).message).toContain('stripIllegalCharacters');
  expect(codeOf(() => stripIllegalCharacters(text, '\0'))).toBe('ILLEGAL_CHARACTER');
});

test('markup and reshaping work 9,000 levels deep', () => {
  const r = createElement('r').addXML(`${'<a xmlns="urn:1">'.repeat(9000)}t${'</a>'.repeat(9000)}`);
  const last = r.renameNamespace('urn:1', 'urn:2').descendants().at(-1);
  last.wrap('w');
  expect([last.ancestors().length, last.getNamespaceURI()]).toEqual([9001, 'urn:2']);
  r.element('a').replaceWith(last);
  expect(r.getInnerXML()).toBe('<a xmlns="urn:2">t</a>');
});

test("another document's root can wrap a detached node too", () => {
  const wrapper = createElement('a').wrap(root('<w><b/></w>'));
  expect([wrapper.asXML(), wrapper.getDocument()]).toEqual(['<w><b/><a/></w>', null]);
});
