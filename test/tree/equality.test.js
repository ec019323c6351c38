import { OutputFormat, diff } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { xmlSource } from '../support/documents.js';
import { codeOf, read, root } from '../support/helpers.js';

const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const SPACE = { ignoreWhitespace: true };
const ORDER = { ignoreOrder: true };

describe('isEqualNode', () => {
  test.each([
    [true, '<k:a xmlns:k="urn:k" x="1" k:y="2"/>', `<a xmlns='urn:k' xmlns:j='urn:k' j:y='2' x='1'></a>`],
    [true, '<a>x<![CDATA[y]]><![CDATA[]]></a>', '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "y">]><a>&#120;&e;</a>'],
    [true, `<a ${XSI} xmlns:k="urn:k" i:type="k:T"/>`, `<a ${XSI} xmlns:j="urn:k" i:type="j:T"/>`],
    [false, `<a ${XSI} xmlns:k="urn:1" i:type="k:T"/>`, `<a ${XSI} xmlns:k="urn:2" i:type="k:T"/>`],
    [true, `<a ${XSI} xmlns="urn:k" i:type="T"/>`, `<k:a ${XSI} xmlns:k="urn:k" i:type="k:T"/>`],
    [false, `<a ${XSI} xmlns="urn:k" i:type="T"/>`, `<k:a ${XSI} xmlns:k="urn:k" i:type="T"/>`],
    [false, '<a xmlns:t="urn:1"><b type="t:T"/></a>', '<a xmlns:t="urn:2"><b type="t:T"/></a>'],
    [false, '<a xmlns:t="urn:1"><b type="t:T"/></a>', '<a><b type="t:T"/></a>'],
    [true, '<a xmlns:t="urn:1"><b type="t:T"/></a>', '<a><b xmlns:t="urn:1" type="t:T"/></a>'],
    [false, '<a xmlns:t="urn:1" select="count(t:b)"/>', '<a xmlns:t="urn:2" select="count(t:b)"/>'],
    [false, '<a xmlns:s="urn:1">s:<![CDATA[Client]]></a>', '<a xmlns:s="urn:2">s:Client</a>'],
    [false, '<a xmlns:w="urn:1" Ignorable="v w"/>', '<a Ignorable="v w"/>'],
    [false, '<k:a xmlns:k="k" xmlns="urn:1" PrefixList="#default"/>', '<k:a xmlns:k="k" PrefixList="#default"/>'],
    [false, `<xs:element ${XS} xmlns="urn:1" type="T"/>`, `<xs:element ${XS} xmlns="urn:2" type="T"/>`],
    [true, `<xs:element ${XS} xmlns="urn:1" type="xs:int"/>`, `<xs:element ${XS} xmlns="urn:2" type="xs:int"/>`],
    [true, '<a xmlns:t="urn:1" href="mailto:t">12:30</a>', '<a xmlns:t="urn:2" href="mailto:t">12:30</a>'],
    [true, '<a><b><x/><y/></b><c/><!--c--></a>', '<a><!--c--><c/><b><y/><x/></b></a>', ORDER],
    [true, '<a>\n <b/>\n\n <c/>\n</a>', '<a>\n <c/>\n\n <b/>\n</a>', ORDER],
    [true, '<a><b/><c/></a>', '<a>\n <c/>\n <b/>\n</a>', { ...ORDER, ...SPACE }],
    [false, '<a><b/><c/></a>', '<a>\n <c/>\n <b/>\n</a>', ORDER],
    [false, '<a><b/><b/><c/></a>', '<a><b/><c/><c/></a>', ORDER],
    [false, '<a><b><x/></b><c/></a>', '<a><b/><c><x/></c></a>', ORDER],
    [false, '<a xmlns:t="urn:1"><b k="t:T"/><c/></a>', '<a xmlns:t="urn:2"><c/><b k="t:T"/></a>', ORDER],
    [false, '<p>t<b/><i/></p>', '<p>t<i/><b/></p>', ORDER],
    [false, '<p><b/> <i/></p>', '<p><i/> <b/></p>', ORDER],
    [false, '<p>t<u><b/><i/></u></p>', '<p>t<u><i/><b/></u></p>', ORDER],
    [false, '<a xmlns="urn:1"/>', '<a xmlns="urn:2"/>'],
    [false, '<a xmlns:k="urn:k" k:x="1"/>', '<a x="1"/>'],
    [false, '<a x="1"/>', '<a x="1" y=""/>'],
    [false, '<a><b/><c/></a>', '<a><c/><b/></a>'],
    [false, '<a>x</a>', '<a><!--x--></a>'],
    [false, '<a><?p x?></a>', '<a><?q x?></a>'],
    [false, '<!DOCTYPE a SYSTEM "d"><a>&e;</a>', '<!DOCTYPE a SYSTEM "d"><a>&f;</a>'],
    [false, '<a/>', '<a/><!--c-->'],
    [true, '<a>xy</a>', '<!--c--><a>x<!--c-->y</a>', { ignoreComments: true }],
    [false, '<a><b/></a>', '<a>\n<b/></a>'],
    [true, '<a><b><c/></b></a>', '<a>\n <b> <c/> </b>\n</a>', SPACE],
    [true, '<a>\n<b/></a>', '<a><![CDATA[\n]]><b/></a>', SPACE],
    [false, '<a>x</a>', '<a> x</a>', SPACE],
    [false, '<a/>', '<a> </a>', SPACE],
    [false, '<p><b/><i/></p>', '<p><b/> <i/></p>', SPACE],
    [false, '<p>t<b><i/></b></p>', '<p>t<b>\n<i/></b></p>', SPACE],
    [false, '<a xml:space="preserve"><b><c/></b></a>', '<a xml:space="preserve"><b>\n<c/></b></a>', SPACE],
    [
      false,
      '<p xmlns="http://www.w3.org/1999/xhtml"><b/><i/></p>',
      '<p xmlns="http://www.w3.org/1999/xhtml"><b/>\n<i/></p>',
      SPACE,
    ],
  ])('%s for %j and %j, and diff agrees', (expected, first, second, options) => {
    const [a, b] = [read(first), read(second)];
    const verdicts = [a.isEqualNode(b, options), b.isEqualNode(a, options), diff(a, b, options).length === 0];
    expect(verdicts).toEqual([expected, expected, expected]);
  });

  test('takes nodes of any kind, and nothing else is equal to one', () => {
    const [a, b] = [
      read('<!DOCTYPE r SYSTEM "a"><r r="1">t</r>'),
      read('<!DOCTYPE r SYSTEM "b"><r r="1"><![CDATA[t]]></r>'),
    ];
    const same = (path, other = path) => a.selectSingleNode(path).isEqualNode(b.selectSingleNode(other));
    expect([same('//text()'), same('//@r'), same('/r', '//@r'), same('/', '/r')]).toEqual([true, true, false, false]);
    expect([a.getDocType().isEqualNode(b.getDocType()), a.isEqualNode(null), a.isEqualNode({})]).toEqual([
      false,
      false,
      false,
    ]);
  });

  test('a copy equals its original, whatever prefixes its values use', () => {
    const document = read(`<r ${XS} xmlns="urn:d" xmlns:t="urn:t"><xs:e a="t:T" ref="U">t:V</xs:e><p>t:W<b/></p></r>`);
    for (const node of document.selectNodes('//node() | //@*')) {
      expect([node.clone().isEqualNode(node), diff(node, node.clone(), ORDER)]).toEqual([true, []]);
    }
  });

  test('refuses a misspelt option', () => {
    expect(codeOf(() => root('<a/>').isEqualNode(root('<a/>'), { ignoreWhiteSpace: true }))).toBe('ILLEGAL_ARGUMENT');
  });

  test('ignoreWhitespace forgives all that pretty and compact output do', () => {
    const format = fc.constantFrom(OutputFormat.createPrettyPrint(), OutputFormat.createCompactFormat());
    fc.assert(
      fc.property(xmlSource, format, (source, as) => read(source).isEqualNode(read(read(source).asXML(as)), SPACE)),
    );
  });
});

test.each(['stylesheet-prefix', 'result-prefix'])('the %s of a namespace alias counts by its URI', (name) => {
  const alias = (uri) => read(`<namespace-alias xmlns:p="${uri}" ${name}="p"/>`);
  expect([alias('urn:1').isEqualNode(alias('urn:1')), alias('urn:1').isEqualNode(alias('urn:2'))]).toEqual([
    true,
    false,
  ]);
});
