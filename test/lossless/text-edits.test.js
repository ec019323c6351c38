import { textEdits, toBytes } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { applyEdit, edits as randomEdits, xmlSource } from '../support/documents.js';
import { codeOf, latin1, meaningOf, read } from '../support/helpers.js';
import { edits, preserving, withEdits } from './support.js';

/** Each edit as what it replaces, and with what. */
function shown(source, edit, settings) {
  const document = preserving(source, settings);
  edit(document.getRootElement());
  return textEdits(document).map(({ start, end, text }) => [source.slice(start, end), text]);
}

test.each([
  { name: 'none', source: '<r k="1"/>', edit: (r) => r.addAttribute('k', 1), expected: [] },
  {
    name: 'one for each change in a tag and in a value, in characters',
    source: '\ufeff<r é="😀" a="old or old" b="1">é old</r>',
    edit: (r) => r.addAttribute('a', 'new or new').addAttribute('b', 2).setText('é new'),
    expected: [
      ['old', 'new'],
      ['old', 'new'],
      ['1', '2'],
      ['old', 'new'],
    ],
  },
  {
    name: 'the two tags of a renamed element',
    source: '<a k="1">text</a>',
    edit: (r) => r.setName('b'),
    expected: [
      ['a', 'b'],
      ['a', 'b'],
    ],
  },
  {
    name: 'the smaller of two that change places',
    source: '<r><long>a good deal of text</long><b/></r>',
    edit: (r) => r.add(r.element('long').detach()),
    expected: [
      ['', '<b/>'],
      ['<b/>', ''],
    ],
  },
  { name: 'whole characters', source: '<r>😀</r>', edit: (r) => r.setText('😁'), expected: [['😀', '😁']] },
])('the edits are small: $name', ({ source, edit, expected }) => expect(shown(source, edit)).toEqual(expected));

test('it needs a document with its source', () => {
  expect(codeOf(() => textEdits(read('<r/>')))).toBe('ILLEGAL_ARGUMENT');
  expect(codeOf(() => textEdits(preserving('<r/>').getRootElement()))).toBe('ILLEGAL_ARGUMENT');
});

test('after any edits, they are in order and give the output', () => {
  fc.assert(
    fc.property(xmlSource, randomEdits, fc.boolean(), (mixed, steps, hasEntities) => {
      const source = hasEntities ? mixed : mixed.replace(/&[tm];/g, 'é');
      const document = preserving(source);
      for (const step of steps) applyEdit(document, step);
      expect(withEdits(source, document)).toBe(document.asXML());
      const offsets = textEdits(document).flatMap(({ start, end }) => [start, end]);
      expect(offsets).toEqual([...offsets].sort((a, b) => a - b));
    }),
  );
});

const SLOPPY = '<r><a>R&D &#4;</a><p:b/><n>1</n></r>';
const KEEPING = { lenient: true, keepErrors: true };

test('the repairs of a lenient read are edits too, unless errors are kept', () => {
  const edit = (r) => r.element('n').setText('2');
  expect(shown(SLOPPY, edit, KEEPING)).toEqual([['1', '2']]);
  expect(shown(SLOPPY, edit, { lenient: true }).map(([old]) => old)).toEqual(['&', '&#4;', '', '1']);
});

describe('keepErrors', () => {
  const settings = KEEPING;
  edits([
    {
      name: 'leaves the errors in other nodes',
      settings,
      before: `\n<?xml version="1.0"?>${SLOPPY}<!-- a -- b -->junk`,
      edit: (r) => r.element('n').setText('<'),
      after: `\n<?xml version="1.0"?>${SLOPPY.replace('>1<', '>&lt;<')}<!-- a -- b -->junk`,
    },
    {
      name: 'and in the rest of a changed value',
      settings,
      before: '<r k="a & old">old &nbsp; \x04.</r>',
      edit: (r) => r.addAttribute('k', 'a & new').replaceText('old', 'new'),
      after: '<r k="a & new">new &nbsp; \x04.</r>',
    },
    {
      name: 'repairs an "&" that would begin a reference',
      settings,
      before: '<r>a&lt b & c</r>',
      edit: (r) => r.setText('a&lt; b & c'),
      after: '<r>a&amp;lt; b & c</r>',
    },
    {
      name: 'takes the errors of a removed node along',
      settings,
      before: SLOPPY,
      edit: (r) => r.element('a').detach(),
      after: '<r><p:b/><n>1</n></r>',
    },
  ]);

  test('bytes that are not UTF-8 stay, and without it become U+FFFD', () => {
    const file = (n, bad) => latin1(`<r><a>\xc3\xa9\xc3\xa9\xc3\xa9${bad}x${n}${n}</a></r>`);
    for (const keepErrors of [true, false]) {
      const document = preserving(file('A', '\xe2\x82'), { lenient: true, keepErrors });
      document.replaceText('AA', 'BB');
      expect(Buffer.from(toBytes(document))).toEqual(file('B', keepErrors ? '\xe2\x82' : '\xef\xbf\xbd'));
    }
  });

  test('a lenient read of the output gives the edited tree', () => {
    const unit = fc.constantFrom(
      'a',
      ' ',
      '&',
      '&amp;',
      'lt',
      ';',
      '#',
      '4',
      '&#4;',
      '\x04',
      '&nbsp;',
      '\r',
      '\n',
      ']',
    );
    const text = fc.string({ unit, maxLength: 8 });
    const put = fc.string({ unit: fc.constantFrom('a', ' ', '&', 'lt', ';', '#', '6', '\n', ']', '>'), maxLength: 3 });
    fc.assert(
      fc.property(text, text, fc.nat(), fc.nat(2), put, fc.boolean(), (a, b, at, count, put, removes) => {
        const document = preserving(`<r k="${a}">text${a}<e/>${b}</r>`, settings);
        for (const node of document.selectNodes('//@k | //text()')) {
          const [value, start] = [node.getText(), at % (node.getText().length + 1)];
          node.setText(value.slice(0, start) + put + value.slice(start + count));
        }
        if (removes) document.selectElement('//e').detach();
        expect(meaningOf(read(document.asXML(), { lenient: true }))).toEqual(meaningOf(document));
      }),
    );
  });
});
