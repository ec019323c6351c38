// What has stayed in order, for diff and for lossless edits. Of the keys 3, 1, 2, 5, 4, that is 1, 2, 4.

/** The most of `items` whose keys increase. */
export function longestIncreasing<T>(items: readonly T[], keyOf: (item: T) => number): T[] {
  const keys = items.map(keyOf);
  /** For each length, the item that ends a run of that length lowest. */
  const ends: number[] = [];
  const previous = keys.map((key, index) => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (keys[ends[middle]] < key) low = middle + 1;
      else high = middle;
    }
    ends[low] = index;
    return low === 0 ? -1 : ends[low - 1];
  });
  const run: T[] = [];
  for (let index = ends.at(-1) ?? -1; index >= 0; index = previous[index]) run.push(items[index]);
  return run.reverse();
}

/** Of `items`, those with the greatest total weight whose keys increase. */
export function heaviestIncreasing<T>(
  items: readonly T[],
  keyOf: (item: T) => number,
  weightOf: (item: T) => number,
): readonly T[] {
  const keys = items.map(keyOf);
  if (keys.every((key, i) => i === 0 || keys[i - 1] < key)) return items;
  const ranks = new Map([...keys].sort((a, b) => a - b).map((key, i) => [key, i + 1]));
  // Items count from 1 here, so that 0 is none. `best` is a Fenwick tree by rank, of the items that end the best runs.
  const best = new Int32Array(items.length + 1);
  const previous = new Int32Array(items.length + 1);
  const totals = new Float64Array(items.length + 1);
  let last = 0;
  for (let i = 1; i <= items.length; i++) {
    const rank = ranks.get(keys[i - 1])!;
    for (let at = rank - 1; at > 0; at -= at & -at) if (totals[best[at]] > totals[previous[i]]) previous[i] = best[at];
    totals[i] = totals[previous[i]] + weightOf(items[i - 1]);
    for (let at = rank; at <= items.length; at += at & -at) if (totals[i] > totals[best[at]]) best[at] = i;
    if (totals[i] > totals[last]) last = i;
  }
  const run: T[] = [];
  for (let i = last; i > 0; i = previous[i]) run.push(items[i - 1]);
  return run.reverse();
}
