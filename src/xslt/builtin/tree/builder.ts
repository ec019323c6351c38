// Where instructions send what they make (XSLT 1.0 §7).
import { ownBinding } from '../../../model/namespaces/scope.js';
import { extrasOf, type StoredAttribute, type StoredChild } from '../../../model/stored.js';
import { CHECKED } from '../../../tree/edits/text-rules.js';
import { linkAttribute, linkMaterializedChild } from '../../../tree/links.js';
import { Kind } from '../../../xml/kind.js';
import { Namespace } from '../../../xml/namespace.js';
import { QName } from '../../../xml/qname.js';
import { DynamicError } from '../errors.js';
import {
  AttributeNode,
  CommentNode,
  ElementNode,
  InstructionNode,
  RootNode,
  TextNode,
  type Root,
  type TreeElement,
} from './nodes.js';
import { Scope } from './scope.js';

export interface Receiver {
  /** Whether what comes now becomes a child of a root. */
  readonly isAtRoot: boolean;
  /** The element gets the namespaces of `scope`, if there is one. */
  startElement(name: QName, scope: Scope | null): void;
  endElement(): void;
  /** Replaces an attribute of the same name, unless the caller knows that it `isNew`. */
  attribute(name: QName, value: string, isNew?: boolean): void;
  namespace(namespace: Namespace): void;
  text(text: string): void;
  /** Text that is written with no escaping. */
  rawText(text: string): void;
  comment(text: string): void;
  instruction(target: string, text: string): void;
}

/** Keeps only the text, for the content of an attribute, a comment, an instruction or a message. */
export class TextCollector implements Receiver {
  readonly isAtRoot = false;
  value = '';

  text(text: string): void {
    this.value += text;
  }

  rawText(text: string): void {
    this.value += text;
  }

  startElement(): void {}
  endElement(): void {}
  attribute(): void {}
  namespace(): void {}
  comment(): void {}
  instruction(): void {}
}

/** A tree of one text node, which unlike any other may be empty. */
export function textNodeOf(text: string): StoredChild {
  const node = new TextNode(text, CHECKED) as TextNode & StoredChild;
  linkMaterializedChild(new RootNode(), node);
  return node;
}

/** Builds a tree in which each prefix that a name uses is declared. */
export class TreeBuilder implements Receiver {
  private readonly root = new RootNode() as Root;
  /** The innermost element that has not ended. */
  private element: TreeElement | null = null;
  private lastAttribute: StoredAttribute | null = null;
  private pendingText = '';

  get isAtRoot(): boolean {
    return this.element === null;
  }

  finish(): Root {
    this.flushText();
    return this.root;
  }

  startElement(name: QName, scope: Scope | null): void {
    const parent = this.element;
    const element = new ElementNode(name) as TreeElement;
    this.append(element);
    this.element = element;
    this.lastAttribute = null;
    const inForce = parent === null ? Scope.EMPTY : parent._copiedScope;
    if (parent !== null) element._scope = parent._scope;
    element._copiedScope = inForce;
    const own = name._namespace;
    if (scope === null || scope === inForce) return this.bind(element, own);
    for (const namespace of scope.parent === inForce ? scope.own.values() : scope.all()) {
      if (namespace._prefix !== own._prefix) this.bind(element, namespace);
    }
    this.bind(element, own);
    element._copiedScope = (scope.get(own._prefix) ?? own) === own ? scope : null;
  }

  endElement(): void {
    this.flushText();
    const parent = this.element!._parent!;
    this.element = parent._kind === Kind.Element ? (parent as TreeElement) : null;
    this.lastAttribute = null;
  }

  attribute(given: QName, value: string, isNew = false): void {
    const element = this.startTag('attribute', given._qualified);
    if (element === null) return;
    for (let at = isNew ? null : element._firstAttribute; at !== null; at = at._next) {
      if (at._name._expanded === given._expanded) return void (at._text = value);
    }
    const name = given._namespace._uri === '' ? given : this.withUsablePrefix(element, given);
    const attribute = new AttributeNode(name, value, CHECKED) as AttributeNode & StoredAttribute;
    linkAttribute(element, attribute, this.lastAttribute);
    this.lastAttribute = attribute;
  }

  /** A prefix that the element uses already keeps its meaning. */
  namespace(namespace: Namespace): void {
    const element = this.startTag('namespace', namespace._uri);
    if (element !== null && ownBinding(element, namespace._prefix) === null) this.bind(element, namespace);
  }

  text(text: string): void {
    this.pendingText += text;
  }

  rawText(text: string): void {
    if (text === '') return;
    const node = new TextNode(text, CHECKED);
    node._isRaw = true;
    this.append(node);
  }

  comment(text: string): void {
    const node = new CommentNode('');
    node._text = text;
    this.append(node);
  }

  instruction(target: string, text: string): void {
    const node = new InstructionNode(target);
    node._text = text;
    this.append(node);
  }

  /** The element that takes an attribute or a namespace. Outside any element, §7.1.3 lets those be dropped. */
  private startTag(kind: string, name: string): TreeElement | null {
    const { element } = this;
    if (element === null || (element._children === null && this.pendingText === '')) return element;
    throw new DynamicError(`The ${kind} ${name} comes after the content of <${element._name._qualified}>`, 'XTDE0410');
  }

  private bind(element: TreeElement, namespace: Namespace): void {
    const prefix = namespace._prefix;
    // Only XML 1.1 can undeclare a prefix.
    if (element._scope.get(prefix) === namespace || (prefix !== '' && namespace._uri === '')) return;
    if (element._extras?.declarations == null) {
      element._scope = new Scope(element._scope);
      extrasOf(element).declarations = element._scope.own;
    }
    element._scope.bind(namespace);
    element._copiedScope = null;
  }

  /** An attribute in a namespace needs a prefix, and one that its element does not use for another. */
  private withUsablePrefix(element: TreeElement, name: QName): QName {
    const { _prefix: wanted, _uri: uri } = name._namespace;
    if (wanted !== '' && (element._scope.get(wanted) === name._namespace || ownBinding(element, wanted) === null)) {
      this.bind(element, name._namespace);
      return name;
    }
    for (let scope: Scope | null = element._scope; scope !== null; scope = scope.parent) {
      for (const [prefix, namespace] of scope.own) {
        const fits = prefix !== '' && namespace._uri === uri && element._scope.get(prefix) === namespace;
        if (fits) return QName._intern(name._local, namespace);
      }
    }
    let count = 1;
    while (element._scope.get(`ns${count}`) !== undefined) count++;
    const namespace = Namespace.get(`ns${count}`, uri);
    this.bind(element, namespace);
    return QName._intern(name._local, namespace);
  }

  private append(child: StoredChild): void {
    this.flushText();
    linkMaterializedChild(this.element ?? this.root, child);
  }

  private flushText(): void {
    if (this.pendingText === '') return;
    const node = new TextNode(this.pendingText, CHECKED) as TextNode & StoredChild;
    this.pendingText = '';
    linkMaterializedChild(this.element ?? this.root, node);
  }
}
