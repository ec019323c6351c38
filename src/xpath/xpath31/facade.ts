// Shows our tree to fontoxpath. It reads names from fields of the node itself, which ours lack, so it is handed
// small views. They are made as the query reaches nodes, and dropped with it.
import type { Attr, Bucket, IDomFacade, Node as FontoNode } from 'fontoxpath';
import { Kind } from '../../model/kind.js';
import {
  attributesOf,
  childrenOf,
  lastChild,
  previousSibling,
  stringValue,
  isChildNode,
  isBranchNode,
} from '../../model/navigation.js';
import type { StoredChild, StoredNode } from '../../model/stored.js';

const WIDE = 32;

export class View {
  readonly nodeType: number;
  readonly nodeName: string = '';
  readonly localName: string = '';
  readonly prefix: string | null = null;
  readonly namespaceURI: string | null = null;
  parent: View | null | undefined = undefined;
  children: View[] | null = null;
  /** Set once the parent's `children` is. */
  position = 0;
  /** The last two children that were asked for their parent. */
  asker: View | null = null;
  earlierAsker: View | null = null;

  /** `node` is `null` for the root that stands in above a detached element. */
  constructor(readonly node: StoredNode | null) {
    this.nodeType = node === null ? Kind.Document : domType(node);
    if (node?._kind === Kind.Element || node?._kind === Kind.Attribute) {
      this.nodeName = node._name._qualified;
      this.localName = node._name._local;
      this.prefix = node._name._namespace._prefix || null;
      this.namespaceURI = node._name._namespace._uri || null;
    } else if (node?._kind === Kind.Instruction) {
      this.nodeName = node._target;
    }
  }

  get name(): string {
    return this.nodeName;
  }

  get target(): string {
    return this.nodeName;
  }

  get value(): string {
    return this.node !== null && '_text' in this.node ? this.node._text : '';
  }

  get data(): string {
    return this.value;
  }
}

/** XPath 3.1 on fontoxpath knows no entity or namespace nodes; they pass as their text. */
function domType({ _kind: kind }: StoredNode): number {
  return kind === Kind.CDATA || kind === Kind.Entity || kind === Kind.Namespace || kind === Kind.DocType
    ? Kind.Text
    : kind;
}

function textView(node: StoredNode | null): View {
  return new View({ _kind: Kind.Text, _text: node === null ? '' : stringValue(node) } as StoredNode);
}

export class Facade implements IDomFacade {
  private readonly views = new Map<StoredNode, View>();

  /** `rootsDetached` puts a root above a detached element, for absolute paths to start from. */
  constructor(private readonly rootsDetached: boolean) {}

  viewOf(node: StoredNode): View {
    let view = this.views.get(node);
    if (view === undefined) this.views.set(node, (view = new View(node)));
    return view;
  }

  getAllAttributes(view: FontoNode): Attr[] {
    const node = (view as View).node;
    return node?._kind === Kind.Element ? attributesOf(node).map((attribute) => this.viewOf(attribute)) : [];
  }

  getAttribute(view: FontoNode, name: string): string | null {
    const node = (view as View).node;
    if (node?._kind !== Kind.Element) return null;
    return attributesOf(node).find((attribute) => attribute._name._qualified === name)?._text ?? null;
  }

  getData(view: FontoNode): string {
    return (view as View).value;
  }

  getChildNodes(fontoNode: FontoNode): View[] {
    const view = fontoNode as View;
    const { node, asker, earlierAsker } = view;
    if (view.children === null) {
      view.children = node !== null && isBranchNode(node) ? childrenOf(node).map((child) => this.viewOf(child)) : [];
      for (const [position, child] of view.children.entries()) child.position = position;
      // fontoxpath uses forEach only to gather a string value, by recursion. One text with all of it spares that.
      view.children.forEach = (visit) => visit(textView(node), 0, []);
    }
    const isWide = view.nodeType === Kind.Element && view.children.length > WIDE;
    return isWide && asker !== null && earlierAsker !== null
      ? shortlist(asker, earlierAsker, view.children)
      : view.children;
  }

  getFirstChild(view: FontoNode, bucket?: Bucket | null): View | null {
    const { node, children } = view as View;
    return node === null ? children![0] : this.seek(isBranchNode(node) ? node._first : null, bucket, true);
  }

  getLastChild(view: FontoNode, bucket?: Bucket | null): View | null {
    const { node, children } = view as View;
    return node === null ? children![0] : this.seek(isBranchNode(node) ? lastChild(node) : null, bucket, false);
  }

  getNextSibling(view: FontoNode, bucket?: Bucket | null): View | null {
    const node = (view as View).node;
    return node !== null && isChildNode(node) ? this.seek(node._next, bucket, true) : null;
  }

  getPreviousSibling(view: FontoNode, bucket?: Bucket | null): View | null {
    const node = (view as View).node;
    return node !== null && isChildNode(node) ? this.seek(previousSibling(node), bucket, false) : null;
  }

  getParentNode(fontoNode: FontoNode): View | null {
    const view = fontoNode as View;
    if (view.parent === undefined) view.parent = this.findParent(view);
    if (view.parent !== null && view.nodeType !== Kind.Attribute) {
      view.parent.earlierAsker = view.parent.asker;
      view.parent.asker = view;
    }
    return view.parent;
  }

  private findParent(view: View): View | null {
    if (view.node?._parent) return this.viewOf(view.node._parent);
    if (!this.rootsDetached || view.nodeType !== Kind.Element) return null;
    const root = new View(null);
    root.children = [view];
    return root;
  }

  /** A bucket says which siblings can matter, such as `name-item` or `type-1`; the others need no view. */
  private seek(from: StoredChild | null, bucket: Bucket | null | undefined, forward: boolean): View | null {
    const name = bucket?.startsWith('name-') ? bucket.slice('name-'.length) : null;
    const onlyElements = name !== null || bucket === 'type-1' || bucket === 'type-1-or-type-2';
    for (let at = from; at !== null; at = forward ? at._next : previousSibling(at)) {
      if (at._kind === Kind.Element ? name === null || at._name._local === name : !onlyElements) return this.viewOf(at);
    }
    return null;
  }
}

/**
 * To order two nodes, fontoxpath climbs from each and then scans their common ancestor's children for the first of the
 * two, which makes sorting quadratic. So the scan is shown only those two. Wherever else it reads the list, it calls
 * `map` or `forEach`, which go to the full list. This rests on its internals, so its version is pinned.
 */
function shortlist(a: View, b: View, all: View[]): View[] {
  const pair = a.position < b.position ? [a, b] : [b, a];
  pair.map = (convert) => all.map(convert);
  pair.forEach = all.forEach;
  return pair;
}
