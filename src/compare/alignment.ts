// Lines up two lists of numbers, in time that stays near linear however much they differ.
import { longestIncreasing } from '../subsequences.js';

/** Positions in the two lists that belong together. In a list of matches, both increase. */
export type Match = readonly [number, number];

/** To change, remove or add an item. One change costs less than a removal and an addition; two cost more. */
const STEPS = [
  { inA: 1, inB: 1, price: 3 },
  { inA: 1, inB: 0, price: 2 },
  { inA: 0, inB: 1, price: 2 },
];
/** One search ends at this cost, which bounds its work for each item. */
const MAX_COST = 256;
/** A shorter block of items that only one list has may have been changed in place, and helps to line the rest up. */
const LONG_BLOCK = 16;

/** The equal items of a cheapest edit from `a` to `b` or, where that would take long to find, of a cheap one. */
export function align(a: readonly number[], b: readonly number[]): Match[] {
  const exact = search(a, b, 0, 0);
  if (exact.isComplete) return exact.matches;
  const [inA, inB] = [positionsToSearch(a, b), positionsToSearch(b, a)];
  const [restA, restB] = [inA.map((i) => a[i]), inB.map((j) => b[j])];
  const anchors = inOrder(uniqueMatches(restA, restB));
  return fillGaps(anchors, restA, restB, searchInSteps).map(([i, j]) => [inA[i], inB[j]]);
}

/** Adds to `matches` what `more` finds in each stretch between them. */
export function fillGaps<Item>(
  matches: readonly Match[],
  a: readonly Item[],
  b: readonly Item[],
  more: (a: readonly Item[], b: readonly Item[]) => readonly Match[],
): Match[] {
  const all: Match[] = [];
  let [i, j] = [0, 0];
  for (const match of [...matches, [a.length, b.length] as const]) {
    if (i < match[0] && j < match[1]) {
      for (const [x, y] of more(a.slice(i, match[0]), b.slice(j, match[1]))) all.push([i + x, j + y]);
    }
    all.push(match);
    [i, j] = [match[0] + 1, match[1] + 1];
  }
  return all.slice(0, -1);
}

/** The most of `matches`, whose first positions increase, in which the second ones do too. */
export function inOrder(matches: readonly Match[]): Match[] {
  return longestIncreasing(matches, ([, j]) => j);
}

/** The items that each list has exactly once, in the order of `a`. */
export function uniqueMatches(a: readonly number[], b: readonly number[]): Match[] {
  const [inA, inB] = [a, b].map((list) => {
    const positions = new Map<number, number>();
    list.forEach((item, i) => positions.set(item, positions.has(item) ? -1 : i));
    return positions;
  });
  return a.flatMap((item, i) => (inA.get(item) === i && (inB.get(item) ?? -1) >= 0 ? [[i, inB.get(item)!]] : []));
}

/** Leaves out each long block of items that `other` lacks, which a search could not see across. */
function positionsToSearch(list: readonly number[], other: readonly number[]): number[] {
  const known = new Set(other);
  const positions: number[] = [];
  let blockStart = 0;
  for (let i = 0; i <= list.length; i++) {
    if (i < list.length && !known.has(list[i])) continue;
    for (let at = i - blockStart < LONG_BLOCK ? blockStart : i; at <= i && at < list.length; at++) positions.push(at);
    blockStart = i + 1;
  }
  return positions;
}

/** Goes on from wherever each search gave up. */
function searchInSteps(a: readonly number[], b: readonly number[]): Match[] {
  const steps: Match[][] = [];
  for (let [i, j] = [0, 0]; i < a.length && j < b.length;) {
    const step = search(a, b, i, j);
    steps.push(step.matches);
    ({ i, j } = step);
  }
  return steps.flat();
}

/** The end of an edit: how far it has come in both lists, the last `run` items of which were equal. */
interface Reach {
  readonly i: number;
  readonly j: number;
  readonly run: number;
  readonly from: Reach | null;
}

/** Myers's search with a third kind of step: for each cost, the furthest reach on each diagonal. */
function search(
  a: readonly number[],
  b: readonly number[],
  startA: number,
  startB: number,
): { matches: Match[]; i: number; j: number; isComplete: boolean } {
  const slide = (i: number, j: number, from: Reach | null): Reach => {
    let run = 0;
    while (i + run < a.length && a[i + run] === b[j + run]) run++;
    return { i: i + run, j: j + run, run, from };
  };
  let best = slide(startA, startB, null);
  const isComplete = (): boolean => best.i === a.length && best.j === b.length;
  // By cost, then by diagonal: how many more items of `a` than of `b` have been passed.
  const waves = [new Map([[0, best]])];
  for (let cost = 1; cost <= MAX_COST && !isComplete(); cost++) {
    const wave = (waves[cost] = new Map<number, Reach>());
    for (const { inA, inB, price } of STEPS) {
      waves[cost - price]?.forEach((from, diagonal) => {
        const [i, j] = [from.i + inA, from.j + inB];
        if (i > a.length || j > b.length || i <= (wave.get(diagonal + inA - inB)?.i ?? -1)) return;
        const reach = slide(i, j, from);
        wave.set(diagonal + inA - inB, reach);
        if (reach.i + reach.j > best.i + best.j) best = reach;
      });
    }
  }
  const matches: Match[] = [];
  for (let reach: Reach | null = best; reach !== null; reach = reach.from) {
    for (let back = 1; back <= reach.run; back++) matches.push([reach.i - back, reach.j - back]);
  }
  return { matches: matches.reverse(), i: best.i, j: best.j, isComplete: isComplete() };
}
