import { isElement } from '../../model/guards.js';
import { brandNodes, unproxied } from '../../model/identity.js';
import type { Location } from '../../model/location.js';
import type { Markup } from '../../model/markup.js';
import {
  ancestorsOf,
  documentOf,
  isChildNode,
  parentElement,
  previousSibling,
  stringValue,
} from '../../model/navigation.js';
import type { CompareOptions, Document, Element, Node, TextValue, Visitor } from '../../model/nodes.js';
import type { OutputFormat } from '../../model/output-format.js';
import type { Query } from '../../model/query.js';
import type { Sink } from '../../model/sink.js';
import { isStored, type StoredNode } from '../../model/stored.js';
import type { XPath, XPathOptions, XPathResult } from '../../model/xpath.js';
import { passAsDOMNode } from '../../test-runners/equality.js';
import { keepReportsSmall, markupInReports } from '../../test-runners/reports.js';
import { writeTo } from '../../write/outputs.js';
import { serializeToString } from '../../write/serialize.js';
import type { Kind } from '../../xml/kind.js';
import type { QName } from '../../xml/qname.js';
import { CompiledXPath } from '../../xpath/compiled-xpath.js';
import { expressionOf } from '../../xpath/query.js';
import { elements, firstElement, matches } from '../../xpath/result.js';
import { cloneNode } from '../copy.js';
import { describe } from '../describe.js';
import { detachNode, placeNodes, unsupported } from '../edits/placement.js';
import { wrapNode } from '../edits/wrapping.js';
import { areEqual } from '../equality/equality.js';
import { checkOptions } from '../equality/logical-nodes.js';
import { factoryOf } from '../factory-of.js';
import { pathOf } from '../paths.js';
import { walk } from '../visitor.js';

/** What all kinds of node do alike. Subclass one of the `Default…` classes, not this one. */
export abstract class AbstractNode implements Node {
  /** @internal On the prototype, so that it costs a node nothing. */
  declare readonly _kind: Kind;

  abstract getNodeTypeName(): string;
  abstract getText(): string;

  getNodeType(): number {
    return this._kind;
  }

  getName(): string | null {
    return null;
  }

  setName(_name: string): void {
    throw unsupported(fields(this), 'renamed');
  }

  setText(_text: TextValue): void {
    throw unsupported(fields(this), 'given text');
  }

  getStringValue(): string {
    return stringValue(fields(this));
  }

  getParent(): Element | null {
    return parentElement(fields(this));
  }

  getDocument(): Document | null {
    return documentOf(fields(this));
  }

  ancestors(): Element[] {
    return ancestorsOf(fields(this));
  }

  nextSibling(): Node | null {
    const node = fields(this);
    return isChildNode(node) ? node._next : null;
  }

  previousSibling(): Node | null {
    const node = fields(this);
    return isChildNode(node) ? previousSibling(node) : null;
  }

  nextElement(): Element | null {
    let at = this.nextSibling();
    while (at !== null && !isElement(at)) at = at.nextSibling();
    return at;
  }

  previousElement(): Element | null {
    let at = this.previousSibling();
    while (at !== null && !isElement(at)) at = at.previousSibling();
    return at;
  }

  hasContent(): boolean {
    return false;
  }

  supportsParent(): boolean {
    return true;
  }

  isReadOnly(): boolean {
    return false;
  }

  getPath(context?: Element | null): string {
    return pathOf(fields(this), isStored(context) ? unproxied(context) : null, false);
  }

  getUniquePath(context?: Element | null): string {
    return pathOf(fields(this), isStored(context) ? unproxied(context) : null, true);
  }

  detach(): this {
    detachNode(fields(this));
    return this;
  }

  before(...nodes: (Node | Markup)[]): void {
    placeNodes(fields(this), 'before', nodes);
  }

  after(...nodes: (Node | Markup)[]): void {
    placeNodes(fields(this), 'after', nodes);
  }

  replaceWith(...nodes: (Node | Markup)[]): void {
    placeNodes(fields(this), 'instead', nodes);
  }

  wrap(wrapper: string | QName | Element | Markup): Element {
    return wrapNode(fields(this), wrapper);
  }

  clone(): this {
    return cloneNode(fields(this)) as Node as this;
  }

  isEqualNode(other: Node | null, options?: CompareOptions): boolean {
    return isStored(other) && areEqual(fields(this), unproxied(other), checkOptions(options));
  }

  accept(visitor: Visitor): void {
    walk(fields(this), visitor);
  }

  asXML(format?: OutputFormat): string {
    return serializeToString(fields(this), format);
  }

  toJSON(): string {
    return markupInReports(this);
  }

  write(sink: Sink, format?: OutputFormat): void {
    writeTo(sink, fields(this), format);
  }

  getLocation(): Location | null {
    return fields(this)._locations?.whole ?? null;
  }

  getContentLocation(): Location | null {
    return fields(this)._locations?.content ?? null;
  }

  selectNodes(xpath: string, options?: XPathOptions): Node[];
  selectNodes(xpath: string, sortBy: string, options?: XPathOptions): Node[];
  selectNodes(xpath: string, sortBy: string, distinct: boolean, options?: XPathOptions): Node[];
  selectNodes(
    xpath: string,
    second?: string | XPathOptions,
    third?: boolean | XPathOptions,
    fourth?: XPathOptions,
  ): Node[] {
    if (typeof second !== 'string') return prepare(this, xpath, second).nodes();
    const options = typeof third === 'object' ? third : fourth;
    return this.createXPath(xpath, options).selectNodes(this, second, third === true);
  }

  selectSingleNode(xpath: string, options?: XPathOptions): Node | null {
    return prepare(this, xpath, options).first();
  }

  selectElements(xpath: string, options?: XPathOptions): Element[] {
    return elements(prepare(this, xpath, options));
  }

  selectElement(xpath: string, options?: XPathOptions): Element | null {
    return firstElement(prepare(this, xpath, options));
  }

  selectValues(xpath: string, options?: XPathOptions): string[] {
    return prepare(this, xpath, options).strings();
  }

  selectObject(xpath: string, options?: XPathOptions): XPathResult {
    return prepare(this, xpath, options).value();
  }

  valueOf(xpath: string, options?: XPathOptions): string;
  valueOf(): this;
  valueOf(xpath?: string, options?: XPathOptions): string | this {
    return xpath === undefined ? this : prepare(this, xpath, options).string();
  }

  numberValueOf(xpath: string, options?: XPathOptions): number {
    return prepare(this, xpath, options).number();
  }

  booleanValueOf(xpath: string, options?: XPathOptions): boolean {
    return prepare(this, xpath, options).boolean();
  }

  matches(xpath: string, options?: XPathOptions): boolean {
    return matches(prepare(this, xpath, options), fields(this));
  }

  createXPath(xpath: string, options?: XPathOptions): XPath {
    return new CompiledXPath(xpath, options, factoryOf(fields(this))._xpathNamespaces);
  }

  asXPathResult(_parent?: Element | null): this {
    return this;
  }

  /** One short line about the node. For its markup, use `asXML`. */
  toString(): string {
    return describe(fields(this));
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}

brandNodes(AbstractNode.prototype);
passAsDOMNode(AbstractNode.prototype);
keepReportsSmall(AbstractNode.prototype);

/** @internal Gives every instance of a node class its kind tag. */
export function tagKind(nodeClass: { prototype: AbstractNode }, kind: Kind): void {
  Object.defineProperty(nodeClass.prototype, '_kind', { value: kind });
}

/** Each concrete class has the fields of its kind, which the abstract one cannot state. */
function fields(node: AbstractNode): StoredNode {
  return unproxied(node as Node as StoredNode);
}

function prepare(node: AbstractNode, xpath: string, options: XPathOptions | undefined): Query {
  return expressionOf(xpath).bind(fields(node), options, factoryOf(fields(node))._xpathNamespaces);
}
