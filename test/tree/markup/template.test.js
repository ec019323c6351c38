import { DocumentHelper, xml } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { awkwardText } from '../../support/documents.js';
import { codeOf, meaningOf, names, read, root } from '../../support/helpers.js';

const { parseText, createElement } = DocumentHelper;

function edited(source, change) {
  const document = read(source, { preserveFormatting: true });
  change(document.getRootElement());
  return document.asXML();
}

describe('the xml template', () => {
  const fragments = fc.constantFrom('<x/>', '</a>', '&amp;', 'amp;', '<!--', '-->', '<?node-1?>', '<node-1/>', '" x="');
  const hostile = fc.array(fc.oneof(awkwardText, fragments), { maxLength: 3 }).map((parts) => parts.join(''));

  test('any string stays text, wherever it stands and whatever stands beside it', () => {
    fc.assert(
      fc.property(hostile, hostile, (v, w) => {
        const make = () => xml`<a k="${v}" j='-${[v, w]}'>]${v}]\r${xml`${w}`}<b>${v}${w}</b>${createElement('c')}</a>`;
        const expected = createElement('a').addAttribute('k', v).addAttribute('j', `-${v}${w}`).addText(`]${v}]\n${w}`);
        expected.addElement('b').addText(v + w);
        expected.addElement('c');
        const results = [
          parseText(make()).getRootElement(),
          root(String(make())),
          root(`<?xml version="1.1"?>${make()}`),
          root('<r/>').addXML(make()).element('a'),
          root(edited('<r>\n <z/>\n</r>', (r) => r.addXML(make()))).element('a'),
        ];
        for (const result of results) expect(meaningOf(result)).toEqual(meaningOf(expected));
      }),
    );
  });

  test('a value that is only whitespace is text too, and joins its neighbours', () => {
    const word = DocumentHelper.createText('w');
    expect(edited('<r/>', (r) => r.addXML(xml`${word}\n${word}`))).toBe('<r>w\nw</r>');
    expect(edited('<r><a/></r>', (r) => r.addXML(xml`${'\n'}<b/>`))).toBe('<r><a/>\n<b/></r>');
    expect(
      root('<r/>')
        .addXML(xml`a${' '}b${' '}${' '}c`)
        .node(0)
        .getText(),
    ).toBe('a b  c');
  });

  test.each(['\t', ' ', '\n', '\n\n  '])('a lossless edit does not take the value %j for layout', (blank) => {
    const changes = [
      (r) => r.addXML(xml`<v>${blank}<i/></v>`),
      (r) => r.element('a').after(xml`<w><v><i/>${blank}<i/></v></w>`),
      (r) =>
        r.add(
          parseText(xml`<v><!--c-->${blank}</v>`)
            .getRootElement()
            .clone(),
        ),
    ];
    for (const change of changes) expect(read(edited('<r>\n  <a/>\n</r>', change)).valueOf('//v')).toBe(blank);
  });

  test('numbers and booleans are text, arrays and markup nest, and null is nothing', () => {
    const rows = [1, 2n].map((n) => [xml`<i n="${n}${null}"/>`, null]);
    expect(JSON.stringify(xml`<l>${rows}${undefined}${false}</l>`)).toBe('"<l><i n=\\"1\\"/><i n=\\"2\\"/>false</l>"');
  });

  test('a record in a start tag gives attributes, whose values stay text', () => {
    expect(String(xml`<a${{ n: 1, no: null }} ${[{ 'xml:lang': 'en' }, undefined]}${{ z: true }}/>`)).toBe(
      '<a n="1" xml:lang="en" z="true"/>',
    );
    fc.assert(fc.property(hostile, (v) => parseText(xml`<a ${{ v }}/>`).valueOf('/a/@v') === v));
    expect(codeOf(() => xml`<a ${{ 'k="1" j': 2 }}/>`)).toBe('ILLEGAL_NAME');
  });

  test('a node is copied as it is now, and keeps its namespace and data', () => {
    const original = root('<r><e>1</e></r>').element('e');
    original.setData(7);
    const markup = xml`<a xmlns="urn:a">${original}<?node-1?></a>`;
    original.setText('2');
    const expected = '<a xmlns="urn:a"><e xmlns="">1</e><?node-1?></a>';
    const a = parseText(markup).getRootElement();
    expect([a.asXML(), String(markup), a.element('e').getData()]).toEqual([expected, expected, 7]);
    expect(root('<r/>').addXML(markup).getInnerXML()).toBe(expected);
    expect(original.getParent()).not.toBeNull();
  });

  test('a node may be the root, and a document gives its children', () => {
    expect(names(parseText(xml`<!DOCTYPE r [<!--'--><!ENTITY e "]>">]>${read('<?p?><r/>')}`).content())).toBe('p r');
  });

  test.each([
    () => xml`<${'a'}/>`,
    () => xml`<a ${'k'}="1"/>`,
    () => xml`<a k=${'"1"'}/>`,
    () => xml`<a k=">" ${''}/>`,
    () => xml`<a></${'a'}>`,
    () => xml`<a></a ${{ k: 1 }}>`,
    () => xml`<${{ k: 1 }}/>`,
    () => xml`<a k= ${{ k: 1 }}/>`,
    () => xml`<a ${{ k: {} }}/>`,
    () => xml`<a ${xml`k="1"`}/>`,
    () => xml`<a ${createElement('b')}/>`,
    () => xml`<a>&${'lt'};</a>`,
    () => xml`<a k="&#${60};"/>`,
    () => xml`<!-- <a> ${'x'} -->`,
    () => xml`<![CDATA[ > ${'x'}]]>`,
    () => xml`<?p k="${'x'}"?>`,
    () => xml`<!DOCTYPE a SYSTEM "${'x'}">`,
    () => xml`<!DOCTYPE a [<!ENTITY e "]>"> ${'x'}]>`,
    () => xml`${xml`<a k="`}${'x'}"/>`,
    () => xml`<a k="${xml`x`}"/>`,
    () => xml`<a k="${createElement('b')}"/>`,
    () => xml`<a>${root('<r k="1"/>').attribute(0)}</a>`,
    () => xml`<a>${{ _pieces: ['<x/>'] }}</a>`,
    () => xml(['<a/>']),
    () => xml('<a/>'),
  ])('%s is refused', (make) => expect(codeOf(make)).toBe('ILLEGAL_ARGUMENT'));

  test('a character that XML cannot hold is refused', () => {
    expect(codeOf(() => xml`<a>${'\x07'}</a>`)).toBe('ILLEGAL_CHARACTER');
  });
});
