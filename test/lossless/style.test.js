import { DocumentHelper } from 'dom4ts';
import { describe } from 'vitest';
import { block } from '../support/block.js';
import { edits } from './support.js';

const { createElement } = DocumentHelper;
const withTwo = (element) => element.addAttribute('x', 1).addAttribute('y', 2);

describe('examples for a new element', () =>
  edits([
    {
      name: 'one of the same name on one line, at any depth',
      before: block`
        <r>
          <u>
            <s><g>Sea</g><g>side</g></s>
          </u>
        </r>`,
      edit: (r) => {
        const s = r.addElement('u').addElement('s');
        s.addElement('g');
        s.addElement('g');
      },
      after: block`
        <r>
          <u>
            <s><g>Sea</g><g>side</g></s>
          </u>
          <u>
            <s><g/><g/></s>
          </u>
        </r>`,
    },
    {
      name: 'first one of the same name under the same name',
      before: block`
        <r>
          <a>
            <s>
              <g/>
            </s>
          </a>
          <u>
            <s><g>Sea</g><g>side</g></s>
          </u>
        </r>`,
      edit: (r) => r.addElement('a').addElement('s').addElement('g'),
      after: block`
        <r>
          <a>
            <s>
              <g/>
            </s>
          </a>
          <u>
            <s><g>Sea</g><g>side</g></s>
          </u>
          <a>
            <s>
              <g/>
            </s>
          </a>
        </r>`,
    },
    {
      name: 'the wrapped attributes of one elsewhere',
      before: block`
        <r>
          <p x="1"
             y="2"/>
        </r>`,
      edit: (r) => withTwo(r.addElement('t').addElement('p')),
      after: block`
        <r>
          <p x="1"
             y="2"/>
          <t>
            <p x="1"
               y="2"/>
          </t>
        </r>`,
    },
    {
      name: "not the root's wrapped attributes",
      before: block`
        <r
          v="1"
          w="2">
          <t/>
        </r>`,
      edit: (r) => withTwo(withTwo(r.addElement('r')).addElement('p')),
      after: block`
        <r
          v="1"
          w="2">
          <t/>
          <r x="1" y="2">
            <p x="1" y="2"/>
          </r>
        </r>`,
    },
    {
      name: 'one of the same name with text',
      before: block`
        <r>
          <s>x</s>
        </r>`,
      edit: (r) => r.addXML('<s><g>Sea</g><g>side</g></s>'),
      after: block`
        <r>
          <s>x</s>
          <s><g>Sea</g><g>side</g></s>
        </r>`,
    },
    {
      name: 'markup with lines, whose name is used for text',
      before: block`
        <r>
          <s>x</s>
        </r>`,
      edit: (r) => r.addXML('<s>\n<g/>\n</s>'),
      after: block`
        <r>
          <s>x</s>
          <s>
            <g/>
          </s>
        </r>`,
    },
    {
      name: 'markup with a line of its own',
      before: block`
        <r>
          <z/>
        </r>`,
      edit: (r) => r.addXML('<u>\n<s><g/></s> <!--c-->\n</u>'),
      after: block`
        <r>
          <z/>
          <u>
            <s><g/></s> <!--c-->
          </u>
        </r>`,
    },
    {
      name: 'an element that held text',
      before: block`
        <r>
          <t>x</t>
        </r>`,
      edit: (r) => r.element('t').node(0).replaceWith(createElement('b')),
      after: block`
        <r>
          <t><b/></t>
        </r>`,
    },
  ]));

describe('a new empty element', () =>
  edits([
    {
      name: 'follows a sibling of its name',
      before: '<d><s></s><t /></d>',
      edit: (r) => r.addXML('<s/><t></t><u/>'),
      after: '<d><s></s><t /><s></s><t /><u /></d>',
    },
    {
      name: 'or else one of its name anywhere',
      before: '<d><a><s></s><t /></a><b/></d>',
      edit: (r) => r.addXML('<s/><t/>'),
      after: '<d><a><s></s><t /></a><b/><s></s><t /></d>',
    },
    {
      name: 'also if it was given an empty text',
      before: '<d><t/></d>',
      edit: (r) => [r.addElement('t').setText(''), r.addElement('u').setText('')],
      after: '<d><t/><t/><u></u></d>',
    },
  ]));

describe('CDATA', () =>
  edits([
    {
      name: 'new text',
      before: '<r><![CDATA[a]]></r>',
      edit: (r) => r.setText('<b>]]>\r'),
      after: '<r><![CDATA[<b>]]]]><![CDATA[>]]>&#13;</r>',
    },
    {
      name: 'a section on its own line',
      before: block`
        <r>\r
          <![CDATA[a]]>\r
        </r>`,
      edit: (r) => r.setText('b\nc'),
      after: block`
        <r><![CDATA[b\r
        c]]></r>`,
    },
    {
      name: 'in a copy',
      before: '<r><q><![CDATA[a]]></q></r>',
      edit: (r) => r.setContent([r.node(0).clone()]) || r.node(0).setText('&'),
      after: '<r><q><![CDATA[&]]></q></r>',
    },
    {
      name: 'no text',
      before: '<r><![CDATA[a]]></r>',
      edit: (r) => r.setText(''),
      after: '<r></r>',
    },
    {
      name: 'a section among text',
      before: '<r>a<![CDATA[b]]></r>',
      edit: (r) => r.setText('<'),
      after: '<r>&lt;</r>',
    },
  ]));
