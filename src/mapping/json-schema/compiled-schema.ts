// A JSON Schema, reduced to what decides the XML. It may refer to itself.

export type ScalarType = 'string' | 'number' | 'integer' | 'bigint' | 'boolean';

export interface CompiledSchema {
  /** `'any'` is for a value of no type, with the option `undeclared`. */
  readonly type: ScalarType | 'object' | 'array' | 'any';
  readonly nullable: boolean;
  /** `readOnly` or `writeOnly`: it travels one way, so it may be absent though it is listed as required. */
  readonly isOneWay: boolean;
  readonly xml: XMLObject;
  readonly xpath: string | undefined;
  /** The `xpath`, with the option `buildByXPath`. */
  readonly path: BuildPath | null;
  /** The last step of the `$ref` that led here. */
  readonly component: string | undefined;
  /** The schema's place, for messages. */
  readonly pointer: string;
  readonly properties: Map<string, Property>;
  /** Set for an array. */
  items: CompiledSchema | null;
  /** For an object that keeps undeclared properties, their schema. */
  others: CompiledSchema | null;
}

/** An XPath that can be followed by making what it names. Only the last step can be an attribute or text. */
export interface BuildPath {
  readonly isAbsolute: boolean;
  readonly steps: readonly XMLLocation[];
}

/** OpenAPI's `xml` object. */
export interface XMLObject {
  readonly name?: string;
  readonly prefix?: string;
  readonly namespace?: string;
  readonly attribute?: boolean;
  readonly wrapped?: boolean;
  readonly nodeType?: string;
}

export interface Property {
  readonly shape: CompiledSchema;
  readonly required: boolean;
  readonly place: XMLLocation;
}

/**
 * Where a value stands in its parent element. `repeated` is an array, and `inline` an object, with no element around
 * its members.
 */
export interface XMLLocation {
  readonly kind: 'element' | 'repeated' | 'inline' | 'attribute' | 'text';
  readonly local: string;
  readonly prefix: string;
  readonly namespace: string | undefined;
}

export function propertyPlace(name: string, shape: CompiledSchema): XMLLocation {
  const { xml, items } = shape;
  if (xml.nodeType === 'text' || xml.nodeType === 'cdata') return named('text', {}, '');
  if (xml.nodeType === 'none' && shape.type === 'object') return named('inline', {}, '');
  if (xml.attribute || xml.nodeType === 'attribute') return named('attribute', xml, name);
  if (items === null || xml.wrapped || xml.nodeType === 'element') return named('element', xml, name);
  // With no wrapper, OpenAPI ignores the array's own name.
  const { prefix, namespace } = items.xml.namespace === undefined ? xml : items.xml;
  return named('repeated', { prefix, namespace, ...items.xml }, name);
}

/** Where the items stand, if `shape` is an array with the element `wrapper` around them. */
export function innerPlace({ items }: CompiledSchema, wrapper: XMLLocation): XMLLocation {
  return items === null ? wrapper : named('element', items.xml, wrapper.local);
}

export function rootPlace(shape: CompiledSchema): XMLLocation {
  return named('element', shape.xml, shape.component ?? 'root');
}

/** The items of an array at the top, which has no property to lend them a name. */
export function rootItemPlace(items: CompiledSchema): XMLLocation {
  return named('element', items.xml, items.component ?? 'item');
}

export function qualifiedName({ prefix, local }: XMLLocation): string {
  return prefix === '' ? local : `${prefix}:${local}`;
}

/** The place as an XPath step, for messages. */
export function stepOf(place: XMLLocation): string {
  return place.kind === 'text' ? 'text()' : (place.kind === 'attribute' ? '@' : '') + qualifiedName(place);
}

function named(kind: XMLLocation['kind'], xml: XMLObject, fallback: string): XMLLocation {
  const name = xml.name ?? fallback;
  const colon = name.indexOf(':');
  const prefix = xml.prefix ?? name.slice(0, Math.max(colon, 0));
  return { kind, local: name.slice(colon + 1), prefix, namespace: xml.namespace };
}
