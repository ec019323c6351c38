// What a subexpression compiles to: a closure, or else XQueryX for fontoxpath (compiler.ts has an example). Closures
// work on plain JavaScript values, so the type of each must be known before it runs.
import { perAncestor } from '../../xpath/engine/ancestors.js';
import type { Expr as XPath1Expr } from '../../xpath/syntax/ast.js';
import { SpecError } from '../error.js';
import type { Evaluation } from '../evaluation.js';
import { MainModule, callbackExpr } from '../fontoxpath/main-module.js';
import { xqueryx } from '../fontoxpath/xqueryx-builder.js';
import type { XQueryX } from '../syntax/xqueryx.js';
import { base64ToHex } from '../values/casts.js';
import { isLexicalType, tagAtomics, textOf, type Item, type LexicalType } from '../values/items.js';

/**
 * The type of every item. `none` is that of `()`. `tagged` is for any item in the form of `values/items.ts`,
 * which dates, durations and binaries have too, and `any` for what only fontoxpath can hold.
 */
export type ItemType =
  | 'none'
  | 'node'
  | 'untypedAtomic'
  | 'string'
  | 'anyURI'
  | 'boolean'
  | 'integer'
  | 'decimal'
  | 'double'
  | LexicalType
  | 'tagged'
  | 'any';

export interface StaticType {
  readonly type: ItemType;
  /** If so, the value is an array, which nobody may change. If not, it is one item or `undefined`. */
  readonly isMany: boolean;
  /** What nodes atomize to, if their kind is known. Comments, processing instructions and namespaces give strings. */
  readonly typedValue?: 'string' | 'untypedAtomic';
}

/** Something that an expression takes from the one around it. */
export interface Dependency extends StaticType {
  /** `root` is the context item, used only to find its tree, and `ancestor` the same for a node `levels` above it. */
  readonly role: 'item' | 'root' | 'ancestor' | 'position' | 'size' | 'variable';
  readonly levels?: number;
  readonly slot: number;
  /** How fontoxpath finds the value. What a host language supplies is in the evaluation, and has none. */
  readonly xqueryx?: XQueryX;
}

export type Closure<T = unknown> = (item: unknown, run: Evaluation) => T;

export interface CompiledExpr extends StaticType {
  readonly needs: ReadonlySet<Dependency>;
  readonly closure?: Closure;
  /** Always there if `closure` is not. */
  readonly xqueryx?: XQueryX;
  /** An XPath 1.0 expression that means the same, for the shortcuts of that engine. */
  readonly xpath1?: XPath1Expr;
  /** Whether these are nodes in document order, each once. */
  readonly isOrdered?: boolean;
  /** Whether the closure gives the same value each time, at no cost. */
  readonly isConstant?: boolean;
  /** Whether this number counts things that are in memory already, or is as small. */
  readonly isCount?: boolean;
  /** For a number that is read from text, that text, which keeps all its digits. */
  readonly numeral?: { readonly type: 'integer' | 'decimal'; readonly text: CompiledExpr };
  /** For a map, its table, if a closure can make one. */
  readonly table?: () => MapTable | null;
}

export type Entries = ReadonlyMap<unknown, readonly unknown[]>;

/** One map in a form that closures can look into. */
export interface MapTable {
  /** A closure whose value is the `Entries`. */
  readonly entries: CompiledExpr;
  /** The type of the value of `key`, or without one, of all values. */
  readonly typeOf: (key?: unknown) => ItemType;
}

const NOTHING: readonly never[] = [];
export const BOOLEAN: StaticType = { type: 'boolean', isMany: false };
export const NODES: StaticType = { type: 'node', isMany: true };
export const ONE_ITEM: StaticType = { type: 'any', isMany: false };
export const ANYTHING: StaticType = { type: 'any', isMany: true };

export function isNumeric(type: ItemType): boolean {
  return type === 'integer' || type === 'decimal' || type === 'double';
}

export function isStringLike(type: ItemType): boolean {
  return type === 'string' || type === 'untypedAtomic' || type === 'anyURI';
}

export function hasClosure(compiled: CompiledExpr): boolean {
  return compiled.closure !== undefined;
}

/** The value of a literal, or `undefined`. */
export function literalOf({ xpath1 }: CompiledExpr): unknown {
  return xpath1?.kind === 'literal' ? xpath1.value : undefined;
}

function needsOf(exprs: readonly Pick<CompiledExpr, 'needs'>[]): Set<Dependency> {
  return new Set(exprs.flatMap((compiled) => [...compiled.needs]));
}

/** `compiled` as it looks from outside the expression that supplies `inputs`. */
export function without(inputs: readonly Dependency[], compiled: CompiledExpr): CompiledExpr {
  return { ...compiled, needs: new Set([...compiled.needs].filter((input) => !inputs.includes(input))) };
}

export function fromClosure(
  { type, isMany, typedValue }: StaticType,
  operands: readonly Pick<CompiledExpr, 'needs'>[],
  closure: Closure,
): CompiledExpr {
  return { type, isMany, typedValue, needs: needsOf(operands), closure };
}

export function fromXQueryX(
  { type, isMany }: StaticType,
  operands: readonly Pick<CompiledExpr, 'needs'>[],
  body: XQueryX,
): CompiledExpr {
  return { type, isMany, needs: needsOf(operands), xqueryx: body };
}

export function constant(type: ItemType, value: unknown): CompiledExpr {
  return { ...fromClosure({ type, isMany: false }, [], () => value), isConstant: true };
}

export function allOf({ closure, isMany }: CompiledExpr): Closure<readonly unknown[]> {
  if (isMany) return closure as Closure<unknown[]>;
  return (item, run) => {
    const value = closure!(item, run);
    return value === undefined ? NOTHING : [value];
  };
}

/** The only item, or `undefined`. `consumer` names the operator or function in the error for more. */
export function onlyOf<T>({ closure, isMany }: CompiledExpr, consumer: string): Closure<T | undefined> {
  if (!isMany) return closure as Closure<T>;
  return (item, run) => {
    const values = closure!(item, run) as T[];
    if (values.length > 1) throw new SpecError('XPTY0004', `${consumer} takes one item, not ${values.length}`);
    return values[0];
  };
}

/** Converts each item that a closure gives. */
export function mapItems(compiled: CompiledExpr, type: ItemType, convert: (value: never) => unknown): CompiledExpr {
  const closure = compiled.closure as Closure<never>;
  const converted = fromClosure({ type, isMany: compiled.isMany }, [compiled], (item, run) => {
    const value = closure(item, run);
    return compiled.isMany
      ? (value as never[]).map((each) => convert(each))
      : value === undefined
        ? value
        : convert(value);
  });
  return compiled.isConstant ? memoized(converted) : converted;
}

/**
 * Computes an expression that depends on nothing, or just the root, once in each evaluation. One that depends on an
 * ancestor, such as `sum(../line/@n)`, is computed again only when the ancestor is another.
 */
export function memoized(compiled: CompiledExpr): CompiledExpr {
  const closure = compiled.closure!;
  const usesRoot = compiled.needs.size > 0;
  const levels = Math.min(...Array.from(compiled.needs, (input) => input.levels ?? Infinity));
  const once: Closure = (item, run) => run.once(once, usesRoot ? (item as never) : null, closure as never);
  const shared = levels === Infinity ? once : (perAncestor(closure, levels) as Closure);
  return { ...compiled, closure: shared, xpath1: undefined, isConstant: true };
}

/** The items of an expression that depends on nothing, whichever evaluator has it. */
export function closureOf(compiled: CompiledExpr): Closure<readonly Item[]> {
  if (hasClosure(compiled)) return allOf(compiled) as Closure<Item[]>;
  let module: MainModule | undefined;
  return (_item, run) => (module ??= new MainModule(xqueryxOf(compiled))).evaluate(run) as Item[];
}

/** For a closure, a callback into it. `extras` are variables whose values fontoxpath computes on the spot. */
export function xqueryxOf(compiled: CompiledExpr, extras: readonly Dependency[] = []): XQueryX {
  if (compiled.xqueryx !== undefined && extras.length === 0) return compiled.xqueryx;
  const inputs = [...new Set([...compiled.needs, ...extras])].filter((input) => input.xqueryx !== undefined);
  const all = allOf(compiled);
  const callback = (args: unknown[][], run: Evaluation): readonly unknown[] => {
    let item: unknown = run.context;
    inputs.forEach(({ role, slot, isMany }, i) => {
      const value = isMany ? args[i] : args[i][0];
      if (role === 'variable') run.slots[slot] = value;
      else if (role === 'position' || role === 'size') run[role] = value as number;
      else item = value;
    });
    if (!isLexicalType(compiled.type)) return all(item, run);
    const texts = (all(item, run) as Item[]).map(textOf);
    return compiled.type === 'base64Binary' ? texts.map(base64ToHex) : texts;
  };
  const args = inputs.map((input) => (isLexicalType(input.type) ? tagAtomics(input.xqueryx!) : input.xqueryx!));
  const values = callbackExpr(compiled.type === 'decimal' ? 'decimal' : 'item', callback, args);
  // fontoxpath's check of base64 overflows the stack at a few megabytes, and that of hexadecimal much later.
  if (compiled.type === 'base64Binary') return xqueryx`${values} ! xs:base64Binary(xs:hexBinary(.))`;
  // fontoxpath would cut an integer from JavaScript to 32 bits, and has no exact way in for the others.
  const needsCast = ['integer', 'untypedAtomic', 'anyURI'].includes(compiled.type) || isLexicalType(compiled.type);
  return needsCast ? xqueryx`${values} ! xs:${compiled.type}(.)` : values;
}
