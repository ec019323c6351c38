// The node interfaces all refer to one another, so they share one module.
import type { Namespace } from '../xml/namespace.js';
import type { QName } from '../xml/qname.js';
import type { Declaration } from './declarations.js';
import type { Location } from './location.js';
import type { Markup } from './markup.js';
import type { OutputFormat } from './output-format.js';
import type { Sink } from './sink.js';
import type { XPath, XPathOptions, XPathResult } from './xpath.js';

/** Text for a node. Numbers and booleans are stored as their `String()`. */
export type TextValue = string | number | bigint | boolean;

/** Attribute values by name, where `null` and `undefined` are none. The parameter lets an interface pass as one. */
export type AttributeValues<Values = Record<string, unknown>> = {
  readonly [Name in keyof Values]: TextValue | null | undefined;
};

/** What else does not count when nodes are compared. */
export interface CompareOptions {
  /** The whitespace that pretty-printing may change: between markup, outside mixed content and `xml:space`. */
  ignoreWhitespace?: boolean;
  /** Comments. */
  ignoreComments?: boolean;
  /** The order of an element's children, except in mixed content. */
  ignoreOrder?: boolean;
}

/** The values of {@link Node.getNodeType}. */
export const Node = Object.freeze({
  ANY_NODE: 0,
  ELEMENT_NODE: 1,
  ATTRIBUTE_NODE: 2,
  TEXT_NODE: 3,
  CDATA_SECTION_NODE: 4,
  ENTITY_REFERENCE_NODE: 5,
  PROCESSING_INSTRUCTION_NODE: 7,
  COMMENT_NODE: 8,
  DOCUMENT_NODE: 9,
  DOCUMENT_TYPE_NODE: 10,
  NAMESPACE_NODE: 13,
  UNKNOWN_NODE: 14,
  MAX_NODE_TYPE: 14,
} as const);

/** Any part of an XML tree. A call that would make the tree malformed throws and changes nothing. */
export interface Node {
  /** The kind of node, as one of the constants on `Node`. To narrow the type, use `isElement` and its kin. */
  getNodeType(): number;
  /** The kind of node as a word, such as `'Element'`. */
  getNodeTypeName(): string;
  /** The local name of an element or attribute, an instruction's target, an entity's name; `null` if it has none. */
  getName(): string | null;
  /** Renames the node. An element or attribute keeps its namespace, unless `name` has a prefix that is in scope. */
  setName(name: string): void;
  /** The node's own text. For an element, that of its text and CDATA children, without that of child elements. */
  getText(): string;
  /** Sets the node's text. On an element it replaces text, CDATA and entity children, and keeps all others. */
  setText(text: TextValue): void;
  /** The XPath string value: for an element or document, all the text below it. */
  getStringValue(): string;
  /** The element that holds this node; `null` for a detached node and for a child of the document. */
  getParent(): Element | null;
  /** The document that holds this node, or `null`. */
  getDocument(): Document | null;
  /** The elements above this node, nearest first. */
  ancestors(): Element[];
  /** The next child of this node's parent, or `null`. */
  nextSibling(): Node | null;
  /** The previous child of this node's parent, or `null`. */
  previousSibling(): Node | null;
  /** The nearest element among the following siblings, or `null`. */
  nextElement(): Element | null;
  /** The nearest element among the preceding siblings, or `null`. */
  previousElement(): Element | null;
  /** Whether the node has children. */
  hasContent(): boolean;
  /** Whether this kind of node can have a parent element. */
  supportsParent(): boolean;
  /** Whether the node refuses all changes, which only the results of the `namespace::` axis do. */
  isReadOnly(): boolean;
  /** An XPath that selects this node and others like it, from the document or from the ancestor `context`. */
  getPath(context?: Element | null): string;
  /** An XPath that selects exactly this node with no prefix bound, from the document or the ancestor `context`. */
  getUniquePath(context?: Element | null): string;
  /** Takes the node out of its tree, so that it can be added elsewhere. */
  detach(): this;
  /** Inserts detached nodes or markup just before this one. */
  before(...nodes: (Node | Markup)[]): void;
  /** Inserts detached nodes or markup just after this one. */
  after(...nodes: (Node | Markup)[]): void;
  /** Puts detached nodes, markup or its own descendants, in this one's place, and detaches it. */
  replaceWith(...nodes: (Node | Markup)[]): void;
  /** Puts an element in this node's place and this node last in it, and returns it. A name resolves as in `addElement`. */
  wrap(wrapper: string | QName | Element | Markup): Element;
  /** A deep, detached copy in which every node has the class of its original. */
  clone(): this;
  /**
   * Whether `other` means the same. Prefixes, declarations, the DOCTYPE, the order of attributes, and how text is split
   * or spelled do not count. A prefix in a value, as in `type="t:T"`, must stand for the same URI on both sides.
   */
  isEqualNode(other: Node | null, options?: CompareOptions): boolean;
  /** Shows this node and all below it to `visitor`, in document order. */
  accept(visitor: Visitor): void;
  /** The node as XML text. With no format, a document read with `preserveFormatting` keeps its spelling. */
  asXML(format?: OutputFormat): string;
  /** The node as XML text, which is how `JSON.stringify`, loggers and snapshots show it. */
  toJSON(): string;
  /** Writes the node to a `StringWriter`, or as bytes to any other sink. The sink stays open. */
  write(sink: Sink, format?: OutputFormat): void;
  /** Where the node stood in its source, if it was read with `trackLocations`. */
  getLocation(): Location | null;
  /**
   * Like `getLocation`, for what stood between an element's tags or an attribute's quotes. It is `null` for an
   * empty-element tag such as `<a/>`, and for other kinds of node.
   */
  getContentLocation(): Location | null;
  /** The nodes that `xpath` selects from here, in document order. */
  selectNodes(xpath: string, options?: XPathOptions): Node[];
  /** The nodes that `xpath` selects, ordered by the value of `sortBy` on each. */
  selectNodes(xpath: string, sortBy: string, options?: XPathOptions): Node[];
  /** The nodes that `xpath` selects, ordered by `sortBy`; with `distinct`, only the first for each value. */
  selectNodes(xpath: string, sortBy: string, distinct: boolean, options?: XPathOptions): Node[];
  /** The first node that `xpath` selects, or `null`. */
  selectSingleNode(xpath: string, options?: XPathOptions): Node | null;
  /** The elements among the nodes that `xpath` selects. */
  selectElements(xpath: string, options?: XPathOptions): Element[];
  /** The first element among the nodes that `xpath` selects, or `null`. */
  selectElement(xpath: string, options?: XPathOptions): Element | null;
  /** One string for each node or value that `xpath` gives: `selectValues('//a/@href')` lists the links. */
  selectValues(xpath: string, options?: XPathOptions): string[];
  /** The result of `xpath` in its own type. A node-set is always an array. */
  selectObject(xpath: string, options?: XPathOptions): XPathResult;
  /** The result of `xpath` as a string: for nodes, the string value of the first, or `''`. */
  valueOf(xpath: string, options?: XPathOptions): string;
  /** The node itself, as JavaScript expects when it coerces an object. */
  valueOf(): this;
  /** The result of `xpath` as a number, which is `NaN` if it is not one. */
  numberValueOf(xpath: string, options?: XPathOptions): number;
  /** The result of `xpath` as a boolean: for nodes, whether there are any. */
  booleanValueOf(xpath: string, options?: XPathOptions): boolean;
  /** Whether `xpath`, evaluated here, selects this node or is `true`. */
  matches(xpath: string, options?: XPathOptions): boolean;
  /** Compiles `xpath` for reuse, with the prefixes of this node's factory. */
  createXPath(xpath: string, options?: XPathOptions): XPath;
  /** The node itself: every node here knows its parent, so none needs a stand-in. */
  asXPathResult(parent?: Element | null): this;
}

/** A live view of a branch's children. Changing the list changes the tree. */
export interface ContentList extends Iterable<Node> {
  /** The number of children. */
  size(): number;
  /** The child at `index`. Throws if there is none. */
  get(index: number): Node;
  /** Replaces the child at `index`, and returns the old one. */
  set(index: number, node: Node | Markup): Node;
  /** Appends a detached node, or markup. */
  add(node: Node | Markup): void;
  /** Inserts a detached node, or markup, at `index`. */
  add(index: number, node: Node | Markup): void;
  /** Detaches `node`, and says whether it was a child. */
  remove(node: Node): boolean;
  /** Detaches and returns the child at `index`. */
  remove(index: number): Node;
  /** The position of `node`, or -1. */
  indexOf(node: Node): number;
  /** Reorders the children with a stable sort. */
  sort(compare: (a: Node, b: Node) => number): void;
  /**
   * Sorts only the elements. Each takes along the comments directly above it and those that end its line. Whitespace,
   * text and a comment that a blank line sets apart stay where they are.
   */
  sort(compare: (a: Element, b: Element) => number, options: { withComments: true }): void;
  /** Detaches every child. */
  clear(): void;
}

/** A node with children: a document or an element. */
export interface Branch extends Node {
  /** The child at `index`, or `null`. */
  node(index: number): Node | null;
  /** The position of `node` among the children, or -1. */
  indexOf(node: Node): number;
  /** The number of children. Attributes, namespace declarations and the DOCTYPE are not children. */
  nodeCount(): number;
  /** Iterates over the children as they are now; it is safe to detach them on the way. */
  nodeIterator(): IterableIterator<Node>;
  /** The children as a live list. */
  content(): ContentList;
  /** Replaces the children. A node that belongs to another branch is copied. */
  setContent(nodes: Iterable<Node | Markup> | null): void;
  /** Appends copies of the children of `branch`. */
  appendContent(branch: Branch): void;
  /** Detaches every child. */
  clearContent(): void;
  /**
   * Appends a detached node or markup. An element also takes an attribute or a namespace, and a document a DOCTYPE. The
   * root of another document is moved.
   */
  add(node: Node | Namespace | Markup): this;
  /** Takes away what `add` can add, and says whether it was there. An attribute is matched by its name. */
  remove(node: Node | Namespace): boolean;
  /** Appends and returns a new element. A string joins the default namespace in scope, or that of its prefix. */
  addElement(name: string | QName): Element;
  /** Appends and returns a new element in the namespace `uri`. */
  addElement(qualifiedName: string, uri: string): Element;
  /** Appends a comment, and returns this branch. */
  addComment(text: string): this;
  /** Appends a processing instruction, and returns this branch. A record becomes `name="value"` pairs. */
  addProcessingInstruction(target: string, data: string | Readonly<Record<string, string>>): this;
  /** The elements below, or those with this name, in document order. */
  descendants(name?: string | QName): Element[];
  /**
   * Moves the names and declarations here and below from one namespace URI to another, and returns this branch.
   * Prefixes stay, unless `to` is `''`. With `from` of `''`, it moves the elements that are in no namespace.
   */
  renameNamespace(from: string, to: string): this;
  /**
   * Like `String.replace` on all the text below, where a match may span several nodes. The replacement goes into the
   * first of them, and elements stay. Returns the number of matches.
   */
  replaceText(
    pattern: string | RegExp,
    replacement: TextValue | ((match: string, ...groups: string[]) => TextValue),
  ): number;
  /** The first element below with this ID: the value of `xml:id`, of `ID`, or of an attribute of DTD type ID. */
  elementByID(id: string): Element | null;
  /** Merges adjacent text nodes and drops empty ones, here and all the way down. */
  normalize(): void;
  /** The first child instruction with this target, or `null`. */
  processingInstruction(target: string): ProcessingInstruction | null;
  /** The child instructions, or those with this target. */
  processingInstructions(target?: string): readonly ProcessingInstruction[];
  /** Replaces the child instructions; the new ones stand where the first old one stood, or last. */
  setProcessingInstructions(instructions: Iterable<ProcessingInstruction>): void;
  /** Detaches the first child instruction with this target, and says whether there was one. */
  removeProcessingInstruction(target: string): boolean;
}

/** A whole document: one root element, with comments and instructions around it. Its name is its system ID. */
export interface Document extends Branch {
  /** The root element, which a {@link ParsedDocument} is known to have. */
  getRootElement<Root extends Element>(this: WithRoot<Root>): Root;
  /** The root element, or `null` while there is none. */
  getRootElement(): Element | null;
  /** Replaces the root element, or removes it. Comments and instructions stay. */
  setRootElement(element: Element | Markup | null): void;
  /** Sets a new DOCTYPE, and returns this document. */
  addDocType(name: string, publicId?: string | null, systemId?: string | null): this;
  /** The DOCTYPE, or `null`. */
  getDocType(): DocumentType | null;
  /** Replaces the DOCTYPE, or removes it. */
  setDocType(docType: DocumentType | null): void;
  /** The encoding in which the document was read and will be written, or `null` for UTF-8. */
  getXMLEncoding(): string | null;
  /** Sets the encoding in which the document is written when the format names none. */
  setXMLEncoding(encoding: string | null): void;
  /** What the XML declaration says for `standalone`, or `null` if it says nothing. */
  getStandalone(): boolean | null;
  /** Sets `standalone` in the XML declaration, or with `null` leaves it out. */
  setStandalone(standalone: boolean | null): void;
}

/** A document that was read, so that `getRootElement()` needs no check for `null`, unless you have removed the root. */
export interface ParsedDocument extends Document, WithRoot<Element> {}

/** The mark of a {@link ParsedDocument}. It is optional, so that any other document can still take the place of one. */
export interface WithRoot<Root> {
  /** It exists only for the type checker. */
  readonly _root?: Root;
}

/** What elements and attributes share: a name in a namespace. */
export interface NamedNode extends Node {
  /** The local name, without a prefix. */
  getName(): string;
  /** The name with its namespace. */
  getQName(): QName;
  /** The name as written: `prefix:name`, or `name`. */
  getQualifiedName(): string;
  /** The namespace of the name. */
  getNamespace(): Namespace;
  /** The prefix of the name, or `''`. */
  getNamespacePrefix(): string;
  /** The namespace URI of the name, or `''`. */
  getNamespaceURI(): string;
}

/**
 * An element. Where a method looks something up by name, a string with a colon matches the qualified name, a string
 * without one matches the local name, and a `QName`, or a string with a `Namespace`, matches the local name and the URI.
 */
export interface Element extends Branch, NamedNode {
  /** The local name, without a prefix. */
  getName(): string;
  /** The element's name or, given a string, the name that `addElement` would make of it here. */
  getQName(name?: string): QName;
  /** Renames the element, namespace included. Its children keep their names. */
  setQName(name: QName): void;
  /** The namespace that `prefix` stands for here, or `null`. */
  getNamespaceForPrefix(prefix: string): Namespace | null;
  /** The nearest namespace in scope with this URI, or `null`. */
  getNamespaceForURI(uri: string): Namespace | null;
  /** The namespaces with this URI among that of the element's name and those declared on it. */
  getNamespacesForURI(uri: string): readonly Namespace[];
  /** The namespaces declared on this element. Those that names need are written whether declared or not. */
  declaredNamespaces(): readonly Namespace[];
  /** The namespaces declared on this element, other than that of its own name or, if given, those with this URI. */
  additionalNamespaces(exceptURI?: string): readonly Namespace[];
  /**
   * Declares a namespace, and returns this element. Declaring the default namespace (prefix `''`) on an element that
   * is in none moves it into that namespace, with the unqualified elements below it.
   */
  addNamespace(prefix: string, uri: string): this;
  /** Sets an attribute, or with `null` or `undefined` removes it, and returns this element. `xmlns` names declare namespaces. */
  addAttribute(name: string | QName, value: TextValue | null | undefined): this;
  /** Does {@link Element.addAttribute} for each entry. A prefix may be declared in the same record. */
  addAttributes<Values extends object & AttributeValues<Values>>(values: Values): this;
  /** Removes the attribute, if it is there, and returns this element. `'href'` does not remove `xlink:href`. */
  removeAttribute(name: string | QName): this;
  /** dom4j's older name for {@link Element.addAttribute}. */
  setAttributeValue(name: string | QName, value: TextValue | null | undefined): void;
  /** Appends text, and returns this element. */
  addText(text: TextValue): this;
  /** Appends a CDATA section, and returns this element. */
  addCDATA(text: string): this;
  /** Appends a reference to an entity that stands for `text`, and returns this element. */
  addEntity(name: string, text?: string | null): this;
  /** Appends the nodes of {@link Element.parseFragment}, and returns this element. */
  addXML(markup: string | Markup): this;
  /**
   * Detached nodes from markup, read as if it stood in this element: with its namespaces and its document's entities.
   * Build markup from values with the `xml` template, never by joining strings.
   */
  parseFragment(markup: string | Markup): Node[];
  /** The children as XML text, without the declarations that are in scope here. */
  getInnerXML(format?: OutputFormat): string;
  /** Replaces the children with the nodes of {@link Element.parseFragment}, and returns this element. */
  setInnerXML(markup: string | Markup): this;
  /** Puts the children in this element's place, and detaches it. */
  unwrap(): void;
  /** The attribute with this name or at this position, or `null`. A name with no prefix prefers no namespace. */
  attribute(nameOrIndex: string | QName | number, namespace?: Namespace): Attribute | null;
  /** The value of an attribute, or `null`. */
  attributeValue(name: string | QName): string | null;
  /** The value of an attribute, or `fallback`. */
  attributeValue<Fallback extends string | null>(name: string | QName, fallback: Fallback): string | Fallback;
  /** The attributes as they are now. Namespace declarations are not among them. */
  attributes(): readonly Attribute[];
  /** The number of attributes. */
  attributeCount(): number;
  /** Iterates over the attributes as they are now. */
  attributeIterator(): IterableIterator<Attribute>;
  /** Replaces the attributes. One that belongs to another element is copied. */
  setAttributes(attributes: Iterable<Attribute> | null): void;
  /** Sets a copy of each attribute of `element` on this one. */
  appendAttributes(element: Element): void;
  /** The first child element with this name, or `null`. */
  element(name: string | QName, namespace?: Namespace): Element | null;
  /** The child elements as they are now, or those with this name. */
  elements(name?: string | QName, namespace?: Namespace): readonly Element[];
  /** Iterates over {@link Element.elements}. */
  elementIterator(name?: string | QName, namespace?: Namespace): IterableIterator<Element>;
  /** The text of the first child element with this name, or `null`. */
  elementText(name: string | QName): string | null;
  /** The trimmed text of the first child element with this name, or `null`. */
  elementTextTrim(name: string | QName): string | null;
  /** The element's text, trimmed, with each inner run of whitespace as one space. */
  getTextTrim(): string;
  /** Whether this is the root element of a document. */
  isRootElement(): boolean;
  /** Whether every child is text, CDATA or a comment. */
  isTextOnly(): boolean;
  /** Whether the children are of more than one kind. */
  hasMixedContent(): boolean;
  /** A deep, detached copy, optionally under another name. */
  createCopy(name?: string | QName): Element;
  /** What {@link Element.setData} stored, or else the element's text. */
  getData(): unknown;
  /** Attaches any value to this element. It is never written. */
  setData(data: unknown): void;
}

/** An attribute of an element. */
export interface Attribute extends NamedNode {
  /** Moves the attribute into another namespace. */
  setNamespace(namespace: Namespace): void;
  /** The value, with references expanded. */
  getValue(): string;
  /** Sets the value. It is escaped when written. */
  setValue(value: TextValue): void;
  /** The value. A subclass may return something richer. */
  getData(): unknown;
  /** Sets the value to `String(data)`. */
  setData(data: unknown): void;
}

/** A node that is only text: {@link Text}, {@link CDATA} or {@link Comment}. */
export interface CharacterData extends Node {
  /** Adds to the end of the text. */
  appendText(text: TextValue): void;
}

/** Text in an element. */
export interface Text extends CharacterData {
  /** `Node.TEXT_NODE`. */
  getNodeType(): 3;
}

/** Text that is written as a CDATA section. It may hold `]]>`; the writer splits the section there. */
export interface CDATA extends CharacterData {
  /** `Node.CDATA_SECTION_NODE`. */
  getNodeType(): 4;
}

/** A comment. Its text cannot hold `--` or end in `-`. */
export interface Comment extends CharacterData {
  /** `Node.COMMENT_NODE`. */
  getNodeType(): 8;
}

/** A reference such as `&name;` that was not expanded. Its text is `''` unless one was given. */
export interface Entity extends Node {
  /** `Node.ENTITY_REFERENCE_NODE`. */
  getNodeType(): 5;
  /** The entity's name. */
  getName(): string;
}

/** A processing instruction, `<?target text?>`. Its text is often a list of `name="value"` pairs. */
export interface ProcessingInstruction extends Node {
  /** The target. */
  getName(): string;
  /** The name that follows `<?`. */
  getTarget(): string;
  /** Sets the name that follows `<?`. */
  setTarget(target: string): void;
  /** The value of one pair, or `null`. */
  getValue(name: string): string | null;
  /** All the pairs, as a new record. */
  getValues(): Record<string, string>;
  /** Sets one pair, and leaves the rest of the text as it is. */
  setValue(name: string, value: string): void;
  /** Replaces the text with these pairs. */
  setValues(values: Readonly<Record<string, string>>): void;
  /** Removes one pair, and says whether it was there. */
  removeValue(name: string): boolean;
}

/** A `<!DOCTYPE>` declaration. It belongs to a document, but is not one of its children. */
export interface DocumentType extends Node {
  /** The name that the root element should have. */
  getName(): string;
  /** The name that the root element should have. */
  getElementName(): string;
  /** Sets the name that the root element should have. */
  setElementName(name: string): void;
  /** The public ID, or `null`. */
  getPublicID(): string | null;
  /** Sets the public ID. XML has no public ID without a system ID, so a missing one is written as `""`. */
  setPublicID(publicId: string | null): void;
  /** The system ID, or `null`. */
  getSystemID(): string | null;
  /** Sets the system ID. */
  setSystemID(systemId: string | null): void;
  /** The declarations of the internal subset. */
  getInternalDeclarations(): readonly Declaration[];
  /** The declarations that were loaded through the reader's `entityResolver`. */
  getExternalDeclarations(): readonly Declaration[];
}

/** A result of XPath's `namespace::` axis: a namespace in scope on one element. It is read-only. */
export interface NamespaceNode extends Node {
  /** The prefix, or `''` for the default namespace. */
  getPrefix(): string;
  /** The URI. */
  getURI(): string;
  /** The binding itself. */
  getNamespace(): Namespace;
}

/** Receives each node from {@link Node.accept}. Extend `VisitorSupport` to handle only some kinds. */
export interface Visitor {
  /** Called before the DOCTYPE and the children. */
  visitDocument(document: Document): void;
  /** Called for the DOCTYPE. */
  visitDocumentType(docType: DocumentType): void;
  /** Called before the element's attributes, namespace declarations and children. */
  visitElement(element: Element): void;
  /** Called for each attribute. */
  visitAttribute(attribute: Attribute): void;
  /** Called for each namespace declaration. */
  visitNamespace(namespace: Namespace): void;
  /** Called for each text node. */
  visitText(text: Text): void;
  /** Called for each CDATA section. */
  visitCDATA(cdata: CDATA): void;
  /** Called for each comment. */
  visitComment(comment: Comment): void;
  /** Called for each entity reference. */
  visitEntity(entity: Entity): void;
  /** Called for each processing instruction. */
  visitProcessingInstruction(instruction: ProcessingInstruction): void;
}
