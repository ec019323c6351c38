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
