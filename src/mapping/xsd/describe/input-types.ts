// The types of what `build` takes. `Order` gets a twin, `OrderInput`, only if it or a type within it is looser there.
import type { SchemaBinding } from '../schema-binding.js';
import { DOCUMENT_TYPE, INPUT_TYPE, type DefinitionNames } from './definition-names.js';
import { describe, referenceTo, referredName, type JSONSchema } from './json-schema.js';

type Definitions = ReadonlyMap<string, JSONSchema>;

/** The definitions to add to `data`, which has those of what `parse` gives. */
export function inputDefinitions(model: SchemaBinding, names: DefinitionNames, data: Definitions): Definitions {
  const { $defs = {}, ...document } = describe(model, names, true);
  const input = new Map([[DOCUMENT_TYPE, document], ...Object.entries($defs)]);
  const twins = new Map<string, string>();
  for (const name of differing(input, data)) {
    twins.set(name, name === DOCUMENT_TYPE ? INPUT_TYPE : data.has(name) ? names.fresh(`${name}Input`) : name);
  }
  const twinOf = (name: string): string => twins.get(name) ?? name;
  const definitions = new Map<string, JSONSchema>([[INPUT_TYPE, { $ref: referenceTo(DOCUMENT_TYPE) }]]);
  for (const [name, schema] of input) if (twins.has(name)) definitions.set(twinOf(name), mapReferences(schema, twinOf));
  return definitions.set(INPUT_TYPE, { ...definitions.get(INPUT_TYPE), description: 'What `build` takes.' });
}

/** The names whose definitions differ, or refer to one that does. */
function differing(input: Definitions, data: Definitions): Set<string> {
  const users = new Map<string, string[]>();
  const found = new Set<string>();
  for (const [name, schema] of input) {
    if (JSON.stringify(schema) !== JSON.stringify(data.get(name))) found.add(name);
    mapReferences(schema, (used) => {
      if (!users.get(used)?.push(name)) users.set(used, [name]);
      return used;
    });
  }
  // The set grows during the loop.
  for (const name of found) for (const user of users.get(name) ?? []) found.add(user);
  return found;
}

function mapReferences(schema: JSONSchema, rename: (name: string) => string): JSONSchema {
  // No element is named `$ref`, so such a key is always a reference.
  const replacer = (key: string, value: unknown): unknown =>
    key === '$ref' ? referenceTo(rename(referredName(value as string))) : value;
  return JSON.parse(JSON.stringify(schema, replacer)) as JSONSchema;
}
