import { XMLException, type Attribute, type Element, type Hint } from '../index.js';
import type { NotLoaded } from '../peers/referenced-files.js';
import { withPlace } from '../xsd/errors.js';

/** The codes of {@link SchemaException}. */
export type SchemaCode = 'MISSING_PEER' | 'INVALID_SCHEMA' | 'SCHEMA_NOT_LOADED' | 'CANNOT_VALIDATE';

/** One way in which a document breaks a schema. */
export interface SchemaProblem {
  /** What is wrong: in the words of a Schematron assertion, or else mostly in libxml2's. */
  readonly message: string;
  /** The element or attribute at fault, in the tree that was given. For a missing part, the element that lacks it. */
  readonly node: Element | Attribute;
  /** The node's line, if it was read with `trackLocations`. */
  readonly line: number | null;
  /** The node's column, if it was read with `trackLocations`. */
  readonly column: number | null;
  /** The `id` of the Schematron assertion, if it has one. */
  readonly id?: string;
  /** The `flag` of the Schematron assertion or else of its rule, such as `fatal` or `warning`, if there is one. */
  readonly flag?: string;
  /** The `role` of the Schematron assertion or else of its rule, if there is one. */
  readonly role?: string;
}

/** A schema cannot be used, or a document cannot be checked. An invalid document is not an exception. */
export class SchemaException extends XMLException {
  override name = 'SchemaException';
  declare readonly code: SchemaCode;
  /** For `INVALID_SCHEMA`, the faults at the nodes of the schema and of the files that it includes. */
  readonly problems: readonly SchemaProblem[];

  constructor(
    code: SchemaCode,
    message: string | Hint,
    options?: { cause?: unknown; problems?: readonly SchemaProblem[] },
  ) {
    super(code, message, options);
    this.problems = options?.problems ?? [];
  }
}

/** @internal */
export function cannotValidate(reason: string | Hint): SchemaException {
  return new SchemaException('CANNOT_VALIDATE', reason);
}

/** @internal */
export const notLoaded: NotLoaded = (message, reference, options) =>
  new SchemaException('SCHEMA_NOT_LOADED', withPlace(message, reference), options);
