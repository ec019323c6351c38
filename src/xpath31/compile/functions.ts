// Functions as values: inline ones, references, partial application and dynamic calls.
import { dynamicCallScript, functionScript } from '../bridge/script.js';
import type { DynamicCall, InlineFunction } from '../syntax/ast.js';
import { bindAll } from './flow.js';
import { callWithOne } from './maps.js';
import { ANYTHING, foreign, scriptOf, without, type Part } from './part.js';
import { absentFocus, newVariable, variableKey, withVariable, type Scope, type Variable } from './scope.js';
import { asDeclared } from './types.js';

/** A function item whose body `compileBody` makes from its parameters. */
export function functionItem(arity: number, scope: Scope, compileBody: (parameters: Part[]) => Part): Part {
  const parameters = Array.from({ length: arity }, () => newVariable(ANYTHING, scope));
  const inputs = parameters.map(([input]) => input);
  const body = compileBody(parameters.map(([, reference]) => reference));
  const value = functionScript(
    inputs.map((input) => input.script),
    scriptOf(body),
  );
  return foreign({ type: 'any', isMany: false }, [without(inputs, body)], value);
}

/** The body of a function, compiled in place for these arguments, so that their types are known in it. */
export function inlined(
  { parameters, returns, body }: InlineFunction,
  args: readonly (Part | Variable)[],
  scope: Scope,
): Part {
  const converted = args.flatMap((arg, i) => ('part' in arg ? [] : asDeclared(arg, parameters[i].type, scope)));
  return bindAll(converted, scope, (references) => {
    let next = 0;
    const inner = parameters.reduce<Scope>(
      (outer, { name }, i) => withVariable(name, 'part' in args[i] ? args[i] : references[next++], outer),
      { ...scope, focus: absentFocus() },
    );
    return asDeclared(scope.compile(body, inner), returns, inner);
  });
}

export function compileInlineFunction(expr: InlineFunction, scope: Scope): Part {
  return functionItem(expr.parameters.length, scope, (parameters) =>
    inlined(expr, parameters, { ...scope, repeats: true }),
  );
}

/** A call, or a function that awaits the arguments that are `null`. The others are evaluated just once. */
export function applied(args: readonly (Part | null)[], scope: Scope, call: (args: readonly Part[]) => Part): Part {
  const given = args.filter((arg) => arg !== null);
  if (given.length === args.length) return call(given);
  return bindAll(given, scope, (references) =>
    functionItem(args.length - given.length, scope, (parameters) =>
      call(args.map((arg) => (arg === null ? parameters : references).shift()!)),
    ),
  );
}

export function compileDynamicCall({ callee, args }: DynamicCall, scope: Scope): Part {
  const parts = args.map((arg) => arg && scope.compile(arg, scope));
  const variable = callee.kind === 'variable' ? scope.variables.get(variableKey(callee.name, scope)) : undefined;
  const inPlace = parts.every((part) => part !== null) ? variable?.call?.(parts) : null;
  if (inPlace) return inPlace;
  const call = (all: readonly Part[]): Part => {
    const [target, ...scripts] = all.map((part) => scriptOf(part));
    return foreign(ANYTHING, all, dynamicCallScript(target, scripts));
  };
  return applied([scope.compile(callee, scope), ...parts], scope, (all) =>
    all.length === 2 ? callWithOne(all[0], all[1], scope, call) : call(all),
  );
}
