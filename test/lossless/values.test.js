import { QName } from 'dom4ts';
import { describe } from 'vitest';
import { block } from '../support/block.js';
import { edits } from './support.js';

describe('values and attributes', () =>
  edits([
    {
      name: 'the same value keeps its spelling',
      before: '<r a="&#49;">&#50;</r>',
      edit: (r) => r.addAttribute('a', '1').setText('2'),
      after: '<r a="&#49;">&#50;</r>',
    },
    {
      name: 'neighbouring text keeps its references',
      before: block`
        <r>&#65;<b>1</b>&quot;\r
        </r>`,
      edit: (r) => r.element('b').setText('<\n'),
      after: block`
        <r>&#65;<b>&lt;\r
        </b>&quot;\r
        </r>`,
    },
    {
      name: 'a changed attribute keeps its quotes',
      before: '<r a = \'1\'  b="&#50;" />',
      edit: (r) => r.attribute('a').setValue('\'"'),
      after: '<r a = \'&apos;"\'  b="&#50;" />',
    },
    {
      name: 'a renamed attribute keeps its place',
      before: block`
        <r a='1'
          b='2' c='3'/>`,
      edit: (r) => r.attribute('b').setName('x'),
      after: block`
        <r a='1'
          x='2' c='3'/>`,
    },
    {
      name: 'the next attribute moves up to the name',
      before: block`
        <r a="1"
           b="2"/>`,
      edit: (r) => r.addAttribute('a', null),
      after: '<r b="2"/>',
    },
    {
      name: 'the next attribute takes over a line',
      before: block`
        <r a="1"
           b="2" c="3"/>`,
      edit: (r) => r.addAttribute('b', null),
      after: block`
        <r a="1"
           c="3"/>`,
    },
    {
      name: 'a new attribute brings its namespace',
      before: block`
        <r
          a="1"
        />`,
      edit: (r) => r.addAttribute(QName.get('k:b', 'urn:k'), '2'),
      after: block`
        <r
          a="1"
          xmlns:k="urn:k"
          k:b="2"
        />`,
    },
    {
      name: 'a first attribute takes the quotes around it',
      before: "<r a='1'><e/></r>",
      edit: (r) => r.node(0).addAttribute('b', '2'),
      after: "<r a='1'><e b='2'/></r>",
    },
    {
      name: 'declarations stay between attributes',
      before: '<r a="1" xmlns:k="urn:k" b="2"/>',
      edit: (r) => r.addAttribute('b', '3'),
      after: '<r a="1" xmlns:k="urn:k" b="3"/>',
    },
    {
      name: 'an emptied element keeps its tags',
      before: '<r><a>1</a ><b /></r>',
      edit: (r) => r.elements().forEach((e) => e.setText('')),
      after: '<r><a></a ><b /></r>',
    },
    {
      name: 'text does not join into "]]>"',
      before: '<r>]]<a/>></r>',
      edit: (r) => r.element('a').detach(),
      after: '<r>]]&gt;</r>',
    },
    {
      name: 'appended text',
      before: '<r>&#8212; a</r>',
      edit: (r) => r.node(0).appendText('&'),
      after: '<r>&#8212; a&amp;</r>',
    },
    {
      name: 'a plain ">" in a value stays plain',
      before: '<r if="a > 1"/>',
      edit: (r) => r.addAttribute('if', 'a > 2'),
      after: '<r if="a > 2"/>',
    },
    {
      name: 'a renamed element keeps its references',
      before: '<r a="&#65;"/>',
      edit: (r) => r.setName('s'),
      after: '<s a="&#65;"/>',
    },
    {
      name: 'a comment',
      before: '<r><!--a--><?p   d?></r>',
      edit: (r) => r.node(0).setText('b'),
      after: '<r><!--b--><?p   d?></r>',
    },
  ]));
