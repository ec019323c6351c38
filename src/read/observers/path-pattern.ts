import { IllegalArgumentException, quote } from '../../errors.js';
import type { StoredElement } from '../../model/stored.js';
import { isQualifiedName } from '../../xml/name-rules.js';

/** A path such as `/a/b`, `//b` or `/a//k:b/*`, matched against the elements that are open while reading. */
export class PathPattern {
  /** The runs of names between double slashes. The first starts at the root, and is empty for `//b`. */
  private readonly runs: string[][];

  constructor(path: string) {
    const isWellFormed = typeof path === 'string' && /^(\/\/?[^/]+)+$/.test(path);
    this.runs = isWellFormed ? path.split('//').map((run) => run.split('/').filter(Boolean)) : [];
    if (!isWellFormed || !this.runs.flat().every((name) => name === '*' || isQualifiedName(name))) {
      const message = `${quote(path)} is not an element path such as "/a/b" or "//b": it takes names and "*", and no predicates`;
      throw new IllegalArgumentException('ILLEGAL_ARGUMENT', message);
    }
  }

  /** Whether the last of `open`, which begins with the root, is on this path. */
  matches(open: readonly StoredElement[]): boolean {
    const { runs } = this;
    const last = runs[runs.length - 1];
    let start = open.length - last.length;
    if (!fits(last, open, start)) return false;
    if (runs.length === 1) return start === 0;
    for (let i = runs.length - 2; i > 0 && start >= 0; i--) {
      start -= runs[i].length;
      while (start >= 0 && !fits(runs[i], open, start)) start--;
    }
    return start >= runs[0].length && fits(runs[0], open, 0);
  }
}

function fits(names: readonly string[], open: readonly StoredElement[], start: number): boolean {
  return (
    start >= 0 &&
    names.every(
      (name, i) => name === '*' || name === open[start + i]._name._local || name === open[start + i]._name._qualified,
    )
  );
}
