// Jest's and Vitest's `toEqual` take an object with `nodeType`, `nodeName` and `isEqualNode` for a DOM node, and compare
// it by that method. Otherwise they would follow every link, and compare whole documents field by field.
import { Kind } from '../xml/kind.js';

interface NodeLike {
  readonly _kind: Kind;
  getName(): string | null;
  getNodeTypeName(): string;
  getQualifiedName?(): string;
}

/** Gives all nodes the DOM's `nodeType` and `nodeName`. */
export function passAsDOMNode(nodePrototype: NodeLike): void {
  defineComputed(nodePrototype, 'nodeType', (node) => node._kind);
  defineComputed(nodePrototype, 'nodeName', (node) => {
    if (node._kind === Kind.CDATA) return '#cdata-section';
    const name = node._kind === Kind.Document ? null : (node.getQualifiedName?.() ?? node.getName());
    return name || `#${node.getNodeTypeName().toLowerCase()}`;
  });
}

function defineComputed(prototype: NodeLike, name: string, compute: (node: NodeLike) => unknown): void {
  Object.defineProperty(prototype, name, {
    configurable: true,
    get(this: NodeLike): unknown {
      return compute(this);
    },
    // A subclass may have a field of this name.
    set(this: NodeLike, value: unknown): void {
      Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
    },
  });
}
