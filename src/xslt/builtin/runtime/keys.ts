// xsl:key (XSLT 1.0 §12.2). A key's table for a document is built when it is first asked for.
import { nextBelow, stringValue } from '../../../model/navigation.js';
import type { StoredNode } from '../../../model/stored.js';
import { Kind } from '../../../xml/kind.js';
import { toString, type NodeSet, type Value } from '../../../xpath/engine/values.js';
import { ANY_KIND } from '../../../xpath/patterns/analysis.js';
import { PatternIndex } from '../../../xpath/patterns/pattern-index.js';
import type { Expression, PathPattern } from '../compile/expressions.js';
import type { Root } from '../tree/nodes.js';
import type { Frame } from './frame.js';

/** One alternative of the pattern of an `xsl:key`. */
export interface KeyRule {
  readonly pattern: PathPattern;
  readonly use: Expression<Value>;
}

export type KeyTable = ReadonlyMap<string, NodeSet>;

export function buildKeyTable(rules: readonly KeyRule[], root: Root, frame: Frame): KeyTable {
  const table = new Map<string, StoredNode[]>();
  const index = new PatternIndex(rules, ({ pattern }) => pattern);
  const add = (key: string, node: StoredNode): void => {
    const nodes = table.get(key);
    if (nodes === undefined) table.set(key, [node]);
    else if (nodes[nodes.length - 1] !== node) nodes.push(node);
  };
  const visit = (node: StoredNode): void => {
    for (const { pattern, use } of index.candidates(node)) {
      frame.current = node;
      if (!pattern.matches(node, frame)) continue;
      const value = use.evaluate(frame);
      if (typeof value !== 'object') add(toString(value), node);
      else for (const each of value) add(stringValue(each), node);
    }
  };
  const mayMatch = (kind: Kind): boolean => rules.some(({ pattern }) => [kind, ANY_KIND].includes(pattern.kind));
  const [hasAttributes, hasText] = [mayMatch(Kind.Attribute), mayMatch(Kind.Text)];
  visit(root);
  for (let at = root._first; at !== null; at = nextBelow(at, root)) {
    if (hasText || at._kind !== Kind.Text) visit(at);
    if (!hasAttributes || at._kind !== Kind.Element) continue;
    for (let attribute = at._firstAttribute; attribute !== null; attribute = attribute._next) visit(attribute);
  }
  return table;
}
