import { unproxied } from '../../model/identity.js';
import { noteIds } from '../../model/indexes/ids.js';
import type { Attribute, TextValue } from '../../model/nodes.js';
import type { StoredAttribute, StoredElement } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import type { Namespace } from '../../xml/namespace.js';
import { QName } from '../../xml/qname.js';
import { checkAttributeName, renameAttribute } from '../edits/attribute-edits.js';
import { CHECKED, checkText } from '../edits/text-rules.js';
import { resolveName, toQName } from '../name-lookup.js';
import { AbstractNode, tagKind } from './node.js';

/** The standard {@link Attribute}. */
export class DefaultAttribute extends AbstractNode implements Attribute {
  /** @internal */
  declare readonly _kind: Kind.Attribute;
  /** @internal */
  _parent: StoredElement | null = null;
  /** @internal */
  _next: StoredAttribute | null = null;
  /** @internal */
  _name: QName;
  /** @internal */
  _text: string;

  static {
    tagKind(this, Kind.Attribute);
  }

  constructor(name: QName | string, value: TextValue, namespace?: Namespace);
  /** @internal */
  constructor(name: QName, value: string, checked: typeof CHECKED);
  constructor(name: QName | string, value: TextValue, third?: Namespace | typeof CHECKED) {
    super();
    this._name = checkAttributeName(toQName(name, third));
    this._text = third === CHECKED ? (value as string) : checkText(value, 'attribute value', null);
  }

  getNodeTypeName(): string {
    return 'Attribute';
  }

  override getName(): string {
    return this._name._local;
  }

  override setName(name: string): void {
    renameAttribute(unproxied(this), resolveName(name, this._parent, this._name._namespace));
  }

  getQName(): QName {
    return this._name;
  }

  getQualifiedName(): string {
    return this._name._qualified;
  }

  getNamespace(): Namespace {
    return this._name._namespace;
  }

  setNamespace(namespace: Namespace): void {
    renameAttribute(unproxied(this), QName.get(this._name._local, namespace));
  }

  getNamespacePrefix(): string {
    return this._name._namespace._prefix;
  }

  getNamespaceURI(): string {
    return this._name._namespace._uri;
  }

  getValue(): string {
    return this._text;
  }

  setValue(value: TextValue): void {
    this._text = checkText(value, 'attribute value', this);
    noteIds(unproxied(this));
  }

  getText(): string {
    return this.getValue();
  }

  override setText(text: TextValue): void {
    this.setValue(text);
  }

  getData(): unknown {
    return this.getValue();
  }

  setData(data: unknown): void {
    this.setValue(String(data ?? ''));
  }
}
