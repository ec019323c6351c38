import { isAttribute, isCDATA, isDocument, isElement, isText } from '../model/guards.js';
import type { Branch, Node } from '../model/nodes.js';

/** Names the places of many nodes. `getUniquePath` would count a node's siblings anew for each of them. */
export class NodePaths {
  private readonly paths = new Map<Node, string>();

  of(node: Node): string {
    if (isDocument(node)) return '/';
    const unnamed: Node[] = [];
    for (let at: Node | null = node; at !== null && !this.paths.has(at); at = at.getParent()) unnamed.push(at);
    for (const each of unnamed.reverse()) {
      const parent = each.getParent();
      const base = parent === null ? '' : this.paths.get(parent)!;
      if (parent !== null && !isAttribute(each)) this.nameChildren(parent, base);
      if (!this.paths.has(each)) this.paths.set(each, `${base}/${stepOf(each)}`);
    }
    return this.paths.get(node)!;
  }

  private nameChildren(parent: Branch, base: string): void {
    const children = [...parent.nodeIterator()];
    const steps = children.map(stepOf);
    const totals = new Map<string, number>();
    const positions = steps.map((step) => totals.set(step, (totals.get(step) ?? 0) + 1).get(step));
    children.forEach((child, i) => {
      this.paths.set(child, `${base}/${steps[i]}${totals.get(steps[i]) === 1 ? '' : `[${positions[i]}]`}`);
    });
  }
}

function stepOf(node: Node): string {
  if (isElement(node)) return node.getQualifiedName();
  if (isAttribute(node)) return `@${node.getQualifiedName()}`;
  return isText(node) || isCDATA(node) ? 'text()' : node.getPath(node.getParent()).replace(/^\//, '');
}
