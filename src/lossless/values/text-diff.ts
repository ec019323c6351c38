// What differs between two values: first by words, as a person would see it, and then by the letters at the ends of
// each change. From "the old hat" to "the odd hat, too" there are two changes: "l" to "d", and "" to ", too".
import { heaviestIncreasing } from '../../subsequences.js';

/** The old text from `start` to `end` has become the new text from `newStart` to `newEnd`. */
export interface Change {
  start: number;
  end: number;
  newStart: number;
  newEnd: number;
}

/** Some scripts have no spaces, so beyond ASCII each character is a word. */
const WORD = /[A-Za-z\d]+|[ \t\n\r]+|[^]/gu;

/** Myers's search takes the square of its number of edits, so it stops at these, and goes on from its best place. */
const EXACT_EDITS = 256;
const WINDOW_EDITS = 32;

/** The changes, in order. The time is linear in the length, but for a sort. */
export function changesBetween(before: string, after: string): Change[] {
  if (before === after) return [];
  const [a, b]: string[][] = [before.match(WORD) ?? [], after.match(WORD) ?? []];
  const [offsets, newOffsets] = [offsetsOf(a), offsetsOf(b)];
  const changes = new WordDiff(a, b).changes();
  return (wordForWord(a, b, changes) ?? changes).map(({ start, end, newStart, newEnd }) =>
    narrowed(before, after, {
      start: offsets[start],
      end: offsets[end],
      newStart: newOffsets[newStart],
      newEnd: newOffsets[newEnd],
    }),
  );
}

/**
 * The change less what both sides begin and end with. It splits no surrogate pair and no CR LF. Where either could go,
 * text is inserted late and deleted early: a line break and its indentation grow at the end, and shrink to a space.
 */
export function narrowed(before: string, after: string, change: Change): Change {
  const { start, end, newStart, newEnd } = change;
  const most = Math.min(end - start, newEnd - newStart);
  const headUpTo = (limit: number): number => {
    let head = 0;
    while (head < limit && before.charCodeAt(start + head) === after.charCodeAt(newStart + head)) head++;
    return head > 0 && (splitsPair(before, start + head) || splitsPair(after, newStart + head)) ? head - 1 : head;
  };
  const tailUpTo = (limit: number): number => {
    let tail = 0;
    while (tail < limit && before.charCodeAt(end - tail - 1) === after.charCodeAt(newEnd - tail - 1)) tail++;
    return tail > 0 && (splitsPair(before, end - tail) || splitsPair(after, newEnd - tail)) ? tail - 1 : tail;
  };
  const head = headUpTo(most === end - start ? most : most - tailUpTo(most));
  const tail = tailUpTo(most - head);
  return { start: start + head, end: end - tail, newStart: newStart + head, newEnd: newEnd - tail };
}

function splitsPair(text: string, at: number): boolean {
  return (text.charCodeAt(at) & 0xfc00) === 0xdc00 || (text[at] === '\n' && text[at - 1] === '\r');
}

/**
 * The changes if each word has become the one in its place, unless those that were `found` are fewer. From "x y y z" to
 * "y y z z", the search finds that one word has gone and one has come, and so shifts the line breaks between them.
 */
function wordForWord(a: readonly string[], b: readonly string[], found: readonly Change[]): Change[] | null {
  if (a.length !== b.length || found.every(({ start, newStart }) => start === newStart)) return null;
  const changes: Change[] = [];
  for (let i = 0; i < a.length; i++)
    if (a[i] !== b[i]) changes.push({ start: i, end: i + 1, newStart: i, newEnd: i + 1 });
  const edits = found.reduce((sum, { start, end, newStart, newEnd }) => sum + end - start + newEnd - newStart, 0);
  return changes.length <= edits ? changes : null;
}

function offsetsOf(words: readonly string[]): number[] {
  const offsets = [0];
  words.forEach((word, i) => offsets.push(offsets[i] + word.length));
  return offsets;
}

/** Its changes count words. */
class WordDiff {
  private readonly found: Change[] = [];

  constructor(
    private readonly a: readonly string[],
    private readonly b: readonly string[],
  ) {}

  changes(): Change[] {
    const whole = this.trimmed({ start: 0, end: this.a.length, newStart: 0, newEnd: this.b.length });
    if (this.search(whole, EXACT_EDITS) === null) return this.compacted();
    // As in a patience diff, the words that each side has once divide the work.
    this.found.length = 0;
    let { start, newStart } = whole;
    for (const [end, newEnd] of [...this.uniqueWords(whole), [whole.end, whole.newEnd]]) {
      let rest: Change | null = this.trimmed({ start, end, newStart, newEnd });
      while (rest !== null) rest = this.search(rest, WINDOW_EDITS);
      [start, newStart] = [end + 1, newEnd + 1];
    }
    return this.compacted();
  }

  private trimmed({ start, end, newStart, newEnd }: Change): Change {
    const { a, b } = this;
    for (; start < end && newStart < newEnd && a[start] === b[newStart]; start++) newStart++;
    for (; start < end && newStart < newEnd && a[end - 1] === b[newEnd - 1]; end--) newEnd--;
    return { start, end, newStart, newEnd };
  }

  private uniqueWords({ start, end, newStart, newEnd }: Change): readonly (readonly [number, number])[] {
    const placesIn = (words: readonly string[], from: number, to: number): Map<string, number> => {
      const places = new Map<string, number>();
      for (let i = from; i < to; i++) places.set(words[i], places.has(words[i]) ? -1 : i);
      return places;
    };
    const newPlaces = placesIn(this.b, newStart, newEnd);
    const pairs = Array.from(placesIn(this.a, start, end), ([word, i]) => [i, newPlaces.get(word) ?? -1] as const);
    return heaviestIncreasing(
      pairs.filter(([i, j]) => i >= 0 && j >= 0),
      ([, j]) => j,
      () => 1,
    );
  }

  /** Myers's greedy search, up to `limit` edits. Returns what it has left of `range`, or `null`. */
  private search(range: Change, limit: number): Change | null {
    const { a, b } = this;
    const { start, newStart } = range;
    const [width, height] = [range.end - start, range.newEnd - newStart];
    if (width === 0 || height === 0) {
      if (width + height > 0) this.add({ ...range });
      return null;
    }
    // rows[d][i] is how many old words are passed after d edits, i of which delete; -1 if that leaves the range.
    const rows: number[][] = [];
    let best = { d: 0, i: 0, passed: -1 };
    for (let d = 0; d <= limit && best.passed < width + height; d++) {
      const row: number[] = (rows[d] = []);
      for (let i = 0; i <= d; i++) {
        let x = d === 0 ? 0 : isDeletion(rows[d - 1], i) ? rows[d - 1][i - 1] + 1 : (rows[d - 1][i] ?? -1);
        let y = x + d - 2 * i;
        if (x < 0 || x > width || y > height) x = y = -1;
        else for (; x < width && y < height && a[start + x] === b[newStart + y]; x++) y++;
        row.push(x);
        // Among equals, the one nearest the middle treats old and new words alike.
        const isBest = x + y > best.passed || (x + y === best.passed && d === best.d && 2 * i <= d);
        if (isBest) best = { d, i, passed: x + y };
      }
    }
    const edits: Change[] = [];
    for (let { d, i } = best; d > 0; d--) {
      const deleted = Number(isDeletion(rows[d - 1], i));
      i -= deleted;
      const [x, y] = [start + rows[d - 1][i], newStart + rows[d - 1][i] + d - 1 - 2 * i];
      edits.push({ start: x, end: x + deleted, newStart: y, newEnd: y + 1 - deleted });
    }
    for (const edit of edits.reverse()) this.add(edit);
    const x = rows[best.d][best.i];
    return best.passed === width + height ? null : { ...range, start: start + x, newStart: newStart + best.passed - x };
  }

  private add(change: Change): void {
    const last = this.found.at(-1);
    if (last?.end === change.start) [last.end, last.newEnd] = [change.end, change.newEnd];
    else this.found.push(change);
  }

  /**
   * From "a b" to "x y b", the search may find "a" to "x", the same space, and then an insertion of "y ". A change that
   * ends in the one word before it joins the change before that, so the old space stays with "b".
   */
  private compacted(): Change[] {
    const changes: Change[] = [];
    for (const change of this.found) {
      const last = changes.at(-1);
      const isOneSided = change.start === change.end || change.newStart === change.newEnd;
      if (isOneSided && last?.end === change.start - 1 && this.a[change.end - 1] === this.b[change.newEnd - 1])
        [last.end, last.newEnd] = [change.end - 1, change.newEnd - 1];
      else changes.push(change);
    }
    return changes;
  }
}

/** Whether the best way to `i` deletions in the next row ends in a deletion, and not in an insertion. */
function isDeletion(row: readonly number[], i: number): boolean {
  return i > 0 && row[i - 1] >= 0 && (i === row.length || row[i - 1] >= row[i]);
}
