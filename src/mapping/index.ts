/**
 * Between XML and plain data: by combinators with inferred types (`m`), by an XSD or a JSON Schema, or with no schema
 * at all.
 *
 * @module dom4ts/mapping
 */
export * from './combinators/combinators.js';
/** The combinators under one name, for `import { m } from 'dom4ts/mapping'`. */
export * as m from './combinators/combinators.js';
export {
  MappingException,
  type MappingCode,
  type MappingProblem,
  type MappingProblemCode,
} from '../plain-data/errors.js';
export { fromJSONSchema, type JSONSchemaOptions, type SchemaMapping } from './json-schema/from-json-schema.js';
export type { Mapping } from './combinators/mapping.js';
export type { StandardSchema, StandardSchemaIssue, StandardSchemaResult } from './combinators/standard-schema.js';
export { fromJSON } from '../json/from-json.js';
export type { FromJSONOptions, JSONOptions, ReplacingJSONOptions } from '../json/options.js';
export { toJSON, type JSONObject, type JSONValue } from '../json/to-json.js';
export type { JSONSchema } from './xsd/describe/json-schema.js';
export { fromXSD, type XSDMapping } from './xsd/from-xsd.js';
export type { XSDOptions } from './xsd/options.js';
