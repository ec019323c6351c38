import { DocumentHelper, QName, XMLException, isElement } from '../../index.js';
import type { Branch, Document, Element } from '../../index.js';
import { descend, type Descent } from '../conversion/descent.js';
import { show, type MappingProblemCode } from '../problems/errors.js';
import { Problems, childKey } from '../problems/problems.js';
import { XSI_NIL } from '../conversion/reading.js';
import { isRecord } from '../conversion/records.js';
import { innerPlace, qualifiedName, rootItemPlace, rootPlace, type Place, type Shape } from './shape.js';

const TYPES: Record<Shape['type'], { name: string; accepts(value: unknown): boolean }> = {
  string: { name: 'a string', accepts: (value) => typeof value === 'string' },
  number: { name: 'a finite number', accepts: Number.isFinite },
  integer: { name: 'an integer', accepts: isInteger },
  bigint: { name: 'an integer', accepts: isInteger },
  boolean: { name: 'a boolean', accepts: (value) => typeof value === 'boolean' },
  array: { name: 'an array', accepts: Array.isArray },
  object: { name: 'an object', accepts: isRecord },
};

/** Writes `value` as `shape` describes. */
export function build(shape: Shape, value: unknown): Document {
  const document = DocumentHelper.createDocument();
  const problems = new Problems();
  descend(new Builder(problems).member(shape, rootPlace(shape), value, { branch: document, defaultURI: '' }, ''));
  problems.throwIfAny('BUILD_FAILED');
  return document;
}

interface Parent {
  readonly branch: Branch;
  /** Kept here, because asking the tree would climb it for every element. */
  readonly defaultURI: string;
}

class Builder {
  private readonly open = new Set<unknown>();

  constructor(private readonly problems: Problems) {}

  *member(shape: Shape, place: Place, value: unknown, parent: Parent, key: string): Descent<void> {
    if (!this.fits(shape, value, key)) return;
    const into = this.attempt(key, () => start(place, value, parent));
    if (into === null || typeof value !== 'object' || value === null) return;
    this.open.add(value);
    if (shape.items === null) yield this.properties(shape, value as Record<string, unknown>, into, key);
    else yield this.items(shape.items, this.itemPlace(shape, place, key), value as unknown[], into, key);
    this.open.delete(value);
  }

  private *properties(shape: Shape, object: Record<string, unknown>, parent: Parent, key: string): Descent<void> {
    for (const [name, property] of shape.properties) {
      // A getter on the object's class counts, but not what every object inherits, such as `constructor`.
      const value = Object.hasOwn(object, name) || !(name in Object.prototype) ? object[name] : undefined;
      if (value !== undefined) yield this.member(property.shape, property.place, value, parent, childKey(key, name));
      else if (property.required) this.fail('MISSING', 'The schema requires a value', childKey(key, name));
    }
    for (const name of Object.keys(object)) {
      if (shape.properties.has(name) || object[name] === undefined) continue;
      const message = 'The schema has no such property, so the value would be lost: add it there, or leave it out';
      this.fail('INVALID_VALUE', message, childKey(key, name));
    }
  }

  private *items(shape: Shape, place: Place, values: unknown[], parent: Parent, key: string): Descent<void> {
    for (const [index, value] of values.entries()) yield this.member(shape, place, value, parent, childKey(key, index));
  }

  private itemPlace(array: Shape, place: Place, key: string): Place {
    if (place.kind === 'repeated') return { ...place, kind: 'element' };
    return key === '' ? rootItemPlace(array.items!) : innerPlace(array, place);
  }

  private fits(shape: Shape, value: unknown, key: string): boolean {
    const { name, accepts } = TYPES[shape.type];
    if (this.open.has(value)) return this.fail('CYCLE', 'The value contains itself, which XML cannot', key);
    if (value === null ? shape.nullable : accepts(value)) return true;
    const isUnsafe = Number.isInteger(value) && accepts === isInteger;
    const advice = isUnsafe ? ', which may have lost digits: pass a bigint' : '';
    return this.fail('INVALID_VALUE', `Expected ${name}, but found ${show(value)}${advice}`, key);
  }

  /** The tree refuses illegal names and characters; here each is one more problem. */
  private attempt<T>(key: string, change: () => T): T | null {
    try {
      return change();
    } catch (error) {
      if (!(error instanceof XMLException)) throw error;
      this.fail('INVALID_VALUE', error.message, key);
      return null;
    }
  }

  private fail(code: MappingProblemCode, message: string, key: string): false {
    this.problems.add(code, message, key, null);
    return false;
  }
}

/** Writes a scalar whole, and gives the parent for the members of anything else. */
function start(place: Place, value: unknown, parent: Parent): Parent {
  const text = typeof value === 'object' ? null : String(value);
  if (place.kind !== 'element') {
    const owner = parent.branch as Element;
    if (text !== null && place.kind === 'text') owner.addText(text);
    else if (text !== null) owner.addAttribute(attributeName(place, owner), text);
    return parent;
  }
  const element = parent.branch.addElement(nameOf(place, parent.branch, parent.defaultURI));
  if (value === null) element.addAttribute(XSI_NIL, 'true');
  else if (text) element.addText(text);
  return { branch: element, defaultURI: place.prefix === '' ? element.getNamespaceURI() : parent.defaultURI };
}

function nameOf(place: Place, scope: Branch, defaultURI: string): QName {
  const name = qualifiedName(place);
  if (place.namespace !== undefined || place.prefix === '') return QName.get(name, place.namespace ?? defaultURI);
  const inScope = isElement(scope) ? scope.getNamespaceForPrefix(place.prefix) : null;
  if (inScope !== null) return QName.get(place.local, inScope);
  throw new XMLException('UNBOUND_PREFIX', `The prefix of ${show(name)} is not bound: add xml.namespace to its schema`);
}

/** An attribute is in a namespace only through a prefix, so one is found or made up if the schema gives none. */
function attributeName(place: Place, owner: Element): QName {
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
