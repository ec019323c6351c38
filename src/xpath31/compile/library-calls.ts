// Calls of the library's functions that are written in TypeScript.
import { NamedHandle } from '../fontoxpath/dom-facade.js';
import { xqueryx } from '../fontoxpath/xqueryx-builder.js';
import type { TypeScriptImplementation, Implementation } from '../library/implementation.js';
import { isLexicalType, taggedLexical } from '../values/items.js';
import {
  fromXQueryX,
  mapItems,
  fromClosure,
  xqueryxOf,
  type Closure,
  type CompiledExpr,
  type ItemType,
} from './compiled-expr.js';
import { fromTyped, withCardinality, toParameter, toTexts, type Conversion } from './conversions.js';
import { fromJavaScript } from './externals.js';
import { onOperands, type Scope } from './scope.js';

const CLOSURE_ONLY = ['item', 'atom', 'number', 'exact-number', 'comparable', 'effective-boolean'];
const CLOSURE_RESULTS = ['node', 'string', 'anyURI', 'boolean', 'integer', 'decimal', 'double', 'tagged'];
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
      const declared = result.type;
      if (isLexicalType(declared)) return mapItems(values, declared, (text: string) => taggedLexical(declared, text));
      if (declared === 'typed') return fromTyped(values);
      if (declared === 'QName')
        return mapItems(values, 'tagged', ([uri, name]: string[]) => new NamedHandle(uri || null, name));
      return { ...values, isCount: result.type === 'integer' };
    },
  );
  if (compiled.type !== 'tagged' || result.type === 'tagged') return compiled;
  if (result.type === 'json') return fromJavaScript(compiled, false);
  const constructor = result.type === 'QName' ? 'node-name(.)' : `xs:${result.type}(.)`;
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
