import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codeOf, read, root } from '../support/helpers.js';

test.each([
  {
    name: 'a match across elements goes into the first',
    before: '<p><t>Dear {{na</t><x/><t>m</t><t b="1">e}}, and {{name}}</t></p>',
    args: [/\{\{name\}\}/g, () => 'A & B'],
    count: 2,
    after: '<p><t>Dear A &amp; B</t><x/><t/><t b="1">, and A &amp; B</t></p>',
  },
  { name: 'a string matches once', before: '<p>a a</p>', args: ['a', 7], count: 1, after: '<p>7 a</p>' },
  {
    name: 'CDATA stays CDATA, and comments and attributes are no text',
    before: '<p k="a"><![CDATA[a]]><!--a--></p>',
    args: [/a/g, '<'],
    count: 1,
    after: '<p k="a"><![CDATA[<]]><!--a--></p>',
  },
  {
    name: 'a match that is given back stays where it is',
    before: '<p><t>a</t><t>b</t></p>',
    args: ['ab', (match) => match],
    count: 1,
    after: '<p><t>a</t><t>b</t></p>',
  },
  { name: 'no text at all', before: '<p/>', args: [/^/, 'a'], count: 1, after: '<p>a</p>' },
  { name: 'no match', before: '<p>a</p>', args: [/b/g, 'c'], count: 0, after: '<p>a</p>' },
])('$name', ({ before, args, count, after }) => {
  const document = read(before);
  expect(document.replaceText(...args)).toBe(count);
  expect(document.getRootElement().asXML()).toBe(after);
});

test('an entity reference stays, unless its text is matched', () => {
  const p = root('<p>a</p>').addEntity('unknown').addEntity('one', 'xy').addEntity('other', 'z');
  p.replaceText('ax', 'b');
  expect(Array.from(p.content(), (node) => node.getName() ?? node.getText())).toEqual(['b', 'unknown', 'y', 'other']);
});

test('Word is told to keep a space that now ends the text of a run', () => {
  const p = root(
    '<w:p xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"><w:t>{a</w:t><w:t>} b</w:t></w:p>',
  );
  p.replaceText('{a}', 'x');
  expect(p.getInnerXML()).toBe('<w:t>x</w:t><w:t xml:space="preserve"> b</w:t>');
});

test.each([
  ['a character that XML lacks', [/./g, (match) => (match === 'b' ? '\0' : 'x')], 'ILLEGAL_CHARACTER'],
  ['half of a character', [/a|\ud83d/g, ''], 'ILLEGAL_CHARACTER'],
  ['a function that returns nothing', [/./g, (match) => ({ a: 'x' })[match]], 'ILLEGAL_ARGUMENT'],
  ['a pattern that is none', [7, 'x'], 'ILLEGAL_ARGUMENT'],
])('%s is refused, and nothing changes', (_, args, code) => {
  const p = root('<p><t>a</t><t>b😀</t></p>');
  expect(codeOf(() => p.replaceText(...args))).toBe(code);
  expect(p.getStringValue()).toBe('ab😀');
});

test('the text becomes what String.replace gives, and the elements stay', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', ' '), maxLength: 4 });
  const pattern = fc.constantFrom('ab', '', /a+/g, /(a)(b)?/g, /(?<first>a)b/, /\b/g, /$/, /b*/g, /a/gy);
  const unit = fc.constantFrom('x', '$', '$$', '$&', '$`', "$'", '$1', '$02', '$3', '0', '$<first>', '$<', '>');
  fc.assert(
    fc.property(fc.array(text), pattern, fc.string({ unit, maxLength: 3 }), (texts, wanted, replacement) => {
      const p = root(`<p>${texts.map((each) => `<t>${each}</t>`).join('')}</p>`);
      p.replaceText(wanted, replacement);
      expect(p.getStringValue()).toBe(texts.join('').replace(wanted, replacement));
      expect(p.elements()).toHaveLength(texts.length);
    }),
  );
});
