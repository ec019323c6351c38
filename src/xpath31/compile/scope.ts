// What is known at one place in an expression.
import { SpecError } from '../error.js';
import { xqueryx, varRef } from '../fontoxpath/xqueryx-builder.js';
import { spell, type Expr, type Name } from '../syntax/ast.js';
import {
  ANYTHING,
  fromXQueryX,
  hasClosure,
  fromClosure,
  xqueryxOf,
  without,
  type Closure,
  type Dependency,
  type CompiledExpr,
  type StaticType,
  type ItemType,
} from './compiled-expr.js';
import type { NameResolver } from './names.js';

/** `.`, `position()` and `last()`. */
export interface Focus {
  readonly item: CompiledExpr;
  readonly root: CompiledExpr;
  readonly position: CompiledExpr;
  readonly size: CompiledExpr;
  /** `..`, `../..` and so on, where what depends on them alone is worth keeping from one context node to the next. */
  readonly ancestor?: (levels: number) => CompiledExpr;
  readonly inputs: readonly Dependency[];
}

export interface Variable {
  /** Compiles a reference to it. */
  readonly compile: () => CompiledExpr;
  /** Set for a function whose text is at hand, so that a call can be compiled in place. */
  readonly call?: (args: readonly CompiledExpr[]) => CompiledExpr | null;
}

export interface Scope {
  readonly compile: (expr: Expr, scope: Scope) => CompiledExpr;
  /** Compiles a call of one of the library's helpers. */
  readonly callInternal: (local: string, args: readonly CompiledExpr[], scope: Scope) => CompiledExpr;
  readonly names: NameResolver;
  readonly variables: ReadonlyMap<string, Variable>;
  readonly focus: Focus;
  /** Whether this place may be evaluated many times. */
  readonly repeats: boolean;
  readonly newSlot: () => number;
}

/** The focus of the whole expression. It never changes, so it is nobody's input. */
export function initialFocus(): Focus {
  const item = { ...fromClosure({ type: 'node', isMany: false }, [], (node) => node), isOrdered: true };
  const integer = (name: 'position' | 'size'): CompiledExpr =>
    fromClosure({ type: 'integer', isMany: false }, [], (_item, run) => run.initialFocus[name]);
  return { item, root: item, position: integer('position'), size: integer('size'), inputs: [] };
}

/** The focus in a function's body. */
export function absentFocus(): Focus {
  const item = fromClosure({ type: 'node', isMany: false }, [], () => {
    throw new SpecError('XPDY0002', 'There is no context item inside a function');
  });
  const refused = fromXQueryX(ANYTHING, [], xqueryxOf(item));
  return { item: refused, root: refused, position: refused, size: refused, inputs: [] };
}

/** The scope in which something is evaluated for each item of a sequence. */
export function focusedOn({ type, typedValue }: StaticType, scope: Scope): Scope {
  const make = (role: Dependency['role'], of: ItemType, text: string, closure: Closure): CompiledExpr =>
    referenceTo({ role, type: of, isMany: false, slot: -1, xqueryx: xqueryx`${text}` }, closure);
  const item = { ...make('item', type, '.', (each) => each), typedValue, isOrdered: true };
  const root = make('root', type, '.', (each) => each);
  const position = make('position', 'integer', 'position()', (_item, run) => run.position);
  const size = make('size', 'integer', 'last()', (_item, run) => run.size);
  const focus: Focus = {
    item,
    root,
    position: { ...position, xpath1: { kind: 'call', name: 'position', args: [] } },
    size: { ...size, xpath1: { kind: 'call', name: 'last', args: [] } },
    inputs: [item, root, position, size].flatMap((compiled) => [...compiled.needs]),
  };
  return { ...scope, focus, repeats: true };
}

export function uses(compiled: CompiledExpr, component: CompiledExpr): boolean {
  return [...component.needs].some((input) => compiled.needs.has(input));
}

function referenceTo(input: Dependency, closure: Closure): CompiledExpr {
  const { type, isMany } = input;
  return {
    type,
    isMany,
    needs: new Set([input]),
    xqueryx: input.xqueryx,
    closure: type === 'any' ? undefined : closure,
  };
}

export function newVariable(
  { type, isMany, typedValue }: StaticType,
  scope: Scope,
): [input: Dependency, reference: CompiledExpr] {
  const slot = scope.newSlot();
  const input: Dependency = { role: 'variable', type, isMany, slot, xqueryx: varRef(slot) };
  return [input, { ...referenceTo(input, (_item, run) => run.slots[slot]), typedValue }];
}

export function variableKey(name: Name, { names }: Scope): string {
  const uri = name.uri ?? (name.prefix === '' ? '' : names.optionalPrefix(name.prefix));
  return uri === null ? spell(name) : `Q{${uri}}${name.local}`;
}

export function withVariable(name: Name, variable: Variable | CompiledExpr, scope: Scope): Scope {
  const entry = 'compile' in variable ? variable : { compile: () => variable };
  return { ...scope, variables: new Map(scope.variables).set(variableKey(name, scope), entry) };
}

/**
 * Builds a closure on operands of known types. Those that fontoxpath must compute are passed to the closure as
 * variables, and the result is then XQueryX.
 */
export function onOperands(
  operands: readonly CompiledExpr[],
  scope: Scope,
  build: (withClosures: CompiledExpr[]) => CompiledExpr,
): CompiledExpr {
  const extras: Dependency[] = [];
  const withClosures = operands.map((operand) => {
    if (hasClosure(operand)) return operand;
    const [input, reference] = newVariable(operand, scope);
    const extra = { ...input, xqueryx: operand.xqueryx! };
    extras.push(extra);
    return { ...reference, needs: new Set([extra]), xqueryx: undefined, isOrdered: operand.isOrdered };
  });
  const built = build(withClosures);
  if (extras.length === 0) return built;
  const needs = [without(extras, built), ...operands];
  if (hasClosure(built)) return { ...fromXQueryX(built, needs, xqueryxOf(built, extras)), isOrdered: built.isOrdered };
  return fromXQueryX(built, needs, xqueryxOf(built));
}
