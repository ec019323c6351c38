import { SAXReader } from 'dom4ts';
import { expect, test } from 'vitest';
import { errorOf, read } from '../../support/helpers.js';

const placeOf = ({ line, column }) => `${line}:${column}`;

test.each([
  ['a duplicate', 'a="2"'],
  ['a duplicate under another prefix', 'j:b="2"'],
  ['a duplicate declaration', 'xmlns:k="urn:k"'],
  ['an unbound prefix', 'u:a="1"'],
  ['two colons', 'k:a:b="1"'],
  ['an undeclaration', 'xmlns:u=""'],
  ['a reserved URI', 'xmlns:u="http://www.w3.org/2000/xmlns/"'],
])('%s is placed at the attribute', async (_, attribute) => {
  const xml = `<r xmlns:j="urn:k">\n<e a="&amp;" k:b="1" xmlns:k="urn:k"\n   ${attribute} z="1"/></r>`;
  const error = errorOf(() => read(xml));
  expect(placeOf(error)).toBe('3:4');
  expect(error.excerpt).toMatch(/\n {3}\^$/);
  expect(placeOf(await new SAXReader().readStream([...xml]).catch((thrown) => thrown))).toBe('3:4');
});

test('validity errors are placed at the attribute, if it is written there', () => {
  const places = [];
  const dtd = `<!ELEMENT r ANY><!ATTLIST r id ID #IMPLIED to IDREF #IMPLIED on (yes|no) #IMPLIED via IDREF "far">
    <!ENTITY e "<r odd='1'/>">`;
  read(`<!DOCTYPE r [${dtd}]>\n<r id="a"\n to="b"\n  on="maybe"\n   odd="1">\n    &e;</r>`, {
    validating: true,
    errorHandler: { error: (error) => places.push(placeOf(error)) },
  });
  expect(places).toEqual(['5:3', '6:4', '7:5', '4:2', '3:1']);
});

test("an element's own prefix is placed at its tag", () => {
  expect(placeOf(errorOf(() => read('<r>\n <u:e\n a="1"/></r>')))).toBe('2:2');
});
