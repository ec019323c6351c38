// Reads single keywords from the subschemas of one value. The nearest subschema wins.
import { DocumentHelper } from '../../index.js';
import { show } from '../../plain-data/errors.js';
import { isRecord } from '../../plain-data/records.js';
import type { XMLObject, CompiledSchema } from './compiled-schema.js';
import { invalid, namesIn, unsupported, type Subschema } from './subschemas.js';

const TYPES = ['string', 'number', 'integer', 'boolean', 'object', 'array'];
const NODE_TYPES = ['element', 'attribute', 'text', 'cdata', 'none'];
const HINT_TYPES = new Map([
  ['name', 'string'],
  ['prefix', 'string'],
  ['namespace', 'string'],
  ['nodeType', 'string'],
  ['attribute', 'boolean'],
  ['wrapped', 'boolean'],
]);

export function typeOf(subschemas: readonly Subschema[], fallback: 'string' | 'any'): CompiledSchema['type'] {
  const declared = new Set<unknown>(subschemas.flatMap(({ schema }) => schema.type ?? []));
  const types = declared.size > 0 ? declared : new Set<unknown>(subschemas.flatMap(impliedTypes));
  const { pointer } = subschemas[0];
  if (types.delete('null') && types.size === 0) throw unsupported('type', pointer, ' with only "null"');
  if (types.size > 1) throw unsupported('type', pointer, ` with several types (${[...types].join(', ')})`);
  const [type] = types;
  if (type === undefined) return fallback;
  if (!TYPES.includes(type as string)) throw invalid(pointer, `the type ${show(type)} is none of ${TYPES.join(', ')}`);
  const isBig = type === 'integer' && subschemas.some(({ schema }) => schema.format === 'bigint');
  return isBig ? 'bigint' : (type as CompiledSchema['type']);
}

export function xmlObjectOf(subschemas: readonly Subschema[]): XMLObject {
  return Object.fromEntries(subschemas.toReversed().flatMap(checkedHints));
}

export function xpathOf(subschemas: readonly Subschema[]): string | undefined {
  const subschema = subschemas.find(({ schema }) => schema.xpath !== undefined);
  if (subschema === undefined) return undefined;
  const { xpath } = subschema.schema;
  if (typeof xpath !== 'string') throw invalid(subschema.pointer, `xpath must be a string, not ${show(xpath)}`);
  try {
    return DocumentHelper.createXPath(xpath).getText();
  } catch (error) {
    throw invalid(`${subschema.pointer}/xpath`, (error as Error).message);
  }
}

export function requiredOf(subschemas: readonly Subschema[]): Set<unknown> {
  return new Set(
    subschemas.flatMap(({ schema: { required = [] }, pointer }) => {
      if (Array.isArray(required)) return required as unknown[];
      throw invalid(pointer, `required must be an array of names on the enclosing object, not ${show(required)}`);
    }),
  );
}

export function componentOf(subschemas: readonly Subschema[]): string | undefined {
  const reference = subschemas.find(({ schema }) => schema.$ref !== undefined)?.schema.$ref as string | undefined;
  return (reference && namesIn(reference).at(-1)) || undefined;
}

function impliedTypes({ schema }: Subschema): string[] {
  const { additionalProperties: others } = schema;
  if (schema.properties !== undefined || (isRecord(others) && Object.keys(others).length > 0)) return ['object'];
  if (schema.items !== undefined) return ['array'];
  return [schema.const ?? schema.enum ?? []].flat().flatMap((value) => (value === null ? [] : typeof value));
}

function checkedHints({ schema: { xml = {}, $ref }, pointer }: Subschema): [string, unknown][] {
  if (!isRecord(xml)) throw invalid(pointer, `xml must be an object, not ${show(xml)}`);
  const hints = Object.entries(xml).filter(([name, value]) => value !== undefined && !name.startsWith('x-'));
  for (const [name, value] of hints) {
    const type = HINT_TYPES.get(name);
    if (type === undefined) throw invalid(pointer, `xml.${name} is none of ${[...HINT_TYPES.keys()].join(', ')}`);
    if (typeof value !== type) throw invalid(pointer, `xml.${name} must be a ${type}, not ${show(value)}`);
    if (name === 'nodeType' && !NODE_TYPES.includes(value as string)) {
      throw unsupported('nodeType', `${pointer}/xml`, ` with ${show(value)}`);
    }
  }
  // Beside a `$ref`, `none` leaves the choice of a node to the schema that is referred to.
  return $ref === undefined ? hints : hints.filter(([name, value]) => name !== 'nodeType' || value !== 'none');
}
