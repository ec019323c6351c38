// For `ignoreOrder`: numbers subtrees from the leaves up, so that equal ones get one number and no others do (the tree
// isomorphism test of Aho, Hopcroft and Ullman). If `<a/>` is 1 and `<b/>` is 2, then `<r><a/><b/></r>` and
// `<r><b/><a/></r>` are both "r with 1, 2", which becomes 3. A hash would not do, since a collision would mispair siblings.
import { attributesOf } from '../../model/navigation.js';
import type { CompareOptions } from '../../model/nodes.js';
import { Kind } from '../../xml/kind.js';
import type { QName } from '../../xml/qname.js';
import { contentOf, identityOf, type LogicalContent, type LogicalNode } from './logical-nodes.js';
import { resolvedAttributeValueOf, resolvedValueOf } from './values.js';

interface Visit {
  readonly logical: LogicalNode;
  readonly content: LogicalContent;
  /** The numbers of the children so far. */
  readonly done: number[];
}

/** Numbers the subtrees of trees that are to be compared with each other. */
export class SubtreeNumbers {
  private readonly numbers = new Map<QName | string, number>();

  ofTree(top: LogicalNode, options: CompareOptions): number {
    const visit = (logical: LogicalNode): Visit => ({ logical, content: contentOf(logical, options), done: [] });
    for (const stack = [visit(top)]; ;) {
      const { logical, content, done } = stack.at(-1)!;
      if (done.length < content.children.length) {
        stack.push(visit(content.children[done.length]));
        continue;
      }
      const number = this.of(logical, done, content.isUnordered);
      stack.pop();
      if (stack.length === 0) return number;
      stack.at(-1)!.done.push(number);
    }
  }

  /** The number of a node whose children have these numbers. */
  of(logical: LogicalNode, children: number[], isUnordered: boolean): number {
    const { node } = logical;
    const attributes = (node._kind === Kind.Element ? attributesOf(node) : []).map(
      (attribute) => `${this.intern(attribute._name._expanded)}=${this.intern(resolvedAttributeValueOf(attribute))}`,
    );
    const own = `${this.intern(identityOf(logical))} ${this.intern(resolvedValueOf(logical))}`;
    return this.intern(`${own} ${attributes.sort()} ${isUnordered ? children.sort((a, b) => a - b) : children}`);
  }

  private intern(key: QName | string): number {
    let number = this.numbers.get(key);
    if (number === undefined) this.numbers.set(key, (number = this.numbers.size));
    return number;
  }
}
