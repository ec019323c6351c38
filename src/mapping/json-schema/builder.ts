import { QName, XMLException, isElement, type Branch, type Document, type Element } from '../../index.js';
import { Building } from '../../plain-data/building.js';
import { descend, type Descent } from '../../plain-data/descent.js';
import { XSI_NIL } from '../conversion/reading.js';
import { get, isRecord } from '../../plain-data/records.js';
import { show } from '../../plain-data/errors.js';
import { childKey, type Key } from '../../plain-data/keys.js';
import {
  innerPlace,
  qualifiedName,
  rootItemPlace,
  rootPlace,
  type XMLLocation,
  type CompiledSchema,
} from './compiled-schema.js';

const TYPES: Record<CompiledSchema['type'], { name: string; accepts(value: unknown): boolean }> = {
  string: { name: 'a string', accepts: (value) => typeof value === 'string' },
  number: { name: 'a finite number', accepts: Number.isFinite },
  integer: { name: 'an integer', accepts: isInteger },
  bigint: { name: 'an integer', accepts: isInteger },
  boolean: { name: 'a boolean', accepts: (value) => typeof value === 'boolean' },
  array: { name: 'an array', accepts: Array.isArray },
  object: { name: 'an object', accepts: isRecord },
};

/** Writes `value` as `shape` describes. */
export function build(shape: CompiledSchema, value: unknown): Document {
  const building = new Building();
  descend(
    new Builder(building).member(shape, rootPlace(shape), value, { branch: building.document, defaultURI: '' }, ''),
  );
  return building.finish();
}

interface Parent {
  readonly branch: Branch;
  /** Kept here, because asking the tree would climb it for every element. */
  readonly defaultURI: string;
}

class Builder {
  constructor(private readonly building: Building) {}

  *member(shape: CompiledSchema, place: XMLLocation, value: unknown, parent: Parent, key: Key): Descent<void> {
    if (!this.fits(shape, value, key)) return;
    const into = this.building.attempt(key, () => start(shape, place, value, parent));
    if (into === null || typeof value !== 'object' || value === null) return;
    if (!this.building.enter(value, key)) return;
    if (shape.items === null) yield this.properties(shape, value as Record<string, unknown>, into, key);
    else yield this.items(shape.items, this.itemPlace(shape, place, key), value as unknown[], into, key);
    this.building.leave(value);
  }

  private *properties(shape: CompiledSchema, object: Record<string, unknown>, parent: Parent, key: Key): Descent<void> {
    for (const [name, property] of shape.properties) {
      const value = get(object, name);
      if (value !== undefined) yield this.member(property.shape, property.place, value, parent, childKey(key, name));
      else if (property.required) this.building.fail('MISSING', 'The schema requires a value', childKey(key, name));
    }
    for (const name of Object.keys(object)) {
      if (shape.properties.has(name) || object[name] === undefined) continue;
      const message = 'The schema has no such property, so the value would be lost: add it there, or leave it out';
      this.building.fail('INVALID_VALUE', message, childKey(key, name));
    }
  }

  private *items(
    shape: CompiledSchema,
    place: XMLLocation,
    values: unknown[],
    parent: Parent,
    key: Key,
  ): Descent<void> {
    for (const [index, value] of values.entries()) yield this.member(shape, place, value, parent, childKey(key, index));
  }

  private itemPlace(array: CompiledSchema, place: XMLLocation, key: Key): XMLLocation {
    if (place.kind === 'repeated') return { ...place, kind: 'element' };
    return key === '' ? rootItemPlace(array.items!) : innerPlace(array, place);
  }

  private fits(shape: CompiledSchema, value: unknown, key: Key): boolean {
    const { name, accepts } = TYPES[shape.type];
    if (value === null ? shape.nullable : accepts(value)) return true;
    const isUnsafe = Number.isInteger(value) && accepts === isInteger;
    const advice = isUnsafe ? ', which may have lost digits: pass a bigint' : '';
    return this.building.fail('INVALID_VALUE', `Expected ${name}, but found ${show(value)}${advice}`, key);
  }
}

/** Writes a scalar whole, and gives the parent for the members of anything else. */
function start(shape: CompiledSchema, place: XMLLocation, value: unknown, parent: Parent): Parent {
  const text = typeof value === 'object' ? null : String(value);
  if (place.kind !== 'element') {
    const owner = parent.branch as Element;
    if (text !== null && place.kind === 'text') addText(shape, owner, text);
    else if (text !== null) owner.addAttribute(attributeName(place, owner), text);
    return parent;
  }
  const element = parent.branch.addElement(nameOf(place, parent.branch, parent.defaultURI));
  if (value === null) element.addAttribute(XSI_NIL, 'true');
  else if (text) element.addText(text);
  return { branch: element, defaultURI: place.prefix === '' ? element.getNamespaceURI() : parent.defaultURI };
}

function addText({ xml }: CompiledSchema, owner: Element, text: string): void {
  if (xml.nodeType === 'cdata') owner.addCDATA(text);
  else owner.addText(text);
}

function nameOf(place: XMLLocation, scope: Branch, defaultURI: string): QName {
  const name = qualifiedName(place);
  if (place.namespace !== undefined || place.prefix === '') return QName.get(name, place.namespace ?? defaultURI);
  const inScope = isElement(scope) ? scope.getNamespaceForPrefix(place.prefix) : null;
  if (inScope !== null) return QName.get(place.local, inScope);
  throw new XMLException('UNBOUND_PREFIX', `The prefix of ${show(name)} is not bound: add xml.namespace to its schema`);
}

/** An attribute is in a namespace only through a prefix, so one is found or made up if the schema gives none. */
function attributeName(place: XMLLocation, owner: Element): QName {
  if (!place.namespace || place.prefix !== '') return nameOf(place, owner, '');
  const inScope = owner.getNamespacesForURI(place.namespace).find((each) => each.getPrefix() !== '');
  if (inScope !== undefined) return QName.get(place.local, inScope);
  let count = 1;
  while (owner.getNamespaceForPrefix(`ns${count}`) !== null) count++;
  return QName.get(place.local, `ns${count}`, place.namespace);
}

function isInteger(value: unknown): boolean {
  return Number.isSafeInteger(value) || typeof value === 'bigint';
}
