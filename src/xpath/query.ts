// Picks the engine: what is valid XPath 1.0 runs on our own, and all else is XPath 3.1.
import { IllegalArgumentException, InvalidXPathException, quote, XPathException } from '../errors.js';
import { NOT_IN_CORE } from '../lazy-module.js';
import type { QueryProgram, Query, FactoryNamespaces } from '../model/query.js';
import type { StoredNode } from '../model/stored.js';
import { xpath31, type XPath31 } from '../model/upward-links.js';
import type { XPathOptions } from '../model/xpath.js';
import { Program } from './program.js';
import { optimize } from './syntax/optimize.js';
import { parse } from './syntax/parser.js';

const MAX_CACHED = 1000;

/** One expression's text, with what each engine has made of it. */
export class Expression {
  private readonly asVersion1: Program | InvalidXPathException;
  private asVersion31: QueryProgram | null = null;

  constructor(readonly text: string) {
    try {
      const syntax = parse(text);
      this.asVersion1 = new Program(text, { ...syntax, expr: optimize(syntax.expr) });
    } catch (error) {
      if (!(error instanceof InvalidXPathException) || error.code !== 'XPATH_SYNTAX') throw error;
      // Until its stack is read, an error holds each caller's `this`, and so the first document that was asked.
      void error.stack;
      this.asVersion1 = error;
    }
  }

  /** Throws unless the text is valid in `version`, or in either. */
  check(version: XPathOptions['version']): void {
    if (version !== undefined && version !== '1.0' && version !== '3.1') {
      throw new IllegalArgumentException(
        'ILLEGAL_ARGUMENT',
        `The XPath version must be '1.0' or '3.1', not ${quote(version)}`,
      );
    }
    if (version === '3.1') this.program31();
    else if (this.asVersion1 instanceof Program) return;
    else if (version === '1.0') throw this.asVersion1;
    else this.program31();
  }

  bind(context: StoredNode, options: XPathOptions | undefined, factoryNamespaces: FactoryNamespaces): Query {
    const version = options?.version;
    const program = this.asVersion1;
    if (version !== undefined) this.check(version);
    if (program instanceof Program && (version === '1.0' || (version === undefined && program.hasFunctions(options)))) {
      const query = program.bind(context, options, factoryNamespaces, version === undefined && xpath31.isProvided());
      if (query !== null) return query;
    }
    return this.program31().bind(context, options, factoryNamespaces);
  }

  private program31(): QueryProgram {
    const { text, asVersion1 } = this;
    return (this.asVersion31 ??= new (this.engine31().Program31)(
      text,
      asVersion1 instanceof Program ? null : asVersion1,
    ));
  }

  private engine31(): XPath31 {
    const engine = xpath31.get();
    if (engine !== undefined) return engine;
    const { text, asVersion1 } = this;
    const advice = `XPath 3.1 is ${NOT_IN_CORE}`;
    if (asVersion1 instanceof InvalidXPathException) {
      throw new InvalidXPathException('XPATH_SYNTAX', `${asVersion1.message}\n${advice}`, text, asVersion1.position);
    }
    const { functions } = asVersion1.syntax;
    if (functions.length === 0) throw new IllegalArgumentException('UNSUPPORTED_OPERATION', advice);
    const names = functions.map((name) => `${name}()`).join(', ');
    throw new XPathException('UNKNOWN_FUNCTION', `XPath 1.0 has no ${names}, and ${advice}`, text);
  }
}

const expressions = new Map<string, Expression>();

export function expressionOf(text: string): Expression {
  let expression = expressions.get(text);
  if (expression === undefined) {
    if (typeof text !== 'string') {
      throw new IllegalArgumentException('ILLEGAL_ARGUMENT', `An XPath must be a string, not ${quote(text)}`);
    }
    expression = new Expression(text);
    if (expressions.size >= MAX_CACHED) expressions.clear();
    expressions.set(text, expression);
  }
  return expression;
}
