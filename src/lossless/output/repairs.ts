// A lenient read records the text as it has repaired it. This takes edits back to the text as it came:
//
//   as it came   <a>R&D</a><b>1</b>        repaired   <a>R&amp;D</a><b>1</b>
//
// The edit of "1" at 17 becomes one at 13. Unless errors are kept, the repair is an edit too.
import type { TextEdit } from '../../model/location.js';
import type { Repair } from '../record/source-record.js';
import { applyEdits } from './edit-collector.js';

/** What ends a name, so that a bare "&" before it cannot become a reference. */
const BEYOND_NAME = /[\s<>"'&]/;

export function textBeforeRepairs(repaired: string, repairs: readonly Repair[]): string {
  return applyEdits(
    repaired,
    repairs.map(({ start, end, original }) => ({ start, end, text: original })),
  );
}

/** With `keepsErrors`, a repair is made only where an edit touches it, and might give the error another meaning. */
export function editsBeforeRepairs(
  repaired: string,
  repairs: readonly Repair[],
  edits: TextEdit[],
  keepsErrors: boolean,
): TextEdit[] {
  if (repairs.length === 0) return edits;
  const spans = [...repairs, ...edits].sort((a, b) => a.start - b.start || a.end - b.end);
  const result: TextEdit[] = [];
  /** How much longer the text was, up to here. */
  let drift = 0;
  for (let i = 0; i < spans.length;) {
    const { start } = spans[i];
    const driftBefore = drift;
    const inner: TextEdit[] = [];
    let [end, followsAmpersand] = [start, false];
    const touches = (next: number): boolean =>
      next <= end || (keepsErrors && followsAmpersand && !BEYOND_NAME.test(repaired.slice(end, next)));
    for (; i < spans.length && touches(spans[i].start); i++) {
      const span = spans[i];
      end = Math.max(end, span.end);
      if ('original' in span) drift += span.original.length - (span.end - span.start);
      else inner.push({ start: span.start - start, end: span.end - start, text: span.text });
      followsAmpersand ||= 'original' in span && span.original === '&';
    }
    if (inner.length > 0 || !keepsErrors)
      result.push({
        start: start + driftBefore,
        end: end + drift,
        text: applyEdits(repaired.slice(start, end), inner),
      });
  }
  return result;
}
