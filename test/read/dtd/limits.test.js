import { SAXReader } from 'dom4ts';
import { expect, test } from 'vitest';
import { codeOf, errorOf, read } from '../../support/helpers.js';
import { withDtd } from './support.js';

const chain = (n, copies, mark = '&') =>
  Array.from(
    { length: n },
    (_, i) => `<!ENTITY ${mark === '%' ? '% ' : ''}e${i + 1} "${`${mark}e${i};`.repeat(copies)}">`,
  ).join('');
const external = '<!DOCTYPE r SYSTEM "d"><r/>';

test.each([
  ['depth', '<a>'.repeat(10_001)],
  ['entityExpansion', withDtd(`<!ENTITY e0 "">${chain(12, 10)}`, '<r>&e12;</r>')],
  ['entityExpansion', withDtd(`<!ENTITY e0 "ha">${chain(12, 10)}`, '<r a="&e12;"/>')],
  [
    'entityExpansion',
    withDtd(`<!ENTITY e0 "${'x'.repeat(9999)}"><!ENTITY m "<a b='&e0;'/>">`, `<r>${'&m;'.repeat(2000)}</r>`),
  ],
  ['entityExpansion', withDtd(`<!ATTLIST a b CDATA "${'x'.repeat(9999)}">`, `<r>${'<a/>'.repeat(2000)}</r>`)],
  ['entityExpansion', external, `<!ENTITY % e0 "ha">${chain(12, 10, '%')}`],
  ['entityDepth', withDtd(`<!ENTITY e0 "">${chain(9999, 1)}`, '<r>&e9999;</r>')],
  ['contentModelDepth', withDtd(`<!ELEMENT r ${'('.repeat(9999)}`, '<r/>')],
])('%s is named (%#)', (limit, xml, dtd) => {
  expect(errorOf(() => read(xml, { entityResolver: () => dtd }))).toMatchObject({
    code: 'LIMIT_EXCEEDED',
    reason: expect.stringContaining(`limits.${limit}`),
  });
});

test('each can be moved, up to its highest value', () => {
  const reader = new SAXReader().setLimits({ depth: 2, entityDepth: 500, contentModelDepth: 500 }).setValidating(true);
  const subset = `
    <!ELEMENT r ${'('.repeat(500)}r?${')'.repeat(500)}>
    <!ATTLIST r a CDATA #IMPLIED>
    <!ENTITY e0 " ">${chain(499, 1)}`;
  expect(reader.read(withDtd(subset, '<r a="&e499;">&e499;<r/></r>')).valueOf('/r/@a')).toBe(' ');
  expect(codeOf(() => reader.read(withDtd(subset, '<r><r><r/></r></r>')))).toBe('LIMIT_EXCEEDED');
  expect(
    codeOf(() =>
      read(withDtd('<!ENTITY e "abc">', '<r>&e;</r>'), { limits: { entityExpansion: 2, entityExpansionRatio: 0 } }),
    ),
  ).toBe('LIMIT_EXCEEDED');
});
