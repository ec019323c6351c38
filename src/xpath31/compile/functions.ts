// Functions as values: inline ones, references, partial application and dynamic calls.
import { dynamicFunctionInvocationExpr, inlineFunctionExpr } from '../fontoxpath/xqueryx-builder.js';
import type { DynamicCall, InlineFunction } from '../syntax/ast.js';
import { ANYTHING, ONE_ITEM, fromXQueryX, without, xqueryxOf, type CompiledExpr } from './compiled-expr.js';
import { bindAll } from './flow.js';
import { callWithOne } from './maps.js';
import { absentFocus, newVariable, variableKey, withVariable, type Scope, type Variable } from './scope.js';
import { asDeclared } from './types.js';

/** A function item whose body `compileBody` makes from its parameters. */
export function functionItem(
  arity: number,
  scope: Scope,
  compileBody: (parameters: CompiledExpr[]) => CompiledExpr,
): CompiledExpr {
  const parameters = Array.from({ length: arity }, () => newVariable(ANYTHING, scope));
  const inputs = parameters.map(([input]) => input);
  const body = compileBody(parameters.map(([, reference]) => reference));
  const value = inlineFunctionExpr(
    inputs.map((input) => input.xqueryx!),
    xqueryxOf(body),
  );
  return fromXQueryX(ONE_ITEM, [without(inputs, body)], value);
}

/** The body of a function, compiled in place for these arguments, so that their types are known in it. */
export function inlined(
  { parameters, returns, body }: InlineFunction,
  args: readonly (CompiledExpr | Variable)[],
  scope: Scope,
): CompiledExpr {
  const converted = args.flatMap((arg, i) => ('compile' in arg ? [] : asDeclared(arg, parameters[i].type, scope)));
  return bindAll(converted, scope, (references) => {
    let next = 0;
    const inner = parameters.reduce<Scope>(
      (outer, { name }, i) => withVariable(name, 'compile' in args[i] ? args[i] : references[next++], outer),
      { ...scope, focus: absentFocus() },
    );
    return asDeclared(scope.compile(body, inner), returns, inner);
  });
}

export function compileInlineFunction(expr: InlineFunction, scope: Scope): CompiledExpr {
  return functionItem(expr.parameters.length, scope, (parameters) =>
    inlined(expr, parameters, { ...scope, repeats: true }),
  );
}

/** A call, or a function that awaits the arguments that are `null`. The others are evaluated just once. */
export function applied(
  args: readonly (CompiledExpr | null)[],
  scope: Scope,
  call: (args: readonly CompiledExpr[]) => CompiledExpr,
): CompiledExpr {
  const given = args.filter((arg) => arg !== null);
  if (given.length === args.length) return call(given);
  return bindAll(given, scope, (references) =>
    functionItem(args.length - given.length, scope, (parameters) =>
      call(args.map((arg) => (arg === null ? parameters : references).shift()!)),
    ),
  );
}

export function compileDynamicCall({ callee, args }: DynamicCall, scope: Scope): CompiledExpr {
  const exprs = args.map((arg) => arg && scope.compile(arg, scope));
  const variable = callee.kind === 'variable' ? scope.variables.get(variableKey(callee.name, scope)) : undefined;
  const inPlace = exprs.every((compiled) => compiled !== null) ? variable?.call?.(exprs) : null;
  if (inPlace) return inPlace;
  const call = (all: readonly CompiledExpr[]): CompiledExpr => {
    const [target, ...trees] = all.map((compiled) => xqueryxOf(compiled));
    return fromXQueryX(ANYTHING, all, dynamicFunctionInvocationExpr(target, trees));
  };
  return applied([scope.compile(callee, scope), ...exprs], scope, (all) =>
    all.length === 2 ? callWithOne(all[0], all[1], scope, call) : call(all),
  );
}
