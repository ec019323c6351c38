/**
 * Validation against XML Schema 1.0 and RELAX NG. It needs the package `libxml2-wasm`.
 *
 * @module dom4ts/schema
 */
export { compileSchema, type Schema, type SchemaOptions } from './compile-schema.js';
export { SchemaException, type SchemaCode, type SchemaProblem } from './errors.js';
