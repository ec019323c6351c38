import { IllegalArgumentException, quote, type Hint } from '../../errors.js';
import { attributesOf } from '../../model/navigation.js';
import type { NodeFactory } from '../../model/node-factory.js';
import type { StoredAttribute, StoredElement } from '../../model/stored.js';
import { attributeNamed } from '../../tree/edits/attribute-edits.js';
import { putDeclaration } from '../../tree/edits/namespace-edits.js';
import { linkAttribute, unlinkAttribute } from '../../tree/links.js';
import { isQualifiedName, splitQualifiedName } from '../../xml/name-rules.js';
import { Namespace } from '../../xml/namespace.js';
import { PrefixBindings } from '../../xml/prefix-bindings.js';
import { QName } from '../../xml/qname.js';
import type { LocateToken, Reporter } from '../problems/reporter.js';
import { ownCopy } from './strings.js';
import type { AttributeList } from './tokens.js';

/** What is known of a name as written. Most names mean the same each time, so the last meaning is kept. */
interface RawName {
  readonly prefix: string;
  readonly local: string;
  /** The prefix that an attribute of this name declares, or `null`. */
  readonly declares: string | null;
  asElement: QName | null;
  asAttribute: QName | null;
  lastValue: string;
}

const MAX_RAW_NAMES = 5000;
const FEW_ATTRIBUTES = 12;

/** Makes elements from start tags, applying Namespaces in XML. */
export class ElementMaker {
  xml11 = false;
  readonly bindings = new PrefixBindings();
  private readonly rawNames = new Map<string, RawName>();
  private readonly attributeRawNames: RawName[] = [];
  private isInEntity = false;

  constructor(
    private readonly factory: NodeFactory,
    private readonly reporter: Reporter,
    private readonly locate: LocateToken,
  ) {}

  /** The element's declarations stay in force until `leave`. */
  enter(name: string, attributes: AttributeList, isInEntity: boolean): StoredElement {
    this.isInEntity = isInEntity;
    let declared: Map<string, Namespace> | null = null;
    this.bindings.open();
    for (let i = 0; i < attributes.count; i++) {
      const rawName = (this.attributeRawNames[i] = this.rawNameOf(attributes.names[i], i));
      if (rawName.declares === null) continue;
      if (declared?.has(rawName.declares)) this.repeated(attributes.names[i], i);
      (declared ??= new Map()).set(rawName.declares, this.declare(rawName.declares, attributes.values[i], i));
    }
    const rawName = this.rawNameOf(name);
    const namespace = this.namespaceOf(rawName);
    if (rawName.asElement?._namespace !== namespace) rawName.asElement = QName._intern(rawName.local, namespace);
    const element = this.factory._element(rawName.asElement);
    if (declared !== null) for (const each of declared.values()) putDeclaration(element, each);
    if (element._firstAttribute !== null) this.addBeforePresets(element, attributes);
    else if (attributes.count > 0) this.addAttributes(element, attributes);
    return element;
  }

  leave(): void {
    this.bindings.close();
  }

  /** A custom factory has given the element attributes. Like defaults, they count where the tag has none of that name. */
  private addBeforePresets(element: StoredElement, attributes: AttributeList): void {
    const presets = attributesOf(element);
    presets.forEach(unlinkAttribute);
    this.addAttributes(element, attributes);
    for (const preset of presets) if (attributeNamed(element, preset._name) === null) element.add(preset);
  }

  private addAttributes(element: StoredElement, { count, names, values }: AttributeList): void {
    const seen = count > FEW_ATTRIBUTES ? new Set<QName>() : null;
    let last: StoredAttribute | null = null;
    for (let i = 0; i < count; i++) {
      const rawName = this.attributeRawNames[i];
      if (rawName.declares !== null) continue;
      const namespace = rawName.prefix === '' ? Namespace.NO_NAMESPACE : this.namespaceOf(rawName, i);
      if (rawName.asAttribute?._namespace !== namespace) rawName.asAttribute = QName._intern(rawName.local, namespace);
      const name = rawName.asAttribute;
      if (seen === null ? attributeNamed(element, name) !== null : seen.has(name._expanded)) this.repeated(names[i], i);
      seen?.add(name._expanded);
      if (values[i] !== rawName.lastValue) rawName.lastValue = ownCopy(values[i]);
      const attribute = this.factory._attribute(element, name, rawName.lastValue);
      linkAttribute(element, attribute, last);
      last = attribute;
    }
  }

  private declare(prefix: string, uri: string, attribute: number): Namespace {
    if (prefix !== '' && uri === '' && !this.xml11)
      this.fail(`The prefix ${quote(prefix)} cannot be undeclared in XML 1.0`, attribute);
    try {
      const namespace = Namespace.get(prefix, uri);
      this.bindings.bind(namespace);
      return namespace;
    } catch (error) {
      if (error instanceof IllegalArgumentException) this.fail(error.message, attribute);
      throw error;
    }
  }

  private namespaceOf({ prefix, local }: RawName, attribute?: number): Namespace {
    if (prefix === '') return this.bindings.defaultNamespace;
    const namespace = this.bindings.get(prefix);
    if (namespace !== undefined && namespace._uri !== '') return namespace;
    const advice =
      prefix === 'xmlns' ? 'is reserved' : `is not declared: it needs xmlns:${prefix}="…" here or on an ancestor`;
    const problem = `The prefix of ${quote(`${prefix}:${local}`)} ${advice}`;
    // What a DTD says is never repaired.
    return this.fail(prefix === 'xmlns' || this.isInEntity ? problem : this.reporter.repairable(problem), attribute);
  }

  private rawNameOf(written: string, attribute?: number): RawName {
    return this.rawNames.get(written) ?? this.addRawName(ownCopy(written), attribute);
  }

  private addRawName(name: string, attribute?: number): RawName {
    // The tokenizer has checked all but the colons.
    const hasColon = name.includes(':');
    if (hasColon && !isQualifiedName(name))
      this.fail(`The name ${quote(name)} may have one colon only, between a prefix and a local name`, attribute);
    const [prefix, local] = hasColon ? splitQualifiedName(name) : ['', name];
    const declares = prefix === 'xmlns' ? local : name === 'xmlns' ? '' : null;
    const rawName: RawName = { prefix, local, declares, asElement: null, asAttribute: null, lastValue: '' };
    if (this.rawNames.size >= MAX_RAW_NAMES) this.rawNames.clear();
    this.rawNames.set(name, rawName);
    return rawName;
  }

  private repeated(name: string, attribute: number): never {
    return this.reporter.fatal(
      'NOT_WELL_FORMED',
      `The attribute ${quote(name)} is a duplicate of another in this tag`,
      () => this.locate(attribute),
    );
  }

  private fail(reason: string | Hint, attribute?: number): never {
    return this.reporter.fatal('NAMESPACE_ERROR', reason, () => this.locate(attribute));
  }
}
