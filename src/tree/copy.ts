import { passOnXPathDefaultNamespace } from '../model/namespaces/xpath-default-namespace.js';
import { childrenOf, nextBelow, isBranchNode } from '../model/navigation.js';
import type { NodeFactory } from '../model/node-factory.js';
import { nearestSource, ownSource, type PreservedSource } from '../model/preserved-source.js';
import {
  extrasOf,
  type StoredAttribute,
  type StoredBranch,
  type StoredChild,
  type StoredDocType,
  type StoredDocument,
  type StoredElement,
  type StoredNode,
  type StoredText,
} from '../model/stored.js';
import { isOneLiner } from '../model/whitespace/lines.js';
import { findIllegalCharacter } from '../xml/characters.js';
import { Kind } from '../xml/kind.js';
import type { QName } from '../xml/qname.js';
import { carryNamespaces } from './edits/carried-namespaces.js';
import { factoryOf } from './factory-of.js';
import { appendChild, linkAttribute, linkDocType, unlinkAttribute, unlinkChild } from './links.js';

/** A deep, detached copy made by `factory`. An element may be given a new name, by which the factory picks a class. */
export function copyNode<T extends StoredNode>(node: T, factory: NodeFactory, name?: QName): T {
  return deepCopy(node, (each) => blankFrom(factory, each, each === node ? name : undefined)) as T;
}

/** Like `copyNode`, but a node whose class the factory would not pick, as after `new Mine(name)`, keeps it too. */
export function cloneNode<T extends StoredNode>(node: T): T {
  return deepCopy(node, (each) => {
    const blank = blankFrom(factoryOf(each), each);
    return blank.constructor === each.constructor ? blank : blankOfSameClass(each, blank);
  }) as T;
}

/** Makes a node like the given one, with no attributes or children. */
type Maker = (node: StoredNode) => StoredNode;

function deepCopy(node: StoredNode, make: Maker): StoredNode {
  const copy = shallowCopy(node, make);
  passOnXPathDefaultNamespace(node, copy);
  if (!isBranchNode(node)) return copy;
  const innerSource = copyChildren(node, copy as StoredBranch, make);
  if (node._kind === Kind.Document) copyProlog(node, copy as StoredDocument, make);
  (nearestSource(node) ?? innerSource)?.didCopy(node, copy as StoredBranch);
  if (node._kind === Kind.Element) {
    if (isOneLiner(node)) extrasOf(copy as StoredElement).wasOneLiner = true;
    carryNamespaces(node, copy as StoredElement);
  }
  return copy;
}

/** Returns a preserved source that one of the elements carries, if any does. */
function copyChildren(source: StoredBranch, target: StoredBranch, make: Maker): PreservedSource | null {
  let preserved: PreservedSource | null = null;
  let from = source;
  let into = target;
  for (let node = source._first; node !== null; node = nextBelow(node, source)) {
    while (node._parent !== from) {
      from = from._parent!;
      into = into._parent!;
    }
    const copy = shallowCopy(node, make) as StoredChild;
    appendChild(into, copy);
    if (node._kind === Kind.Element) {
      from = node;
      into = copy as StoredElement;
      preserved ??= ownSource(node);
    }
  }
  return preserved;
}

function shallowCopy(node: StoredNode, make: Maker): StoredNode {
  const copy = make(node);
  if (node._kind === Kind.DocType) (copy as StoredDocType)._dtd = node._dtd;
  if (node._kind === Kind.Text && node._spelling) (copy as StoredText)._spelling = node._spelling;
  if (node._kind === Kind.Text && node._isValue) (copy as StoredText)._isValue = true;
  if (isBranchNode(node)) {
    // What a subclass puts into a new branch is in the original already.
    while ((copy as StoredBranch)._first !== null) unlinkChild((copy as StoredBranch)._first!);
  }
  if (node._kind === Kind.Element) copyStartTag(node, copy as StoredElement, make);
  return copy;
}

function copyStartTag(element: StoredElement, copy: StoredElement, make: Maker): void {
  const extras = element._extras;
  while (copy._firstAttribute !== null) unlinkAttribute(copy._firstAttribute);
  if (extras?.declarations || copy._extras?.declarations) extrasOf(copy).declarations = new Map(extras?.declarations);
  if (extras?.data !== undefined) extrasOf(copy).data = extras.data;
  if (extras?.wasOneLiner) extrasOf(copy).wasOneLiner = true;
  let last: StoredAttribute | null = null;
  for (let attribute = element._firstAttribute; attribute !== null; attribute = attribute._next) {
    const next = make(attribute) as StoredAttribute;
    linkAttribute(copy, next, last);
    last = next;
  }
}

function blankFrom(factory: NodeFactory, node: StoredNode, name?: QName): StoredNode {
  switch (node._kind) {
    case Kind.Element:
      return factory._element(name ?? node._name);
    case Kind.Text:
      return factory._text(node._text);
    case Kind.CDATA:
      return factory._cdata(node._text);
    case Kind.Attribute:
      return factory._attribute(node._parent, node._name, node._text);
    case Kind.Comment:
      return factory.createComment(node._text) as StoredChild;
    case Kind.Instruction:
      return factory.createProcessingInstruction(node._target, node._text) as StoredChild;
    case Kind.Entity:
      return factory.createEntity(node._entityName, node._hasText ? node._text : null) as StoredChild;
    case Kind.DocType:
      return factory.createDocType(node._elementName, node._publicId, node._systemId) as StoredDocType;
    case Kind.Document:
      return factory._document();
    case Kind.Namespace:
      return node;
  }
}

/** A subclass is taken to have the constructor of its `Default…` class. `model` lends its factory. */
function blankOfSameClass(node: StoredNode, model: StoredNode): StoredNode {
  const blank = new (node.constructor as new (...args: unknown[]) => StoredNode)(...constructorArguments(node));
  if ('_text' in node) Object.assign(blank, { _text: node._text });
  if ('_extras' in model && model._extras?.factory) extrasOf(blank as StoredBranch).factory = model._extras.factory;
  return blank;
}

function constructorArguments(node: StoredNode): unknown[] {
  // The control characters of XML 1.1 would be refused, and are put in afterwards.
  const text = '_text' in node && findIllegalCharacter(node._text) < 0 ? node._text : '';
  if (node._kind === Kind.Document) return [];
  if (node._kind === Kind.Element) return [node._name];
  if (node._kind === Kind.Attribute) return [node._name, text];
  if (node._kind === Kind.Instruction) return [node._target, text];
  if (node._kind === Kind.Entity) return [node._entityName, node._hasText ? text : null];
  return node._kind === Kind.DocType ? [node._elementName, node._publicId, node._systemId] : [text];
}

function copyProlog(source: StoredDocument, copy: StoredDocument, make: Maker): void {
  copy._systemId = source._systemId;
  copy._version = source._version;
  copy._encoding = source._encoding;
  copy._standalone = source._standalone;
  if (source._docType !== null) {
    const position = childrenOf(source).indexOf(source._beforeDocType!);
    linkDocType(copy, shallowCopy(source._docType, make) as StoredDocType, childrenOf(copy)[position] ?? null);
  }
}
