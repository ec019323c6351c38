// XPath's string functions count code points, where JavaScript counts UTF-16 units.

const SURROGATE = /[\ud800-\udfff]/;

export function stringLength(text: string): number {
  return SURROGATE.test(text) ? Array.from(text).length : text.length;
}

/** `start` counts from 1. Both numbers are rounded, and `NaN` selects nothing. */
export function substring(text: string, start: number, length?: number): string {
  const first = Math.round(start);
  const from = Math.max(first, 1) - 1;
  const to = length === undefined ? Infinity : first + Math.round(length) - 1;
  if (!(from < to)) return '';
  return SURROGATE.test(text) ? Array.from(text).slice(from, to).join('') : text.slice(from, to);
}

export function substringBefore(text: string, separator: string): string {
  return text.slice(0, Math.max(text.indexOf(separator), 0));
}

export function substringAfter(text: string, separator: string): string {
  const at = text.indexOf(separator);
  return at < 0 ? '' : text.slice(at + separator.length);
}

/** Makes a `translate` that keeps its table for as long as the last two arguments stay the same. */
export function createTranslate(): (text: string, from: string, to: string) => string {
  let known = { from: '', to: '', table: new Map<string, string>() };
  return (text, from, to) => {
    if (from !== known.from || to !== known.to) {
      const targets = Array.from(to);
      // Reversed, so that the first mention of a character wins.
      known = {
        from,
        to,
        table: new Map(Array.from(from, (source, i) => [source, targets[i] ?? ''] as const).reverse()),
      };
    }
    let result = '';
    for (const character of text) result += known.table.get(character) ?? character;
    return result;
  };
}
