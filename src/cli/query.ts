import {
  DocumentHelper,
  isNode,
  type Namespace,
  type Node,
  type XPath,
  type XPathOptions,
  type XPathResult,
} from '../index.js';
import type { Flags } from './flags.js';
import { jsonText } from './json/json-text.js';
import { namespacesAround } from './namespace-search.js';
import { namespaceAdvice } from './output/advice.js';
import { NoMatch, NodeError, UsageError, asUsage } from './output/failures.js';

/** The URIs by prefix that `--ns` gives. */
export function namespacesOf({ ns = [] }: Flags): Record<string, string> {
  const bindings = ns.map((binding): [string, string] => {
    const [, prefix = '', uri] = /^(?:([^:/=]*)=)?(.*)$/s.exec(binding)!;
    if (prefix !== '' && uri === '') throw new UsageError(`--ns ${binding} lacks a URI after the "="`);
    return [prefix, uri];
  });
  return Object.fromEntries(bindings);
}

/** An XPath from the command line. */
export class Query {
  private readonly xpath: XPath;
  private readonly namespaces: Record<string, string>;

  constructor(
    readonly text: string,
    flags: Flags,
  ) {
    const namespaces = (this.namespaces = namespacesOf(flags));
    this.xpath = asUsage(() => DocumentHelper.createXPath(text, { namespaces }));
  }

  evaluate(context: Node, options?: XPathOptions): XPathResult[] {
    const result = this.xpath.evaluate(context, options);
    const results = result === null ? [] : Array.isArray(result) ? result : [result];
    if (!results.some((each) => each instanceof Date)) return results;
    // A Date has lost its type and its time zone, so that a day could come out as the evening before.
    const texts = context.selectValues(this.text, {
      ...options,
      namespaces: { ...this.namespaces, ...options?.namespaces },
    });
    return texts.length === results.length
      ? results.map((each, i) => (each instanceof Date ? texts[i] : each))
      : results;
  }

  /** The result as XPath spells it, or `null` for none. Several are refused, since all but one would be lost. */
  value(context: Node, options: XPathOptions): string | null {
    const results = this.evaluate(context, options);
    if (results.length > 1) {
      const advice = 'choose one with [1], or join them with string-join()';
      throw new NodeError(`${this.text} gives ${results.length} values here: ${advice}`, context);
    }
    if (results.length === 0) return null;
    const [result] = results;
    if (typeof result !== 'number') return textOf(result);
    if (Number.isNaN(result)) throw new NodeError(`${this.text} is not a number here`, context);
    return this.xpath.valueOf(context, options);
  }

  isTrue(context: Node): boolean {
    return this.xpath.booleanValueOf(context);
  }

  /** The results, of which there must be some. */
  results(context: Node): XPathResult[] {
    const results = this.evaluate(context);
    if (results.length === 0) throw new NoMatch(`Nothing matches ${this.text}`, this.namespaceHint(context, results));
    return results;
  }

  /** The results, which must be nodes. */
  nodes(context: Node): Node[] {
    const results = this.results(context);
    if (results.every(isNode)) return results;
    throw new UsageError(`${this.text} gives a value, but only nodes can be edited`);
  }

  /** Advice for no result, or one such as a count of 0, if plain names would find more in a namespace. */
  namespaceHint(context: Node, results: readonly XPathResult[]): string | null {
    return this.defaultNamespaceHint(context, results) ?? this.prefixHint(context, results);
  }

  /** Only for a default namespace, which is nearly always an oversight. */
  defaultNamespaceHint(context: Node, results: readonly XPathResult[], options?: XPathOptions): string | null {
    const namespace = this.betterNamespace(context, results, false, options);
    if (namespace === undefined) return null;
    const advice = namespaceAdvice(namespace.getURI(), '' in this.namespaces ? null : context);
    return `The document has a default namespace; to match names in it, ${advice}`;
  }

  prefixHint(context: Node, results: readonly XPathResult[], options?: XPathOptions): string | null {
    const namespace = this.betterNamespace(context, results, true, options);
    if (namespace === undefined) return null;
    const [prefix, advice] = [namespace.getPrefix(), namespaceAdvice(namespace.getURI(), null)];
    return `The document has such names with the prefix ${prefix}; write ${prefix}: before them, or ${advice}`;
  }

  private betterNamespace(
    context: Node,
    results: readonly XPathResult[],
    prefixed: boolean,
    options: XPathOptions | undefined,
  ): Namespace | undefined {
    if (!isEmptyOrFalse(results)) return undefined;
    return namespacesAround(context, prefixed).find((namespace) => {
      try {
        const others = this.evaluate(context, { ...options, namespaces: { '': namespace.getURI() } });
        return others.length > results.length || !isEmptyOrFalse(others);
      } catch {
        // It finds something then, if only to fail on it.
        return true;
      }
    });
  }
}

/** One result as text. */
export function textOf(result: XPathResult): string {
  if (isNode(result)) return result.getStringValue();
  if (result instanceof Date) return result.toISOString();
  return typeof result === 'object' ? jsonText(result) : String(result);
}

export function isEmptyOrFalse(results: readonly XPathResult[]): boolean {
  return results.every((result) => !result);
}
