import { toBytes } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { block } from '../support/block.js';
import { xmlSource } from '../support/documents.js';
import { latin1, meaningOf, read, root, runScript, withoutLayout } from '../support/helpers.js';
import { edits, preserving } from './support.js';

const DTD = '<!DOCTYPE r [<!ENTITY v "1"><!ENTITY w "&v;"><!ENTITY m "<m>&v;</m>">]>';
const SPELLED = `<a k='&v;' s = 'x\n      y' >&w;&#33;&m;<b></b ><?p  d?></a>`;
const UNIT = '<u>\n    <s><g>Sea</g><g>side</g></s>\n  </u>';

const inList = (...lines) => `<r>\n${lines.map((line) => `  ${line}\n`).join('')}</r>`;
const first = (source, reading = preserving) => reading(source).selectElement('/*/*');
const twice = (element) => element.after(element.clone());

describe('copies', () =>
  edits([
    {
      name: 'in the same file',
      before: block`
        ${DTD}<r>
          <a k='&v;' s = 'x
              y' >&w;&#33;&m;<b></b ><?p  d?></a>
        </r>`,
      edit: (r) => twice(r.element('a')),
      after: block`
        ${DTD}<r>
          <a k='&v;' s = 'x
              y' >&w;&#33;&m;<b></b ><?p  d?></a>
          <a k='&v;' s = 'x
              y' >&w;&#33;&m;<b></b ><?p  d?></a>
        </r>`,
    },
    {
      name: 'of a copy, and of a detached element',
      before: block`
        ${DTD}<r>
          <a k='&v;' s = 'x
              y' >&w;&#33;&m;<b></b ><?p  d?></a>
        </r>`,
      edit: (r) => r.add(r.element('a').detach().clone().clone()),
      after: block`
        ${DTD}<r>
          <a k='&v;' s = 'x
              y' >&w;&#33;&m;<b></b ><?p  d?></a>
        </r>`,
    },
    {
      name: 'of a part of a copy',
      before: block`
        <r>
          <a><b k='1' /></a>
        </r>`,
      edit: (r) => r.add(r.element('a').clone().element('b').detach()),
      after: block`
        <r>
          <a><b k='1' /></a>
          <b k='1' />
        </r>`,
    },
    {
      name: 'edited afterwards',
      before: block`
        <r>
          <a k='&#49;' j='2'>
            <b/>
            <c />
          </a>
        </r>`,
      edit: (r) => {
        const a = r.element('a').createCopy('z').addAttribute('j', 3);
        a.element('b').detach();
        a.addElement('d');
        r.add(a);
      },
      after: block`
        <r>
          <a k='&#49;' j='2'>
            <b/>
            <c />
          </a>
          <z k='&#49;' j='3'>
            <c />
            <d />
          </z>
        </r>`,
    },
    {
      name: 'edited before',
      before: block`
        <r>
          <a>
            <b/>
          </a>
          <c  k='1'/>
        </r>`,
      edit: (r) => {
        r.selectElement('a/b').replaceWith(r.element('c').detach());
        twice(r.element('a'));
      },
      after: block`
        <r>
          <a>
            <c  k='1'/>
          </a>
          <a>
            <c  k='1'/>
          </a>
        </r>`,
    },
    {
      name: 'one level down',
      before: block`
        <r>
          <a x="1"
             y="2">
            <b/>
          </a>
          <c/>
        </r>`,
      edit: (r) => r.element('c').add(r.element('a').clone()),
      after: block`
        <r>
          <a x="1"
             y="2">
            <b/>
          </a>
          <c>
            <a x="1"
               y="2">
              <b/>
            </a>
          </c>
        </r>`,
    },
    {
      name: 'from a file with the same entities',
      before: block`
        ${DTD}<r>
          <z/>
        </r>`,
      edit: (r) => r.add(first(DTD.replace('[', '[<!--other-->') + inList(SPELLED)).clone()),
      after: block`
        ${DTD}<r>
          <z/>
          <a k='&v;' s = 'x
              y' >&w;&#33;&m;<b></b ><?p  d?></a>
        </r>`,
    },
    {
      name: 'from a file with other entities',
      before: block`
        ${DTD}<r>
          <z/>
        </r>`,
      edit: (r) => r.add(first(DTD.replace('"1"', '"2"') + inList("<a k='&w;' j='&#49;'>&m;</a>")).clone()),
      after: block`
        ${DTD}<r>
          <z/>
          <a k='2' j='&#49;'><m>2</m></a>
        </r>`,
    },
    {
      name: 'from a file with defaults',
      before: block`
        <r>
          <z/>
        </r>`,
      edit: (r) => r.add(first("<!DOCTYPE r [<!ATTLIST a d CDATA '5'>]><r><a k='1'/></r>").clone()),
      after: block`
        <r>
          <z/>
          <a k='1' d='5'/>
        </r>`,
    },
    {
      name: 'from XML 1.1',
      before: block`
        <r>
          <z/>
        </r>`,
      edit: (r) => r.add(first('<?xml version="1.1"?><r><a>\x85</a></r>').clone()),
      after: block`
        <r>
          <z/>
          <a>
        </a>
        </r>`,
    },
    {
      name: 'under another default namespace',
      before: `${DTD}<r><a>&m;</a><b xmlns="urn:b"/></r>`,
      edit: (r) => r.node(1).add(r.node(0).clone()),
      after: `${DTD}<r><a>&m;</a><b xmlns="urn:b"><a xmlns="">&m;</a></b></r>`,
    },
    {
      name: 'from a file with other conventions',
      before: block`
        <r>\r
        \t<z/>\r
        </r>`,
      edit: (r) => r.add(first(inList('<a>', '  <!--1\n2-->\n', '  <b><c/></b>', '</a>')).detach()),
      after: block`
        <r>\r
        \t<z/>\r
        \t<a>\r
        \t\t<!--1\r
        2-->\r
        \r
        \t\t<b><c/></b>\r
        \t</a>\r
        </r>`,
    },
    {
      name: 'into a file on one line',
      before: '<r><z/></r>',
      edit: (r) => r.add(first(inList(UNIT)).clone()),
      after: '<r><z/><u><s><g>Sea</g><g>side</g></s></u></r>',
    },
    {
      name: 'of a root whose declaration is not needed',
      before: '<r xmlns="urn:r"/>',
      edit: (r) => r.add(preserving("<a xmlns='urn:r' k='1'/>").getRootElement().clone()),
      after: '<r xmlns="urn:r"><a k=\'1\'/></r>',
    },
    {
      name: 'of inline content from a plain read',
      before: block`
        <r>
          <z/>
        </r>`,
      edit: (r) => r.add(first(inList(UNIT), read).clone()).add(root(inList(UNIT)).selectElement('u/s').detach()),
      after: block`
        <r>
          <z/>
          <u>
            <s><g>Sea</g><g>side</g></s>
          </u>
          <s><g>Sea</g><g>side</g></s>
        </r>`,
    },
  ]));

describe('content without its element', () =>
  edits([
    {
      name: 'inline children, into a new element',
      before: block`
        <r>
          <s><g/><g/></s>
        </r>`,
      edit: (r) => r.addElement('t').appendContent(r.element('s')),
      after: block`
        <r>
          <s><g/><g/></s>
          <t><g/><g/></t>
        </r>`,
    },
    {
      name: 'inline children, into an empty one',
      before: block`
        <r>
          <s><g/><g/></s>
          <t/>
        </r>`,
      edit: (r) => r.element('t').appendContent(r.element('s')),
      after: block`
        <r>
          <s><g/><g/></s>
          <t><g/><g/></t>
        </r>`,
    },
    {
      name: 'lines, among those of another depth',
      before: block`
        <r>\r
        \t<z/>\r
        </r>`,
      edit: (r) => r.appendContent(first(inList('<l>', '  <a/> <!--a-->', '  <b/>', '</l>'))),
      after: block`
        <r>\r
        \t<z/>\r
        \t<a/> <!--a-->\r
        \t<b/>\r
        </r>`,
    },
    {
      name: 'references',
      before: block`
        ${DTD}<r>
          <s>&v;&#160;</s>
        </r>`,
      edit: (r) => r.addElement('t').appendContent(r.element('s')),
      after: block`
        ${DTD}<r>
          <s>&v;&#160;</s>
          <t>&v;&#160;</t>
        </r>`,
    },
    {
      name: 'references from a file with other entities',
      before: `${DTD}<r/>`,
      edit: (r) => r.appendContent(first(DTD.replace('"1"', '"2"') + inList('<s>&v;<b/>&#160;</s>'))),
      after: `${DTD}<r>2<b/>&#160;</r>`,
    },
  ]));

describe('references in pasted text', () =>
  edits([
    {
      name: 'stay as typed',
      before: `${DTD}<r/>`,
      edit: (r) => r.addXML('<a k=">">1</a><!--<b>&v;--><a>&v;</a><a>&#160;&w;</a>'),
      after: `${DTD}<r><a k="&gt;">1</a><!--<b>&v;--><a>&v;</a><a>&#160;&w;</a></r>`,
    },
    {
      name: 'beside an entity with markup',
      before: `${DTD}<r/>`,
      edit: (r) => r.addXML('&#160;&m;&v;&m;&w;<b>1</b>'),
      after: `${DTD}<r>&#160;<m>1</m>&v;<m>1</m>&w;<b>1</b></r>`,
    },
    {
      name: 'where the rest of the text is changed',
      before: `${DTD}<r/>`,
      edit: (r) => r.addXML('old&#160;&v;').replaceText('old', 'new'),
      after: `${DTD}<r>new&#160;&v;</r>`,
    },
    {
      name: 'in a copy too',
      before: `${DTD}<r/>`,
      edit: (r) => twice(r.addXML('<a>&v;</a>').node(0)),
      after: `${DTD}<r><a>&v;</a><a>&v;</a></r>`,
    },
    {
      name: 'not once the text is changed',
      before: `${DTD}<r/>`,
      edit: (r) => r.addXML('&v;').node(0).setText('2'),
      after: `${DTD}<r>2</r>`,
    },
    {
      name: 'nor without the DOCTYPE',
      before: `${DTD}<r/>`,
      edit: (r) => r.addXML('&v;').getDocument().setDocType(null),
      after: '<r>1</r>',
    },
    {
      name: 'nor in another file',
      before: `${DTD}<r/>`,
      edit: (r) =>
        r.add(
          preserving(`${DTD.replace('"1"', '"2"')}<r/>`)
            .getRootElement()
            .addXML('<a>&v;</a>')
            .node(0)
            .detach(),
        ),
      after: `${DTD}<r><a>2</a></r>`,
    },
  ]));

test('a copy in another encoding gets references for what that lacks', () => {
  const file = (content) => latin1(`<?xml version="1.0" encoding="ISO-8859-1"?><r>${content}</r>`);
  const document = preserving(file(''));
  document.getRootElement().add(first("<r><a k='é' j='€'/></r>").clone());
  expect(Buffer.from(toBytes(document))).toEqual(file("<a k='é' j='&#8364;'/>"));
});

test('a copied or detached element lets its document go, and nested ones share their spelling', () => {
  const [released, megabytes] = runScript(`
    import { SAXReader } from 'dom4ts';
    const reader = new SAXReader({ preserveFormatting: true });
    const take = () => {
      const document = reader.read('<r><a k="1"><b/></a><c/></r>');
      const a = document.selectElement('//a');
      document.selectElement('//c').add(a.element('b').detach());
      return [new WeakRef(document), a.clone(), a.detach()];
    };
    const kept = take();
    const nested = reader.read('<a>'.repeat(2000) + '</a>'.repeat(2000)).selectElements('/*//a');
    nested.forEach((a) => a.detach());
    await new Promise((resolve) => setTimeout(resolve));
    gc();
    const megabytes = process.memoryUsage().heapUsed / 2 ** 20;
    console.log(JSON.stringify([kept[0].deref() === undefined, megabytes, nested.length]));`);
  expect(released).toBe(true);
  expect(megabytes).toBeLessThan(60);
});

test('a copy in the place of its original is spelled the same, and in another file means the same', () => {
  fc.assert(
    fc.property(xmlSource, xmlSource, fc.nat(), (mixed, other, n) => {
      const source = mixed.replaceAll('\r', '');
      const [document, target] = [preserving(source), preserving(other)];
      const elements = document.selectElements('/*//*[not(local-name() = "b" and . = "in")]');
      const element = elements[n % elements.length];
      const copy = element.clone();
      target.getRootElement().add(copy.clone());
      element.replaceWith(copy);
      expect(document.asXML()).toBe(source);
      expect(withoutLayout(meaningOf(read(target.asXML())))).toEqual(withoutLayout(meaningOf(target)));
    }),
  );
});
