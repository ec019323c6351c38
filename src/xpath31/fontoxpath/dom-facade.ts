// Shows our nodes to fontoxpath. It never walks the tree, since every step and every function on nodes runs on our
// side. All that it needs of a node is its identity, its kind and its text.
import type { IDomFacade } from 'fontoxpath';
import { stringValue } from '../../model/navigation.js';
import { isStored, type StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { splitQualifiedName } from '../../xml/name-rules.js';

class NodeHandle {
  constructor(
    readonly node: StoredNode,
    readonly nodeType: number,
  ) {}
}

/** fontoxpath's `QName()` refuses names beyond ASCII, but its `node-name()` of one of these takes any. */
export class NamedHandle {
  readonly nodeType = Kind.Element;
  readonly prefix: string;
  readonly localName: string;

  constructor(
    readonly namespaceURI: string | null,
    name: string,
  ) {
    [this.prefix, this.localName] = splitQualifiedName(name);
  }
}

const KNOWN_KINDS = [Kind.Element, Kind.Attribute, Kind.Instruction, Kind.Comment, Kind.Document];

/** A namespace node has a string for its typed value, as a comment has. */
function kindShown({ _kind: kind }: StoredNode): number {
  return KNOWN_KINDS.includes(kind) ? kind : kind === Kind.Namespace ? Kind.Comment : Kind.Text;
}

/** It gathers a branch's text by recursion. One child with all of it spares that. */
export const FACADE = {
  getData: (handle: NodeHandle) => stringValue(handle.node),
  getChildNodes: (handle: NodeHandle) => [new NodeHandle(handle.node, Kind.Text)],
} as unknown as IDomFacade;

/** Carries the values of one evaluation to fontoxpath and back. */
export class NodeHandles {
  private readonly handles = new Map<StoredNode, NodeHandle>();

  readonly wrap = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null || value instanceof Date || value instanceof NamedHandle)
      return value;
    if (Array.isArray(value)) return value.map(this.wrap);
    if (!(value instanceof Map) && isStored(value)) return this.handleOf(value);
    const entries = value instanceof Map ? [...value] : Object.entries(value);
    const record = Object.fromEntries(entries.map(([key, each]) => [key, this.wrap(each)]));
    // fontoxpath takes any object that has this key for a node.
    return 'nodeType' in record ? new Proxy(record, { has: () => false }) : record;
  };

  private handleOf(node: StoredNode): NodeHandle {
    let handle = this.handles.get(node);
    if (handle === undefined) {
      this.handles.set(node, (handle = new NodeHandle(node, kindShown(node))));
    }
    return handle;
  }
}

export function unwrap(value: unknown): unknown {
  return value instanceof NodeHandle ? value.node : Array.isArray(value) ? value.map(unwrap) : value;
}
