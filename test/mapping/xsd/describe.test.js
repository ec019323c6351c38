import { fromXSD } from 'dom4ts/mapping';
import { describe, expect, test } from 'vitest';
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

describe('the option root', () => {
  const xsd = schema(`
    <element name="order" type="Used"/>
    <element name="quote" type="xs:int"/>
    <element name="other" type="Unused"/>
    <complexType name="Used"/>
    <complexType name="Derived"><complexContent><extension base="Used"/></complexContent></complexType>
    <complexType name="Unused"/>`);

  test('keeps what the roots can reach', () => {
    const mapping = fromXSD(xsd, { root: ['order', 'quote'] });
    expect(Object.keys(mapping.toJSONSchema().$defs).sort()).toEqual(['AnyUsed', 'Derived', 'Used']);
    expect(mapping.toTypeScript()).not.toMatch(/other|Unused/);
  });

  test('refuses the other roots, and a name that is none', () => {
    const mapping = fromXSD(xsd, { root: 'order' });
    expect(() => mapping.parse(read('<quote>1</quote>'))).toThrow('no such root: it has order');
    expect(() => mapping.build({ quote: 1 })).toThrow('no such root: it has order');
    expect(() => fromXSD(xsd, { root: 'oder' })).toThrow('(order, quote, other), not "oder"');
  });

  test('has the short key, though another namespace has the name too', () => {
    const both = ['u:1', 'u:2'].map((uri) => schema(int('Document'), `targetNamespace="${uri}"`));
    const document = read('<Document xmlns="u:2">1</Document>');
    expect(fromXSD(both, { root: '{u:2}Document' }).parse(document)).toEqual({ Document: 1 });
  });
});

describe('DocumentInput', () => {
  const INVOICE = fromXSD(
    schema(`
      <complexType name="Code">
        <simpleContent><extension base="xs:token"><attribute name="list"/></extension></simpleContent>
      </complexType>
      <complexType name="Party"><sequence><element name="name" type="xs:string"/></sequence></complexType>
      ${root(`
        <sequence>
          <element name="id" type="Code"/>
          <element name="party" type="Party" ${MANY}/>
          <element name="sum" type="xs:decimal"/>
        </sequence>
        <attribute name="rush" type="xs:boolean" default="false"/>
        <attribute name="v" use="required" fixed="1"/>`)}`),
    { root: 'r' },
  );

  test('repeats only the types that are looser for build', () => {
    const text = INVOICE.toTypeScript();
    expect(text.slice(text.indexOf('/** What `build`'))).toMatchInlineSnapshot(`
      "/** What \`build\` takes. */
      export interface DocumentInput {
        r: RInput;
      }

      export interface RInput {
        '@rush'?: boolean;
        '@v'?: '1';
        id: Code | string;
        party?: Party[];
        sum: number | string | bigint;
      }
      "
    `);
    expect(
      INVOICE.build({ r: { id: 'A', sum: '1.50' } })
        .getRootElement()
        .asXML(),
    ).toBe('<r v="1"><id>A</id><sum>1.50</sum></r>');
  });

  test('is there when asked for', () => {
    expect(SHOP.toTypeScript({ input: true })).toContain('DocumentInput');
    expect(INVOICE.toTypeScript({ input: false })).not.toContain('DocumentInput');
  });

  test('takes whatever parse gives, with any options', async () => {
    const sources = CASES.flatMap(({ name, body, xml, attributes }) =>
      [{}, { declarations: true, defaults: false, numbers: 'string' }].map((options, i) => {
        const mapping = fromXSD(schema(body, attributes), options);
        const source = `${mapping.toTypeScript({ input: true })}
          export const data: DocumentData = ${JSON.stringify(mapping.parse(read(xml)))};
          export const back = (any: DocumentData): DocumentInput => any;`;
        return [`${name.replace(/\W/g, '-')}${i}.ts`, source];
      }),
    );
    expect(await typeErrors(Object.fromEntries(sources))).toEqual([]);
  });
});
