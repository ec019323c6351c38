import { fromJSONSchema, fromXSD, m, toJSON } from 'dom4ts/mapping';
import { expect, test } from 'vitest';
import { read } from './support.js';
import { schema } from '../xsd/support.js';

test('an entity that was not loaded shows as a reference in every mapping', () => {
  const document = read('<!DOCTYPE r SYSTEM "r.dtd"><r>caf&eacute;<b>&x;</b></r>');
  const properties = { text: { xml: { nodeType: 'text' } }, b: {} };
  expect(toJSON(document)).toEqual({ r: { b: '&x;', '#text': 'caf&eacute;' } });
  expect(toJSON(document, { ordered: true })).toEqual({ r: { '#content': ['caf&eacute;', { b: '&x;' }] } });
  expect(m.string('r').parse(document)).toBe('caf&eacute;&x;');
  expect(fromJSONSchema({ properties }).parse(document)).toEqual({ text: 'caf&eacute;', b: '&x;' });
  expect(fromXSD(schema('<element name="r"/>')).parse(document)).toEqual(toJSON(document, { ordered: true }));
});

test('an entity that has a text shows that', () => {
  expect(toJSON(read('<r>caf</r>').getRootElement().addEntity('eacute', 'é'))).toBe('café');
});
