// What is known at one place in an expression.
import { script, variableScript } from '../bridge/script.js';
import { failure } from '../failure.js';
import { spell, type Expr, type Name } from '../syntax/ast.js';
import type { Names } from './names.js';
import {
  ANYTHING,
  constant,
  foreign,
  isNative,
  native,
  scriptOf,
  without,
  type Closure,
  type Input,
  type Part,
  type Shape,
  type Type,
} from './part.js';

/** `.`, `position()` and `last()`. */
export interface Focus {
  readonly item: Part;
  readonly root: Part;
  readonly position: Part;
  readonly size: Part;
  readonly inputs: readonly Input[];
}

export interface Variable {
  /** Compiles a reference to it. */
  readonly part: () => Part;
  /** Set for a function whose text is at hand, so that a call can be compiled in place. */
  readonly call?: (args: readonly Part[]) => Part | null;
}

export interface Scope {
  readonly compile: (expr: Expr, scope: Scope) => Part;
  /** Compiles a call of one of the library's helpers. */
  readonly callOwn: (local: string, args: readonly Part[], scope: Scope) => Part;
  readonly names: Names;
  readonly variables: ReadonlyMap<string, Variable>;
  readonly focus: Focus;
  /** Whether this place may be evaluated many times. */
  readonly repeats: boolean;
  readonly newSlot: () => number;
}

/** The focus of the whole expression. It never changes, so it is nobody's input. */
export function initialFocus(): Focus {
  const item = { ...native({ type: 'node', isMany: false }, [], (node) => node), isOrdered: true };
  return { item, root: item, position: constant('integer', 1), size: constant('integer', 1), inputs: [] };
}

/** The focus in a function's body. */
export function absentFocus(): Focus {
  const item = native({ type: 'node', isMany: false }, [], () => {
    throw failure('XPDY0002', 'There is no context item inside a function');
  });
  const refused = foreign(ANYTHING, [], scriptOf(item));
  return { item: refused, root: refused, position: refused, size: refused, inputs: [] };
}

/** The scope in which something is evaluated for each item of a sequence. */
export function focusedOn(type: Type, scope: Scope): Scope {
  const make = (role: Input['role'], of: Type, text: string, closure: Closure): Part =>
    referenceTo({ role, type: of, isMany: false, slot: -1, script: script`${text}` }, closure);
  const item = { ...make('item', type, '.', (each) => each), isOrdered: true };
  const root = make('root', type, '.', (each) => each);
  const position = make('position', 'integer', 'position()', (_item, run) => run.position);
  const size = make('size', 'integer', 'last()', (_item, run) => run.size);
  const focus: Focus = {
    item,
    root,
    position: { ...position, version1: { kind: 'call', name: 'position', args: [] } },
    size: { ...size, version1: { kind: 'call', name: 'last', args: [] } },
    inputs: [item, root, position, size].flatMap((part) => [...part.needs]),
  };
  return { ...scope, focus, repeats: true };
}

export function uses(part: Part, focusPart: Part): boolean {
  return [...focusPart.needs].some((input) => part.needs.has(input));
}

function referenceTo(input: Input, closure: Closure): Part {
  const { type, isMany } = input;
  return { type, isMany, needs: new Set([input]), script: input.script, closure: type === 'any' ? undefined : closure };
}

export function newVariable({ type, isMany }: Shape, scope: Scope): [input: Input, reference: Part] {
  const slot = scope.newSlot();
  const input: Input = { role: 'variable', type, isMany, slot, script: variableScript(slot) };
  return [input, referenceTo(input, (_item, run) => run.slots[slot])];
}

export function variableKey(name: Name, { names }: Scope): string {
  const uri = name.uri ?? (name.prefix === '' ? '' : names.optionalPrefix(name.prefix));
  return uri === null ? spell(name) : `Q{${uri}}${name.local}`;
}

export function withVariable(name: Name, variable: Variable | Part, scope: Scope): Scope {
  const entry = 'part' in variable ? variable : { part: () => variable };
  return { ...scope, variables: new Map(scope.variables).set(variableKey(name, scope), entry) };
}

/**
 * Builds a native part on operands of known types. Those that fontoxpath must compute are passed to the closure as
 * variables, and the result is then a script.
 */
export function onOperands(operands: readonly Part[], scope: Scope, build: (natives: Part[]) => Part): Part {
  const extras: Input[] = [];
  const natives = operands.map((operand) => {
    if (isNative(operand)) return operand;
    const [input, reference] = newVariable(operand, scope);
    const extra = { ...input, script: operand.script! };
    extras.push(extra);
    return { ...reference, needs: new Set([extra]), script: undefined, isOrdered: operand.isOrdered };
  });
  const built = build(natives);
  if (extras.length === 0) return built;
  return {
    ...foreign(built, [without(extras, built), ...operands], scriptOf(built, extras)),
    isOrdered: built.isOrdered,
  };
}
