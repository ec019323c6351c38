import { DocumentHelper, HTMLWriter, OutputFormat, StringWriter, WriteException } from 'dom4ts';
import fc from 'fast-check';
import { parseFragment } from 'parse5';
import { expect, test } from 'vitest';
import { block } from '../support/block.js';
import { codeOf, read } from '../support/helpers.js';

function html(node, format = new OutputFormat(), setUp = () => {}) {
  const out = new StringWriter();
  const writer = new HTMLWriter(out, format);
  setUp(writer);
  writer.write(typeof node === 'string' ? read(node) : node);
  return out.toString();
}

test.each([
  [
    '<!DOCTYPE html><p><BR/><img alt="&quot;"/><span/></p>',
    '<!DOCTYPE html><p><BR><img alt="&quot;"><span></span></p>',
  ],
  ['<style>a &gt; b<![CDATA[ & ]]></style>', '<style>a > b & </style>'],
  ['<svg><style>a &gt; b</style></svg>', '<svg><style>a &gt; b</style></svg>'],
  ['<!DOCTYPE html [<!ENTITY e "v">]><p>&e;</p>', '<!DOCTYPE html><p>v</p>'],
  ['<pre>\nx</pre>', '<pre>\n\nx</pre>'],
])('%j', (xml, expected) => expect(html(xml)).toBe(expected));

test.each([
  '<style>&lt;/STYLE </style>',
  '<script>&lt;!--&lt;script></script>',
  '<script>&lt;/scr<![CDATA[ipt>]]></script>',
  '<script><b/></script>',
  '<noscript><style>&lt;/noscript></style></noscript>',
  '<title><!--</title>--></title>',
  '<p><!-->--></p>',
  '<br>text</br>',
  '<!DOCTYPE html SYSTEM "x><b>bold</b>"><html/>',
])('refuses %s', (xml) => {
  expect(codeOf(() => html(xml))).toBe('UNWRITABLE');
});

test('only block elements are indented', () => {
  const xml = '<div><ul><li><a>x</a><b>y</b></li></ul><pre><p/></pre><hr/></div>';
  expect(HTMLWriter.prettyPrintHTML(xml)).toBe(block`
    <div>
      <ul>
        <li><a>x</a><b>y</b></li>
      </ul>
      <pre><p></p></pre>
      <hr>
    </div>
    `);
  expect(HTMLWriter.prettyPrintXHTML('<div><hr/><script>a &lt; b</script><p/></div>')).toBe(block`
    <div>
      <hr />
      <script>a &lt; b</script>
      <p></p>
    </div>
    `);
});

test('elements that are written piece by piece follow the same rules', () => {
  const inside = (name, ...pieces) => {
    const out = new StringWriter();
    const writer = new HTMLWriter(out);
    const element = DocumentHelper.createElement(name);
    writer.writeOpen(element);
    pieces.forEach((piece) => writer.write(piece));
    writer.writeClose(element);
    return out.toString().trimEnd();
  };
  const [b, li] = ['b', 'li'].map((name) => DocumentHelper.createElement(name));
  expect([inside('script', '1 < 2'), inside('pre', '\n', '\n'), inside('p', b, b), inside('ul', li)]).toEqual([
    '<script>1 < 2</script>',
    '<pre>\n\n\n</pre>',
    '<p><b></b><b></b></p>',
    '<ul>\n  <li></li>\n</ul>',
  ]);
  expect(codeOf(() => inside('script', '</scr', 'ipt>'))).toBe('UNWRITABLE');
});

test('the sets of names can be changed', () => {
  const text = html('<ul><li><p/></li><br/></ul>', new OutputFormat({ trimText: true }), (writer) => {
    writer.setOmitElementCloseSet([...writer.getOmitElementCloseSet(), 'Li']);
    writer.setPreformattedTags(['UL']);
    expect(writer.getPreformattedTags()).toEqual(new Set(['UL']));
  });
  expect(text).toBe('<ul><li><p></p><br></ul>');
});

test('an HTML parser finds the same text and no other element, unless the writer refuses', () => {
  const pieces = fc.constantFrom(
    '<',
    '</',
    'script',
    'style>',
    '<!--',
    '-->',
    '&amp;',
    '"',
    "'",
    '\n',
    '<b>',
    '</textarea>',
    '>',
    'a',
  );
  const text = fc.array(pieces, { minLength: 1, maxLength: 6 }).map((parts) => parts.join(''));
  fc.assert(
    fc.property(
      fc.constantFrom('p', 'pre', 'textarea', 'script', 'style', 'title', 'iframe'),
      text,
      (name, content) => {
        const div = DocumentHelper.createElement('div');
        div.addElement(name).addAttribute('a', content).addText(content);
        let markup;
        try {
          markup = html(div, OutputFormat.createPrettyPrint());
        } catch (error) {
          return void expect([error instanceof WriteException, name]).toEqual([
            true,
            expect.stringMatching(/script|style/),
          ]);
        }
        const parsed = parseFragment(markup).childNodes[0].childNodes.filter((node) => node.tagName);
        expect(
          parsed.map((node) => [node.tagName, node.attrs[0].value, node.childNodes.map((child) => child.value)]),
        ).toEqual([[name, content, [content]]]);
      },
    ),
  );
});
