import { unproxied } from '../../model/identity.js';
import { attributeAt, attributeCount } from '../../model/indexes/attribute-index.js';
import type { Markup } from '../../model/markup.js';
import { lookupPrefix, namespacesInScope } from '../../model/namespaces/scope.js';
import { attributesOf, childrenOf, isTextual, ownText } from '../../model/navigation.js';
import type { Attribute, AttributeValues, Element, Node, TextValue } from '../../model/nodes.js';
import type { OutputFormat } from '../../model/output-format.js';
import {
  extrasOf,
  isStored,
  stored,
  type Materializer,
  type StoredAttribute,
  type StoredBranch,
  type StoredChild,
  type StoredNamespace,
} from '../../model/stored.js';
import { serializeContent } from '../../write/serialize.js';
import { normalizeSpace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import { Namespace } from '../../xml/namespace.js';
import { QName } from '../../xml/qname.js';
import { copyNode } from '../copy.js';
import { attributeNamed, putAttribute, spliceAttributes } from '../edits/attribute-edits.js';
import { removeAttributeNamed, setAttributeValue, setAttributeValues } from '../edits/attribute-values.js';
import { carryForAttributes } from '../edits/carried-namespaces.js';
import { insertChildren } from '../edits/child-edits.js';
import { declareNamespace, removeDeclaration, setElementName } from '../edits/namespace-edits.js';
import { checkText } from '../edits/text-rules.js';
import { unwrapElement } from '../edits/wrapping.js';
import { factoryOf } from '../factory-of.js';
import { appendChild, unlinkChild } from '../links.js';
import { parseFragment, setInnerXML } from '../markup/fragments.js';
import { findAttribute, findElement, inNamespace, resolveName, toQName } from '../name-lookup.js';
import { AbstractBranch } from './branch.js';
import { namespaceNodesOf } from './namespace-node.js';
import { tagKind } from './node.js';

/** The standard {@link Element}. Subclass it, and return the subclass from a factory's `createElement`. */
export class DefaultElement extends AbstractBranch implements Element {
  /** @internal */
  declare readonly _kind: Kind.Element;
  /** @internal */
  _name: QName;
  /** @internal */
  _parent: StoredBranch | null = null;
  /** @internal */
  _next: StoredChild | null = null;
  /** @internal */
  _previous: StoredChild | null = null;
  /** @internal */
  _attributes: StoredAttribute | null | number = null;
  /** @internal */
  _materializer: Materializer | null = null;

  static {
    tagKind(this, Kind.Element);
  }

  constructor(name: QName | string, namespace?: Namespace) {
    super();
    this._name = name instanceof QName ? name : toQName(name, namespace);
    this._children = null;
    this._order = 0;
    this._extras = null;
  }

  /** @internal */
  get _firstAttribute(): StoredAttribute | null {
    const first = this._attributes;
    if (typeof first !== 'number') return first;
    const element = unproxied(this);
    return element._materializer!.materializeAttributes(element, first);
  }

  getNodeTypeName(): string {
    return 'Element';
  }

  override getName(): string {
    return this._name._local;
  }

  override setName(name: string): void {
    this.setQName(resolveName(name, this, this._name._namespace));
  }

  getQName(name?: string): QName {
    return name === undefined ? this._name : resolveName(name, this, lookupPrefix(this, '')!);
  }

  setQName(name: QName): void {
    setElementName(unproxied(this), toQName(name));
  }

  getQualifiedName(): string {
    return this._name._qualified;
  }

  getNamespace(): Namespace {
    return this._name._namespace;
  }

  getNamespacePrefix(): string {
    return this._name._namespace._prefix;
  }

  getNamespaceURI(): string {
    return this._name._namespace._uri;
  }

  getNamespaceForPrefix(prefix: string): Namespace | null {
    return lookupPrefix(this, prefix ?? '');
  }

  getNamespaceForURI(uri: string): Namespace | null {
    return uri ? (namespacesInScope(this).find((namespace) => namespace._uri === uri) ?? null) : Namespace.NO_NAMESPACE;
  }

  getNamespacesForURI(uri: string): readonly Namespace[] {
    return [this._name._namespace, ...this.additionalNamespaces()].filter((namespace) => namespace._uri === uri);
  }

  declaredNamespaces(): readonly Namespace[] {
    return [...(this._extras?.declarations?.values() ?? [])];
  }

  additionalNamespaces(exceptURI?: string): readonly Namespace[] {
    return this.declaredNamespaces().filter((namespace) =>
      exceptURI === undefined ? namespace !== this._name._namespace : namespace._uri !== exceptURI,
    );
  }

  addNamespace(prefix: string, uri: string): this {
    return this.add(Namespace.get(prefix ?? '', uri ?? ''));
  }

  /** @internal */
  _namespaceNodes(): StoredNamespace[] {
    return namespaceNodesOf(unproxied(this));
  }

  override add(node: Node | Namespace | Markup): this {
    if (node instanceof Namespace) declareNamespace(unproxied(this), node);
    else if (isStored(node) && node._kind === Kind.Attribute) spliceAttributes(unproxied(this), [node], null);
    else super.add(node);
    return this;
  }

  override remove(node: Node | Namespace): boolean {
    if (isStored(node) && node._kind === Kind.Attribute)
      return super.remove(attributeNamed(unproxied(this), node._name) ?? node);
    if (!(node instanceof Namespace)) return super.remove(node);
    return this._extras?.declarations?.get(node._prefix) === node && removeDeclaration(unproxied(this), node._prefix);
  }

  addAttribute(name: string | QName, value: TextValue | null | undefined): this {
    setAttributeValue(unproxied(this), name, value);
    return this;
  }

  addAttributes<Values extends object & AttributeValues<Values>>(values: Values): this {
    setAttributeValues(unproxied(this), values);
    return this;
  }

  removeAttribute(name: string | QName): this {
    removeAttributeNamed(unproxied(this), name);
    return this;
  }

  setAttributeValue(name: string | QName, value: TextValue | null | undefined): void {
    this.addAttribute(name, value);
  }

  attribute(nameOrIndex: string | QName | number, namespace?: Namespace): Attribute | null {
    return typeof nameOrIndex === 'number'
      ? attributeAt(unproxied(this), nameOrIndex)
      : findAttribute(unproxied(this), inNamespace(nameOrIndex, namespace));
  }

  attributeValue(name: string | QName): string | null;
  attributeValue<Fallback extends string | null>(name: string | QName, fallback: Fallback): string | Fallback;
  attributeValue(name: string | QName, fallback: string | null = null): string | null {
    return findAttribute(unproxied(this), name)?._text ?? fallback;
  }

  attributes(): readonly Attribute[] {
    return attributesOf(this);
  }

  attributeCount(): number {
    return attributeCount(unproxied(this));
  }

  attributeIterator(): IterableIterator<Attribute> {
    return this.attributes().values();
  }

  setAttributes(attributes: Iterable<Attribute> | null): void {
    const given = Array.from(attributes ?? [], stored);
    const element = unproxied(this);
    const own = given.map((node) => ((node._parent ?? element) === element ? node : copyNode(node, factoryOf(this))));
    const originals = given.filter((node) => node._kind === Kind.Attribute);
    carryForAttributes(originals, element, () => spliceAttributes(element, own, null, attributesOf(element)));
  }

  appendAttributes(element: Element): void {
    const originals = element.attributes() as StoredAttribute[];
    const values = originals.map((from) => [from.getQName(), checkText(from.getValue(), 'value', this)] as const);
    carryForAttributes(originals, unproxied(this), () =>
      values.forEach(([name, value]) => putAttribute(unproxied(this), name, value)),
    );
  }

  element(name: string | QName, namespace?: Namespace): Element | null {
    return findElement(this._first, inNamespace(name, namespace));
  }

  elements(given?: string | QName, namespace?: Namespace): readonly Element[] {
    const name = inNamespace(given, namespace);
    const elements: Element[] = [];
    for (let at = findElement(this._first, name); at !== null; at = findElement(at._next, name)) elements.push(at);
    return elements;
  }

  elementIterator(name?: string | QName, namespace?: Namespace): IterableIterator<Element> {
    return this.elements(name, namespace).values();
  }

  elementText(name: string | QName): string | null {
    return this.element(name)?.getText() ?? null;
  }

  elementTextTrim(name: string | QName): string | null {
    return this.element(name)?.getTextTrim() ?? null;
  }

  getText(): string {
    return ownText(this);
  }

  getTextTrim(): string {
    return normalizeSpace(this.getText());
  }

  override setText(text: TextValue): void {
    const node = factoryOf(this)._text(checkText(text, 'text', this));
    for (const child of childrenOf(unproxied(this))) if (isTextual(child)) unlinkChild(child);
    appendChild(unproxied(this), node);
  }

  addText(text: TextValue): this {
    appendChild(unproxied(this), factoryOf(this)._text(checkText(text, 'text', this)));
    return this;
  }

  addCDATA(text: string): this {
    appendChild(unproxied(this), factoryOf(this)._cdata(checkText(text, 'CDATA section', this)));
    return this;
  }

  addEntity(name: string, text?: string | null): this {
    return this.add(factoryOf(this).createEntity(name, text));
  }

  addXML(markup: string | Markup): this {
    insertChildren(unproxied(this), parseFragment(unproxied(this), markup), null);
    return this;
  }

  parseFragment(markup: string | Markup): Node[] {
    return parseFragment(unproxied(this), markup);
  }

  getInnerXML(format?: OutputFormat): string {
    return serializeContent(unproxied(this), format);
  }

  setInnerXML(markup: string | Markup): this {
    setInnerXML(unproxied(this), markup);
    return this;
  }

  unwrap(): void {
    unwrapElement(unproxied(this));
  }

  isRootElement(): boolean {
    return this._parent?._kind === Kind.Document;
  }

  isTextOnly(): boolean {
    return childrenOf(this).every(
      ({ _kind: kind }) => kind === Kind.Text || kind === Kind.CDATA || kind === Kind.Comment,
    );
  }

  hasMixedContent(): boolean {
    return childrenOf(this).some((child) => child._kind !== this._first!._kind);
  }

  createCopy(name?: string | QName): Element {
    const factory = factoryOf(this);
    if (name === undefined) return copyNode(unproxied(this), factory);
    const qname = resolveName(name, this, this._name._namespace);
    const copy = copyNode(unproxied(this), factory, qname);
    setElementName(copy, qname);
    return copy;
  }

  getData(): unknown {
    const data = this._extras?.data;
    return data === undefined ? this.getText() : data;
  }

  setData(data: unknown): void {
    extrasOf(unproxied(this)).data = data;
  }
}
