/**
 * Validation against XML Schema 1.0, RELAX NG and ISO Schematron. The first two need the package `libxml2-wasm`.
 *
 * @module dom4ts/schema
 */
export { compileSchema, type Schema, type SchemaOptions } from './compile-schema.js';
export { SchemaException, type SchemaCode, type SchemaProblem } from './errors.js';
