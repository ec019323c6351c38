// XPath 3.1, from its text to its results.
import { XPathException, messageOf, quote, type InvalidXPathException, type XPathCode } from '../errors.js';
import type { FactoryNamespaces, Query, QueryProgram } from '../model/query.js';
import { isStored, type StoredNode } from '../model/stored.js';
import type { XPathOptions, XPathResult } from '../model/xpath.js';
import { findFunction, lookUp, type NamedFunction } from '../xpath/bindings.js';
import { toNumber, toString } from '../xpath/engine/values.js';
import { prefixInScope, prefixInTree, requirePrefixInTree } from '../xpath/prefixes.js';
import type { Closure } from './compile/compiled-expr.js';
import { toSequence } from './compile/externals.js';
import { NameResolver } from './compile/names.js';
import { SpecError } from './error.js';
import { Evaluation, type Externals } from './evaluation.js';
import { Specialization } from './specialization.js';
import type { Expr } from './syntax/ast.js';
import { parse31, tooDeep } from './syntax/parser.js';
import { numberOf, textOf, type Item } from './values/items.js';

const MAX_SPECIALIZATIONS = 8;
/** Besides the `XPTY` codes: a failed cast, an argument of the wrong type, and a failed `treat as`. */
const TYPE_ERRORS = ['FORG0001', 'FORG0006', 'XPDY0050'];

/** A parsed XPath 3.1 expression, ready to be bound to contexts and options. */
export class Program31 implements QueryProgram {
  private readonly expr: Expr;
  private readonly specializations: Specialization[] = [];

  constructor(
    private readonly text: string,
    xpath1Error: InvalidXPathException | null,
  ) {
    this.expr = parse31(text, xpath1Error);
  }

  bind(context: StoredNode, options: XPathOptions | undefined, factoryNamespaces: FactoryNamespaces): Query {
    const { text, specializations } = this;
    const externals = externalsOf(text, context, options, factoryNamespaces);
    let specialization = specializations.find(({ guards }) => guards.every((holds) => holds(externals)));
    if (specialization === undefined) {
      specializations.unshift((specialization = this.compile(externals)));
      specializations.splice(MAX_SPECIALIZATIONS);
    }
    const run = new Evaluation(text, context, externals);
    if (options?._focus !== undefined) run.initialFocus = options._focus;
    return new Query31(specialization, run);
  }

  private compile(externals: Externals): Specialization {
    try {
      return new Specialization(this.expr, new NameResolver(this.text, externals));
    } catch (error) {
      throw error instanceof RangeError ? tooDeep(this.text) : translate(error, this.text);
    }
  }
}

/** The caller's look-ups are asked once for each name. */
function externalsOf(
  text: string,
  context: StoredNode,
  options: XPathOptions | undefined,
  factoryNamespaces: FactoryNamespaces,
): Externals {
  const remembered = <T>(find: (name: string) => T): ((name: string) => T) => {
    const answers = new Map<string, T>();
    return (name) => (answers.has(name) ? answers : answers.set(name, find(name))).get(name)!;
  };
  const prefix = (name: string): string | null => prefixInScope(name, context, options, factoryNamespaces);
  return {
    prefix,
    prefixInTree: (name) => prefixInTree(name, context),
    requirePrefix: (name) => prefix(name) ?? requirePrefixInTree(name, context, text),
    function: remembered<NamedFunction | null>((name) => findFunction(name, options, text)),
    variable: remembered((name) => {
      const value = lookUp(options?.variables, name);
      return value === undefined ? value : toSequence(value);
    }),
  };
}

class Query31 implements Query {
  constructor(
    private readonly specialization: Specialization,
    private readonly run: Evaluation,
  ) {}

  nodes(): StoredNode[] {
    const items = this.evaluate(this.specialization.items);
    if (items.every(isStored)) return [...items];
    const reason = 'Expected nodes but got other values (valueOf and selectObject return those)';
    throw failed('XPATH_TYPE', reason, this.run.text);
  }

  first(): StoredNode | null {
    const { firstNode } = this.specialization;
    return (firstNode === null ? this.nodes()[0] : this.evaluate(firstNode)) ?? null;
  }

  string(): string {
    return this.evaluate((item, run) => stringOf(this.specialization.first(item, run) ?? ''));
  }

  strings(): string[] {
    return this.evaluate((item, run) => this.specialization.items(item, run).map(stringOf));
  }

  number(): number {
    const first: Item = this.evaluate(this.specialization.first) ?? NaN;
    return numberOf(first) ?? (Array.isArray(first) ? NaN : toNumber(typeof first === 'object' ? [first] : first));
  }

  boolean(): boolean {
    return this.evaluate(this.specialization.boolean);
  }

  value(): XPathResult {
    return this.evaluate(this.specialization.value);
  }

  private evaluate<T>(closure: Closure<T>): T {
    try {
      return closure(this.run.context, this.run);
    } catch (error) {
      throw translate(error, this.run.text);
    }
  }
}

/** A number is written as in XPath 1.0, whichever evaluator gave it. */
function stringOf(item: Item): string {
  return toString(numberOf(item) ?? textOf(item));
}

function translate(error: unknown, text: string): unknown {
  if (error instanceof XPathException) return error;
  if (error instanceof RangeError) {
    const reason = `XPDY0130: A value is too large, or calls nest too deeply (${error.message})`;
    return failed('XPATH_FAILED', reason, text, error);
  }
  const isTypeError = error instanceof SpecError && (error.code.startsWith('XPTY') || TYPE_ERRORS.includes(error.code));
  return failed(isTypeError ? 'XPATH_TYPE' : 'XPATH_FAILED', messageOf(error), text, error);
}

function failed(code: XPathCode, reason: string, text: string, cause?: unknown): XPathException {
  return new XPathException(code, `${reason}, in the XPath ${quote(text)}`, text, { cause });
}
