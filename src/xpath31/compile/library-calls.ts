// Calls of the library's functions that are written in TypeScript.
import { script } from '../bridge/script.js';
import type { Computed, Definition } from '../library/definition.js';
import { momentAtom } from '../values/descriptions.js';
import { isMomentType } from '../values/moments.js';
import { counted, toParameter, toTexts, type Conversion } from './conversions.js';
import { foreign, mapItems, native, scriptOf, type Closure, type Part, type Type } from './part.js';
import { adopted } from './outside.js';
import { onOperands, type Scope } from './scope.js';

const NATIVE_ONLY = ['item', 'atom', 'number', 'comparable', 'truth'];
const NATIVE_RESULTS = ['node', 'string', 'anyURI', 'boolean', 'integer', 'decimal', 'double', 'described'];
const FROM_PAIRS: Readonly<Record<string, string>> = {
  QName: 'QName(.(1), .(2))',
  temporal: `(${['date', 'time', 'dateTime'].map((type) => `if (.(1) eq '${type}') then xs:${type}(.(2)) else `).join('')}
    xs:dayTimeDuration(.(2)))`,
};
const DERIVED_RESULTS = ['same', 'sum', 'quotient'];

/** Whether this only saves time, and fontoxpath's own function means the same. */
export function isShortcut(definition: Definition): boolean {
  return 'parameters' in definition && definition.parameters.some(({ type }) => NATIVE_ONLY.includes(type));
}

/** The context item, if it stands in for the next argument. */
export function implicitArguments({ parameters }: Computed, arity: number, scope: Scope): Part[] {
  const next = parameters[arity];
  if (!next?.defaultsToContext) return [];
  if (next.type !== 'string') return [scope.focus.item];
  const { operand, finish } = toTexts(scope.focus.item);
  return [onOperands([operand], scope, ([item]) => finish(item))];
}

/** `null` if this definition does not take these arguments. */
export function callComputed(definition: Computed, user: string, args: readonly Part[], scope: Scope): Part | null {
  const { parameters, result, compute } = definition;
  const parameterAt = (i: number): Computed['parameters'][number] => parameters[Math.min(i, parameters.length - 1)];
  const conversions: Conversion[] = [];
  for (const [i, arg] of args.entries()) {
    const conversion = toParameter(arg, parameterAt(i).type, parameterAt(i).occurs, user);
    if (conversion === null) return null;
    conversions.push(conversion);
  }
  const part = onOperands(
    conversions.map(({ operand }) => operand),
    scope,
    (natives) => {
      const operands = natives.map((operand, i) =>
        counted(conversions[i].finish(operand), parameterAt(i).occurs, user),
      );
      const type = resultType(result.type, operands[0]?.type);
      const values = native({ type, isMany: result.occurs === '*' }, operands, invocation(compute, operands));
      const moment = result.type;
      if (isMomentType(moment)) return mapItems(values, moment, (lexical: string) => momentAtom(moment, lexical));
      return { ...values, isCount: result.type === 'integer' };
    },
  );
  if (part.type !== 'described' || result.type === 'described') return part;
  if (result.type === 'json') return adopted(part, false);
  const constructor = FROM_PAIRS[result.type] ?? `xs:${result.type}(.)`;
  return foreign({ ...part, type: 'any' }, [part], script`${scriptOf(part)} ! ${constructor}`);
}

function resultType(declared: string, first: Type): Type {
  if (declared === 'sum' && first === 'none') return 'integer';
  if (declared === 'quotient' && first === 'integer') return 'decimal';
  return DERIVED_RESULTS.includes(declared)
    ? first
    : NATIVE_RESULTS.includes(declared)
      ? (declared as Type)
      : 'described';
}

function invocation(compute: Computed['compute'], operands: readonly Part[]): Closure {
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
