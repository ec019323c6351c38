// XPath 3.1, from its text to its results.
import { XPathException, messageOf, quote, type InvalidXPathException, type XPathCode } from '../../errors.js';
import { isStored, type StoredNode } from '../../model/stored.js';
import type { XPathOptions, XPathResult } from '../../model/xpath.js';
import { findFunction, lookUp, type FactoryNamespaces, type NamedFunction } from '../bindings.js';
import { toNumber, toString } from '../engine/values.js';
import { prefixInScope, prefixInTree, requirePrefixInTree } from '../prefixes.js';
import type { Query } from '../result.js';
import { Runnable } from './bridge/engine.js';
import { compileExpression } from './compile/compiler.js';
import { described, truth } from './compile/conversions.js';
import { Names, type Assumption } from './compile/names.js';
import { toSequence } from './compile/outside.js';
import { allOf, isNative, scriptOf, type Closure, type Part } from './compile/part.js';
import { streamedFirst } from './compile/version1.js';
import { Evaluation, type Outside } from './evaluation.js';
import type { Expr } from './syntax/ast.js';
import { parse31, tooDeep } from './syntax/parser.js';
import { isAtom, numberOf, textOf, toResults, truthOf, type Description } from './values/descriptions.js';

const MAX_VARIANTS = 8;

/** The expression compiled for one meaning of its names. */
class Variant {
  readonly items: Closure<readonly Description[]>;
  readonly first: Closure<StoredNode | undefined> | null;
  readonly boolean: Closure<boolean>;

  constructor(
    part: Part,
    readonly assumptions: readonly Assumption[],
  ) {
    this.first = streamedFirst(part);
    if (isNative(part)) {
      this.items = allOf(part) as Closure<Description[]>;
      this.boolean = truth(part).closure as Closure<boolean>;
    } else {
      const runnable = new Runnable(scriptOf(described(part)));
      this.items = (_item, run) => runnable.evaluate(run) as Description[];
      this.boolean = (item, run) => truthOf(this.items(item, run));
    }
  }
}

/** A parsed XPath 3.1 expression, ready to be bound to contexts and options. */
export class Program31 {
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
    const names = new Names(this.text, outside);
    try {
      return new Variant(compileExpression(this.expr, names), names.release());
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
    let answers: Map<string, T> | undefined;
    return (name) => ((answers ??= new Map()).has(name) ? answers : answers.set(name, find(name))).get(name)!;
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
    const items = this.finish(this.variant.items, (all) => all);
    if (items.every(isStored)) return [...items];
    throw failed(
      'XPATH_TYPE',
      'Expected nodes but got other values (valueOf and selectObject return those)',
      this.run.text,
    );
  }

  first(): StoredNode | null {
    const { first } = this.variant;
    return (first === null ? this.nodes()[0] : this.finish(first, (node) => node)) ?? null;
  }

  /** A number is written as in XPath 1.0, whichever engine gave it. */
  string(): string {
    return this.ofFirstItem((item = '') => toString(numberOf(item) ?? textOf(item)));
  }

  number(): number {
    return this.ofFirstItem((item = NaN) =>
      typeof item === 'boolean'
        ? Number(item)
        : (numberOf(item) ?? (isStored(item) || isAtom(item) ? toNumber(textOf(item)) : NaN)),
    );
  }

  boolean(): boolean {
    return this.finish(this.variant.boolean, Boolean);
  }

  value(): XPathResult {
    return this.finish(this.variant.items, toResults);
  }

  private ofFirstItem<T>(convert: (item: Description | undefined) => T): T {
    const { first, items } = this.variant;
    return first === null ? this.finish(items, (all) => convert(all[0])) : this.finish(first, convert);
  }

  private finish<From, To>(evaluate: Closure<From>, convert: (value: From) => To): To {
    const { run } = this;
    try {
      return convert(evaluate(run.context, run));
    } catch (error) {
      throw translate(error, run.text);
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
