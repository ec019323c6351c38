import { canonicalize } from 'dom4ts';
import { describe, expect, test } from 'vitest';
import { block } from '../support/block.js';
import { read } from '../support/helpers.js';
import { edits, preserving } from './support.js';

const TEI = 'xmlns="http://www.tei-c.org/ns/1.0"';
const ODF = 'xmlns="urn:oasis:names:tc:opendocument:xmlns:text:1.0"';
const MIXED = '<!DOCTYPE r [<!ELEMENT p (#PCDATA|b)*>]>';

describe('whitespace that would be text', () =>
  edits([
    {
      name: 'is not added in a new paragraph of OpenDocument',
      before: block`
        <r>
          <a/>
        </r>`,
      edit: (r) => r.addXML(`<p ${ODF}><span>v</span><span>8</span></p>`),
      after: block`
        <r>
          <a/>
          <p ${ODF}><span>v</span><span>8</span></p>
        </r>`,
    },
    {
      name: 'is not added in what the DTD declares as mixed',
      before: block`
        ${MIXED}<r>
          <p/>
        </r>`,
      edit: (r) => r.element('p').addXML('<b>v</b><b>8</b>'),
      after: block`
        ${MIXED}<r>
          <p><b>v</b><b>8</b></p>
        </r>`,
    },
    {
      name: 'is not added around a lone comment or instruction',
      before: block`
        <r>
          <a/>
        </r>`,
      edit: (r) => [r.element('a').addComment('c'), r.addElement('b').addProcessingInstruction('p', 'd')],
      after: block`
        <r>
          <a><!--c--></a>
          <b><?p d?></b>
        </r>`,
    },
    {
      name: 'is not added between words that touch, though their parent has lines',
      before: block`
        <title ${TEI}>
          <hi>H</hi>
        </title>`,
      edit: (r) => r.element('hi').after(...r.parseFragment('<hi>2</hi>')),
      after: block`
        <title ${TEI}>
          <hi>H</hi><hi>2</hi>
        </title>`,
    },
    {
      name: 'is not dropped with an element between two words',
      before: block`
        <title ${TEI}>
          <hi>a</hi> <anchor/><hi>b</hi>
        </title>`,
      edit: (r) => r.element('anchor').detach(),
      after: block`
        <title ${TEI}>
          <hi>a</hi> <hi>b</hi>
        </title>`,
    },
  ]));

describe('a signed element keeps its canonical form', () => {
  const SIGNED = block`
    <Token ID="x">
        <Who><a/></Who>
        <Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><Reference URI="#x"/></Signature>
    </Token>`;
  const signedPart = (document) => canonicalize(document.selectElement('//Token'), { exclusive: true });

  test.each([
    ['pasted', (to) => to.addXML(SIGNED)],
    ['copied from a plain read', (to) => to.add(read(SIGNED).getRootElement().clone())],
    ['taken from another file', (to) => to.add(preserving(`<r>\n${SIGNED}</r>`).selectElement('//Token').detach())],
    ['wrapped', (to) => to.addXML(SIGNED).element('Token').wrap('w')],
  ])('when it is %s', (_, edit) => {
    const document = preserving('<E>\r\n\t<H>\r\n\t\t<T/>\r\n\t</H>\r\n</E>');
    edit(document.selectElement('//H'));
    expect(signedPart(read(document.asXML()))).toBe(signedPart(read(SIGNED)));
  });

  test('when it moves to another depth', () => {
    const document = preserving(`<E>\n  <H/>\n  ${SIGNED}\n</E>`);
    document.selectElement('//H').add(document.selectElement('//Token').detach());
    expect(signedPart(read(document.asXML()))).toBe(signedPart(read(SIGNED)));
  });
});
