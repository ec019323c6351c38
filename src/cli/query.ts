import { DocumentHelper, isNode, type Node, type XPath, type XPathOptions, type XPathResult } from '../index.js';
import { namespaceAdvice } from './output/advice.js';
import { NoMatch, UsageError, asUsage } from './output/failures.js';
import type { Flags } from './flags.js';
import { jsonText } from './json/json-text.js';

// Each costs one more evaluation, and real documents have few.
const MAX_TRIED_NAMESPACES = 8;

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

  constructor(
    readonly text: string,
    private readonly flags: Flags,
  ) {
    this.xpath = asUsage(() => DocumentHelper.createXPath(text, { namespaces: namespacesOf(flags) }));
  }

  evaluate(context: Node, options?: XPathOptions): XPathResult[] {
    const result = this.xpath.evaluate(context, options);
    return result === null ? [] : Array.isArray(result) ? result : [result];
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

  /** Advice for no result, or one such as a count of 0, if a default namespace in `scope` would give a better one. */
  namespaceHint(context: Node, results: readonly XPathResult[], scope = context): string | null {
    if (!isEmptyOrFalse(results)) return null;
    const uri = defaultNamespacesIn(scope).find((candidate) => {
      try {
        const others = this.evaluate(context, { namespaces: { '': candidate } });
        return others.length > results.length || !isEmptyOrFalse(others);
      } catch {
        // It finds something then, if only to fail on it.
        return true;
      }
    });
    if (uri === undefined) return null;
    const advice = namespaceAdvice(uri, '' in namespacesOf(this.flags) ? null : context);
    return `The document has a default namespace; to match names in it, ${advice}`;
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

function defaultNamespacesIn(scope: Node): string[] {
  const elements = scope.selectElements('ancestor::* | descendant-or-self::*');
  const uris = new Set(elements.map((element) => (element.getNamespacePrefix() ? '' : element.getNamespaceURI())));
  uris.delete('');
  return [...uris].slice(0, MAX_TRIED_NAMESPACES);
}
