import { Field, type SourceRecord } from '../../model/source-record.js';
import { isWhitespace } from '../../names/characters.js';
import { readSourceTag } from './source-tag.js';
import { LINE_BREAK, hasLineBreak, indentBefore } from './whitespace.js';

/** The habits of a file, for new nodes that have no sibling to learn from. */
export interface FileStyle {
  readonly lineEnd: string;
  /** One level of indentation; `null` if the file does not put elements on lines. */
  readonly indentUnit: string | null;
  readonly quote: '"' | "'";
  /** What stands before "/>". */
  readonly emptyTail: string;
}

export function detectStyle(record: SourceRecord): FileStyle {
  const { text } = record;
  const root = record.rootEntry();
  const rootStart = record.get(root, Field.Start);
  return {
    lineEnd: LINE_BREAK.exec(text.slice(rootStart))?.[0] ?? LINE_BREAK.exec(text)?.[0] ?? '\n',
    indentUnit: detectIndentUnit(record, root),
    quote: detectQuote(record, root),
    emptyTail: text[text.indexOf('/>', rootStart) - 1] === ' ' ? ' ' : '',
  };
}

function* elementsFrom(record: SourceRecord, first: number): Generator<number> {
  for (let entry = first; entry < record.nodes.length; entry++) {
    if (record.isSourceElement(entry)) yield entry;
  }
}

/** The first indentation that goes deeper than the root's. A root with only a line break in it gets two spaces. */
function detectIndentUnit(record: SourceRecord, root: number): string | null {
  const indentOf = (entry: number): string | null => indentBefore(record.text, record.get(entry, Field.Start));
  const base = indentOf(root) ?? '';
  let unit: string | null = null;
  for (const entry of elementsFrom(record, root + 1)) {
    const indent = indentOf(entry);
    if (indent !== null && indent.length > base.length) return indent.slice(base.length);
    if (indent !== null) unit = '';
  }
  const content = record.text.slice(record.get(root, Field.ContentStart), record.get(root, Field.ContentEnd));
  const opening = content.slice(0, (content + '<').indexOf('<'));
  if (unit !== null || !isWhitespace(opening) || !hasLineBreak(opening)) return unit;
  return indentBefore(opening)!.slice(base.length) || '  ';
}

function detectQuote(record: SourceRecord, root: number): '"' | "'" {
  for (const entry of elementsFrom(record, root)) {
    const hasAny =
      record.declarations.has(entry) || record.attributesEnd(entry) > record.get(entry, Field.FirstAttribute);
    const first = hasAny ? readSourceTag(record, entry).attributes[0] : undefined;
    if (first !== undefined) return first.quote;
  }
  return '"';
}
