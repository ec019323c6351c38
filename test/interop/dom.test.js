import * as xmldom from '@xmldom/xmldom';
import { DOMReader, DOMWriter } from 'dom4ts';
import * as slimdom from 'slimdom';
import { describe, expect, test } from 'vitest';
import { DECLARATION, codeOf, read } from '../support/helpers.js';

const XML =
  '<!--a--><!DOCTYPE r PUBLIC "p" "s"><r xmlns="urn:d" xmlns:k="urn:k" k:a="1">' +
  't<![CDATA[c]]><?p d?><k:e><plain xmlns=""/></k:e></r>';

describe.each([
  ['slimdom', slimdom, new slimdom.Document().implementation],
  ['xmldom', xmldom, new xmldom.DOMImplementation()],
])('%s', (_, dom, implementation) => {
  const parse = (xml) => new dom.DOMParser().parseFromString(xml, 'text/xml');

  test('DOMReader reads a document, and an element with its namespaces in scope', () => {
    const source = parse(DECLARATION + XML);
    expect(new DOMReader().read(source).asXML()).toBe(DECLARATION + XML);
    expect(new DOMReader().read(source.documentElement.lastChild).asXML()).toBe(
      `${DECLARATION}<k:e xmlns:k="urn:k" xmlns="urn:d"><plain xmlns=""/></k:e>`,
    );
  });

  test('DOMReader resolves names set without a namespace, and refuses what XML cannot hold', () => {
    const source = parse('<r xmlns:k="urn:k"/>');
    source.documentElement.setAttribute('k:a', '1');
    expect(new DOMReader().read(source).selectSingleNode('//@*').getNamespaceURI()).toBe('urn:k');
    source.documentElement.appendChild(source.createTextNode('\0'));
    expect(codeOf(() => new DOMReader().read(source))).toBe('ILLEGAL_CHARACTER');
  });

  test('DOMReader takes an xmlns that was set as a plain attribute for what its markup would mean', () => {
    const source = implementation.createDocument(null, '', null);
    const add = (parent, name, xmlns) => {
      const element = parent.appendChild(source.createElement(name));
      if (xmlns !== undefined) element.setAttribute('xmlns', xmlns);
      return element;
    };
    const svg = add(source, 'svg', 'urn:s');
    const path = add(add(svg, 'g'), 'path');
    path.setAttribute('d', '1');
    add(add(svg, 'other', 'urn:o'), 'in');
    add(add(svg, 'none', ''), 'in');
    add(svg.appendChild(source.createElementNS('urn:t', 'true')), 'in');
    add(svg.appendChild(source.createElementNS('urn:k', 'k:e')), 'in');
    expect(new DOMReader().read(source).getRootElement().asXML()).toBe(
      '<svg xmlns="urn:s"><g><path d="1"/></g><other xmlns="urn:o"><in/></other><none xmlns=""><in/></none>' +
        '<true xmlns="urn:t"><in xmlns=""/></true><k:e xmlns:k="urn:k"><in/></k:e></svg>',
    );
    expect(new DOMReader().read(path).getRootElement().asXML()).toBe('<path xmlns="urn:s" d="1"/>');
  });

  test('DOMWriter builds the same document', () => {
    const document = read(XML);
    const written = new DOMWriter(implementation).write(document);
    expect(written.documentElement.getAttributeNS('urn:k', 'a')).toBe('1');
    expect(new DOMReader().read(written).asXML()).toBe(DECLARATION + XML);
    const element = document.selectElement('//plain').addCDATA('a]]>b');
    expect(new DOMWriter().write(element, implementation).documentElement.textContent).toBe('a]]>b');
    expect(codeOf(() => new DOMWriter(implementation).write(element.addEntity('unknown')))).toBe('UNWRITABLE');
  });
});
