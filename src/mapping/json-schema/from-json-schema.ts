import { withDefaults } from '../../arguments.js';
import type { Document, Node, XPathOptions } from '../../index.js';
import { checkNode } from '../../plain-data/errors.js';
import { build } from './builder.js';
import { compile } from './compile.js';
import { parse } from './parser.js';

/** The options of {@link fromJSONSchema}. */
export interface JSONSchemaOptions {
  /**
   * What the schema does not declare goes both ways as in `toJSON` and `fromJSON`, or as `additionalProperties` says.
   * Otherwise `parse` skips it, and `build` refuses it.
   */
  undeclared?: boolean;
  /** `build` puts a value where its `xpath` says. A path that is more than child steps and an attribute is refused. */
  buildByXPath?: boolean;
}

/** Converts between XML and the data that a JSON Schema describes. */
export interface SchemaMapping<T = unknown> {
  /** The data in a document or element. If it does not fit, it throws one `MappingException` with every problem. */
  parse(node: Node, options?: XPathOptions): T;
  /**
   * A new document for `value`. If it does not fit, it throws one `MappingException` with every problem. `namespaces`
   * binds the prefixes in the paths of `buildByXPath` and in undeclared keys.
   */
  build(value: T, options?: Pick<XPathOptions, 'namespaces'>): Document;
}

/**
 * A mapping in both directions, from a JSON Schema with OpenAPI's `xml` hints. For `parse`, an `xpath` keyword says
 * where a value comes from. Keywords that only validate, such as `minimum`, are not checked, and neither is `T`.
 */
export function fromJSONSchema<T = unknown>(schema: object, options: JSONSchemaOptions = {}): SchemaMapping<T> {
  const settled = withDefaults('fromJSONSchema', options, { undeclared: false, buildByXPath: false });
  const { shape, root } = compile(schema, settled);
  return {
    parse(node, xpathOptions): T {
      checkNode(node, 'parse');
      return parse(shape, node, xpathOptions, settled.undeclared) as T;
    },
    build: (value, { namespaces = {} } = {}) =>
      build(shape, root, value, { namespaces, byXPath: settled.buildByXPath }),
  };
}
