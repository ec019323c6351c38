import Ajv from 'ajv/dist/2020.js';
import { fromXSD } from 'dom4ts/mapping';
import { compileSchema } from 'dom4ts/schema';
import { expect } from 'vitest';
import { read } from '../mapping/support.js';

export const XS = 'http://www.w3.org/2001/XMLSchema';
export const XSI = `xmlns:xsi="${XS}-instance"`;
export const TARGET = 'targetNamespace="u:t" xmlns="u:t"';
export const QUALIFIED = `${TARGET} elementFormDefault="qualified"`;

/** The text of a schema. Tags in `body` get the prefix `xs`. */
export const schemaText = (body, attributes = '') =>
  `<xs:schema xmlns:xs="${XS}" ${attributes}>${body.replace(/<(\/?)(?=\w)/g, '<$1xs:')}</xs:schema>`;
export const schema = (body, attributes) => read(schemaText(body, attributes), 'main.xsd');

/** A root `r` of a complex type with this content. */
export const root = (content, attributes = '') =>
  `<element name="r"><complexType ${attributes}>${content}</complexType></element>`;
export const int = (name, attributes = '') => `<element name="${name}" type="xs:int" ${attributes}/>`;
export const MANY = 'minOccurs="0" maxOccurs="unbounded"';

const ajv = new Ajv();
export const validatorOf = (mapping) => ajv.compile(mapping.toJSONSchema());

/** Checks that `xml` gives `value`, and that `value` gives XML which libxml2 accepts and which reads the same. */
export async function expectBothWays(xsd, xml, value, options = {}) {
  const mapping = fromXSD(xsd, options);
  expect(mapping.parse(read(xml))).toStrictEqual(value);
  const rebuilt = read(mapping.build(value).asXML());
  expect((await compileSchema(xsd, { resolver: options.resolver })).validate(rebuilt)).toEqual([]);
  expect(mapping.parse(rebuilt)).toStrictEqual(value);
  return mapping;
}
