import { indentBefore, hasLineBreak } from '../../model/whitespace/lines.js';
import { isWhitespace } from '../../xml/characters.js';
import { lineBreakFrom } from '../gaps/whitespace.js';
import { Field, type SourceRecord } from '../record/source-record.js';
import { parseTag } from '../record/source-tag.js';

/** Enough elements to learn a style from, and a bound on the work in a long file. */
export const MAX_SCANNED = 20_000;

/** The conventions of a file, for new nodes that have no sibling to learn from. */
export interface FileStyle {
  readonly lineEnd: string;
  /** One level of indentation; `null` if the file does not put elements on lines. */
  readonly indentUnit: string | null;
  readonly quote: '"' | "'";
  /** What stands before "/>". It is found on first use, since a file without one is searched to its end. */
  readonly emptyTail: () => string;
}

export function detectStyle(record: SourceRecord): FileStyle {
  const { text } = record;
  const root = record.rootEntry();
  const rootStart = record.get(root, Field.Start);
  let emptyTail: string | undefined;
  return {
    lineEnd: lineBreakFrom(text, rootStart) ?? lineBreakFrom(text, 0) ?? '\n',
    indentUnit: detectIndentUnit(record, root),
    quote: detectQuote(record),
    emptyTail: () => (emptyTail ??= text.charCodeAt(text.indexOf('/>', rootStart) - 1) === 0x20 ? ' ' : ''),
  };
}

/** The first indentation that goes deeper than the root's. A root with only a line break in it gets two spaces. */
function detectIndentUnit(record: SourceRecord, root: number): string | null {
  const { text } = record;
  const [rootStart, contentStart] = [record.get(root, Field.Start), record.get(root, Field.ContentStart)];
  const base = indentBefore(text, rootStart) ?? '';
  let unit: string | null = null;
  let count = 0;
  for (const { start } of record.sourceElements()) {
    if (count++ === MAX_SCANNED) break;
    const indent = start === rootStart ? null : indentBefore(text, start);
    if (indent !== null && indent.length > base.length) return indent.slice(base.length);
    if (indent !== null) unit = '';
  }
  const isEmptyTag = contentStart === record.get(root, Field.End);
  const opening = isEmptyTag ? '' : text.slice(contentStart, text.indexOf('<', contentStart));
  if (unit !== null || !isWhitespace(opening) || !hasLineBreak(opening)) return unit;
  return indentBefore(opening)!.slice(base.length) || '  ';
}

function detectQuote(record: SourceRecord): '"' | "'" {
  const { text } = record;
  let sign = -1;
  for (const { start, contentStart } of record.sourceElements()) {
    if (sign < start && (sign = text.indexOf('=', start)) < 0) break;
    if (sign < contentStart) return parseTag(text.slice(start, contentStart)).attributes[0].quote;
  }
  return '"';
}
