import { illegalArgument } from '../arguments.js';
import { XMLException, quote, type Hint } from '../errors.js';
import { isNode } from '../model/guards.js';
import type { Node } from '../model/nodes.js';

/** The codes of {@link MappingException}. */
export type MappingCode =
  | 'MAPPING_FAILED'
  | 'BUILD_FAILED'
  | 'INVALID_JSON_SCHEMA'
  | 'UNSUPPORTED_KEYWORD'
  | 'INVALID_XSD'
  | 'UNSUPPORTED_XSD'
  | 'SCHEMA_NOT_LOADED';

/** The codes of {@link MappingProblem}. */
export type MappingProblemCode =
  | 'MISSING'
  | 'AMBIGUOUS'
  | 'INVALID_VALUE'
  | 'DUPLICATE_KEY'
  | 'CHECK_FAILED'
  | 'DEFAULT_NAMESPACE'
  | 'CYCLE'
  | 'UNEXPECTED';

/** One way in which a document, or a value given to `build`, does not fit a mapping. */
export interface MappingProblem {
  /** The kind of problem. */
  readonly code: MappingProblemCode;
  /** What is wrong, without the place. */
  readonly message: string;
  /** The message in parts, if an option would cure the problem. */
  readonly hint?: Hint;
  /** The place in the data, such as `orders[0].id`; `''` for the whole value. */
  readonly key: string;
  /** The node at fault, or the one in which something is missing; `null` in `build`. */
  readonly node: Node | null;
  /** The node's path with the document's own prefixes, such as `/shop/order[2]/@id`; `null` in `build`. */
  readonly path: string | null;
  /** The node's line, if it was read with `trackLocations`. */
  readonly line: number | null;
  /** The node's column, if it was read with `trackLocations`. */
  readonly column: number | null;
}

/** A document or value does not fit a mapping, or a schema cannot serve as one. */
export class MappingException extends XMLException {
  override name = 'MappingException';
  declare readonly code: MappingCode;
  /** Every problem found. It is empty when the fault is in the schema. */
  readonly problems: readonly MappingProblem[];

  constructor(
    code: MappingCode,
    message: string | Hint,
    problems: readonly MappingProblem[] = [],
    options?: { cause?: unknown },
  ) {
    super(code, message, options);
    this.problems = problems;
  }
}

/** @internal A value as messages show it. An object is named by its kind, which decides how it is mapped. */
export function show(value: unknown): string {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return quote(value);
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  if (kind !== 'Object') return `an object (${kind})`;
  const count = Object.keys(value).length;
  return count > 1 ? `an object with ${count} keys` : 'an object';
}

/** @internal */
export function checkNode(node: Node, caller: string): void {
  if (isNode(node)) return;
  throw illegalArgument(`The argument of ${caller}`, 'a node, such as DocumentHelper.parseText(xml)', node);
}
