// Follows `$ref` and `allOf` to all the schema objects that describe one value, and checks their keywords.
import { MappingException, show } from '../../plain-data/errors.js';
import { isRecord } from '../../plain-data/records.js';
import { percentDecoded } from '../../xml/percent-encoding.js';

export interface SchemaAtPointer {
  readonly schema: unknown;
  /** A JSON pointer such as `#/properties/id`. */
  readonly pointer: string;
}

export interface Subschema extends SchemaAtPointer {
  readonly schema: Readonly<Record<string, unknown>>;
}

const UNSUPPORTED = [
  'if',
  'then',
  'else',
  'discriminator',
  'patternProperties',
  'dependentSchemas',
  'dependencies',
  'prefixItems',
  '$dynamicRef',
  '$recursiveRef',
];

// As `true` or `false` these only validate; as a schema they describe more data.
export const OTHER_PROPERTIES = ['additionalProperties', 'unevaluatedProperties'];
const OTHER_ITEMS = ['additionalItems', 'unevaluatedItems'];

// Objects may nest to any depth. References, arrays of arrays and objects with no element are followed by recursion.
const DEEPEST = 1000;

// What the schema `true` stands for.
const ANYTHING = {};

export function invalid(pointer: string, reason: string): MappingException {
  return new MappingException('INVALID_JSON_SCHEMA', `The JSON Schema is wrong at ${pointer}: ${reason}`);
}

export function unsupported(
  keyword: string,
  pointer: string,
  detail = '',
  fix = 'give the value one fixed shape, or map it with the combinators',
): MappingException {
  const message = `The keyword "${keyword}"${detail} at ${pointer} is not supported: ${fix}`;
  return new MappingException('UNSUPPORTED_KEYWORD', message);
}

export function checkDepth(depth: number, pointer: string): void {
  if (depth > DEEPEST) throw invalid(pointer.slice(0, 200), `it nests more than ${DEEPEST} deep`);
}

export function below({ schema, pointer }: SchemaAtPointer, name: string): SchemaAtPointer {
  const holds = typeof schema === 'object' && schema !== null && Object.hasOwn(schema, name);
  return {
    schema: holds ? (schema as Record<string, unknown>)[name] : undefined,
    pointer: `${pointer}/${name.replaceAll('~', '~0').replaceAll('/', '~1')}`,
  };
}

/** The sources and all that they take in, nearest first. */
export function subschemasOf(
  sources: readonly SchemaAtPointer[],
  root: unknown,
  keepsUndeclared: boolean,
): Subschema[] {
  const subschemas = new Map<unknown, Subschema>();
  const visit = ({ schema: given, pointer }: SchemaAtPointer, around: readonly unknown[]): void => {
    const schema = given === true ? ANYTHING : given;
    if (!isRecord(schema)) throw invalid(pointer, `a schema must be an object, not ${show(schema)}`);
    if (around.includes(schema)) throw invalid(pointer, 'it is defined as itself, through $ref or allOf');
    checkDepth(around.length, pointer);
    if (subschemas.has(schema)) return;
    const subschema = { schema, pointer };
    checkKeywords(subschema, keepsUndeclared);
    subschemas.set(schema, subschema);
    for (const inner of referencedBy(subschema, root)) visit(inner, [...around, schema]);
  };
  for (const source of sources) visit(source, []);
  return [...subschemas.values()];
}

/** Whether the subschema allows `null`, in any of the spellings of OpenAPI and JSON Schema. */
export function allowsNull({ schema }: Subschema): boolean {
  const hasChoice = schema.anyOf !== undefined || schema.oneOf !== undefined;
  const isListed = Array.isArray(schema.enum) && schema.enum.includes(null);
  return schema.nullable === true || hasChoice || isListed || [schema.type].flat().includes('null');
}

function referencedBy(subschema: Subschema, root: unknown): SchemaAtPointer[] {
  const referenced = subschema.schema.$ref === undefined ? [] : [resolve(subschema, root)];
  for (const each of listed(subschema, 'allOf')) referenced.push(each);
  for (const keyword of ['anyOf', 'oneOf'].filter((each) => subschema.schema[each] !== undefined)) {
    const choices = listed(subschema, keyword);
    const notNull = choices.filter(({ schema }) => !isRecord(schema) || schema.type !== 'null');
    // A choice between one schema and null is how many generators spell `nullable`.
    if (choices.length !== 2 || notNull.length !== 1) throw unsupported(keyword, subschema.pointer);
    referenced.push(notNull[0]);
  }
  return referenced;
}

function listed(subschema: Subschema, keyword: string): SchemaAtPointer[] {
  const list = below(subschema, keyword);
  if (list.schema === undefined) return [];
  if (!Array.isArray(list.schema)) throw invalid(list.pointer, `it must be an array, not ${show(list.schema)}`);
  return list.schema.map((_, index) => below(list, String(index)));
}

function resolve({ schema: { $ref }, pointer }: Subschema, root: unknown): SchemaAtPointer {
  if (typeof $ref !== 'string' || !/^#(\/|$)/.test($ref)) {
    const advice = 'only pointers such as "#/$defs/name" are supported: bundle the schemas into one';
    const message = `The keyword "$ref" at ${pointer} names ${show($ref)}, but ${advice}`;
    throw new MappingException('UNSUPPORTED_KEYWORD', message);
  }
  const target = namesIn($ref).reduce<SchemaAtPointer>(below, {
    schema: root,
    pointer: '#',
  });
  if (target.schema === undefined) throw invalid(pointer, `the $ref ${show($ref)} leads to nothing`);
  return target;
}

/** The steps of a pointer such as `#/$defs/caf%C3%A9`. */
export function namesIn(reference: string): string[] {
  const steps = percentDecoded(reference).split('/').slice(1);
  return steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

function checkKeywords({ schema, pointer }: Subschema, keepsUndeclared: boolean): void {
  for (const keyword of UNSUPPORTED) if (schema[keyword] !== undefined) throw unsupported(keyword, pointer);
  for (const keyword of [...(keepsUndeclared ? [] : OTHER_PROPERTIES), ...OTHER_ITEMS]) {
    const value = schema[keyword];
    if (!isRecord(value) || Object.keys(value).length === 0) continue;
    const fix = OTHER_PROPERTIES.includes(keyword) ? 'set the option undeclared' : undefined;
    throw unsupported(keyword, pointer, ' with a schema', fix);
  }
  if (Array.isArray(schema.items)) throw unsupported('items', pointer, ' with a list');
}
