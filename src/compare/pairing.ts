// Decides which child of one element is which child of the other.
import { align, fillGaps, inOrder, uniqueMatches, type Match } from './alignment.js';
import type { HashedNode, TreeHasher } from './hashed-tree.js';

/** `null` stands for the side that lacks the node. */
export type Pair = readonly [before: HashedNode | null, after: HashedNode | null];

const hashOf = ({ hash }: HashedNode): number => hash;

/** Pairs siblings that are equal, then those that share something that no others have, then those of one name. */
export function pairInOrder(a: readonly HashedNode[], b: readonly HashedNode[], hasher: TreeHasher): Pair[] {
  if (a.length === b.length && a.every((entry, i) => entry.hash === b[i].hash))
    return a.map((entry, i) => [entry, b[i]]);
  const by = (key: 'hash' | 'name') => (left: readonly HashedNode[], right: readonly HashedNode[]) =>
    align(
      left.map((entry) => entry[key]),
      right.map((entry) => entry[key]),
    );
  const equal = by('hash')(a, b);
  const alike = fillGaps(equal, a, b, (left, right) => inOrder(matchByFeatures(left, right, hasher)));
  const pairs: Pair[] = [];
  let [i, j] = [0, 0];
  for (const [inA, inB] of [...fillGaps(alike, a, b, by('name')), [a.length, b.length]]) {
    while (i < inA) pairs.push([a[i++], null]);
    while (j < inB) pairs.push([null, b[j++]]);
    if (i < a.length) pairs.push([a[i++], b[j++]]);
  }
  return pairs;
}

/** The same three steps, wherever the siblings stand. What was removed comes first, and the rest in the order of `b`. */
export function pairInAnyOrder(a: readonly HashedNode[], b: readonly HashedNode[], hasher: TreeHasher): Pair[] {
  const partners = new Map<HashedNode, HashedNode>();
  const unpaired = new Set(a);
  const pairBy = (match: (left: HashedNode[], right: HashedNode[]) => Match[]): void => {
    const [left, right] = [[...unpaired], b.filter((entry) => !partners.has(entry))];
    for (const [i, j] of match(left, right)) {
      if (!partners.has(right[j]) && unpaired.delete(left[i])) partners.set(right[j], left[i]);
    }
  };
  pairBy((left, right) => uniqueMatches(left.map(hashOf), right.map(hashOf)));
  // Where several have one hash, a collision could part those that are equal.
  pairBy((left, right) => {
    const [inLeft, inRight] = [new Set(left.map(hashOf)), new Set(right.map(hashOf))];
    const isShared = ({ hash }: HashedNode): boolean => inLeft.has(hash) && inRight.has(hash);
    return matchByKey(left, right, (entry) => (isShared(entry) ? hasher.exactNumberOf(entry) : entry));
  });
  pairBy((left, right) => matchByFeatures(left, right, hasher));
  pairBy((left, right) => matchByKey(left, right, (entry) => entry.name));
  const removed = Array.from(unpaired, (entry): Pair => [entry, null]);
  return removed.concat(b.map((entry): Pair => [partners.get(entry) ?? null, entry]));
}

/** The first with a key on one side goes with the first on the other, the second with the second, and so on. */
export function matchByKey<Item>(a: readonly Item[], b: readonly Item[], keyOf: (item: Item) => unknown): Match[] {
  const waiting = new Map<unknown, number[]>();
  for (let j = b.length - 1; j >= 0; j--) {
    const key = keyOf(b[j]);
    if (!waiting.get(key)?.push(j)) waiting.set(key, [j]);
  }
  return a.flatMap((item, i) => {
    const j = waiting.get(keyOf(item))?.pop();
    return j === undefined ? [] : [[i, j]];
  });
}

/** Each feature that one entry on each side has, as an ID would be, is a vote for that pair. */
function matchByFeatures(a: readonly HashedNode[], b: readonly HashedNode[], hasher: TreeHasher): Match[] {
  if (a.length * b.length <= 1) return [];
  const [left, right] = [a, b].map((entries) => {
    const features = entries.map((entry) => hasher.featuresOf(entry));
    return { features: features.flat(), owners: features.flatMap((own, i) => own.map(() => i)) };
  });
  const votes = new Map<number, Map<number, number>>();
  for (const [x, y] of uniqueMatches(left.features, right.features)) {
    const [i, j] = [left.owners[x], right.owners[y]];
    const tally = votes.get(i) ?? new Map<number, number>();
    votes.set(i, tally.set(j, (tally.get(j) ?? 0) + 1));
  }
  const favourite = (tally: Map<number, number>): number =>
    [...tally].reduce((best, each) => (each[1] > best[1] ? each : best))[0];
  return [...votes].map(([i, tally]) => [i, favourite(tally)]);
}
