// The fields behind the public interfaces. Any layer may read them; only tree/ changes them. Their underscores keep
// them clear of the fields of users' subclasses.
import { IllegalArgumentException, quote } from '../errors.js';
import type { Tape } from '../tape/tape.js';
import type { Kind } from '../xml/kind.js';
import type { Namespace } from '../xml/namespace.js';
import type { QName } from '../xml/qname.js';
import type { Cursor } from './cursor.js';
import type { Declaration } from './declarations.js';
import { BRAND, unproxied } from './identity.js';
import type { AttributeIndex } from './indexes/attribute-index.js';
import type { Located } from './location.js';
import type { NodeFactory } from './node-factory.js';
import type {
  Attribute,
  CDATA,
  Comment,
  Document,
  DocumentType,
  Element,
  Entity,
  NamespaceNode,
  Node,
  ProcessingInstruction,
  Text,
} from './nodes.js';
import type { DocumentSource, PreservedSource, TextSpelling } from './preserved-source.js';

interface ChildLinks extends Located {
  _parent: StoredBranch | null;
  _next: StoredChild | null;
  /** The first child points at the last, which saves each branch a field. Use `previousSibling` and `lastChild`. */
  _previous: StoredChild | null;
}

interface BranchLinks {
  /** Reading it materializes the children. */
  readonly _first: StoredChild | null;
  /** What stands behind `_first`. A number says that an element's children are lazy, and is its entry on the tape. */
  _children: StoredChild | null | number;
  _extras: BranchExtras | null;
  /** The XPath engine's number for this branch. It means something only while the top has a `queryIndex`. */
  _order: number;
}

/** What few branches have, kept out of line so that the others pay one field for all of it. */
export interface BranchExtras {
  /** `null` for the default factory. */
  factory: NodeFactory | null;
  /** By prefix, in the order of declaration. A prefix with an empty URI is an XML 1.1 undeclaration. */
  declarations: ReadonlyMap<string, Namespace> | null;
  childIndex: ChildIndex | null;
  attributeIndex: AttributeIndex | null;
  /** Only that of a tree's top node counts. */
  tree: TreeState | null;
  /** Whether a table of IDs has seen this branch, so that edits here must tell it. */
  watchesIds: boolean;
  /** The declarations that an element took along from its former ancestors, and may give up again. */
  carriedNamespaces: ReadonlySet<Namespace> | null;
  namespaceNodes: Map<Namespace, StoredNamespace> | null;
  /** Where a record of a stream, or an ancestor of one, stood before the stream let go of it. */
  formerParent: StoredBranch | null;
  /** The part of a preserved source that an element took along when it was copied or detached. */
  excerpt: PreservedSource | null;
  /** Set on an element that was copied or detached from where `isOneLiner` was true of it, however it was read. */
  wasOneLiner: boolean;
  data: unknown;
}

/** What is kept about a whole tree, on its top node. */
export interface TreeState {
  /**
   * Whatever the XPath engine knows about the elements of the tree. Whoever sets it gives every branch of the tree a
   * non-zero `_order`. Adding, removing or renaming an element clears it; other edits do not.
   */
  queryIndex: object | null;
  /** What `generate-id()` has called the nodes of the tree. */
  generatedIds: WeakMap<StoredNode, string> | null;
  /** The XPath engine's count of the work that a `queryIndex` would have saved. Edits leave it alone. */
  indexPolicy: object | null;
  /** How often an element was looked up by its ID. From the second time on, there is a table. */
  idLookups: number;
  idTable: object | null;
  /** Whether plain names in XPath mean the default namespace of the root. */
  hasXPathDefaultNamespace: boolean;
}

/** Makes the nodes of a document that was read onto a tape. Whatever is lazy has the ancestors it had then. */
export interface Materializer {
  /** `null` once all is materialized. */
  readonly tape: Tape | null;
  materializeChildren(element: StoredElement, entry: number): StoredChild | null;
  materializeAttributes(element: StoredElement, entry: number): StoredAttribute | null;
  /** A cursor before the first lazy child of `entry`, which is the element at `outer`. It makes no nodes. */
  cursorIn(outer: Cursor, entry: number): Cursor;
}

/** Positions in a wide branch's list of children. */
export interface ChildIndex {
  readonly count: number;
  /** What unique paths have worked out about the children. Appending keeps it; other edits and renaming clear it. */
  numbering: object | null;
  childAt(index: number): StoredChild;
  indexOf(child: StoredChild): number;
  /** Called after `child` is linked. */
  added(child: StoredChild): void;
  /** Called before `child` is unlinked. */
  removing(child: StoredChild): void;
}

/** Its name, its declarations and its attributes' names never bind one prefix to two URIs. */
export interface StoredElement extends Element, ChildLinks, BranchLinks {
  readonly _kind: Kind.Element;
  _name: QName;
  /** Reading it materializes the attributes. */
  readonly _firstAttribute: StoredAttribute | null;
  /** What stands behind `_firstAttribute`, in the way of `_children`. */
  _attributes: StoredAttribute | null | number;
  /** Set on an element from a tape until it is detached. Where it is `null`, the element and all below it are materialized. */
  _materializer: Materializer | null;
  /** A node for each namespace in scope, `xml` included; the same objects each time. */
  _namespaceNodes(): StoredNamespace[];
}

/** On an element, a name in a namespace always has a prefix. */
export interface StoredAttribute extends Attribute, Located {
  readonly _kind: Kind.Attribute;
  _parent: StoredElement | null;
  _next: StoredAttribute | null;
  _name: QName;
  _text: string;
}

export interface StoredText extends Text, ChildLinks {
  readonly _kind: Kind.Text;
  _text: string;
  /** Few texts have one, so the others have no field for it. */
  _spelling?: TextSpelling;
  /** Set on whitespace that was a value in a template, and so is no layout for a lossless edit to change. */
  _isValue?: true;
}

export interface StoredCDATA extends CDATA, ChildLinks {
  readonly _kind: Kind.CDATA;
  _text: string;
}

export interface StoredComment extends Comment, ChildLinks {
  readonly _kind: Kind.Comment;
  _text: string;
}

export interface StoredEntity extends Entity, ChildLinks {
  readonly _kind: Kind.Entity;
  _entityName: string;
  _text: string;
  /** Whether `_text` is what the entity stands for, and not just `''` for want of knowing. */
  _hasText: boolean;
}

export interface StoredInstruction extends ProcessingInstruction, ChildLinks {
  readonly _kind: Kind.Instruction;
  _target: string;
  _text: string;
}

export interface StoredDocument extends Document, BranchLinks, Located {
  readonly _kind: Kind.Document;
  readonly _parent: null;
  /** So that a walk can climb past the document like past any last child. */
  readonly _next: null;
  _systemId: string | null;
  _version: string;
  _encoding: string | null;
  _standalone: boolean | null;
  _docType: StoredDocType | null;
  /** The child that the DOCTYPE follows, or `null` if it comes first. See `documentParts`. */
  _beforeDocType: StoredChild | null;
  /** Set by a read with `preserveFormatting`. */
  _source: DocumentSource | null;
}

export interface StoredDocType extends DocumentType, Located {
  readonly _kind: Kind.DocType;
  _parent: StoredDocument | null;
  _elementName: string;
  _publicId: string | null;
  _systemId: string | null;
  /** `null` for a DOCTYPE made in code. Copies share it. */
  _dtd: StoredDtd | null;
}

/** What was read from a DTD. */
export interface StoredDtd {
  /** The text between `[` and `]` with line ends normalised, or `null`. */
  readonly internalSubset: string | null;
  readonly internalDeclarations: readonly Declaration[];
  readonly externalDeclarations: readonly Declaration[];
  /** The qualified names of the ID attributes, by the qualified name of their element. */
  readonly idAttributes: ReadonlyMap<string, readonly string[]>;
  /** The qualified names of the elements that are declared with `#PCDATA`. */
  readonly mixedElements: ReadonlySet<string>;
  /** The parsed general entities that the internal subset declares. */
  readonly internalEntityNames: ReadonlySet<string>;
  /** The text of each of HTML's entities that the document took from its public ID, with the DTD unread. */
  readonly htmlEntities: Map<string, string>;
  /** Whether the internal subset refers to a parameter entity, after which any entity may have been declared. */
  readonly hasParameterReferences: boolean;
}

export interface StoredNamespace extends NamespaceNode, Located {
  readonly _kind: Kind.Namespace;
  readonly _parent: StoredElement;
  readonly _namespace: Namespace;
  /** The URI. */
  readonly _text: string;
}

export type StoredBranch = StoredDocument | StoredElement;
export type StoredLeaf = StoredText | StoredCDATA | StoredComment | StoredEntity | StoredInstruction;
export type StoredChild = StoredElement | StoredLeaf;
export type StoredNode = StoredDocument | StoredChild | StoredAttribute | StoredDocType | StoredNamespace;

/** Whether `value` is one of our nodes, and not just data with the same keys. */
export function isStored(value: unknown): value is StoredNode {
  return typeof value === 'object' && value !== null && BRAND in value;
}

/** Views a caller's node by its fields, and refuses anything that is not a node. */
export function stored(node: Node): StoredNode {
  if (isStored(node)) return unproxied(node);
  throw new IllegalArgumentException('ILLEGAL_ARGUMENT', `Expected a dom4ts node, but got ${quote(node)}`);
}

/** The extras of `branch`, made on first use. */
export function extrasOf(branch: StoredBranch): BranchExtras {
  return (branch._extras ??= {
    factory: null,
    declarations: null,
    childIndex: null,
    attributeIndex: null,
    tree: null,
    watchesIds: false,
    carriedNamespaces: null,
    namespaceNodes: null,
    formerParent: null,
    excerpt: null,
    wasOneLiner: false,
    data: undefined,
  });
}

/** The state of the tree whose top node is `top`, made on first use. */
export function treeStateOf(top: StoredBranch): TreeState {
  return (extrasOf(top).tree ??= {
    queryIndex: null,
    generatedIds: null,
    indexPolicy: null,
    idLookups: 0,
    idTable: null,
    hasXPathDefaultNamespace: false,
  });
}

/** Those of the internal subset come first, as they do in precedence. */
export function declarationsOf(dtd: StoredDtd | null | undefined): Declaration[] {
  return dtd ? [...dtd.internalDeclarations, ...dtd.externalDeclarations] : [];
}

/** Whether the children are still on the tape. */
export function isLazy(branch: StoredBranch): boolean {
  return typeof branch._children === 'number';
}
