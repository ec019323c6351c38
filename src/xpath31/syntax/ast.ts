// The syntax tree of XPath 3.1. Arrows and `||` have become calls, and each clause binds one variable.
import type { Axis } from '../../xpath/syntax/ast.js';

/** `uri` is set only where it was written, as in `Q{uri}local`. In a name test, the prefix or local name may be `*`. */
export interface Name {
  readonly prefix: string;
  readonly uri: string | null;
  readonly local: string;
}

export type NodeTest =
  | { readonly kind: 'name'; readonly name: Name }
  | { readonly kind: 'element' | 'attribute'; readonly name: Name | null; readonly annotation: Name | null }
  | { readonly kind: 'document'; readonly root: NodeTest | null }
  | { readonly kind: 'processing-instruction'; readonly target: string | null }
  | { readonly kind: 'node' | 'text' | 'comment' | 'namespace' };

/** `null` stands for `*`. */
export type ItemTest =
  | NodeTest
  | { readonly kind: 'item' }
  | { readonly kind: 'atomic'; readonly name: Name }
  | { readonly kind: 'map'; readonly entry: readonly [key: ItemTest, value: SequenceType] | null }
  | { readonly kind: 'array'; readonly member: SequenceType | null }
  | { readonly kind: 'function'; readonly arity: number | null };

export interface SequenceType {
  /** `null` for `empty-sequence()`. */
  readonly item: ItemTest | null;
  readonly occurs: '' | '?' | '*' | '+';
}

export interface AxisStep {
  readonly kind: 'step';
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: readonly Expr[];
}

export interface Path {
  readonly kind: 'path';
  readonly start: Expr | 'root';
  readonly steps: readonly (AxisStep | Expr)[];
}

export interface Binding {
  readonly kind: 'for' | 'let' | 'some' | 'every';
  readonly name: Name;
  readonly source: Expr;
  readonly body: Expr;
}

export interface InlineFunction {
  readonly kind: 'function';
  readonly parameters: readonly { readonly name: Name; readonly type: SequenceType | null }[];
  readonly returns: SequenceType | null;
  readonly body: Expr;
}

/** An argument of `null` is the placeholder `?`. */
export interface Call {
  readonly kind: 'call';
  readonly name: Name;
  readonly args: readonly (Expr | null)[];
}

export interface DynamicCall {
  readonly kind: 'dynamic-call';
  readonly callee: Expr;
  readonly args: readonly (Expr | null)[];
}

export interface Reference {
  readonly kind: 'reference';
  readonly name: Name;
  readonly arity: number;
}

interface Cast {
  readonly kind: 'cast' | 'castable';
  readonly operand: Expr;
  readonly type: Name;
  readonly allowsEmpty: boolean;
}

export type LiteralType = 'string' | 'integer' | 'decimal' | 'double';

export type Expr =
  | Path
  | Binding
  | InlineFunction
  | Call
  | DynamicCall
  | Reference
  | Cast
  | { readonly kind: 'literal'; readonly type: LiteralType; readonly text: string }
  | { readonly kind: 'context' }
  | { readonly kind: 'variable'; readonly name: Name }
  | { readonly kind: 'sequence' | 'square-array' | 'curly-array'; readonly items: readonly Expr[] }
  | { readonly kind: 'map'; readonly entries: readonly (readonly [key: Expr, value: Expr])[] }
  | { readonly kind: 'filter' | 'simple-map'; readonly base: Expr; readonly each: Expr }
  /** A key of `null` is `*`. */
  | { readonly kind: 'lookup'; readonly base: Expr; readonly key: Expr | null }
  | { readonly kind: 'if'; readonly test: Expr; readonly then: Expr; readonly otherwise: Expr }
  /** `operator` is as written, such as `idiv`; `|` is `union`. */
  | { readonly kind: 'operation'; readonly operator: string; readonly operands: readonly Expr[] }
  | { readonly kind: 'instance' | 'treat'; readonly operand: Expr; readonly type: SequenceType };

export const FN = 'http://www.w3.org/2005/xpath-functions';

/** The name of a standard function, which no custom one replaces. */
export function standardName(local: string): Name {
  return { prefix: '', uri: FN, local };
}

/** The name as it was written, by which options and messages know it. */
export function spell({ prefix, uri, local }: Name): string {
  return uri !== null ? `Q{${uri}}${local}` : prefix === '' ? local : `${prefix}:${local}`;
}
