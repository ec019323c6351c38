import { UTF_8 } from '../encoding/unicode.js';
import { IllegalArgumentException, type Hint } from '../errors.js';
import { isDocument, isElement } from '../model/guards.js';
import { namespacesInScope } from '../model/namespaces/scope.js';
import { childrenOf, documentOf, isTextual } from '../model/navigation.js';
import type { Attribute, Document, Element } from '../model/nodes.js';
import type { StoredDocument, StoredElement, StoredLeaf } from '../model/stored.js';
import { walkTree, type TreeHandler } from '../write/tree-walk.js';
import { enterScope } from '../write/xml/declarations.js';
import { Escaper } from '../write/xml/escaper.js';
import { leafMarkup } from '../write/xml/markup.js';
import { Kind } from '../xml/kind.js';
import { declarationName, type Namespace } from '../xml/namespace.js';
import { PrefixBindings } from '../xml/prefix-bindings.js';

/** Values to write in place of an attribute's own, or of all that an element holds. `null` leaves the node out. */
export type Substitutes = Map<Element | Attribute, string | null>;

/** How what an engine sees differs from the tree, which is not changed. */
export interface Adaptations {
  readonly substitutes?: Substitutes;
  /** Elements from elsewhere, to write before an element's own children. */
  readonly prepended?: ReadonlyMap<Element, readonly Element[]>;
}

interface PlainOptions extends Adaptations {
  /** Makes the error for a tree that the engine cannot be given. */
  readonly refuse: (reason: string | Hint) => Error;
  readonly maxDepth?: number;
  /** Leaves out comments and instructions. */
  readonly isContentOnly?: boolean;
}

/** The root of a caller's argument, which `what` names. */
export function rootOf(node: Document | Element, what: string): Element {
  const root = isDocument(node) ? node.getRootElement() : node;
  if (isElement(root)) return root;
  const example = 'await new SAXReader().readFile(path)';
  const message = `The ${what} must be an element or a document with a root, such as ${example}`;
  throw new IllegalArgumentException('ILLEGAL_ARGUMENT', message);
}

/**
 * A tree as text for an engine's own parser: with no DTD or entity that could make it read anything, with the same
 * elements in the same order, and with all namespaces in scope, since a value may use any of them.
 */
export function plainXML(node: Document | Element, options: PlainOptions): string {
  const top = node as StoredDocument | StoredElement;
  const xml11 = documentOf(top)?._version === '1.1';
  const writer = new PlainWriter(new Escaper({ encoding: UTF_8, xml11, maximum: Infinity }), options);
  for (const child of top._kind === Kind.Document ? childrenOf(top) : [top]) walkTree(child, child, writer);
  return writer.text;
}

class PlainWriter implements TreeHandler {
  text = '';
  private depth = 0;
  /** Whether the next element is written apart from its parent. */
  private isTop = true;
  private readonly bindings = new PrefixBindings();

  constructor(
    private readonly escaper: Escaper,
    private readonly options: PlainOptions,
  ) {}

  open(element: StoredElement): boolean {
    const { substitutes, prepended, maxDepth = Infinity, refuse } = this.options;
    const content = substitutes?.get(element);
    if (content === null) return false;
    const name = element._name._qualified;
    if (++this.depth > maxDepth) {
      throw refuse(`<${name}> is nested deeper than the ${maxDepth} levels that can be checked: take smaller parts`);
    }
    this.text += `<${name}`;
    for (const namespace of this.declarationsOf(element)) this.attribute(declarationName(namespace), namespace._uri);
    for (let attribute = element._firstAttribute; attribute !== null; attribute = attribute._next) {
      const value = substitutes?.get(attribute);
      if (value !== null) this.attribute(attribute._name._qualified, value ?? attribute._text);
    }
    this.text += '>';
    for (const first of (prepended?.get(element) ?? []) as readonly StoredElement[]) {
      this.isTop = true;
      walkTree(first, first, this);
    }
    if (content === undefined) return true;
    for (const child of childrenOf(element)) if (child._kind === Kind.Entity) this.checkLoaded(child);
    this.text += this.escaper.text(content);
    this.close(element);
    return false;
  }

  close(element: StoredElement): void {
    this.text += `</${element._name._qualified}>`;
    this.bindings.close();
    this.depth--;
  }

  leaf(leaf: StoredLeaf): void {
    this.checkLoaded(leaf);
    if (isTextual(leaf)) this.text += this.escaper.text(leaf._text);
    else if (!this.options.isContentOnly) this.text += leafMarkup(leaf, this.escaper, false);
  }

  private checkLoaded(leaf: StoredLeaf): void {
    if (leaf._kind !== Kind.Entity || leaf._hasText) return;
    const problem = `The entity &${leaf._entityName}; in ${leaf.getParent()!.getPath()} was not loaded`;
    throw this.options.refuse({ problem, advice: 'give the reader an entityResolver', option: 'entityResolver' });
  }

  private declarationsOf(element: StoredElement): readonly Namespace[] {
    const own = enterScope(this.bindings, element);
    if (!this.isTop) return own;
    this.isTop = false;
    const inherited = namespacesInScope(element).filter((each) => this.bindings.get(each._prefix) !== each);
    for (const namespace of inherited) this.bindings.bind(namespace);
    return [...own, ...inherited];
  }

  private attribute(name: string, value: string): void {
    this.text += ` ${name}="${this.escaper.attribute(value, '"')}"`;
  }
}
