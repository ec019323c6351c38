// What Schematron asks of a query language. `xpath1-binding.ts` and `xpath31-binding.ts` supply it.
import type { StoredNode } from '../../model/stored.js';
import type { PatternKey } from '../../xpath/patterns/pattern-index.js';
import type { Frame } from './frame.js';
import type { Scope } from './scope.js';

/** A compiled expression. Its context node, and `current()`, is the node of the frame. */
export interface Query {
  /** In the binding's own form, to be kept in a variable. */
  readonly value: (frame: Frame) => unknown;
  readonly boolean: (frame: Frame) => boolean;
  /** What `value-of` writes. */
  readonly text: (frame: Frame) => string;
  /** The values under which `xsl:key` files the node. */
  readonly keys: (frame: Frame) => string[];
  readonly firstNode: (frame: Frame) => StoredNode | null;
}

/** One of the alternatives of an XSLT pattern, such as `b/c` in `a | b/c`. */
export interface Alternative extends PatternKey {
  matches(frame: Frame): boolean;
}

/** Each method throws for what it cannot run. */
export interface QueryBinding {
  /** `as` is a declared type. */
  query(text: string, scope: Scope, as?: string | null): Query;
  pattern(text: string, scope: Scope): Alternative[];
  /** A query whose value is this node. */
  constant(node: StoredNode): Pick<Query, 'value'>;
}
