import { withDefaults } from '../../arguments.js';
import type { Document, Element } from '../../index.js';
import { rootOf } from '../../peers/plain-xml.js';
import { MappingException } from '../../plain-data/errors.js';
import { compile } from '../../xsd/compile.js';
import { withPlace, type MakeError } from '../../xsd/errors.js';
import { loadSchemas } from '../../xsd/load.js';
import { build, buildElement } from './convert/builder.js';
import { parse } from './convert/parser.js';
import { describe, type JSONSchema } from './describe/json-schema.js';
import { printTypes } from './describe/typescript.js';
import { settle, type XSDOptions } from './options.js';
import { SchemaBinding } from './schema-binding.js';

/**
 * Reads and writes the data that an XML Schema describes. `T` is the type of what `parse` gives for a document, and
 * `Input` that of what `build` takes. Neither is checked.
 */
export interface XSDMapping<T = unknown, Input = T> {
  /**
   * The data in a document, as `{ root: … }`. If it does not fit, it throws one `MappingException` with every problem.
   */
  parse(document: Document): T;
  /** The value of one element, global or local, without its name. A record of `streamElements` serves too. */
  parse<Value = unknown>(element: Element | Document): Value;
  /** A new document for `value`. If it does not fit, it throws one `MappingException` with every problem. */
  build(value: Input): Document;
  /**
   * A new element, global or local, such as a record for `toRecordStream`. `path` leads to its declaration, as in
   * `'order/line'`; a name that has only one type in the schema is enough.
   */
  buildElement(path: string, value: unknown): Element;
  /** A JSON Schema (draft 2020-12) of the data of a document. */
  toJSONSchema(): JSONSchema;
  /**
   * The source of a module with the types of the data. That of a document is named `DocumentData`. With `input`, it
   * also has `DocumentInput`, the looser type that `build` takes. That is the default for a mapping with the option
   * `root`, `defaults`, `declarations` or `onProblem`.
   */
  toTypeScript(options?: { input?: boolean }): string;
}

const CODES = { invalid: 'INVALID_XSD', unsupported: 'UNSUPPORTED_XSD', notLoaded: 'SCHEMA_NOT_LOADED' } as const;

const makeError: MakeError = (fault, message, at, options) =>
  new MappingException(CODES[fault], withPlace(message, at), [], options);

/**
 * A mapping in both directions, from an XML Schema 1.0 or the schemas in a WSDL. Several that belong together go in one
 * array. Facets such as `pattern` are not checked; `dom4ts/schema` does that.
 */
export function fromXSD<T = unknown, Input = T>(
  schema: Document | Element | readonly (Document | Element)[],
  options: XSDOptions = {},
): XSDMapping<T, Input> {
  const settled = settle(options);
  const roots = [schema].flat().map((each) => rootOf(each, 'schema'));
  // A statement of its own: within the next one, webpack's minifier loses the first argument.
  const schemas = loadSchemas(roots, settled.resolver, makeError);
  const model = new SchemaBinding(compile(schemas), settled);
  const input = [options.root, options.defaults, options.declarations, options.onProblem].some((each) => each != null);
  return {
    parse: <Value>(node: Document | Element) => parse(model, node) as Value,
    build: (value) => build(model, value),
    buildElement: (path, value) => buildElement(model, path, value),
    toJSONSchema: () => describe(model),
    toTypeScript: (given = {}) => printTypes(model, withDefaults('toTypeScript', given, { input }).input),
  };
}
