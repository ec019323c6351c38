import type { Document, Element, EntityResolver } from '../../index.js';
import { rootOf } from '../../peers/plain-xml.js';
import { withDefaults, illegalArgument } from '../../arguments.js';
import { childKey } from '../../plain-data/keys.js';
import { build } from './convert/builder.js';
import { DeclarationFinder } from '../../xsd/declaration-finder.js';
import { parse } from './convert/parser.js';
import { describe, type JSONSchema } from './describe/json-schema.js';
import { printTypes } from './describe/typescript.js';
import { SchemaBinding } from './schema-binding.js';
import { nameOf } from '../../xsd/names.js';
import { compile } from '../../xsd/compile.js';
import { withPlace, type MakeError } from '../../xsd/errors.js';
import { instanceTypeOf } from '../../xsd/instances.js';
import { loadSchemas } from '../../xsd/load.js';
import { MappingException } from '../../plain-data/errors.js';

/** The options of {@link fromXSD}. */
export interface XSDOptions {
  /**
   * Supplies the files that the schema includes or imports, such as `folderResolver(folder)`. Without it, none is read.
   */
  resolver?: EntityResolver | null;
  /** With `'string'`, values of `decimal`, `integer`, `long` and their unbounded kin stay strings, with every digit. */
  numbers?: 'number' | 'string';
  /** With `false`, children are grouped by name even where that loses their order, and there is no `'#content'`. */
  ordered?: boolean;
}

/** Reads and writes the data that an XML Schema describes. `T` is the type of a whole document, and is not checked. */
export interface XSDMapping<T = unknown> {
  /**
   * The data in a document, as `{ root: … }`. If it does not fit, it throws one `MappingException` with every problem.
   */
  parse(document: Document): T;
  /** The value of one element, global or local, without its name. A record of `streamElements` serves too. */
  parse<Value = unknown>(element: Element | Document): Value;
  /** A new document for `value`. If it does not fit, it throws one `MappingException` with every problem. */
  build(value: T): Document;
  /** A JSON Schema (draft 2020-12) of the data of a document. */
  toJSONSchema(): JSONSchema;
  /** The source of a module with the types of the data. That of a document is named `DocumentData`. */
  toTypeScript(): string;
}

const CODES = { invalid: 'INVALID_XSD', unsupported: 'UNSUPPORTED_XSD', notLoaded: 'SCHEMA_NOT_LOADED' } as const;

const makeError: MakeError = (fault, message, at, options) =>
  new MappingException(CODES[fault], withPlace(message, at), [], options);

/**
 * A mapping in both directions, from an XML Schema 1.0. Several schemas that import one another, such as those in a
 * WSDL file, go in one array. Facets such as `pattern` are not checked; `dom4ts/schema` does that.
 */
export function fromXSD<T = unknown>(
  schema: Document | Element | readonly (Document | Element)[],
  options: XSDOptions = {},
): XSDMapping<T> {
  const { resolver, numbers, ordered } = withDefaults('fromXSD', options, {
    resolver: null,
    numbers: 'number',
    ordered: true,
  });
  if (numbers !== 'number' && numbers !== 'string')
    throw illegalArgument('The option numbers', "'number' or 'string'", numbers);
  if (resolver !== null && typeof resolver !== 'function') {
    throw illegalArgument('The option resolver', 'a function, such as folderResolver(folder)', resolver);
  }
  const roots = [schema].flat().map((each) => rootOf(each, 'schema'));
  // A statement of its own: within the next one, webpack's minifier loses the first argument.
  const schemas = loadSchemas(roots, resolver, makeError);
  const model = new SchemaBinding(compile(schemas), numbers, ordered);
  const finder = new DeclarationFinder(model.schema);
  return {
    parse<Value>(node: Document | Element): Value {
      const element = rootOf(node, 'argument of parse');
      const found = finder.find(element);
      const isTyped = 'code' in found && found.code === 'UNEXPECTED' && instanceTypeOf(element) !== undefined;
      const declaration = isTyped ? model.undeclared : found;
      if (element === node) return parse(model, element, declaration, '') as Value;
      const key = model.rootKey(nameOf(element));
      return { [key]: parse(model, element, declaration, childKey('', key)) } as Value;
    },
    build: (value) => build(model, value),
    toJSONSchema: () => describe(model),
    toTypeScript: () => printTypes(describe(model)),
  };
}
