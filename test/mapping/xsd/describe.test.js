import { fromXSD } from 'dom4ts/mapping';
import { expect, test } from 'vitest';
import { read, typeErrors } from '../support.js';
import { CASES } from './cases.js';
import { MANY, int, root, schema, validatorOf } from '../../xsd/support.js';

const PARSED = CASES.flatMap(({ name, body, xml, attributes }) =>
  [true, false].map((ordered) => {
    const mapping = fromXSD(schema(body, attributes), { ordered });
    return { name: `${name} ${ordered ? 'in order' : 'by name'}`, mapping, value: mapping.parse(read(xml)) };
  }),
);
const moduleOf = (mapping, value) =>
  `${mapping.toTypeScript()}export const value: DocumentData = ${JSON.stringify(value)};`;

const SHOP = fromXSD(
  schema(`
    <simpleType name="size-code"><restriction base="xs:token"><enumeration value="S"/>
    <enumeration value="it's"/></restriction></simpleType>
    <element name="shop">
      <annotation><documentation>What is for sale. */</documentation></annotation>
      <complexType>
        <sequence>
          <element name="item" maxOccurs="2">
            <complexType>
              <sequence>
                <element name="size" type="size-code" nillable="true" minOccurs="0">
                  <annotation><documentation>As on
                    the label.</documentation></annotation>
                </element>
              </sequence>
              <attribute name="stock" type="xs:int" default="0"/>
            </complexType>
          </element>
        </sequence>
      </complexType>
    </element>`),
);
const item = { '@stock': 1 };
const MISFITS = [
  {},
  { item },
  { item: [{}] },
  { item: [{ ...item, size: 'M' }] },
  { item: [{ '@stock': '1' }] },
  { item: [item], more: 1 },
];

test('types have names, enumerations and comments', () => {
  expect(SHOP.toTypeScript()).toMatchInlineSnapshot(`
    "/** What \`parse\` gives for a document, and what \`build\` takes. */
    export interface DocumentData {
      /** What is for sale. *\\/ */
      shop: Shop;
    }

    export interface Shop {
      item: Item[];
    }

    export type SizeCode = 'S' | 'it\\'s';

    export interface Item {
      '@stock': number;
      /**
       * As on
       * the label.
       */
      size?: SizeCode | null;
    }
    "
  `);
});

test('parsed values type-check, and misfits do not', async () => {
  const sources = Object.fromEntries([
    ...PARSED.map(({ name, mapping, value }) => [`${name.replace(/\W/g, '-')}.ts`, moduleOf(mapping, value)]),
    ...MISFITS.map((shop, i) => [`misfit${i}.ts`, moduleOf(SHOP, { shop })]),
  ]);
  const refused = new Set(
    (await typeErrors(sources)).map((error) => (error.startsWith('misfit') ? error.split(':')[0] : error)),
  );
  expect([...refused]).toEqual(MISFITS.map((_, i) => `misfit${i}.ts`));
});

// Ajv skips a property named __proto__.
test.each(PARSED.filter(({ name }) => !name.includes('objects inherit')))(
  'the JSON Schema accepts $name',
  ({ mapping, value }) => {
    const validate = validatorOf(mapping);
    expect(validate(value) || validate.errors).toBe(true);
  },
);

test('the JSON Schema refuses misfits', () => {
  const validate = validatorOf(SHOP);
  expect(validate({ shop: { item: [item] } })).toBe(true);
  expect([...MISFITS, { item: [] }, { item: [item, item, item] }].filter((shop) => validate({ shop }))).toEqual([]);
});

test('names that clash are told apart', () => {
  const types = ['a-b', 'AB', 'DocumentData', 'Array', '_1'].map((name) => `<complexType name="${name}"/>`).join('');
  const text = fromXSD(
    schema(types + root(`<sequence><element name="r"><complexType/></element>${int('n', MANY)}</sequence>`)),
  ).toTypeScript();
  const names = [...text.matchAll(/^export \w+ (\w+)/gm)].map(([, name]) => name);
  expect(names.sort()).toEqual(['AB', 'AB2', 'Array', 'DocumentData', 'DocumentData2', 'R', 'RR', '_1']);
});
