// What depends only on an ancestor is the same for all the nodes below it, and a walk meets those one after another.
import type { StoredNode } from '../../model/stored.js';
import type { Run } from './run.js';

/** The parent for 1, and the node itself for 0. */
export function ancestorOf(node: StoredNode, levels: number): StoredNode | undefined {
  let ancestor: StoredNode | null = node;
  for (let i = 0; i < levels && ancestor !== null; i++) ancestor = ancestor._parent;
  return ancestor ?? undefined;
}

/** Evaluates again only when the ancestor is another than the last time. */
export function perAncestor<T, R extends Run>(
  evaluate: (node: StoredNode, run: R) => T,
  levels: number,
): (node: StoredNode, run: R) => T {
  const newMemo = (): { ancestor?: StoredNode; value?: T } => ({});
  return (node, run) => {
    const ancestor = ancestorOf(node, levels);
    if (ancestor === undefined) return evaluate(node, run);
    const memo = run.once(newMemo, null, newMemo);
    if (memo.ancestor !== ancestor) {
      memo.value = evaluate(node, run);
      memo.ancestor = ancestor;
    }
    return memo.value as T;
  };
}
