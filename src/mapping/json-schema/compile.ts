import { show } from '../../plain-data/errors.js';
import { groupBy, isRecord } from '../../plain-data/records.js';
import { buildPathOf, checkPathFits, rootFor } from './build-paths.js';
import { propertyPlace, stepOf, type Property, type CompiledSchema, type XMLLocation } from './compiled-schema.js';
import { componentOf, xmlObjectOf, requiredOf, typeOf, xpathOf } from './keywords.js';
import {
  OTHER_PROPERTIES,
  allowsNull,
  checkDepth,
  below,
  subschemasOf,
  invalid,
  unsupported,
  type Subschema,
  type SchemaAtPointer,
} from './subschemas.js';

/** Compiles a schema, or refuses it. `root` is the root element of the documents that it builds. */
export function compile(schema: unknown, options: Options): { shape: CompiledSchema; root: XMLLocation } {
  return new Compiler(schema, options).run();
}

interface Options {
  readonly undeclared: boolean;
  readonly buildByXPath: boolean;
}

class Compiler {
  private readonly ids = new Map<unknown, number>();
  /** By the schema objects that they come from, which is what ends a recursion. */
  private readonly bySubschemas = new Map<string, CompiledSchema>();
  private readonly objects: { shape: CompiledSchema; subschemas: Subschema[] }[] = [];

  constructor(
    private readonly root: unknown,
    private readonly options: Options,
  ) {}

  run(): { shape: CompiledSchema; root: XMLLocation } {
    const top = this.compiledOf([{ schema: this.root, pointer: '#' }]);
    // The list grows during the loop. Properties wait for it, so that the items of every array are known by then.
    for (const { shape, subschemas } of this.objects) this.addProperties(shape, subschemas);
    for (const { shape } of this.objects) checkDistinctPlaces(shape);
    const all = [...this.bySubschemas.values()];
    all.forEach(checkPathFits);
    return { shape: top, root: rootFor(top, all) };
  }

  private compiledOf(sources: readonly SchemaAtPointer[], depth = 0): CompiledSchema {
    const { undeclared, buildByXPath } = this.options;
    checkDepth(depth, sources[0].pointer);
    const subschemas = subschemasOf(sources, this.root, undeclared);
    const id = subschemas.map(({ schema }) => this.idOf(schema)).join();
    const known = this.bySubschemas.get(id);
    if (known !== undefined) return known;
    const type = typeOf(subschemas, undeclared ? 'any' : 'string');
    const [xml, xpath, { pointer }] = [xmlObjectOf(subschemas), xpathOf(subschemas), subschemas[0]];
    const shape: CompiledSchema = {
      type,
      nullable: subschemas.some(allowsNull),
      isOneWay: subschemas.some(({ schema }) => schema.readOnly === true || schema.writeOnly === true),
      xml,
      xpath,
      path: buildByXPath && xpath !== undefined ? buildPathOf({ xpath, pointer, xml }) : null,
      component: componentOf(subschemas),
      pointer,
      properties: new Map(),
      items: null,
      others: null,
    };
    this.bySubschemas.set(id, shape);
    if (shape.type === 'object') this.objects.push({ shape, subschemas });
    if (shape.type === 'array') {
      const items = sourcesOf(subschemas, 'items');
      if (items.length === 0 && undeclared) items.push({ schema: true, pointer });
      if (items.length === 0) throw invalid(shape.pointer, 'an array needs items, such as { "type": "string" }');
      shape.items = this.compiledOf(items, depth + 1);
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

  private addProperties(owner: CompiledSchema, subschemas: readonly Subschema[]): void {
    const required = requiredOf(subschemas);
    const declarations = sourcesOf(subschemas, 'properties').flatMap((list) => {
      if (!isRecord(list.schema)) throw invalid(list.pointer, `it must be an object, not ${show(list.schema)}`);
      return Object.keys(list.schema).map((name) => ({ name, ...below(list, name) }));
    });
    for (const [name, sources] of groupBy(declarations, (each) => each.name)) {
      // The schema `false` forbids the property.
      if (sources.some(({ schema }) => schema === false)) continue;
      const shape = this.compiledOf(sources);
      const place = propertyPlace(name, shape);
      if ((place.kind === 'attribute' || place.kind === 'text') && ['object', 'array'].includes(shape.type)) {
        throw invalid(shape.pointer, `an ${shape.type} needs an element, and cannot be written as ${place.kind}`);
      }
      owner.properties.set(name, { shape, place, required: required.has(name) && !shape.isOneWay });
    }
    if (this.options.undeclared) owner.others = this.othersOf(subschemas);
  }

  private othersOf(subschemas: readonly Subschema[]): CompiledSchema | null {
    const sources = OTHER_PROPERTIES.flatMap((keyword) => sourcesOf(subschemas, keyword));
    if (sources.some(({ schema }) => schema === false)) return null;
    const others = this.compiledOf(sources.length > 0 ? sources : [{ schema: true, pointer: subschemas[0].pointer }]);
    if (others.xpath !== undefined) throw unsupported('xpath', others.pointer, ' for undeclared properties');
    return others;
  }
}

function sourcesOf(subschemas: readonly Subschema[], keyword: string): SchemaAtPointer[] {
  return subschemas.map((subschema) => below(subschema, keyword)).filter(({ schema }) => schema !== undefined);
}

/** Two properties in one place could not be told apart when read. */
function checkDistinctPlaces(owner: CompiledSchema): void {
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
function* placedIn(owner: CompiledSchema, around: readonly CompiledSchema[]): Generator<[string, Property]> {
  checkDepth(around.length, owner.pointer);
  if (around.includes(owner)) throw invalid(owner.pointer, 'it contains itself with no element in between');
  for (const [name, property] of owner.properties) {
    if (property.shape.xpath !== undefined) continue;
    if (property.place.kind === 'inline') yield* placedIn(property.shape, [...around, owner]);
    else yield [name, property];
  }
}
