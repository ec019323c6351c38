// XPath 3.1, from its text to its results.
import { XPathException, messageOf, quote, type InvalidXPathException, type XPathCode } from '../errors.js';
import { isStored, type StoredNode } from '../model/stored.js';
import type { XPathOptions, XPathResult } from '../model/xpath.js';
import { findFunction, lookUp, type NamedFunction } from '../xpath/bindings.js';
import { toNumber, toString } from '../xpath/engine/values.js';
import { prefixInScope, prefixInTree, requirePrefixInTree } from '../xpath/prefixes.js';
import { Names } from './compile/names.js';
import { toSequence } from './compile/outside.js';
import type { Closure } from './compile/part.js';
import { Evaluation, type Outside } from './evaluation.js';
import type { Expr } from './syntax/ast.js';
import { parse31, tooDeep } from './syntax/parser.js';
import { numberOf, textOf, type Description } from './values/descriptions.js';
import type { QueryProgram, Query, FactoryNamespaces } from '../model/query.js';
import { Variant } from './variant.js';

const MAX_VARIANTS = 8;

/** A parsed XPath 3.1 expression, ready to be bound to contexts and options. */
export class Program31 implements QueryProgram {
  private readonly expr: Expr;
  private readonly variants: Variant[] = [];

  constructor(
    private readonly text: string,
    errorAsVersion1: InvalidXPathException | null,
  ) {
    this.expr = parse31(text, errorAsVersion1);
  }

  bind(context: StoredNode, options: XPathOptions | undefined, factoryNamespaces: FactoryNamespaces): Query {
    const { text, variants } = this;
    const outside = outsideOf(text, context, options, factoryNamespaces);
    let variant = variants.find(({ assumptions }) => assumptions.every((holds) => holds(outside)));
    if (variant === undefined) {
      variants.unshift((variant = this.compile(outside)));
      variants.splice(MAX_VARIANTS);
    }
    return new Query31(variant, new Evaluation(text, context, outside));
  }

  private compile(outside: Outside): Variant {
    try {
      return new Variant(this.expr, new Names(this.text, outside));
    } catch (error) {
      throw error instanceof RangeError ? tooDeep(this.text) : translate(error, this.text);
    }
  }
}

/** The caller's look-ups are asked once for each name. */
function outsideOf(
  text: string,
  context: StoredNode,
  options: XPathOptions | undefined,
  factoryNamespaces: FactoryNamespaces,
): Outside {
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
    private readonly variant: Variant,
    private readonly run: Evaluation,
  ) {}

  nodes(): StoredNode[] {
    const items = this.evaluate(this.variant.items);
    if (items.every(isStored)) return [...items];
    const reason = 'Expected nodes but got other values (valueOf and selectObject return those)';
    throw failed('XPATH_TYPE', reason, this.run.text);
  }

  first(): StoredNode | null {
    const { firstNode } = this.variant;
    return (firstNode === null ? this.nodes()[0] : this.evaluate(firstNode)) ?? null;
  }

  /** A number is written as in XPath 1.0, whichever engine gave it. */
  string(): string {
    return this.evaluate((item, run) => {
      const first = this.variant.first(item, run) ?? '';
      return toString(numberOf(first) ?? textOf(first));
    });
  }

  number(): number {
    const first: Description = this.evaluate(this.variant.first) ?? NaN;
    return numberOf(first) ?? (Array.isArray(first) ? NaN : toNumber(typeof first === 'object' ? [first] : first));
  }

  boolean(): boolean {
    return this.evaluate(this.variant.boolean);
  }

  value(): XPathResult {
    return this.evaluate(this.variant.value);
  }

  private evaluate<T>(closure: Closure<T>): T {
    try {
      return closure(this.run.context, this.run);
    } catch (error) {
      throw translate(error, this.run.text);
    }
  }
}

function translate(error: unknown, text: string): unknown {
  if (error instanceof XPathException) return error;
  const message = messageOf(error);
  return failed(/^(XPTY|FORG000[16]|XPDY0050)/.test(message) ? 'XPATH_TYPE' : 'XPATH_FAILED', message, text, error);
}

function failed(code: XPathCode, reason: string, text: string, cause?: unknown): XPathException {
  return new XPathException(code, `${reason}, in the XPath ${quote(text)}`, text, { cause });
}
