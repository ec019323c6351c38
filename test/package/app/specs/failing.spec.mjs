/* global test, expect */
// These fail on purpose: toolchains.js reads the report.
import { DocumentHelper } from 'dom4ts';

const itemsOf = (text) => DocumentHelper.parseText(`<r>${`<e>${text}</e>`.repeat(20_000)}</r>`).selectNodes('/r/e');

test('an element of a long list', () => expect(itemsOf(1)[0]).toEqual(itemsOf(2)[0]));
test('an element where none should be', () => expect(itemsOf(5)[0]).toBe(null));
test('elements within data', () => expect({ found: itemsOf(3).slice(-2) }).toEqual({ found: itemsOf(4).slice(-2) }));
