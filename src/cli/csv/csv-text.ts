import type { Flags } from '../flags.js';
import { UsageError } from '../output/failures.js';

// What makes a spreadsheet take a cell for a formula, with the full-width forms that some locales accept.
const FORMULA = /^[\t\r]|^\s*[=+\-@＝＋－＠]\s*\S/;
const NUMBER = /^\s*[+-](?:\d[\d.,]*|\.\d+)(?:[eE][+-]?\d+)?%?\s*$/;

/** Gives a function that writes one row as a line of RFC 4180. */
export function rowWriter({ delimiter: given = ',', raw }: Flags): (cells: readonly string[]) => string {
  const delimiter = given === 'tab' || given === '\\t' ? '\t' : given;
  if (!/^[^"\r\n]$/u.test(delimiter)) {
    throw new UsageError(`--delimiter takes "tab" or one character other than a quote, not "${given}"`);
  }
  const spell = (value: string): string => {
    const text = !raw && FORMULA.test(value) && !NUMBER.test(value) ? `'${value}` : value;
    return text.includes(delimiter) || /["\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  // Readers skip an empty line, so a row of one empty cell is quoted.
  return (cells) => `${cells.map(spell).join(delimiter) || '""'}\r\n`;
}
