import type { Document, Node, XPathOptions } from '../../index.js';
import { checkNode } from '../../plain-data/errors.js';
import { build } from './builder.js';
import { compile } from './compile.js';
import { parse } from './parser.js';

/** Converts between XML and the data that a JSON Schema describes. */
export interface SchemaMapping<T = unknown> {
  /** The data in a document or element. If it does not fit, it throws one `MappingException` with every problem. */
  parse(node: Node, options?: XPathOptions): T;
  /** A new document for `value`. If it does not fit, it throws one `MappingException` with every problem. */
  build(value: T): Document;
}

/**
 * A mapping in both directions, from a JSON Schema with OpenAPI's `xml` hints. For `parse`, an `xpath` keyword says
 * where a value comes from. Keywords that only validate, such as `minimum`, are not checked, and neither is `T`.
 */
export function fromJSONSchema<T = unknown>(schema: object): SchemaMapping<T> {
  const shape = compile(schema);
  return {
    parse(node, options): T {
      checkNode(node, 'parse');
      return parse(shape, node, options) as T;
    },
    build: (value) => build(shape, value),
  };
}
