import { Kind } from '../xml/kind.js';
import type { CompareOptions, Node } from '../model/nodes.js';
import { stored, type StoredChild, type StoredElement, type StoredNode } from '../model/stored.js';
import { pathOf } from '../tree/paths.js';
import { align, fillGaps, longestIncreasing, uniqueMatches, type Match } from './alignment.js';
import {
  checkOptions,
  differingAttributes,
  textOf,
  valueOf,
  type LogicalNode,
} from '../tree/equality/logical-nodes.js';
import { TreeHasher, type HashedNode } from './hashed-tree.js';

/** One entry of a {@link diff}. `path` is the unique path of `after` or, for a removed node, of `before`. */
export type Difference =
  | { readonly kind: 'added'; readonly path: string; readonly before: null; readonly after: Node }
  | { readonly kind: 'removed'; readonly path: string; readonly before: Node; readonly after: null }
  | { readonly kind: 'changed'; readonly path: string; readonly before: Node; readonly after: Node };

type Pair = readonly [before: HashedNode | null, after: HashedNode | null];

/**
 * What differs between two nodes, in document order; nothing exactly when they are equal by `isEqualNode`. A subtree that
 * is added or removed is one entry, its indentation included. One that is moved or renamed is removed and added.
 */
export function diff(before: Node, after: Node, options?: CompareOptions): Difference[] {
  const hasher = new TreeHasher(checkOptions(options));
  const pending: Pair[] = [[hasher.hashTree(stored(before)), hasher.hashTree(stored(after))]];
  const differences: Difference[] = [];
  const report = (old: StoredNode | null, present: StoredNode | null): void => {
    const kind = old === null ? 'added' : present === null ? 'removed' : 'changed';
    differences.push({ kind, path: pathOf((present ?? old)!, null, true), before: old, after: present } as Difference);
  };
  const compareValues = (a: LogicalNode | null, b: LogicalNode | null): void => {
    if (a === null || b === null) {
      if (a !== b) report(a?.node ?? null, b?.node ?? null);
    } else if (valueOf(a) !== valueOf(b)) {
      report(nodeAtDifference(a, b), nodeAtDifference(b, a));
    }
  };
  for (let pair = pending.pop(); pair !== undefined; pair = pending.pop()) {
    const [a, b] = pair;
    if (a === null || b === null || a.name !== b.name) {
      report(a?.logical.node ?? null, b?.logical.node ?? null);
      continue;
    }
    compareValues(a.indentation, b.indentation);
    compareValues(a.logical, b.logical);
    if (a.logical.node._kind === Kind.Element) {
      for (const attributes of differingAttributes(a.logical.node, b.logical.node as StoredElement))
        report(...attributes);
    }
    for (const children of pairUp(a.children, b.children, hasher).reverse()) pending.push(children);
  }
  return differences;
}

/** Pairs siblings that are equal, then those that share something that no others have, then those of one name. */
function pairUp(a: readonly HashedNode[], b: readonly HashedNode[], hasher: TreeHasher): Pair[] {
  if (a.length === b.length && a.every((entry, i) => entry.hash === b[i].hash))
    return a.map((entry, i) => [entry, b[i]]);
  const by = (key: 'hash' | 'name') => (left: readonly HashedNode[], right: readonly HashedNode[]) =>
    align(
      left.map((entry) => entry[key]),
      right.map((entry) => entry[key]),
    );
  const equal = by('hash')(a, b);
  const alike = fillGaps(equal, a, b, (left, right) => matchByFeatures(left, right, hasher));
  const pairs: Pair[] = [];
  let [i, j] = [0, 0];
  for (const [inA, inB] of [...fillGaps(alike, a, b, by('name')), [a.length, b.length]]) {
    while (i < inA) pairs.push([a[i++], null]);
    while (j < inB) pairs.push([null, b[j++]]);
    if (i < a.length) pairs.push([a[i++], b[j++]]);
  }
  return pairs;
}

/** Each feature that one entry on each side has, as an ID would be, is a vote for that pair. */
function matchByFeatures(a: readonly HashedNode[], b: readonly HashedNode[], hasher: TreeHasher): Match[] {
  if (a.length === 1 && b.length === 1) return [];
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
  return longestIncreasing([...votes].map(([i, tally]) => [i, favourite(tally)]));
}

/** Where a run of text is in several nodes, the one in which it first differs from `other`. */
function nodeAtDifference({ node, text }: LogicalNode, other: LogicalNode): StoredNode {
  if (text === null) return node;
  let found = node;
  let end = 0;
  for (let at: StoredChild | null = node as StoredChild; at !== null && end < text.length; at = at._next) {
    const own = textOf(at);
    if (!own) continue;
    found = at;
    if (!other.text!.startsWith(own, end)) break;
    end += own.length;
  }
  return found;
}
