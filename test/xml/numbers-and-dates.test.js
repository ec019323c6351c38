import { expect, test } from 'vitest';
import { epochMilliseconds, parseDate, parseDuration } from '../../src/xml/dates.ts';
import { digitsOf, isDecimal, isInteger, parseDouble, withoutExponent } from '../../src/xml/numbers.ts';

test.each([
  // text, integer, decimal, double
  ['-007', true, true, -7],
  ['1.', false, true, 1],
  ['+.5', false, true, 0.5],
  ['1.5E3', false, false, 1500],
  ['-INF', false, false, -Infinity],
  ['Infinity', false, false, undefined],
  ['0x10', false, false, undefined],
  ['', false, false, undefined],
])('the number %j', (text, ...expected) => {
  expect([isInteger(text), isDecimal(text), parseDouble(text)]).toEqual(expected);
});

test('the digits of a number', () => {
  expect([-1.5e-7, 1.2e21].map(withoutExponent)).toEqual(['-0.00000015', '1200000000000000000000']);
  expect(digitsOf('-01.50')).toEqual(['1', '5']);
});

test.each([
  ['date', '2024-02-29', '2024-02-29T00:00:00.000Z'],
  ['date', '0050-01-01+01:00', '0049-12-31T23:00:00.000Z'],
  ['dateTime', '2024-05-31T09:30:00.1239-05:30', '2024-05-31T15:00:00.123Z'],
  ['dateTime', '2024-12-31T24:00:00.00', '2025-01-01T00:00:00.000Z'],
  ['time', '09:30:00Z', '1972-12-31T09:30:00.000Z'],
  ['gYear', '2024', '2024-01-01T00:00:00.000Z'],
  ['gMonthDay', '--02-29', '1972-02-29T00:00:00.000Z'],
  ['gDay', '---31', '1972-12-31T00:00:00.000Z'],
])('the xs:%s %s is %s', (type, text, instant) => {
  expect(new Date(epochMilliseconds(parseDate(text, type))).toISOString()).toBe(instant);
});

test.each([
  ['date', '1900-02-29'],
  ['date', '2024-04-31'],
  ['date', '02024-01-01'],
  ['date', '2024-01-01+14:01'],
  ['time', '24:00:01'],
  ['time', '24:00:00.01'],
  ['gMonthDay', '--02-30'],
])('no xs:%s is spelled %s', (type, text) => {
  expect(parseDate(text, type)).toBeNull();
});

test('durations', () => {
  expect(parseDuration('-P1Y2M1DT1.5S')).toEqual({ months: -14, seconds: -86_401.5 });
  expect(['P', 'P1DT', 'P1S', 'P1.5D'].map(parseDuration)).toEqual([null, null, null, null]);
});
