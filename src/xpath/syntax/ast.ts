// The syntax tree of XPath 1.0.
import type { Compiler, Evaluate } from '../engine/closures.js';
import type { Value } from '../engine/values.js';

export const AXES = [
  'ancestor',
  'ancestor-or-self',
  'attribute',
  'child',
  'descendant',
  'descendant-or-self',
  'following',
  'following-sibling',
  'namespace',
  'parent',
  'preceding',
  'preceding-sibling',
  'self',
] as const;

export type Axis = (typeof AXES)[number];

/** Either part may be `*`. The prefix is `''` if none was written. */
export interface NameTest {
  readonly kind: 'name';
  readonly prefix: string;
  readonly local: string;
}

export type NodeTest =
  | NameTest
  | { readonly kind: 'node' | 'text' | 'comment' }
  | { readonly kind: 'processing-instruction'; readonly target: string | null };

export interface Step {
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: readonly Expr[];
  /** Set where `//a[1]` became one descendant step: positions count among each parent's children. */
  readonly amongSiblings?: boolean;
  /** Set in a host language and on a lone `@*`: attributes come as the tag has them. Otherwise they come by name. */
  readonly inTagOrder?: boolean;
}

export interface Path {
  readonly kind: 'path';
  readonly start: 'root' | 'context' | Expr;
  readonly steps: readonly Step[];
}

export interface Filter {
  readonly kind: 'filter';
  readonly primary: Expr;
  readonly predicates: readonly Expr[];
}

export interface Call {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Expr[];
}

export type ComparisonOperator = '=' | '!=' | '<' | '<=' | '>' | '>=';
export type ArithmeticOperator = '+' | '-' | '*' | 'div' | 'mod';

export interface Comparison {
  readonly kind: 'comparison';
  readonly operator: ComparisonOperator;
  readonly left: Expr;
  readonly right: Expr;
}

export interface Arithmetic {
  readonly kind: 'arithmetic';
  readonly operator: ArithmeticOperator;
  readonly left: Expr;
  readonly right: Expr;
}

export type Expr =
  | Path
  | Filter
  | Call
  | Comparison
  | Arithmetic
  | { readonly kind: 'literal'; readonly value: string | number }
  | Variable
  | { readonly kind: 'host-call'; readonly definition: HostFunction; readonly args: readonly Expr[] }
  | { readonly kind: 'custom-call'; readonly slot: number; readonly args: readonly Expr[] }
  | { readonly kind: 'negation'; readonly operand: Expr }
  | { readonly kind: 'and' | 'or' | 'union'; readonly operands: readonly Expr[] }
  /** Put in by the optimiser around what has one value for the whole query. */
  | { readonly kind: 'invariant'; readonly inner: Expr }
  | Closure;

export interface Variable {
  readonly kind: 'variable';
  readonly slot: number;
  /** Gives the value of a variable that has no slot, such as a global one of a stylesheet. */
  readonly read?: Evaluate<Value>;
}

/** How many arguments a function takes, and what it returns. */
export interface Signature {
  readonly returns: ValueType;
  readonly least: number;
  readonly most: number;
  /** Whether the first argument must be a node-set. Where it is optional, it defaults to `.`. */
  readonly takesNodes?: true;
}

/** A function that a host language adds, as XSLT does `key()`. It gets the context node and the run. */
export interface HostFunction extends Signature {
  /** Whether, for the same arguments, it gives the same value for all context nodes of a tree in one evaluation. */
  readonly isContextFree: boolean;
  /** Whether it may read the context position and size. */
  readonly readsPosition?: boolean;
  compile(args: readonly Expr[], compiler: Compiler): Evaluate<Value>;
}

/** What the names in an expression mean where a host language embeds it. Each method throws for an unknown name. */
export interface StaticContext {
  variable(name: string): Variable;
  /** Asked only about functions that XPath itself lacks. */
  function(name: string): HostFunction;
}

/** A piece of XPath 3.1 that is compiled already. */
export interface Closure {
  readonly kind: 'closure';
  /** A string is the same for every context node. */
  readonly returns: 'nodes' | 'boolean' | 'string';
  /** Whether it reads the context position, or the size too. */
  readonly needs: 'position' | 'size' | null;
  readonly evaluate: Evaluate<Value>;
}

/** An expression with the names that it needs from outside. A `slot` is an index into one of these lists. */
export interface Syntax {
  readonly expr: Expr;
  /** How deep its parentheses, predicates and calls nest. */
  readonly depth: number;
  readonly prefixes: readonly string[];
  readonly variables: readonly string[];
  readonly functions: readonly string[];
}

/** `any` is known only when the query runs. */
export type ValueType = 'nodes' | 'string' | 'number' | 'boolean' | 'any';
