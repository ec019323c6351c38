// XPath 3.1 on fontoxpath.
import type { LexicalQualifiedName, ResolvedQualifiedName } from 'fontoxpath';
import deferred from '../../deferred.cjs';
import { XPathException, quote, type XPathCode, messageOf } from '../../errors.js';
import { isStored, type StoredNode } from '../../model/stored.js';
import type { XPathOptions, XPathResult } from '../../model/xpath.js';
import { unboundPrefix, unknownFunction, unknownVariable, type FactoryNamespaces } from '../bindings.js';
import { toNumber, toString } from '../engine/values.js';
import type { Query } from '../result.js';
import { Facade } from './facade.js';
import { importStandIns, standInFor, type FunctionHost } from './functions.js';
import { NotPlain, fromSequence, toSequence, toVariable, unwrapSingleton, withPlainValues } from './items.js';
import { bindNames, type BoundNames } from './names.js';

const STANDARD_FUNCTIONS = 'http://www.w3.org/2005/xpath-functions';
// Without a logger, fn:trace would print.
const SILENT = { trace: (): void => {} };

// fontoxpath never evicts a compiled expression, so only so many are let into its cache.
const MAX_CACHED = 500;
const cached = new Set<string>();

export class Query31 implements Query, FunctionHost {
  private readonly names: BoundNames;
  private readonly facade: Facade;
  private lastFunctionName = '';
  private functionError: unknown;

  constructor(
    private readonly text: string,
    private readonly context: StoredNode,
    options: XPathOptions | undefined,
    factoryNamespaces: FactoryNamespaces,
  ) {
    this.names = bindNames(text, context, options, factoryNamespaces);
    this.facade = new Facade(this.names.hasAbsolutePath);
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
    const [item] = this.items();
    if (isStored(item)) return item.getStringValue();
    // Only the engine knows the lexical form of a date.
    return typeof item === 'object'
      ? (this.items(`string((${this.names.text})[1])`)[0] as string)
      : toString(item ?? '');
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
    const values = args.map((arg) => unwrapSingleton(fromSequence(arg, this.context)));
    try {
      return toSequence(this.names.functions[slot].call(values), this.facade);
    } catch (error) {
      throw (this.functionError = error);
    }
  }

  private items(text = this.names.text): XPathResult[] {
    try {
      try {
        return this.evaluate(text);
      } catch (error) {
        if (!(error instanceof NotPlain) && !/^Serialization error/.test((error as Error).message)) throw error;
        return this.evaluate(withPlainValues(text));
      }
    } catch (error) {
      throw this.functionError ?? this.translate(error);
    }
  }

  private evaluate(text: string): XPathResult[] {
    const { evaluateXPath } = deferred.fontoxpath();
    const { facade, context } = this;
    const { uris, variables, functions } = this.names;
    const key = JSON.stringify([text, ...uris, [...variables.keys()], functions.map(({ name }) => name)]);
    if (cached.size < MAX_CACHED) cached.add(key);
    const values = Object.fromEntries(Array.from(variables, ([name, value]) => [name, toVariable(value, facade)]));
    const items = evaluateXPath(text, facade.viewOf(context), facade, values, evaluateXPath.ALL_RESULTS_TYPE, {
      namespaceResolver: (prefix) => uris.get(prefix) ?? null,
      functionNameResolver: (name) => this.resolveFunction(name)!,
      moduleImports: importStandIns(functions.length),
      currentContext: this,
      disableCache: !cached.has(key),
      logger: SILENT,
    });
    return fromSequence(items, text.trim() === '/' ? context : null);
  }

  private resolveFunction({ prefix, localName }: LexicalQualifiedName): ResolvedQualifiedName | null {
    const name = (this.lastFunctionName = prefix ? `${prefix}:${localName}` : localName);
    const slot = this.names.functions.findIndex((custom) => custom.name === name);
    if (slot >= 0) return standInFor(slot);
    return prefix ? null : { namespaceURI: STANDARD_FUNCTIONS, localName };
  }

  private translate(cause: unknown): Error {
    const message = messageOf(cause);
    const prefix = /XPST0081: The prefix (\S+)/.exec(message)?.[1];
    if (prefix !== undefined) return unboundPrefix(prefix, this.text);
    const variable = /XPST0008, The variable (\S+)/.exec(message)?.[1];
    if (variable !== undefined) {
      const written = this.text.match(/(?<=\$)[^\s$:]+:[\w.-]+/g)?.find((name) => name.endsWith(`:${variable}`));
      return unknownVariable(written ?? variable, this.text);
    }
    if (message.includes('XPST0017')) {
      const arity = /with arity of (\d+)/.exec(message)?.[1];
      return unknownFunction(this.lastFunctionName, this.text, arity && ` that takes ${arity} argument(s)`);
    }
    return this.error(/XPTY|FORG000[16]/.test(message) ? 'XPATH_TYPE' : 'XPATH_FAILED', message, cause);
  }

  private error(code: XPathCode, reason: string, cause?: unknown): XPathException {
    return new XPathException(code, `${reason}, in the XPath ${quote(this.text)}`, this.text, { cause });
  }
}
