import { namespacesInScope } from '../../model/namespaces/scope.js';
import type { NamespaceNode } from '../../model/nodes.js';
import { extrasOf, type StoredElement, type StoredNamespace } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import type { Namespace } from '../../xml/namespace.js';
import { AbstractNode, tagKind } from './node.js';

class ScopedNamespace extends AbstractNode implements NamespaceNode {
  declare readonly _kind: Kind.Namespace;
  readonly _text: string;

  static {
    tagKind(this, Kind.Namespace);
  }

  constructor(
    readonly _parent: StoredElement,
    readonly _namespace: Namespace,
  ) {
    super();
    this._text = _namespace._uri;
  }

  getNodeTypeName(): string {
    return 'Namespace';
  }

  override getName(): string {
    return this.getPrefix();
  }

  getText(): string {
    return this._text;
  }

  override isReadOnly(): boolean {
    return true;
  }

  getPrefix(): string {
    return this._namespace._prefix;
  }

  getURI(): string {
    return this._text;
  }

  getNamespace(): Namespace {
    return this._namespace;
  }
}

/** The nodes of XPath's namespace axis. They are made when first asked for, and kept so that they can be compared. */
export function namespaceNodesOf(element: StoredElement): StoredNamespace[] {
  const extras = extrasOf(element);
  const known = extras.namespaceNodes;
  const nodes = namespacesInScope(element).map((each) => known?.get(each) ?? new ScopedNamespace(element, each));
  extras.namespaceNodes = new Map(nodes.map((node) => [node._namespace, node]));
  return nodes;
}
