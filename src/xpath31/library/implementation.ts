// How the library's functions are declared.
import type { Occurs } from '../compile/conversions.js';
import type { Evaluation } from '../evaluation.js';
import type { InlineFunction } from '../syntax/ast.js';
import { parse31 } from '../syntax/parser.js';

interface Parameter {
  readonly type: string;
  readonly occurs: Occurs;
  readonly defaultsToContext: boolean;
}

interface Arities {
  readonly least: number;
  readonly most: number;
}

export interface TypeScriptImplementation extends Arities {
  readonly parameters: readonly Parameter[];
  readonly result: Parameter;
  readonly compute: (this: Evaluation, ...args: never[]) => unknown;
}

export interface XPathImplementation extends Arities {
  readonly syntax: () => InlineFunction;
}

export type Implementation = TypeScriptImplementation | XPathImplementation;

/**
 * Functions by name, such as `matches`, `map:find` or, for a helper, `internal:order`. A call uses the first
 * implementation that takes its arguments, and failing that, fontoxpath's function of that name.
 */
export type FunctionTable = Readonly<Record<string, Implementation | readonly Implementation[]>>;

/**
 * A function in TypeScript. A signature reads `string?, double= -> string`. After a type, `?` allows the empty sequence
 * (`undefined`), `*` makes an array, `=` makes the argument optional, `=.` has the context item stand in for it, and
 * `...` repeats it.
 *
 * | Type                                          | The function gets, or gives                                   |
 * | --------------------------------------------- | ------------------------------------------------------------- |
 * | `string`, `double`, `integer`, `boolean`      | That value                                                    |
 * | `node`                                        | A node of ours                                                |
 * | `text`                                        | The string value of any atom or node                          |
 * | `tagged`, `tagged-atomic`                     | Any item, or atomized item, as in `values/items.ts`           |
 * | `typed`                                       | An atomized item with its exact type, as in `values/typed.ts` |
 * | `date`, or any other type of XML Schema       | Its lexical form                                              |
 * | `item`, `atom`, `number`, `effective-boolean` | That, but only from a closure; else the call is not taken     |
 * | `exact-number`                                | The same, for integers and decimals                           |
 * | `comparable`                                  | The same, for strings, dates, durations and binaries          |
 * | `same` (result)                               | Items of the first argument's type                            |
 * | `sum`, `quotient` (result)                    | The same, but for a sum of nothing and for integers divided   |
 * | `json` (result)                               | Values, arrays and `Map` objects                              |
 * | `QName` (result)                              | The URI and the lexical name                                  |
 */
export function inTypeScript(
  signature: string,
  compute: TypeScriptImplementation['compute'],
): TypeScriptImplementation {
  const [list, result] = signature.split('->');
  const written = list.split(',').filter((each) => each.trim() !== '');
  const least = written.filter((each) => !each.includes('=')).length;
  const most = list.includes('...') ? Infinity : written.length;
  return { least, most, parameters: written.map(toParameter), result: toParameter(result), compute };
}

function toParameter(text: string): Parameter {
  const [, type, occurs] = /([\w-]+)([?*]?)/.exec(text)!;
  return { type, occurs: occurs as Occurs, defaultsToContext: text.includes('=.') };
}

/**
 * A function in XPath, which is compiled in the place of each call. `fonto:f()` calls fontoxpath's `fn:f()`, and
 * `fonto:map.f()` its `map:f()`.
 */
export function inXPath(parameters: string, body: string): XPathImplementation {
  const arity = parameters.split('$').length - 1;
  let syntax: InlineFunction | undefined;
  return {
    least: arity,
    most: arity,
    syntax: () => (syntax ??= parse31(`function(${parameters}) { ${body} }`) as InlineFunction),
  };
}
