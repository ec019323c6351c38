// Calls of the library's functions that are written in TypeScript.
import { xqueryx } from '../fontoxpath/xqueryx-builder.js';
import type { TypeScriptImplementation, Implementation } from '../library/implementation.js';
import { taggedDateTime } from '../values/items.js';
import { isDateTimeType } from '../values/date-times.js';
import { withCardinality, toParameter, toTexts, type Conversion } from './conversions.js';
import {
  fromXQueryX,
  mapItems,
  fromClosure,
  xqueryxOf,
  type Closure,
  type CompiledExpr,
  type ItemType,
} from './compiled-expr.js';
import { fromJavaScript } from './externals.js';
import { onOperands, type Scope } from './scope.js';

const CLOSURE_ONLY = ['item', 'atom', 'number', 'comparable', 'effective-boolean'];
const CLOSURE_RESULTS = ['node', 'string', 'anyURI', 'boolean', 'integer', 'decimal', 'double', 'tagged'];
const FROM_PAIRS: Readonly<Record<string, string>> = {
  QName: 'QName(.(1), .(2))',
  temporal: `(${['date', 'time', 'dateTime'].map((type) => `if (.(1) eq '${type}') then xs:${type}(.(2)) else `).join('')}
    xs:dayTimeDuration(.(2)))`,
};
const DERIVED_RESULTS = ['same', 'sum', 'quotient'];

/** Whether this only saves time, and fontoxpath's own function means the same. */
export function isOptimizationOnly(implementation: Implementation): boolean {
  return 'parameters' in implementation && implementation.parameters.some(({ type }) => CLOSURE_ONLY.includes(type));
}

/** The context item, if it stands in for the next argument. */
export function implicitArguments(
  { parameters }: TypeScriptImplementation,
  arity: number,
  scope: Scope,
): CompiledExpr[] {
  const next = parameters[arity];
  if (!next?.defaultsToContext) return [];
  if (next.type !== 'string') return [scope.focus.item];
  const { operand, finish } = toTexts(scope.focus.item);
  return [onOperands([operand], scope, ([item]) => finish(item))];
}

/** `null` if this implementation does not take these arguments. */
export function callTypeScript(
  implementation: TypeScriptImplementation,
  consumer: string,
  args: readonly CompiledExpr[],
  scope: Scope,
): CompiledExpr | null {
  const { parameters, result, compute } = implementation;
  const parameterAt = (i: number): TypeScriptImplementation['parameters'][number] =>
    parameters[Math.min(i, parameters.length - 1)];
  const conversions: Conversion[] = [];
  for (const [i, arg] of args.entries()) {
    const conversion = toParameter(arg, parameterAt(i).type, parameterAt(i).occurs, consumer);
    if (conversion === null) return null;
    conversions.push(conversion);
  }
  const compiled = onOperands(
    conversions.map(({ operand }) => operand),
    scope,
    (withClosures) => {
      const operands = withClosures.map((operand, i) =>
        withCardinality(conversions[i].finish(operand), parameterAt(i).occurs, consumer),
      );
      const type = resultType(result.type, operands[0]?.type);
      const values = fromClosure({ type, isMany: result.occurs === '*' }, operands, invocation(compute, operands));
      const dateTime = result.type;
      if (isDateTimeType(dateTime))
        return mapItems(values, dateTime, (lexical: string) => taggedDateTime(dateTime, lexical));
      return { ...values, isCount: result.type === 'integer' };
    },
  );
  if (compiled.type !== 'tagged' || result.type === 'tagged') return compiled;
  if (result.type === 'json') return fromJavaScript(compiled, false);
  const constructor = FROM_PAIRS[result.type] ?? `xs:${result.type}(.)`;
  return fromXQueryX({ ...compiled, type: 'any' }, [compiled], xqueryx`${xqueryxOf(compiled)} ! ${constructor}`);
}

function resultType(declared: string, first: ItemType): ItemType {
  if (declared === 'sum' && first === 'none') return 'integer';
  if (declared === 'quotient' && first === 'integer') return 'decimal';
  return DERIVED_RESULTS.includes(declared)
    ? first
    : CLOSURE_RESULTS.includes(declared)
      ? (declared as ItemType)
      : 'tagged';
}

function invocation(compute: TypeScriptImplementation['compute'], operands: readonly CompiledExpr[]): Closure {
  const closures = operands.map((operand) => operand.closure as Closure<never>);
  const [a, b] = closures;
  if (closures.length === 1) return (item, run) => compute.call(run, a(item, run));
  if (closures.length === 2) return (item, run) => compute.call(run, a(item, run), b(item, run));
  return (item, run) =>
    compute.apply(
      run,
      closures.map((closure) => closure(item, run)),
    );
}
