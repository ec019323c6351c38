/**
 * A template tag for text of several lines. The text begins on the line after the opening backtick, and loses the
 * indentation that all its lines share, the last included. Escapes such as `\t` are text, and never that indentation.
 */
export function block(strings, ...values) {
  const lines = strings.raw.join('x').split('\n').slice(1);
  const margin = Math.min(...lines.filter((line) => line !== '').map((line) => /^ */.exec(line)[0].length));
  const raw = strings.map((text) => text.replace(new RegExp(`\n {0,${margin}}`, 'g'), '\n'));
  return String.raw({ raw }, ...values).slice(1);
}
