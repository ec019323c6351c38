import { OutputFormat, diff } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { xmlSource } from '../support/documents.js';
import { codeOf, read, root } from '../support/helpers.js';

const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const SPACE = { ignoreWhitespace: true };

describe('isEqualNode', () => {
  test.each([
    [true, '<k:a xmlns:k="urn:k" x="1" k:y="2"/>', `<a xmlns='urn:k' xmlns:j='urn:k' j:y='2' x='1'></a>`],
    [true, '<a>x<![CDATA[y]]><![CDATA[]]></a>', '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "y">]><a>&#120;&e;</a>'],
    [true, `<a ${XSI} xmlns:k="urn:k" i:type="k:T"/>`, `<a ${XSI} xmlns:j="urn:k" i:type="j:T"/>`],
    [false, `<a ${XSI} xmlns:k="urn:1" i:type="k:T"/>`, `<a ${XSI} xmlns:k="urn:2" i:type="k:T"/>`],
    [true, `<a ${XSI} xmlns="urn:k" i:type="T"/>`, `<k:a ${XSI} xmlns:k="urn:k" i:type="k:T"/>`],
    [false, `<a ${XSI} xmlns="urn:k" i:type="T"/>`, `<k:a ${XSI} xmlns:k="urn:k" i:type="T"/>`],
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
