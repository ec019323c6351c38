import { show } from '../../plain-data/errors.js';
import { groupBy, isRecord } from '../../plain-data/records.js';
import { allowsNull, below, facetsOf, invalid, unsupported, type Facet, type Source } from './facets.js';
import { componentOf, hintsOf, requiredOf, typeOf, xpathOf } from './keywords.js';
import { propertyPlace, stepOf, type Property, type Shape } from './shape.js';

/** Turns a schema into a shape, or refuses it. */
export function compile(schema: unknown): Shape {
  return new Compiler(schema).run();
}

class Compiler {
  private readonly ids = new Map<unknown, number>();
  /** By the schema objects that they come from, which is what ends a recursion. */
  private readonly shapes = new Map<string, Shape>();
  private readonly objects: { shape: Shape; facets: Facet[] }[] = [];

  constructor(private readonly root: unknown) {}

  run(): Shape {
    const top = this.shapeOf([{ schema: this.root, pointer: '#' }]);
    // The list grows during the loop. Properties wait for it, so that the items of every array are known by then.
    for (const { shape, facets } of this.objects) this.addProperties(shape, facets);
    for (const { shape } of this.objects) checkDistinctPlaces(shape);
    return top;
  }

  private shapeOf(sources: readonly Source[]): Shape {
    const facets = facetsOf(sources, this.root);
    const id = facets.map(({ schema }) => this.idOf(schema)).join();
    const known = this.shapes.get(id);
    if (known !== undefined) return known;
    const shape: Shape = {
      type: typeOf(facets),
      nullable: facets.some(allowsNull),
      isOneWay: facets.some(({ schema }) => schema.readOnly === true || schema.writeOnly === true),
      xml: hintsOf(facets),
      xpath: xpathOf(facets),
      component: componentOf(facets),
      pointer: facets[0].pointer,
      properties: new Map(),
      items: null,
    };
    this.shapes.set(id, shape);
    if (shape.type === 'object') this.objects.push({ shape, facets });
    if (shape.type === 'array') {
      const items = sourcesOf(facets, 'items');
      if (items.length === 0) throw invalid(shape.pointer, 'an array needs items, such as { "type": "string" }');
      shape.items = this.shapeOf(items);
      if (shape.items.type === 'object' && shape.items.xml.nodeType === 'none') {
        throw unsupported('nodeType', `${shape.items.pointer}/xml`, ' with "none" on the items of an array');
      }
    }
    return shape;
  }

  private idOf(schema: unknown): number {
    if (!this.ids.has(schema)) this.ids.set(schema, this.ids.size);
    return this.ids.get(schema)!;
  }

  private addProperties(owner: Shape, facets: readonly Facet[]): void {
    const required = requiredOf(facets);
    const declarations = sourcesOf(facets, 'properties').flatMap((list) => {
      if (!isRecord(list.schema)) throw invalid(list.pointer, `it must be an object, not ${show(list.schema)}`);
      return Object.keys(list.schema).map((name) => ({ name, ...below(list, name) }));
    });
    for (const [name, sources] of groupBy(declarations, (each) => each.name)) {
      // The schema `false` forbids the property.
      if (sources.some(({ schema }) => schema === false)) continue;
      const shape = this.shapeOf(sources);
      const place = propertyPlace(name, shape);
      if ((place.kind === 'attribute' || place.kind === 'text') && ['object', 'array'].includes(shape.type)) {
        throw invalid(shape.pointer, `an ${shape.type} needs an element, and cannot be written as ${place.kind}`);
      }
      owner.properties.set(name, { shape, place, required: required.has(name) && !shape.isOneWay });
    }
  }
}

function sourcesOf(facets: readonly Facet[], keyword: string): Source[] {
  return facets.map((facet) => below(facet, keyword)).filter(({ schema }) => schema !== undefined);
}

/** Two properties in one place could not be told apart when read. */
function checkDistinctPlaces(owner: Shape): void {
  const names = new Map<string, string>();
  for (const [name, { place }] of placedIn(owner, [])) {
    const id = `${stepOf({ ...place, prefix: '' })} ${place.namespace ?? place.prefix}`;
    if (names.has(id)) {
      const both = `${show(names.get(id))} and ${show(name)}`;
      throw invalid(owner.pointer, `${both} are both written as ${stepOf(place)}; give each its own xml.name`);
    }
    names.set(id, name);
  }
}

/** The properties that stand in the element of `owner`: its own, and those of the objects that have no element. */
function* placedIn(owner: Shape, around: readonly Shape[]): Generator<[string, Property]> {
  if (around.includes(owner)) throw invalid(owner.pointer, 'it contains itself with no element in between');
  for (const [name, property] of owner.properties) {
    if (property.shape.xpath !== undefined) continue;
    if (property.place.kind === 'inline') yield* placedIn(property.shape, [...around, owner]);
    else yield [name, property];
  }
}
