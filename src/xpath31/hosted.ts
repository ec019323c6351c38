// XPath 3.1 inside a host language, which evaluates many small expressions on one tree and passes values between them.
//
//   let $sum := sum(line/xs:decimal(@n))       one expression; its value is { type: 'decimal', items: [0.3] }
//   $sum = xs:decimal(total)                   another, compiled knowing that $sum is one decimal
//
// Where the type of a variable is known only when it has a value, the expression is compiled again for each such type,
// so that it can still be a closure.
import type { StoredNode } from '../model/stored.js';
import type { NamedFunction } from '../xpath/bindings.js';
import {
  ANYTHING,
  closureOf,
  isNumeric,
  type Closure,
  type CompiledExpr,
  type StaticType,
} from './compile/compiled-expr.js';
import { newScope } from './compile/compiler.js';
import { effectiveBoolean } from './compile/conversions.js';
import { commonType } from './compile/flow.js';
import { HostedEvaluation, asSequence, hostFocus, type HostFunction, type SharedState } from './compile/host.js';
import { NameResolver, type HostNames } from './compile/names.js';
import { absentFocus, uses, type Scope } from './compile/scope.js';
import { asDeclared } from './compile/types.js';
import type { Externals } from './evaluation.js';
import type { Expr, Name, SequenceType } from './syntax/ast.js';
import { effectiveBooleanValue, numberOf } from './values/items.js';
import { typedItemsOf, type Sequence } from './values/sequences.js';

const MAX_SPECIALIZATIONS = 64;

/** What the names in an expression mean. */
export interface Host<Frame> {
  /** Whether there is a context item. */
  readonly hasFocus: boolean;
  namespace(prefix: string): string | null;
  /** It throws for an unknown name, and gives the same object each time for a known one. */
  variable(name: Name): HostFunction<Frame>;
  /** `undefined` leaves the name to XPath's own library. */
  function(uri: string, local: string, arity: number): HostFunction<Frame> | undefined;
  /** A function of the user's, by the name as it is written. */
  customFunction(name: string): NamedFunction | null;
  unboundPrefix(prefix: string): Error;
}

/** What an expression is evaluated with. */
export interface HostContext {
  readonly node: StoredNode;
  readonly shared: SharedState;
}

interface Compilation {
  readonly type: StaticType;
  readonly isPositional: boolean;
  readonly value: Closure<Sequence>;
  readonly boolean: Closure<boolean>;
}

export class HostedExpression<Frame extends HostContext> {
  /** What is known of its value in advance. */
  readonly type: StaticType;
  /** Whether, as a predicate, its verdict may depend on where the node stands. */
  readonly isPositional: boolean;
  private readonly externals: Externals;
  private readonly general: Compilation;
  /** The variables of type `any` that it refers to. */
  private readonly untyped = new Set<HostFunction<Frame>>();
  private readonly specializations: [types: readonly StaticType[], compilation: Compilation][] = [];

  /** It throws the static errors. The value is converted to the type `declared`, as a function's result is. */
  constructor(
    private readonly expr: Expr,
    private readonly text: string,
    private readonly host: Host<Frame>,
    private readonly declared: SequenceType | null = null,
  ) {
    this.externals = externalsOf(host);
    this.general = this.compile(new Map());
    ({ type: this.type, isPositional: this.isPositional } = this.general);
  }

  value(frame: Frame): Sequence {
    return this.compilationFor(frame).value(frame.node, this.start(frame.node, frame));
  }

  boolean(frame: Frame): boolean {
    return this.compilationFor(frame).boolean(frame.node, this.start(frame.node, frame));
  }

  /** Its verdict as a predicate, where a number stands for a position. */
  passes(node: StoredNode, position: number, size: number, frame: Frame): boolean {
    const { isPositional, boolean, value } = this.compilationFor(frame);
    const run = this.start(node, frame);
    if (!isPositional) return boolean(node, run);
    run.initialFocus = { position, size };
    const items = typedItemsOf(value(node, run));
    const number = items.length === 1 ? numberOf(items[0]) : undefined;
    return number === undefined ? effectiveBooleanValue(items) : number === position;
  }

  private start(node: StoredNode, frame: Frame): HostedEvaluation {
    return new HostedEvaluation(this.text, node, this.externals, frame, frame.shared);
  }

  private compilationFor(frame: Frame): Compilation {
    if (this.untyped.size === 0) return this.general;
    const variables = [...this.untyped];
    const types = variables.map((variable) => typeIn(frame, variable));
    const fits = ({ type, isMany }: StaticType, i: number): boolean =>
      type === types[i].type && isMany === types[i].isMany;
    const known = this.specializations.find(([each]) => each.every(fits));
    if (known !== undefined) return known[1];
    if (this.specializations.length === MAX_SPECIALIZATIONS) return this.general;
    const compilation = this.compile(new Map(variables.map((variable, i) => [variable, types[i]])));
    this.specializations.push([types, compilation]);
    return compilation;
  }

  private compile(types: ReadonlyMap<HostFunction<Frame>, StaticType>): Compilation {
    const { host, text, expr, declared } = this;
    const hostNames: HostNames = {
      variable: (name) => {
        const variable = host.variable(name);
        if (variable.result.type === 'any') this.untyped.add(variable);
        return { ...variable, result: types.get(variable) ?? variable.result };
      },
      function: (uri, local, arity) => host.function(uri, local, arity),
    };
    const names = new NameResolver(text, this.externals, hostNames);
    return compileBranches(expr, declared, {
      ...newScope(names, host.hasFocus ? hostFocus() : absentFocus()),
      repeats: true,
    });
  }
}

/** A variable that fails is an error only where the expression comes to use it. */
function typeIn<Frame>(frame: Frame, variable: HostFunction<Frame>): StaticType {
  try {
    const { type, items } = variable.call(frame, []);
    return { type, isMany: items.length > 1 };
  } catch {
    return ANYTHING;
  }
}

/** The branches of an outermost `if` stand alone, so that they can be closures though they differ in type. */
function compileBranches(expr: Expr, declared: SequenceType | null, scope: Scope): Compilation {
  if (expr.kind !== 'if') return compilationOf(asDeclared(scope.compile(expr, scope), declared, scope), scope);
  const test = compilationOf(effectiveBoolean(scope.compile(expr.test, scope)), scope);
  const branches = [expr.then, expr.otherwise].map((branch) => compileBranches(branch, declared, scope));
  const taken: Closure<Compilation> = (item, run) => branches[test.boolean(item, run) ? 0 : 1];
  const types = branches.map(({ type }) => type);
  return {
    type: { type: commonType(types), isMany: types.some(({ isMany }) => isMany) },
    isPositional: [test, ...branches].some(({ isPositional }) => isPositional),
    value: (item, run) => taken(item, run).value(item, run),
    boolean: (item, run) => taken(item, run).boolean(item, run),
  };
}

function compilationOf(compiled: CompiledExpr, { focus }: Scope): Compilation {
  const { type, isMany, typedValue } = compiled;
  let value: Closure<Sequence> | undefined;
  let boolean: Closure<boolean> | undefined;
  return {
    type: { type: type === 'tagged' ? 'any' : type, isMany, typedValue },
    isPositional: isNumeric(type) || type === 'any' || uses(compiled, focus.position) || uses(compiled, focus.size),
    // Most expressions are wanted in just one of the two forms.
    value: (item, run) => (value ??= valueClosure(compiled))(item, run),
    boolean: (item, run) => (boolean ??= booleanClosure(compiled))(item, run),
  };
}

function valueClosure(compiled: CompiledExpr): Closure<Sequence> {
  const [items, finish] = asSequence(compiled);
  const closure = closureOf(items);
  return (item, run) => finish(closure(item, run));
}

function booleanClosure(compiled: CompiledExpr): Closure<boolean> {
  const test = effectiveBoolean(compiled);
  const closure = closureOf(test);
  return (test.closure as Closure<boolean> | undefined) ?? ((item, run) => closure(item, run)[0] === true);
}

export function externalsOf(host: Pick<Host<never>, 'namespace' | 'customFunction' | 'unboundPrefix'>): Externals {
  const prefix = (name: string): string | null => (name === '' ? '' : host.namespace(name));
  return {
    prefix,
    prefixInTree: () => null,
    requirePrefix(name): string {
      const uri = prefix(name);
      if (uri === null) throw host.unboundPrefix(name);
      return uri;
    },
    function: (name) => host.customFunction(name),
    variable: () => undefined,
  };
}
