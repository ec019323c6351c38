// XPath 3.1 on fontoxpath.
import type { LexicalQualifiedName, ResolvedQualifiedName } from 'fontoxpath';
import deferred from '../../deferred.cjs';
import { XPathException, quote, type XPathCode } from '../../errors.js';
import { isStored, type StoredNode } from '../../model/stored.js';
import type { XPathOptions, XPathResult } from '../../model/xpath.js';
import {
  findFunction,
  lookUp,
  resolvePrefix,
  unboundPrefix,
  unknownFunction,
  unknownVariable,
  type FactoryNamespaces,
  type NamedFunction,
} from '../bindings.js';
import { toNumber, toString } from '../engine/values.js';
import type { Query } from '../result.js';
import { SIGNATURES } from '../syntax/signatures.js';
import { Facade, View } from './facade.js';
import { standInFor, type FunctionHost } from './functions.js';

const STANDARD_FUNCTIONS = 'http://www.w3.org/2005/xpath-functions';
const VARIABLE = /\$\s*([\w.\x80-\uffff-]+(?::[\w.\x80-\uffff-]+)?)/g;
const ABSOLUTE_PATH = /(?:^|[[(,|=<>!+{\s])\//;
// Without a logger, fn:trace would print.
const SILENT = { trace: (): void => {} };

// fontoxpath never evicts a compiled expression, so only so many are let into its cache.
const MAX_CACHED = 500;
const cached = new Set<string>();

export class Query31 implements Query, FunctionHost {
  private readonly facade: Facade;
  private readonly functions: NamedFunction[] = [];
  private functionError: unknown;

  constructor(
    private readonly text: string,
    private readonly context: StoredNode,
    private readonly options: XPathOptions | undefined,
    private readonly factoryNamespaces: FactoryNamespaces,
  ) {
    this.facade = new Facade(ABSOLUTE_PATH.test(text));
  }

  nodes(): StoredNode[] {
    const items = this.items();
    if (items.every(isStored)) return items;
    throw this.error('XPATH_TYPE', 'Expected nodes but got other values (valueOf and selectObject return those)');
  }

  first(): StoredNode | null {
    return this.nodes()[0] ?? null;
  }

  string(): string {
    // Dates and durations have a lexical form that only the engine knows.
    const [item] = this.items();
    if (isStored(item)) return item.getStringValue();
    if (typeof item !== 'object') return toString(item ?? '');
    return this.items(`string((${this.text})[1])`)[0] as string;
  }

  number(): number {
    const [item] = this.items();
    if (isStored(item)) return toNumber([item]);
    return item === undefined || typeof item === 'object' ? NaN : toNumber(item);
  }

  boolean(): boolean {
    return Boolean(this.items()[0]);
  }

  value(): XPathResult {
    return unwrapSingleton(this.items());
  }

  callFunction(slot: number, args: unknown[][]): unknown[] {
    try {
      const result = this.functions[slot].call(args.map((arg) => unwrapSingleton(this.fromSequence(arg))));
      return [result ?? []].flat().map((item) => this.toItem(item));
    } catch (error) {
      throw (this.functionError = error);
    }
  }

  private items(text = this.text): XPathResult[] {
    const { evaluateXPath } = deferred.fontoxpath();
    if (cached.size < MAX_CACHED) cached.add(text);
    const variables = this.variables();
    try {
      const items = evaluateXPath(
        text,
        this.facade.viewOf(this.context),
        this.facade,
        variables,
        evaluateXPath.ALL_RESULTS_TYPE,
        {
          namespaceResolver: (prefix) =>
            resolvePrefix(prefix, this.context, this.options, this.factoryNamespaces) || null,
          functionNameResolver: (name, arity) => this.resolveFunction(name, arity)!,
          currentContext: this,
          disableCache: !cached.has(text),
          logger: SILENT,
        },
      );
      return this.fromSequence(items);
    } catch (error) {
      throw this.functionError ?? this.translate(error);
    }
  }

  private variables(): Record<string, unknown> {
    const { createTypedValueFactory } = deferred.fontoxpath();
    const variables = Object.create(null) as Record<string, unknown>;
    for (const [, name] of this.text.matchAll(VARIABLE)) {
      const value = lookUp(this.options?.variables, name);
      if (value === undefined) continue;
      const items = [value ?? []].flat().map((item) => this.toItem(item));
      variables[name] = createTypedValueFactory('item()*')(items, this.facade);
    }
    return variables;
  }

  private resolveFunction({ prefix, localName }: LexicalQualifiedName, arity: number): ResolvedQualifiedName | null {
    const name = prefix ? `${prefix}:${localName}` : localName;
    const custom = SIGNATURES.has(name) ? null : findFunction(name, this.options, this.text);
    if (custom === null) return prefix ? null : { namespaceURI: STANDARD_FUNCTIONS, localName };
    const slot = this.functions.findIndex((known) => known.name === name);
    return standInFor(slot < 0 ? this.functions.push(custom) - 1 : slot, arity);
  }

  private toItem(value: unknown): unknown {
    return isStored(value) ? this.facade.viewOf(value) : value;
  }

  private fromSequence(items: readonly unknown[]): XPathResult[] {
    return items.filter((item) => !(item instanceof View) || item.node !== null).map((item) => this.fromItem(item));
  }

  private fromItem(item: unknown): XPathResult {
    if (item instanceof View) return item.node;
    if (Array.isArray(item)) return item.map((member) => this.fromItem(member));
    if (typeof item === 'object' && item !== null && Object.getPrototypeOf(item) === Object.prototype) {
      return Object.fromEntries(Object.entries(item).map(([key, value]) => [key, this.fromItem(value)]));
    }
    return item as XPathResult;
  }

  private translate(cause: unknown): Error {
    const message = cause instanceof Error ? cause.message : String(cause);
    const prefix = /XPST0081: The prefix (\S+)/.exec(message)?.[1];
    if (prefix !== undefined) return unboundPrefix(prefix, this.text);
    const variable = /XPST0008, The variable (\S+)/.exec(message)?.[1];
    if (variable !== undefined) return unknownVariable(variable, this.text);
    const call = /XPST0017: Function (?:Q\{.*?\})?(\S+) with arity of (\d+)/.exec(message);
    if (call !== null) return unknownFunction(call[1], this.text, ` that takes ${call[2]} argument(s)`);
    return this.error(/XPTY|FORG000[16]/.test(message) ? 'XPATH_TYPE' : 'XPATH_FAILED', message, cause);
  }

  private error(code: XPathCode, reason: string, cause?: unknown): XPathException {
    return new XPathException(code, `${reason}, in the XPath ${quote(this.text)}`, this.text, { cause });
  }
}

/** One value stands alone, as in XPath 1.0; nodes and longer sequences are arrays. */
function unwrapSingleton(items: XPathResult[]): XPathResult {
  return items.length === 1 && !isStored(items[0]) ? items[0] : items;
}
