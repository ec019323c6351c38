// The lexical forms of numbers (XML Schema Part 2, §3.2.3 to §3.2.5 and §3.3.13). Callers strip whitespace first.

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
const FINITE_DOUBLE = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const NOT_FINITE = new Map([
  ['INF', Infinity],
  ['+INF', Infinity],
  ['-INF', -Infinity],
  ['NaN', NaN],
]);

/** Whether `text` is an `xs:integer`, such as `-007`. */
export function isInteger(text: string): boolean {
  return INTEGER.test(text);
}

/** Whether `text` is an `xs:decimal`, such as `1.50` or `.5`. A decimal has no exponent. */
export function isDecimal(text: string): boolean {
  return DECIMAL.test(text);
}

/** The value of an `xs:double` or `xs:float`, such as `1.5E3` or `-INF`; `undefined` for any other text. */
export function parseDouble(text: string): number | undefined {
  return FINITE_DOUBLE.test(text) ? Number(text) : NOT_FINITE.get(text);
}

/** JavaScript's shortest digits for `value`, but never with an exponent: `1e-7` gives `0.0000001`. */
export function withoutExponent(value: number): string {
  const text = String(value);
  if (!text.includes('e')) return text;
  const [mantissa, power] = String(Math.abs(value)).split('e');
  const digits = mantissa.replace('.', '');
  const exponent = Number(power);
  const plain = exponent < 0 ? `0.${'0'.repeat(-exponent - 1)}${digits}` : digits.padEnd(exponent + 1, '0');
  return value < 0 ? `-${plain}` : plain;
}

/** A decimal's digits before and after the point, without sign or needless zeros: `-01.50` gives `['1', '5']`. */
export function digitsOf(decimal: string): [whole: string, fraction: string] {
  const [whole, fraction = ''] = decimal.replace(/^[+-]?0*/, '').split('.');
  let end = fraction.length;
  while (fraction[end - 1] === '0') end--;
  return [whole, fraction.slice(0, end)];
}
