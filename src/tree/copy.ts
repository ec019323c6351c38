import { Kind } from '../model/kind.js';
import { childrenOf, nextBelow } from '../model/navigation.js';
import type { NodeFactory } from '../model/node-factory.js';
import {
  extrasOf,
  type StoredAttribute,
  type StoredBranch,
  type StoredChild,
  type StoredDocType,
  type StoredDocument,
  type StoredElement,
  type StoredNode,
} from '../model/stored.js';
import type { QName } from '../names/qname.js';
import { appendChild, linkAttribute, linkDocType } from './links.js';

/** A deep, detached copy made by `factory`. An element may be given a new name, by which the factory picks a class. */
export function copyNode<T extends StoredNode>(node: T, factory: NodeFactory, name?: QName): T {
  const copy = node._kind === Kind.Element ? copyStartTag(node, factory, name) : copyWithoutChildren(node, factory);
  if (node._kind === Kind.Element || node._kind === Kind.Document) copyChildren(node, copy as StoredBranch, factory);
  if (node._kind === Kind.Document) copyProlog(node, copy as StoredDocument, factory);
  return copy as T;
}

function copyChildren(source: StoredBranch, target: StoredBranch, factory: NodeFactory): void {
  let from = source;
  let into = target;
  for (let node = source._first; node !== null; node = nextBelow(node, source)) {
    while (node._parent !== from) {
      from = from._parent!;
      into = into._parent!;
    }
    const copy = copyWithoutChildren(node, factory) as StoredChild;
    appendChild(into, copy);
    if (node._kind === Kind.Element) {
      from = node;
      into = copy as StoredElement;
    }
  }
}

function copyWithoutChildren(node: StoredNode, factory: NodeFactory): StoredNode {
  switch (node._kind) {
    case Kind.Element:
      return copyStartTag(node, factory);
    case Kind.Text:
      return factory._text(node._text);
    case Kind.CDATA:
      return factory._cdata(node._text);
    case Kind.Attribute:
      return factory._attribute(null, node._name, node._text);
    case Kind.Comment:
      return factory.createComment(node._text) as StoredChild;
    case Kind.Instruction:
      return factory.createProcessingInstruction(node._target, node._text) as StoredChild;
    case Kind.Entity:
      return factory.createEntity(node._entityName, node._hasText ? node._text : null) as StoredChild;
    case Kind.DocType: {
      const copy = factory.createDocType(node._elementName, node._publicId, node._systemId) as StoredDocType;
      copy._definition = node._definition;
      return copy;
    }
    case Kind.Document:
      return factory._document();
    case Kind.Namespace:
      return node;
  }
}

function copyStartTag(element: StoredElement, factory: NodeFactory, name = element._name): StoredElement {
  const copy = factory._element(name);
  const extras = element._extras;
  if (extras?.declarations) extrasOf(copy).declarations = new Map(extras.declarations);
  if (extras?.data !== undefined) extrasOf(copy).data = extras.data;
  let last: StoredAttribute | null = null;
  for (let attribute = element._firstAttribute; attribute !== null; attribute = attribute._next) {
    const next = factory._attribute(copy, attribute._name, attribute._text);
    linkAttribute(copy, next, last);
    last = next;
  }
  return copy;
}

function copyProlog(source: StoredDocument, copy: StoredDocument, factory: NodeFactory): void {
  copy._systemId = source._systemId;
  copy._version = source._version;
  copy._encoding = source._encoding;
  copy._standalone = source._standalone;
  if (source._docType !== null) {
    const position = childrenOf(source).indexOf(source._beforeDocType!);
    linkDocType(copy, copyNode(source._docType, factory), childrenOf(copy)[position] ?? null);
  }
  copy._source = source._source?.forCopy(source, copy) ?? null;
}
