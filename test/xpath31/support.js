import { SAXReader } from 'dom4ts';
import { expect, test } from 'vitest';
import { errorOf } from '../support/helpers.js';

export const DOCUMENT = new SAXReader().read(
  '<!DOCTYPE r [<!ATTLIST a id ID #IMPLIED see IDREFS #IMPLIED>]>' +
    '<r xmlns:k="urn:k"><a id="p" see="q p">Pear</a><a id="q" xml:base="sub/">apple</a><k:a>Éclair</k:a></r>',
  'https://example.org/docs/a.xml',
);
const UCA = 'http://www.w3.org/2013/collation/UCA';
const variables = {
  english: `${UCA}?lang=en`,
  loose: `${UCA}?strength=primary`,
  html: 'http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive',
};

/** The items of `xpath` on `DOCUMENT`, joined by `|`. */
export function ask(xpath, more) {
  return DOCUMENT.valueOf(`string-join((${xpath}), '|')`, { variables: { ...variables, ...more } });
}

/** A case is an expression, `→`, and its items joined by `|`, or its error's code, up to the end of that line. */
export function examples(text) {
  const cases = Array.from(text.matchAll(/([^→]+)→(.*)/g), ([, xpath, expected]) => [xpath.trim(), expected.trim()]);
  test.each(cases)('%s is %s', (xpath, expected) => {
    if (/^[A-Z]{4}\d{4}$/.test(expected)) expect(errorOf(() => ask(xpath)).message).toContain(`${expected}:`);
    else expect(ask(xpath)).toBe(expected);
  });
}
