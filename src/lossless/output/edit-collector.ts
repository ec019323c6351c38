// The writer's output as edits to the source. The writer says which stretches it keeps, so an edit is what lies
// between two of them. Where nodes have moved, the most text that is still in its order counts as kept.
import type { TextEdit } from '../../model/location.js';
import { heaviestIncreasing } from '../../subsequences.js';
import type { Source } from '../record/source-record.js';
import type { Written } from '../record/written.js';
import { narrowed } from '../values/text-diff.js';
import type { LosslessOutput } from './spliced-output.js';

/** From `offset` characters after the source's offset `base`, to `endOffset` characters after `endBase`. */
interface Kept {
  readonly base: number;
  readonly offset: number;
  readonly endBase: number;
  readonly endOffset: number;
  /** The new text before it. */
  readonly inserted: string;
}

export class EditCollector implements LosslessOutput {
  private readonly kept: Kept[] = [];
  private inserted = '';

  constructor(private readonly source: Source) {}

  put(written: Written): void {
    if (typeof written === 'string') this.inserted += written;
    else if (Array.isArray(written)) for (const part of written) this.put(part);
    else this.keep(written.base, written.offset, written.base, written.offset + written.text.length);
  }

  copy(start: number, end: number): void {
    this.keep(start, 0, end, 0);
  }

  /** `text` is the whole source. */
  edits(text: string): TextEdit[] {
    const indexOf = this.characterOffsets();
    const runs = this.kept.map(({ base, offset, endBase, endOffset, inserted }) => ({
      start: indexOf(base) + offset,
      end: indexOf(endBase) + endOffset,
      inserted,
    }));
    const staying = heaviestIncreasing(
      runs,
      ({ start }) => start,
      ({ start, end }) => end - start,
    );
    let next = 0;
    const edits: TextEdit[] = [];
    let [done, pending] = [0, ''];
    const endEdit = (end: number): void => {
      const change = narrowed(text, pending, { start: done, end, newStart: 0, newEnd: pending.length });
      if (change.start < change.end || change.newStart < change.newEnd)
        edits.push({ start: change.start, end: change.end, text: pending.slice(change.newStart, change.newEnd) });
    };
    for (const run of runs) {
      pending += run.inserted;
      const stays = staying[next] === run;
      if (stays) next++;
      if (stays && run.start >= done) {
        if (run.start > done || pending !== '') endEdit(run.start);
        [done, pending] = [run.end, ''];
      } else {
        pending += text.slice(run.start, run.end);
      }
    }
    pending += this.inserted;
    endEdit(text.length);
    return edits;
  }

  private keep(base: number, offset: number, endBase: number, endOffset: number): void {
    if (base === endBase && offset === endOffset) return;
    this.kept.push({ base, offset, endBase, endOffset, inserted: this.inserted });
    this.inserted = '';
  }

  /** Turns the offsets of the kept stretches into those of characters, where the source counts bytes. */
  private characterOffsets(): (offset: number) => number {
    const { source } = this;
    if (source.utf8 === undefined) return (offset) => offset;
    const indexes = new Map<number, number>();
    let [at, index] = [0, 0];
    for (const offset of Int32Array.from(this.kept.flatMap(({ base, endBase }) => [base, endBase])).sort()) {
      indexes.set(offset, (index += source.slice(at, offset).length));
      at = offset;
    }
    return (offset) => indexes.get(offset)!;
  }
}

/** `text` after `edits`, which are in order. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let [result, done] = ['', 0];
  for (const edit of edits) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}
