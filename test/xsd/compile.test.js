import { DocumentHelper } from 'dom4ts';
import { fromXSD } from 'dom4ts/mapping';
import { expect, test } from 'vitest';
import { failure, read } from '../mapping/support.js';
import { XS, int, root, schema, schemaText } from './support.js';

test.each([
  ['<element name="r" type="T"/>', 'no type "T"'],
  ['<element name="r" type="k:T"/>', 'not bound'],
  ['<element/>', 'needs the attribute name'],
  [root('<sequnce/>'), '<sequnce> cannot stand'],
  [root(`<sequence>${int('a', 'maxOccurs="many"')}</sequence>`), '"many"'],
  ['<simpleType name="T"><restriction base="T"/></simpleType>', 'defined as itself'],
  ['<element name="a" substitutionGroup="a"/>', 'defined as itself'],
  [`<group name="g"><choice><group ref="g"/></choice></group>${root('<group ref="g"/>')}`, 'defined as itself'],
  ['<attribute name="a" type="xs:anyType"/>', 'needs a simple type'],
])('refuses the schema %s', (body, message) => {
  const error = failure(() => fromXSD(schema(`\n${body}`)));
  expect(error.code).toBe('INVALID_XSD');
  expect(error.message).toContain(message);
  expect(error.message).toContain('(main.xsd, line 2)');
});

test.each([
  ['alternative', '<element name="r"><alternative type="xs:int"/></element>'],
  ['openContent', root('<openContent><any/></openContent>')],
  ['override', '<override schemaLocation="x.xsd"/>'],
  ['notNamespace', root('<anyAttribute notNamespace="u"/>')],
  ['substitutionGroup', '<element name="a"/><element name="b"/><element name="c" substitutionGroup="a b"/>'],
])('refuses the %s of XSD 1.1 by name', (name, body) => {
  expect(failure(() => fromXSD(schema(body)))).toMatchObject({
    code: 'UNSUPPORTED_XSD',
    message: expect.stringContaining(name),
  });
});

test('assertions, and parts that are marked for 1.1, are ignored', () => {
  const body = root('<openContent vc:minVersion="1.1"/><assert test="false()"/>');
  expect(fromXSD(schema(body, 'xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning"')).parse(read('<r/>'))).toEqual({
    r: {},
  });
});

test('with no lines, an error names the declaration', () => {
  const unplaced = DocumentHelper.parseText(schemaText(root('<group ref="g"/>')));
  expect(() => fromXSD(unplaced)).toThrow('in "r"');
});

test('wrong arguments are refused', () => {
  expect(() => fromXSD('<schema/>')).toThrow('a document with a root');
  expect(() => fromXSD(read('<schema/>'))).toThrow(XS);
  expect(() => fromXSD(schema(''), { number: 'string' })).toThrow('one of resolver');
  expect(() => fromXSD(schema(''), { numbers: 'bigint' })).toThrow("'string'");
});
