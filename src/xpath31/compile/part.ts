// What a piece of an expression compiles to: a closure if our engine can run it, and otherwise a script for
// fontoxpath. Closures work on plain JavaScript values, so the type of each must be known before it runs.
import type { Expr as Version1 } from '../../xpath/syntax/ast.js';
import { Runnable, callbackScript } from '../bridge/engine.js';
import { script, type Script } from '../bridge/script.js';
import type { Evaluation } from '../evaluation.js';
import { failure } from '../failure.js';
import { describeAtoms, textOf, type Description } from '../values/descriptions.js';
import { isMomentType, type MomentType } from '../values/moments.js';

/**
 * The type of every item. `none` is that of `()`. `described` is for any item in the form of `values/descriptions.ts`,
 * which dates and times have too, and `any` for what only fontoxpath can hold.
 */
export type Type =
  | 'none'
  | 'node'
  | 'untypedAtomic'
  | 'string'
  | 'anyURI'
  | 'boolean'
  | 'integer'
  | 'decimal'
  | 'double'
  | MomentType
  | 'described'
  | 'any';

export interface Shape {
  readonly type: Type;
  /** If so, the value is an array, which nobody may change. If not, it is one item or `undefined`. */
  readonly isMany: boolean;
}

/** Something that a part takes from the expression around it. */
export interface Input extends Shape {
  /** `root` is the context item, used only to find its tree. */
  readonly role: 'item' | 'root' | 'position' | 'size' | 'variable';
  readonly slot: number;
  readonly script: Script;
}

export type Closure<T = unknown> = (item: unknown, run: Evaluation) => T;

export interface Part extends Shape {
  readonly needs: ReadonlySet<Input>;
  readonly closure?: Closure;
  /** Always there if `closure` is not. */
  readonly script?: Script;
  /** An XPath 1.0 expression that means the same, for the shortcuts of that engine. */
  readonly version1?: Version1;
  /** Whether these are nodes in document order, each once. */
  readonly isOrdered?: boolean;
  /** Whether the closure gives the same value each time, at no cost. */
  readonly isConstant?: boolean;
  /** Whether this number counts things that are in memory already, or is as small. */
  readonly isCount?: boolean;
  /** Whether this is known to be a duration. */
  readonly isDuration?: boolean;
  /** For a map, its table, if our engine can make one. */
  readonly table?: () => Table | null;
}

export type Entries = ReadonlyMap<unknown, readonly unknown[]>;

/** One map in a form that closures can look into. */
export interface Table {
  /** A native part whose value is the `Entries`. */
  readonly entries: Part;
  /** The type of the value of `key`, or without one, of all values. */
  readonly typeOf: (key?: unknown) => Type;
}

const NOTHING: readonly never[] = [];
export const BOOLEAN: Shape = { type: 'boolean', isMany: false };
export const NODES: Shape = { type: 'node', isMany: true };
export const ANYTHING: Shape = { type: 'any', isMany: true };

export function isNumeric(type: Type): boolean {
  return type === 'integer' || type === 'decimal' || type === 'double';
}

export function isStringLike(type: Type): boolean {
  return type === 'string' || type === 'untypedAtomic' || type === 'anyURI';
}

export function isNative(part: Part): boolean {
  return part.closure !== undefined;
}

/** The value of a part that is a literal, or `undefined`. */
export function literalOf({ version1 }: Part): unknown {
  return version1?.kind === 'literal' ? version1.value : undefined;
}

function needsOf(parts: readonly Pick<Part, 'needs'>[]): Set<Input> {
  return new Set(parts.flatMap((part) => [...part.needs]));
}

/** `part` as it looks from outside the expression that supplies `inputs`. */
export function without(inputs: readonly Input[], part: Part): Part {
  return { ...part, needs: new Set([...part.needs].filter((input) => !inputs.includes(input))) };
}

export function native({ type, isMany }: Shape, operands: readonly Pick<Part, 'needs'>[], closure: Closure): Part {
  return { type, isMany, needs: needsOf(operands), closure };
}

export function foreign({ type, isMany }: Shape, operands: readonly Pick<Part, 'needs'>[], body: Script): Part {
  return { type, isMany, needs: needsOf(operands), script: body };
}

export function constant(type: Type, value: unknown): Part {
  return { ...native({ type, isMany: false }, [], () => value), isConstant: true };
}

export function allOf({ closure, isMany }: Part): Closure<readonly unknown[]> {
  if (isMany) return closure as Closure<unknown[]>;
  return (item, run) => {
    const value = closure!(item, run);
    return value === undefined ? NOTHING : [value];
  };
}

/** The only item, or `undefined`. `user` names what would be at a loss with more. */
export function onlyOf<T>({ closure, isMany }: Part, user: string): Closure<T | undefined> {
  if (!isMany) return closure as Closure<T>;
  return (item, run) => {
    const values = closure!(item, run) as T[];
    if (values.length > 1) throw failure('XPTY0004', `${user} takes one item, not ${values.length}`);
    return values[0];
  };
}

/** Converts each item of a native part. */
export function mapItems(part: Part, type: Type, convert: (value: never) => unknown): Part {
  const closure = part.closure as Closure<never>;
  const converted = native({ type, isMany: part.isMany }, [part], (item, run) => {
    const value = closure(item, run);
    return part.isMany ? (value as never[]).map((each) => convert(each)) : value === undefined ? value : convert(value);
  });
  return part.isConstant ? shared(converted) : converted;
}

/** Computes a part that needs no input, or just the root, once in each evaluation. */
export function shared(part: Part): Part {
  const closure = part.closure!;
  const usesRoot = part.needs.size > 0;
  const once: Closure = (item, run) => run.once(once, usesRoot ? (item as never) : null, closure as never);
  return { ...part, closure: once, version1: undefined, isConstant: true };
}

/** The items of a part that needs no input, whichever engine has it. */
export function closureOf(part: Part): Closure<readonly Description[]> {
  if (isNative(part)) return allOf(part) as Closure<Description[]>;
  let runnable: Runnable | undefined;
  return (_item, run) => (runnable ??= new Runnable(scriptOf(part))).evaluate(run) as Description[];
}

/** The part for fontoxpath. `extras` are variables whose values are computed on the spot. */
export function scriptOf(part: Part, extras: readonly Input[] = []): Script {
  if (part.script !== undefined && extras.length === 0) return part.script;
  const inputs = [...new Set([...part.needs, ...extras])];
  const all = allOf(part);
  const callback = (args: unknown[][], run: Evaluation): readonly unknown[] => {
    let item: unknown = run.context;
    inputs.forEach(({ role, slot, isMany }, i) => {
      const value = isMany ? args[i] : args[i][0];
      if (role === 'variable') run.slots[slot] = value;
      else if (role === 'position' || role === 'size') run[role] = value as number;
      else item = value;
    });
    return isMomentType(part.type) ? (all(item, run) as Description[]).map(textOf) : all(item, run);
  };
  const args = inputs.map((input) => (isMomentType(input.type) ? describeAtoms(input.script) : input.script));
  const values = callbackScript(part.type === 'decimal' ? 'decimal' : 'item', callback, args);
  // fontoxpath would cut an integer from JavaScript to 32 bits, and has no exact way in for the others.
  const needsCast = ['integer', 'untypedAtomic', 'anyURI'].includes(part.type) || isMomentType(part.type);
  return needsCast ? script`${values} ! xs:${part.type}(.)` : values;
}
