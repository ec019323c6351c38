// The gaps of a branch whose whitespace is text.
import { Kind } from '../../xml/kind.js';
import type { SourceRecord } from '../record/source-record.js';
import { isWhitespace } from '../../xml/characters.js';
import type { Content, TextPiece, SourceContent } from '../changes/content.js';
import type { Printer } from '../style/printer.js';

/** The gaps exactly as the tree has them, in their old spelling where there is one. */
export function exactGaps({ gaps }: Content, printer: Printer): string[] {
  return gaps.map((pieces) => exactGap(pieces, printer));
}

export function exactGap(pieces: readonly TextPiece[], printer: Printer): string {
  let text = '';
  let ending = '';
  for (const { value, oldGap, spelling } of pieces) {
    let next = oldGap !== null && printer.canKeep(oldGap.source) ? oldGap.source : printer.text(value, spelling);
    // Pieces that were apart in the source must not join into "]]>" or into one line break.
    if (ending.endsWith('\r') && next.startsWith('\n')) next = `\r${next}`;
    if ((ending + next.slice(0, 2)).includes(']]>')) next = next.replace('>', '&gt;');
    text += next;
    ending = (ending + next.slice(-2)).slice(-2);
  }
  return text;
}

/** New text for an element whose only text was CDATA, as CDATA again; else `null`. */
export function asFormerSection(
  { items, gaps: [pieces] }: Content,
  source: SourceContent,
  record: SourceRecord,
  printer: Printer,
): string | null {
  const wasSection =
    source.items.length > 0 &&
    source.items.every(({ entries, expansion }) => !expansion && record.nodes[entries[0]]._kind === Kind.CDATA) &&
    source.gaps.every(({ value }) => isWhitespace(value));
  if (items.length > 0 || !wasSection || !pieces.some(({ oldGap, value }) => oldGap === null && value !== ''))
    return null;
  return printer.cdata(pieces.map(({ value }) => value).join(''));
}
