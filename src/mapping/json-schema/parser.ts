import {
  isAttribute,
  isDocument,
  isElement,
  type Attribute,
  type Element,
  type Node,
  type XPathOptions,
} from '../../index.js';
import { descend, type Descent } from '../../plain-data/descent.js';
import { show } from '../../plain-data/errors.js';
import { childKey, type Key } from '../../plain-data/keys.js';
import { FAILED } from '../../plain-data/problems.js';
import { groupBy, put } from '../../plain-data/records.js';
import { allText, ownText } from '../../plain-data/text.js';
import { isWhitespace } from '../../xml/characters.js';
import { TEXT_KEY, declarationKey } from '../conversion/keys.js';
import { Reading, XSI_NIL, isNil } from '../conversion/reading.js';
import { toBigInt, toBoolean, toInteger, toNumber, toText, type Conversion } from '../conversion/scalars.js';
import {
  innerPlace,
  rootItemPlace,
  rootPlace,
  stepOf,
  type CompiledSchema,
  type Property,
  type ScalarType,
  type XMLLocation,
} from './compiled-schema.js';
import { declarationsFor, undeclaredKey, undeclaredProperty, untypedValue } from './undeclared.js';

const CONVERSIONS: Record<ScalarType, Conversion<unknown>> = {
  string: toText,
  number: toNumber,
  integer: toInteger,
  bigint: toBigInt,
  boolean: toBoolean,
};

/** Reads the value that `shape` describes. */
export function parse(
  shape: CompiledSchema,
  node: Node,
  options: XPathOptions | undefined,
  keepsUndeclared: boolean,
): unknown {
  const reading = new Reading(options);
  const value = descend(new Parser(reading, keepsUndeclared ? new Set() : null).root(shape, node));
  reading.finish();
  return value;
}

/** Any problem ends in an exception, so a value that holds `FAILED` never reaches the caller. */
class Parser {
  /** The nodes on which each `xpath` is being followed, since it can lead back to one. */
  private readonly open = new Map<CompiledSchema, Set<Node>>();
  /** The elements for which an object is being read. An object within it may stand for the same element. */
  private readonly owners = new Set<Node>();
  /** The elements whose own text a property has taken. */
  private readonly takenTexts = new Set<Node>();

  constructor(
    private readonly reading: Reading,
    /** With the option `undeclared`, the nodes that a property has taken, and the elements around them. */
    private readonly taken: Set<Node> | null,
  ) {}

  *root(shape: CompiledSchema, node: Node): Descent<unknown> {
    const place = rootPlace(shape);
    if (shape.xpath !== undefined) return yield this.selected({ shape, place, required: true }, shape.xpath, node, '');
    const element = isDocument(node) ? node.getRootElement() : node;
    if (element === null) return this.reading.fail('MISSING', 'The document has no root element', '', node);
    if (isElement(element) && shape.xml.name !== undefined && !isRootAt(element, place)) {
      const found = `<${element.getQualifiedName()}>${inNamespace(element.getNamespaceURI())}`;
      const message = `Expected the element <${stepOf(place)}>${inNamespace(place.namespace)}, but found ${found}`;
      return this.reading.fail('INVALID_VALUE', message, '', element);
    }
    return yield this.value(shape, element, shape.items === null ? place : rootItemPlace(shape.items), '');
  }

  /** `inner` is where the items of an array stand. */
  private *value(shape: CompiledSchema, node: Node, inner: XMLLocation, key: Key): Descent<unknown> {
    if (shape.type === 'any') {
      // The schema gives the element's own name.
      return isElement(node)
        ? untypedValue(node, new Map([[node.getNamespacePrefix(), node.getNamespaceURI()]]))
        : allText(node);
    }
    if (isNil(node)) {
      const message = 'The element has xsi:nil: if that is allowed, make its schema nullable';
      return shape.nullable ? null : this.reading.fail('INVALID_VALUE', message, key, node);
    }
    if (shape.type !== 'object' && shape.type !== 'array') {
      if (this.taken !== null)
        this.takenTexts.add(isAttribute(node) || isElement(node) ? node : (node.getParent() ?? node));
      const isBlank = shape.nullable && shape.type !== 'string' && allText(node).trim() === '';
      return isBlank ? null : this.reading.convert(CONVERSIONS[shape.type], node, key);
    }
    if (shape.items === null) return yield this.object(shape, node, key);
    return yield this.items(shape.items, finder(node)({ shape, place: inner }), inner, key);
  }

  private *object(shape: CompiledSchema, node: Node, key: Key): Descent<unknown> {
    const object: Record<string, unknown> = {};
    const find = finder(node);
    const takesOthers = shape.others !== null && isElement(node) && !this.owners.has(node);
    if (takesOthers) this.owners.add(node);
    for (const [name, property] of shape.properties) {
      const { xpath } = property.shape;
      const value = yield xpath === undefined
        ? this.property(property, find(property), node, childKey(key, name))
        : this.selected(property, xpath, node, childKey(key, name));
      if (value !== undefined) put(object, name, value);
    }
    if (takesOthers) {
      this.owners.delete(node);
      yield this.undeclared(shape, node, object, key);
    }
    return object;
  }

  /** Adds to `object` what no property has taken of `owner`. */
  private *undeclared(
    shape: CompiledSchema,
    owner: Element,
    object: Record<string, unknown>,
    key: Key,
  ): Descent<unknown> {
    const others = shape.others!;
    const isLeft = (node: Node): boolean => !this.taken!.has(node);
    const attributes = owner.attributes().filter((each) => isLeft(each) && !each.getQName().equals(XSI_NIL));
    const children = owner.elements().filter(isLeft);
    const scope =
      attributes.length + children.length === 0 ? new Map() : declarationsFor([...attributes, ...children], owner);
    for (const [prefix, uri] of scope) put(object, declarationKey(prefix), uri);
    for (const [name, nodes] of groupBy([...attributes, ...children], (node) =>
      undeclaredKey(node, isAttribute(node), others),
    )) {
      const place = childKey(key, name);
      const property = undeclaredProperty(name, isAttribute(nodes[0]), others, scope);
      if (shape.properties.has(name)) {
        this.reading.fail(
          'DUPLICATE_KEY',
          'The schema has this key for another node: declare this one too',
          place,
          nodes[0],
        );
      } else if (property.shape.type === 'any' && property.place.kind === 'element') {
        const values = nodes.map((node) => (isElement(node) ? untypedValue(node, scope) : allText(node)));
        put(object, name, values.length === 1 ? values[0] : values);
      } else {
        put(object, name, yield this.property(property, nodes, owner, place));
      }
    }
    const text = this.takenTexts.has(owner) ? '' : ownText(owner);
    if (!isWhitespace(text)) put(object, TEXT_KEY, text);
    return object;
  }

  private take(nodes: readonly Node[]): void {
    const { taken } = this;
    if (taken === null) return;
    for (const node of nodes)
      for (let at: Node | null = node; at !== null && !taken.has(at); at = at.getParent()) taken.add(at);
  }

  /** The value of a property that has an `xpath`. */
  private *selected(property: Property, xpath: string, owner: Node, key: Key): Descent<unknown> {
    const { shape } = property;
    const open = this.open.get(shape) ?? new Set();
    if (open.has(owner)) {
      const message = `The xpath at ${shape.pointer} leads back to the node being read: make it lead onwards`;
      return this.reading.fail('CYCLE', message, key, owner);
    }
    const nodes = this.reading.select(xpath, owner, key);
    if (nodes === FAILED) return FAILED;
    this.open.set(shape, open.add(owner));
    const value = yield this.property(property, nodes, owner, key);
    open.delete(owner);
    return value;
  }

  private *property({ shape, place, required }: Property, nodes: Node[], owner: Node, key: Key): Descent<unknown> {
    const { xpath, items } = shape;
    this.take(nodes);
    if (nodes.length === 0 && !required) return undefined;
    if (place.kind === 'inline' && xpath === undefined) {
      return nodes.length === 0 && shape.nullable ? null : yield this.object(shape, owner, key);
    }
    if (items !== null && (xpath !== undefined || place.kind === 'repeated')) {
      return yield this.items(items, nodes, place, key);
    }
    if (shape.type === 'any' && nodes.length > 1)
      return yield this.items({ ...shape, xpath: undefined }, nodes, place, key);
    if (place.kind === 'text' && xpath === undefined && (nodes.length > 0 || !shape.nullable)) {
      const conversion = shape.type === 'any' ? toText : CONVERSIONS[shape.type as ScalarType];
      this.takenTexts.add(owner);
      // The text of child elements belongs to other properties.
      return this.reading.convert(() => conversion(textOf(owner)), owner, key);
    }
    const source = xpath ?? stepOf(place);
    const node = this.reading.single(nodes, source, key);
    if (node === FAILED) return FAILED;
    if (node !== null) return yield this.value(shape, node, innerPlace(shape, place), key);
    const namespace = xpath === undefined ? inNamespace(place.namespace) : '';
    const message = `Nothing matches ${show(source)}${namespace}, which the schema requires`;
    return shape.nullable ? null : this.reading.fail('MISSING', message, key, owner);
  }

  private *items(shape: CompiledSchema, nodes: readonly Node[], place: XMLLocation, key: Key): Descent<unknown> {
    const values: unknown[] = [];
    for (const node of this.reading.counted(nodes)) {
      const itemKey = childKey(key, values.length);
      values.push(
        yield shape.xpath === undefined
          ? this.value(shape, node, innerPlace(shape, place), itemKey)
          : this.selected({ shape, place, required: true }, shape.xpath, node, itemKey),
      );
    }
    return values;
  }
}

type Finder = (property: Pick<Property, 'shape' | 'place'>) => Node[];

/** Finds the nodes at each place in `owner`, with one pass over its children for all of them. */
function finder(owner: Node): Finder {
  if (!isElement(owner)) return ({ place }) => (place.kind === 'text' ? [owner] : []);
  const children = groupBy(owner.elements(), (child) => child.getName());
  const find: Finder = ({ shape, place }) => {
    if (place.kind === 'inline')
      return [...shape.properties.values()].filter((each) => each.shape.xpath === undefined).flatMap(find);
    if (place.kind === 'text') return textOf(owner) === '' ? [] : [owner];
    return place.kind === 'attribute'
      ? owner.attributes().filter((attribute) => attribute.getName() === place.local && isAt(attribute, place, ''))
      : (children.get(place.local) ?? []).filter((child) => isAt(child, place, owner.getNamespaceURI()));
  };
  return find;
}

function textOf(owner: Node): string {
  return isElement(owner) ? ownText(owner) : owner.getText();
}

/** With no hint, a name is one that has no prefix or is in the namespace `around`; `atom:link` is not `link`. */
function isAt(node: Element | Attribute, { namespace, prefix }: XMLLocation, around: string): boolean {
  if (namespace !== undefined) return node.getNamespaceURI() === namespace;
  return node.getNamespacePrefix() === prefix || (prefix === '' && node.getNamespaceURI() === around);
}

function isRootAt(element: Element, place: XMLLocation): boolean {
  return element.getName() === place.local && isAt(element, place, element.getNamespaceURI());
}

function inNamespace(uri: string | undefined): string {
  return uri ? ` in the namespace ${uri}` : '';
}
