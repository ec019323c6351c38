import type { Document, Element } from '../../index.js';
import { Building } from '../../plain-data/building.js';
import { descend, type Descent } from '../../plain-data/descent.js';
import { show } from '../../plain-data/errors.js';
import { childKey, type Key } from '../../plain-data/keys.js';
import { get, isRecord } from '../../plain-data/records.js';
import type { Scope } from '../../plain-data/scope.js';
import { declaredPrefix } from '../conversion/keys.js';
import { XSI_NIL } from '../conversion/reading.js';
import { innerPlace, rootItemPlace, type BuildPath, type CompiledSchema, type XMLLocation } from './compiled-schema.js';
import { NodeMaker, type Parent } from './node-maker.js';
import { describesAttributes, fillUntyped, undeclaredProperty } from './undeclared.js';

const TYPES: Record<CompiledSchema['type'], { name: string; accepts(value: unknown): boolean }> = {
  string: { name: 'a string', accepts: (value) => typeof value === 'string' },
  number: { name: 'a finite number', accepts: Number.isFinite },
  integer: { name: 'an integer', accepts: isInteger },
  bigint: { name: 'an integer', accepts: isInteger },
  boolean: { name: 'a boolean', accepts: (value) => typeof value === 'boolean' },
  array: { name: 'an array', accepts: Array.isArray },
  any: { name: 'any value', accepts: () => true },
  object: { name: 'an object', accepts: isRecord },
};

interface BuildOptions {
  readonly namespaces: Readonly<Record<string, string>>;
  readonly byXPath: boolean;
}

/** Writes `value` as `shape` describes. */
export function build(shape: CompiledSchema, root: XMLLocation, value: unknown, options: BuildOptions): Document {
  const building = new Building();
  const namespaces = new Map(Object.entries(options.namespaces));
  const nodes = new NodeMaker(building.document, root, namespaces, options.byXPath);
  descend(
    new Builder(building, nodes, new Map([...namespaces].filter(([prefix]) => prefix !== ''))).member(
      shape,
      root,
      value,
      nodes.top,
      '',
    ),
  );
  return building.finish();
}

/** Where a value goes: into an element, as its text or members, or into one of its attributes. */
interface Destination {
  readonly parent: Parent;
  readonly place: XMLLocation;
}

class Builder {
  constructor(
    private readonly building: Building,
    private readonly nodes: NodeMaker,
    /** The option `namespaces`, less the default one. */
    private readonly prefixes: Scope,
  ) {}

  /** Writes a value at its `place` in `parent`, or at its path from there. An item of an array has its `index`. */
  *member(
    shape: CompiledSchema,
    place: XMLLocation,
    value: unknown,
    parent: Parent,
    key: Key,
    index = 0,
  ): Descent<void> {
    if (!this.fits(shape, value, key)) return;
    const { path } = shape;
    // With no type, an array is a run of elements.
    if (shape.type === 'any' && Array.isArray(value) && parent !== this.nodes.top) {
      if (path !== null) return yield this.itemsAlong(path, { ...shape, path: null }, value, parent, key);
      if (place.kind === 'element') return yield this.items(shape, place, value, parent, key);
    }
    if (path !== null && shape.items !== null)
      return yield this.itemsAlong(path, shape.items, value as unknown[] | null, parent, key);
    if (value === null && (path?.steps.at(-1) ?? place).kind === 'attribute') return;
    const destination = this.building.attempt(key, () =>
      path !== null
        ? this.follow(path, parent, 0)
        : { parent: place.kind === 'element' ? this.nodes.child(parent, place, index) : parent, place },
    );
    if (destination !== null) yield this.fill(shape, value, destination, key);
  }

  private *fill(shape: CompiledSchema, value: unknown, { parent, place }: Destination, key: Key): Descent<void> {
    const { building } = this;
    const element = parent.branch as Element;
    const isStructured = typeof value === 'object';
    if (shape.type === 'any' && place.kind === 'element' && isStructured) {
      return fillUntyped(element, value, this.prefixes, building, key);
    }
    if (value === null) {
      if (place.kind === 'element') element.addAttribute(XSI_NIL, 'true');
    } else if (shape.type !== 'object' && shape.type !== 'array') {
      this.scalar(shape, value, { parent, place }, key);
    } else if (building.enter(value as object, key)) {
      if (shape.items === null) yield this.properties(shape, value as Record<string, unknown>, parent, key);
      else yield this.items(shape.items, itemPlace(shape, place, key), value as unknown[], parent, key);
      building.leave(value as object);
    }
  }

  private scalar({ xml }: CompiledSchema, value: unknown, { parent, place }: Destination, key: Key): void {
    const { building } = this;
    if (!(['string', 'boolean', 'bigint'].includes(typeof value) || Number.isFinite(value))) {
      return void building.expected('a string, a finite number or a boolean', value, key);
    }
    const isWritten = building.attempt(key, () =>
      this.nodes.write(parent, place, String(value), xml.nodeType === 'cdata'),
    );
    if (isWritten === false) building.fail('DUPLICATE_KEY', 'Another value is already in this place', key);
  }

  private *properties(shape: CompiledSchema, object: Record<string, unknown>, parent: Parent, key: Key): Descent<void> {
    for (const [name, property] of shape.properties) {
      const value = get(object, name);
      if (value !== undefined) yield this.member(property.shape, property.place, value, parent, childKey(key, name));
      else if (property.required) this.building.fail('MISSING', 'The schema requires a value', childKey(key, name));
    }
    const undeclared = Object.entries(object).filter(
      ([name, value]) => !shape.properties.has(name) && value !== undefined,
    );
    if (shape.others !== null) return yield this.undeclared(shape.others, undeclared, parent, key);
    for (const [name] of undeclared) {
      const message = 'The schema has no such property, so the value would be lost: add it there, or leave it out';
      this.building.fail('INVALID_VALUE', message, childKey(key, name));
    }
  }

  private *undeclared(
    others: CompiledSchema,
    entries: readonly [string, unknown][],
    parent: Parent,
    key: Key,
  ): Descent<void> {
    const { building } = this;
    const element = parent.branch as Element;
    const scope = new Map(this.prefixes);
    for (const [name, uri] of entries) {
      const prefix = declaredPrefix(name);
      if (prefix === null) continue;
      if (typeof uri !== 'string') building.expected('a namespace URI', uri, childKey(key, name));
      else if (prefix === '' || building.attempt(childKey(key, name), () => element.addNamespace(prefix, uri)))
        scope.set(prefix, uri);
    }
    for (const [name, value] of entries.filter(([each]) => declaredPrefix(each) === null)) {
      const isAttribute =
        name.startsWith('@') || (!name.startsWith('#') && describesAttributes(others) && typeof value !== 'object');
      const { shape, place } = undeclaredProperty(name, isAttribute, others, scope);
      if (shape.type !== 'any') yield this.member(shape, place, value, parent, childKey(key, name));
      else fillUntyped(element, { [name]: value }, scope, building, key);
    }
  }

  private *items(
    shape: CompiledSchema,
    place: XMLLocation,
    values: unknown[],
    parent: Parent,
    key: Key,
  ): Descent<void> {
    for (const [index, value] of values.entries()) {
      const itemKey = childKey(key, index);
      // An item's own path starts at the element of that item.
      const start =
        shape.path === null ? parent : this.building.attempt(itemKey, () => this.nodes.child(parent, place, index));
      if (start !== null) yield this.member(shape, place, value, start, itemKey, index);
    }
  }

  /** The last element on the path is repeated, once for each item. */
  private *itemsAlong(
    path: BuildPath,
    items: CompiledSchema,
    values: unknown[] | null,
    parent: Parent,
    key: Key,
  ): Descent<void> {
    const { building } = this;
    // A document needs its root, even with no item.
    if (parent === this.nodes.top) building.attempt(key, () => this.nodes.child(parent, path.steps[0], 0));
    if (values === null || !building.enter(values, key)) return;
    for (const [index, value] of values.entries()) {
      const itemKey = childKey(key, index);
      const destination = building.attempt(itemKey, () => this.follow(path, parent, index));
      if (destination === null) continue;
      if (items.path !== null) yield this.member(items, destination.place, value, destination.parent, itemKey);
      else if (this.fits(items, value, itemKey)) yield this.fill(items, value, destination, itemKey);
    }
    building.leave(values);
  }

  /** Makes what is missing of the path. `index` counts among the elements of its last element step. */
  private follow({ isAbsolute, steps }: BuildPath, from: Parent, index: number): Destination {
    const elements = steps.filter(({ kind }) => kind === 'element');
    const parent = elements.reduce(
      (outer, step, i) => this.nodes.child(outer, step, i === elements.length - 1 ? index : 0),
      isAbsolute ? this.nodes.top : from,
    );
    return { parent, place: steps.at(-1) ?? { kind: 'element', local: 'item', prefix: '', namespace: undefined } };
  }

  private fits(shape: CompiledSchema, value: unknown, key: Key): boolean {
    const { name, accepts } = TYPES[shape.type];
    if (value === null ? shape.nullable || shape.type === 'any' : accepts(value)) return true;
    const isUnsafe = Number.isInteger(value) && accepts === isInteger;
    const advice = isUnsafe ? ', which may have lost digits: pass a bigint' : '';
    return this.building.fail('INVALID_VALUE', `Expected ${name}, but found ${show(value)}${advice}`, key);
  }
}

function itemPlace(array: CompiledSchema, place: XMLLocation, key: Key): XMLLocation {
  if (place.kind === 'repeated') return { ...place, kind: 'element' };
  return key === '' ? rootItemPlace(array.items!) : innerPlace(array, place);
}

function isInteger(value: unknown): boolean {
  return Number.isSafeInteger(value) || typeof value === 'bigint';
}
