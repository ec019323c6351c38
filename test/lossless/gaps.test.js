import { DocumentHelper } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { block } from '../support/block.js';
import { read } from '../support/helpers.js';
import { edits } from './support.js';

const { createComment, createElement, parseText } = DocumentHelper;

describe('layout', () =>
  edits([
    {
      name: 'removing the first child',
      before: block`
        <l>
          <a/>

          <b/> <!--on b-->
          <c>
            <d/>
          </c>
        </l>
        `,
      edit: (r) => r.element('a').detach(),
      after: block`
        <l>

          <b/> <!--on b-->
          <c>
            <d/>
          </c>
        </l>
        `,
    },
    {
      name: 'removing a child before its comment',
      before: block`
        <l>
          <a/>

          <b/> <!--on b-->
          <c>
            <d/>
          </c>
        </l>
        `,
      edit: (r) => r.element('b').detach(),
      after: block`
        <l>
          <a/>

          <!--on b-->
          <c>
            <d/>
          </c>
        </l>
        `,
    },
    {
      name: 'removing a comment after a child',
      before: block`
        <l>
          <a/>

          <b/> <!--on b-->
          <c>
            <d/>
          </c>
        </l>
        `,
      edit: (r) => r.selectSingleNode('comment()').detach(),
      after: block`
        <l>
          <a/>

          <b/>
          <c>
            <d/>
          </c>
        </l>
        `,
    },
    {
      name: 'removing the only child',
      before: block`
        <l>
          <a/>

          <b/> <!--on b-->
          <c>
            <d/>
          </c>
        </l>
        `,
      edit: (r) => r.selectSingleNode('c/d').detach(),
      after: block`
        <l>
          <a/>

          <b/> <!--on b-->
          <c>
          </c>
        </l>
        `,
    },
    {
      name: 'inserting after',
      before: block`
        <l>
          <a/>

          <b/> <!--on b-->
          <c>
            <d/>
          </c>
        </l>
        `,
      edit: (r) => r.element('a').after(createElement('x')),
      after: block`
        <l>
          <a/>
          <x/>

          <b/> <!--on b-->
          <c>
            <d/>
          </c>
        </l>
        `,
    },
    {
      name: 'inserting before',
      before: block`
        <l>
          <a/>

          <b/> <!--on b-->
          <c>
            <d/>
          </c>
        </l>
        `,
      edit: (r) => r.element('b').before(createElement('x')),
      after: block`
        <l>
          <a/>

          <x/>
          <b/> <!--on b-->
          <c>
            <d/>
          </c>
        </l>
        `,
    },
    {
      name: 'inserting first',
      before: block`
        <l>
          <a/>

          <b/> <!--on b-->
          <c>
            <d/>
          </c>
        </l>
        `,
      edit: (r) => r.content().add(0, createComment('x')),
      after: block`
        <l>
          <!--x-->
          <a/>

          <b/> <!--on b-->
          <c>
            <d/>
          </c>
        </l>
        `,
    },
    {
      name: 'replacing',
      before: block`
        <l>
          <a/>

          <b/> <!--on b-->
          <c>
            <d/>
          </c>
        </l>
        `,
      edit: (r) => r.element('b').replaceWith(createElement('x')),
      after: block`
        <l>
          <a/>

          <x/> <!--on b-->
          <c>
            <d/>
          </c>
        </l>
        `,
    },
    {
      name: 'moving deeper',
      before: block`
        <l>
          <a/>

          <b/> <!--on b-->
          <c>
            <d/>
          </c>
        </l>
        `,
      edit: (r) => r.element('a').add(r.element('c').detach()),
      after: block`
        <l>
          <a>
            <c>
              <d/>
            </c>
          </a>

          <b/> <!--on b-->
        </l>
        `,
    },
    {
      name: 'moving out',
      before: block`
        <l>
        \t<a>
        \t\t<b x="1"
        \t\t   y="2">t
        \t\tu</b>
        \t</a>
        </l>`,
      edit: (r) => r.add(r.selectSingleNode('a/b').detach()),
      after: block`
        <l>
        \t<a>
        \t</a>
        \t<b x="1"
        \t   y="2">t
        \t\tu</b>
        </l>`,
    },
    {
      name: 'wrapping lines that have a tab for eight spaces',
      before: block`
        <l>
              <a>
        \t<b/>
              </a>
        </l>`,
      edit: (r) => r.element('a').wrap('w'),
      after: block`
        <l>
              <w>
                    <a>
        \t      <b/>
                    </a>
              </w>
        </l>`,
    },
    {
      name: 'sorting',
      before: block`
        <l>
          <b/>
          <a/>
        </l>`,
      edit: (r) => r.content().sort((x, y) => (x.getName() ?? '').localeCompare(y.getName() ?? '')),
      after: block`
        <l>
          <a/>
          <b/>
        </l>`,
    },
    {
      name: 'setContent with elements alone',
      before: block`
        <l>
          <b/>
          <a/>
        </l>`,
      edit: (r) => r.setContent([...r.elements()].reverse()),
      after: block`
        <l>
          <a/>
          <b/>
        </l>`,
    },
    {
      name: 'a pasted fragment',
      before: block`
        <l>\r
        \t<a/>\r
        </l>`,
      edit: (r) => r.add(parseText('<p>\n  <q>1</q>\n</p>').getRootElement().detach()),
      after: block`
        <l>\r
        \t<a/>\r
        \t<p>\r
        \t\t<q>1</q>\r
        \t</p>\r
        </l>`,
    },
    {
      name: 'a new element follows one of the same name',
      before: block`
        <l>
          <u
            a='1'
            b='2' />
        </l>`,
      edit: (r) => r.addElement('u').addAttribute('a', 3).addAttribute('b', 4),
      after: block`
        <l>
          <u
            a='1'
            b='2' />
          <u
            a='3'
            b='4' />
        </l>`,
    },
    {
      name: 'an empty root with a line break',
      before: block`
        <l>
        </l>
        `,
      edit: (r) => r.addElement('a'),
      after: block`
        <l>
          <a/>
        </l>
        `,
    },
    {
      name: 'a book of unexpanded chapters',
      before: block`
        <!DOCTYPE b SYSTEM "d"><b>
          &c;
          <x>
            <y/>
          </x>
        </b>`,
      edit: (r) => [r.selectElement('x/y').replaceWith(createElement('p'), createElement('q')), r.addEntity('d')],
      after: block`
        <!DOCTYPE b SYSTEM "d"><b>
          &c;
          <x>
            <p/>
            <q/>
          </x>
          &d;
        </b>`,
    },
    {
      name: 'one of the same name on one line',
      before: block`
        <l>
          <p><b>un</b><i>do</i></p>
        </l>`,
      edit: (r) => r.add(r.element('p').createCopy()),
      after: block`
        <l>
          <p><b>un</b><i>do</i></p>
          <p><b>un</b><i>do</i></p>
        </l>`,
    },
    {
      name: 'siblings that are all spaced out',
      before: block`
        <l>
          <a/>

          <b/>

          <c/>
        </l>`,
      edit: (r) => r.addElement('d'),
      after: block`
        <l>
          <a/>

          <b/>

          <c/>

          <d/>
        </l>`,
    },
    {
      name: 'a part with other conventions',
      before: block`
        <l>
          <a>\r
          \t<b/>\r
          </a>
        </l>`,
      edit: (r) => r.selectElement('a/b').addElement('c'),
      after: block`
        <l>
          <a>\r
          \t<b>\r
          \t\t<c/>\r
          \t</b>\r
          </a>
        </l>`,
    },
    {
      name: 'a first child of a wrapped tag',
      before: block`
        <l
          a="1"
          b="2">
        </l>`,
      edit: (r) => r.addElement('c').addAttribute('x', 1).addAttribute('y', 2),
      after: block`
        <l
          a="1"
          b="2">
          <c
            x="1"
            y="2"/>
        </l>`,
    },
    {
      name: 'a node after a dropped comment',
      settings: { ignoreComments: true },
      before: block`
        <l>
          <!--c-->
          <a/>
          <b/>
        </l>`,
      edit: (r) => r.element('a').detach(),
      after: block`
        <l>
          <!--c-->
          <b/>
        </l>`,
    },
    {
      name: 'a file on one line',
      before: block`
        <?xml version="1.0"?>
        <l><a/></l>
        `,
      edit: (r) => [r.addElement('b').addElement('c'), r.node(0).addElement('d')],
      after: block`
        <?xml version="1.0"?>
        <l><a><d/></a><b><c/></b></l>
        `,
    },
    {
      name: 'below mixed content',
      before: block`
        <p>t<l>
          <a/>
        </l></p>`,
      edit: (r) => r.element('l').addElement('b'),
      after: block`
        <p>t<l>
          <a/>
        <b/></l></p>`,
    },
    {
      name: 'xml:space',
      before: block`
        <l xml:space="preserve">
          <a/>
        </l>`,
      edit: (r) => r.element('a').detach(),
      after: block`
        <l xml:space="preserve">
         \x20
        </l>`,
    },
    {
      name: "the caller's own whitespace",
      before: block`
        <l>
          <a/>
        </l>`,
      edit: (r) => r.addText('    ').add(createElement('b')).addText('\n'),
      after: block`
        <l>
          <a/>
            <b/>
        </l>`,
    },
    {
      name: 'dropped whitespace and comments',
      settings: { stripWhitespaceText: true, ignoreComments: true },
      before: block`
        <l>
          <a/>

          <b/> <!--on b-->
          <c>
            <d/>
          </c>
        </l>
        `,
      edit: (r) => [r.element('a').detach(), r.addElement('x')],
      after: block`
        <l>

          <b/> <!--on b-->
          <c>
            <d/>
          </c>
          <x/>
        </l>
        `,
    },
  ]));

describe('neighbours', () =>
  edits([
    {
      name: 'uneven siblings',
      before: block`
        <r>
         <a>
          <x/>
         </a>
           <b/>
        </r>`,
      edit: (r) => r.element('a').before(createElement('n')),
      after: block`
        <r>
         <n/>
         <a>
          <x/>
         </a>
           <b/>
        </r>`,
    },
    {
      name: 'sorted uneven siblings',
      before: block`
        <r>
         <b>
         </b>
           <a/>
        </r>`,
      edit: (r) => r.setContent([...r.elements()].reverse()),
      after: block`
        <r>
           <a/>
         <b>
         </b>
        </r>`,
    },
    {
      name: 'a removal within a line',
      before: block`
        <r>
          <a/><b/><c/>
        </r>`,
      edit: (r) => r.element('b').detach(),
      after: block`
        <r>
          <a/><c/>
        </r>`,
    },
    {
      name: 'an insertion within a line',
      before: block`
        <r>
          <a/> <b/>
        </r>`,
      edit: (r) => r.element('a').after(createElement('n')),
      after: block`
        <r>
          <a/> <n/> <b/>
        </r>`,
    },
    {
      name: 'a replacement within a line',
      before: block`
        <r>
          <a/><b/><c/>
        </r>`,
      edit: (r) => r.element('b').replaceWith(createElement('n')),
      after: block`
        <r>
          <a/><n/><c/>
        </r>`,
    },
    {
      name: 'a move out of a line',
      before: block`
        <r>
          <a/><b/><c/>
          <d/>
        </r>`,
      edit: (r) => r.add(r.element('b').detach()),
      after: block`
        <r>
          <a/><c/>
          <d/>
          <b/>
        </r>`,
    },
    {
      name: 'trailing spaces stay on their line',
      before: block`
        <r>
          <a/> \x20
        </r>`,
      edit: (r) => r.addElement('n'),
      after: block`
        <r>
          <a/> \x20
          <n/>
        </r>`,
    },
    {
      name: 'trailing spaces in a tag',
      before: block`
        <r a="1" \x20
           b="2"/>`,
      edit: (r) => r.addAttribute('c', 3),
      after: block`
        <r a="1" \x20
           b="2"
           c="3"/>`,
    },
    {
      name: 'blank lines around an only child',
      before: block`
        <r>

          <a/>

        </r>`,
      edit: (r) => r.addElement('n'),
      after: block`
        <r>

          <a/>

          <n/>

        </r>`,
    },
    {
      name: 'one blank line is no convention',
      before: block`
        <r>
          <a/>

          <b/>
        </r>`,
      edit: (r) => r.addElement('n'),
      after: block`
        <r>
          <a/>

          <b/>
          <n/>
        </r>`,
    },
    {
      name: 'a comment for a new child among blank lines',
      before: block`
        <r>
          <a/>

          <b/>

          <c/>
        </r>`,
      edit: (r) => r.addComment('n').addElement('n'),
      after: block`
        <r>
          <a/>

          <b/>

          <c/>

          <!--n-->
          <n/>
        </r>`,
    },
    {
      name: 'a comment for an old child among blank lines',
      before: block`
        <r>
          <a/>

          <b/>

          <c/>
        </r>`,
      edit: (r) => r.element('b').before(DocumentHelper.createComment('b')),
      after: block`
        <r>
          <a/>

          <!--b-->
          <b/>

          <c/>
        </r>`,
    },
    {
      name: 'an element moved with its comment',
      before: block`
        <r>
          <a/> <!--a-->
          <b/>
        </r>`,
      edit: (r) => [r.node(1), r.node(3)].forEach((node) => r.element('b').add(node.detach())),
      after: block`
        <r>
          <b>
            <a/> <!--a-->
          </b>
        </r>`,
    },
  ]));

describe('the prolog', () =>
  edits([
    {
      name: 'a new comment',
      before: block`
        <?xml version="1.0" encoding="UTF-8"?>
        <r/>
        `,
      edit: (r) => r.before(createComment('c')),
      after: block`
        <?xml version="1.0" encoding="UTF-8"?>
        <!--c-->
        <r/>
        `,
    },
    {
      name: 'a removed first comment',
      before: block`
        <!--c-->
        <r/>
        `,
      edit: (_, document) => document.node(0).detach(),
      after: block`
        <r/>
        `,
    },
    {
      name: 'a new root',
      before: block`
        <?xml version="1.0" encoding="UTF-8"?>
        <!--c-->

        <r/>
        `,
      edit: (_, document) => document.setRootElement(createElement('s')),
      after: block`
        <?xml version="1.0" encoding="UTF-8"?>
        <!--c-->

        <s/>
        `,
    },
    {
      name: 'a new DOCTYPE',
      before: block`
        <?xml version="1.0" encoding="UTF-8"?>
        <r/>`,
      edit: (_, document) => document.addDocType('r', null, 'r.dtd'),
      after: block`
        <?xml version="1.0" encoding="UTF-8"?>
        <!DOCTYPE r SYSTEM "r.dtd">
        <r/>`,
    },
    {
      name: 'a new encoding',
      before: "<?xml version='1.0'?><r a='é'>é<b/></r>",
      edit: (_, document) => document.setXMLEncoding('US-ASCII'),
      after: "<?xml version='1.0' encoding='US-ASCII'?><r a='&#233;'>&#233;<b/></r>",
    },
  ]));

test.for(['', '\ufeff'])('a node before the first line of a file gets a line of its own (%j)', (mark) => {
  const document = read(`${mark}<r>\n  <a/>\n</r>\n`, { preserveFormatting: true });
  document.getRootElement().before(DocumentHelper.createComment('c'));
  expect(document.asXML()).toBe(`${mark}<!--c-->\n<r>\n  <a/>\n</r>\n`);
});

describe('vocabularies', () =>
  edits([
    {
      name: 'SVG',
      before: block`
        <r xmlns="http://www.w3.org/2000/svg" xml:space="preserve">
          <a/>
          <g/>
        </r>`,
      edit: (r) => [r.element('a').detach(), r.element('g').addElement('text').addElement('tspan')],
      after: block`
        <r xmlns="http://www.w3.org/2000/svg" xml:space="preserve">
          <g>
            <text><tspan/></text>
          </g>
        </r>`,
    },
    {
      name: "SVG's text",
      before: block`
        <r xmlns="http://www.w3.org/2000/svg" xml:space="preserve">
          <text>
          <tspan/>
          </text>
        </r>`,
      edit: (r) => r.element('text').element('tspan').detach(),
      after: block`
        <r xmlns="http://www.w3.org/2000/svg" xml:space="preserve">
          <text>
         \x20
          </text>
        </r>`,
    },
    {
      name: 'another vocabulary in SVG',
      before: block`
        <r xmlns="http://www.w3.org/2000/svg" xml:space="preserve">
          <x xmlns="urn:x">
          <y/>
          </x>
        </r>`,
      edit: (r) => r.node(1).node(1).detach(),
      after: block`
        <r xmlns="http://www.w3.org/2000/svg" xml:space="preserve">
          <x xmlns="urn:x">
         \x20
          </x>
        </r>`,
    },
    {
      name: '.resx',
      before: block`
        <root>
          <data xml:space="preserve">
            <value/>
          </data>
          <resheader/>
        </root>`,
      edit: (r) => r.element('data').addElement('comment').addElement('b'),
      after: block`
        <root>
          <data xml:space="preserve">
            <value/>
            <comment><b/></comment>
          </data>
          <resheader/>
        </root>`,
    },
    {
      name: 'a new entry in .resx',
      before: block`
        <root>
          <resheader/>
        </root>`,
      edit: (r) => r.addElement('data').addAttribute('xml:space', 'preserve').addElement('value'),
      after: block`
        <root>
          <resheader/>
          <data xml:space="preserve">
            <value/>
          </data>
        </root>`,
    },
    {
      name: 'the same names elsewhere',
      before: block`
        <root>
          <data xml:space="preserve">
          <value/>
          </data>
        </root>`,
      edit: (r) => r.element('data').element('value').detach(),
      after: block`
        <root>
          <data xml:space="preserve">
         \x20
          </data>
        </root>`,
    },
    {
      name: 'a first translation',
      before: block`
        <r xmlns="urn:oasis:names:tc:xliff:document:1.2">
          <source/>
        </r>`,
      edit: (r) => r.addXML('<target><x/><x/></target>'),
      after: block`
        <r xmlns="urn:oasis:names:tc:xliff:document:1.2">
          <source/>
          <target><x/><x/></target>
        </r>`,
    },
    {
      name: 'a stylesheet',
      before: block`
        <x:r xmlns:x="http://www.w3.org/1999/XSL/Transform" xmlns="http://www.w3.org/1999/xhtml">
          <x:param/>
          <x:param>1</x:param>
        </x:r>`,
      edit: (r) => r.element('param').addElement('div'),
      after: block`
        <x:r xmlns:x="http://www.w3.org/1999/XSL/Transform" xmlns="http://www.w3.org/1999/xhtml">
          <x:param>
            <div/>
          </x:param>
          <x:param>1</x:param>
        </x:r>`,
    },
    {
      name: 'a new paragraph',
      before: block`
        <r xmlns="http://www.w3.org/1999/xhtml">
          <hr/>
        </r>`,
      edit: (r) => {
        const p = r.addElement('div').addElement('p');
        p.addElement('b');
        p.addElement('i');
      },
      after: block`
        <r xmlns="http://www.w3.org/1999/xhtml">
          <hr/>
          <div>
            <p><b></b><i></i></p>
          </div>
        </r>`,
    },
    {
      name: 'the gaps of a pasted paragraph',
      before: block`
        <r xmlns="http://www.w3.org/1999/xhtml">
          <p><b/></p>
        </r>`,
      edit: (r) => r.addXML('<p>\n<b>1</b><i>2</i>\n<b>3</b>\n</p>'),
      after: block`
        <r xmlns="http://www.w3.org/1999/xhtml">
          <p><b/></p>
          <p>
            <b>1</b><i>2</i>
            <b>3</b>
          </p>
        </r>`,
    },
    {
      name: 'an empty block with lines',
      before: block`
        <r xmlns="http://www.w3.org/1999/xhtml">
          <div>
          </div>
        </r>`,
      edit: (r) => r.element('div').addElement('br'),
      after: block`
        <r xmlns="http://www.w3.org/1999/xhtml">
          <div>
            <br/>
          </div>
        </r>`,
    },
    {
      name: 'pre',
      before: block`
        <r xmlns="http://www.w3.org/1999/xhtml">
          <pre>
          <b/>
          </pre>
        </r>`,
      edit: (r) => r.element('pre').addElement('i'),
      after: block`
        <r xmlns="http://www.w3.org/1999/xhtml">
          <pre>
          <b/>
          <i></i></pre>
        </r>`,
    },
  ]));

describe('outside the edit, no byte changes', () => {
  const gap = fc.constantFrom('', '', ' ', '\n', '\n  ', '\n  ', '\n\t', '\n     ', '  \n  ', '\n\n  ', '\r\n ');
  const { element } = fc.letrec((tie) => ({
    element: fc
      .tuple(
        fc.constantFrom('', " k='1'", ' k="1"\n   j="2" '),
        fc.array(
          fc.tuple(
            gap,
            fc.oneof({ maxDepth: 3 }, fc.constantFrom('<e/>', '<e/>', '<t>x</t>', '<!--c-->'), tie('element')),
          ),
          { minLength: 1, maxLength: 4 },
        ),
        fc.oneof({ arbitrary: gap, weight: 9 }, fc.constant('text')),
      )
      .map(([attributes, children, end]) => `<a${attributes}>${children.flat().join('')}${end}</a>`),
  }));

  /** Gives `check` the source, the place of one node in it, and the output after `change`. */
  function forAnyNode(change, check) {
    fc.assert(
      fc.property(element, fc.nat(), (source, n) => {
        const document = read(source, { preserveFormatting: true, trackLocations: true });
        const nodes = document.selectNodes('/*//* | //comment()');
        const node = nodes[n % nodes.length];
        const { start, end } = node.getLocation();
        change(node);
        check(document.asXML(), source.slice(0, start), source.slice(start, end), source.slice(end));
      }),
    );
  }

  test.each([
    ['before', (node) => node.before(createElement('new'))],
    ['after', (node) => node.after(createElement('new'))],
    ['last', (node) => node.getParent().addElement('new')],
    ['first', (node) => node.getParent().content().add(0, createElement('new'))],
  ])('an insertion %s only inserts', (_, change) =>
    forAnyNode(change, (output, ...parts) => {
      const source = parts.join('');
      const [head, tail] = output.split(/<new ?\/>/);
      const cuts = Array.from({ length: source.length }, (_, cut) => [source.slice(0, cut), source.slice(cut)]);
      const isAround = ([a, b]) => head.startsWith(a) && tail.endsWith(b);
      expect(cuts.some(isAround), output).toBe(true);
      expect(output.replace(/\s|<new ?\/>/g, '')).toBe(source.replace(/\s/g, ''));
    }),
  );

  test('a replacement changes only the node', () =>
    forAnyNode(
      (node) => node.replaceWith(createElement('new')),
      (output, before, _, after) => expect(output).toBe(`${before}<new/>${after}`),
    ));

  test('a removal takes only whitespace along, and begins no line', () =>
    forAnyNode(
      (node) => node.detach(),
      (output, before, _, after) => {
        const [head, tail] = [before.trimEnd(), after.trimStart()];
        expect([output.slice(0, head.length), output.slice(-tail.length)]).toEqual([head, tail]);
        const [left, was] = [output, before + after].map((text) => text.slice(head.length, -tail.length));
        expect(left.trim()).toBe('');
        expect(left.split('\n').length).toBeLessThanOrEqual(was.split('\n').length);
      },
    ));
});
