import { DocumentHelper, type Document, type XPath, type XPathOptions, type XPathResult } from '../index.js';
import { UsageError, asUsage } from './failures.js';
import type { Flags } from './flags.js';

// Each costs one more evaluation, and real documents have few.
const MAX_TRIED_NAMESPACES = 8;

/** The XPath options that `--ns` gives. */
export function xpathOptions({ ns = [] }: Flags): XPathOptions {
  const bindings = ns.map((binding) => {
    const [, prefix = '', uri] = /^(?:([^:/=]*)=)?(.*)$/s.exec(binding)!;
    if (prefix !== '' && uri === '') throw new UsageError(`--ns ${binding} lacks a URI after the "="`);
    return [prefix, uri];
  });
  return { namespaces: Object.fromEntries(bindings) as Record<string, string> };
}

/** The XPATH argument of a command. */
export class Query {
  private readonly xpath: XPath;
  private readonly options: XPathOptions;

  constructor(text: string, flags: Flags) {
    this.options = xpathOptions(flags);
    this.xpath = asUsage(() => DocumentHelper.createXPath(text, this.options));
  }

  /** The results, of which there must be some. */
  results(document: Document): XPathResult[] {
    const results = listOf(this.xpath.evaluate(document));
    if (results.length > 0) return results;
    const uri = this.betterNamespace(document, results) ?? this.defaultNamespaces(document)[0];
    throw new Error(`Nothing matches ${this.xpath.getText()}${uri === undefined ? '' : `. ${advice(uri)}`}`);
  }

  /** Advice for a result such as a count of 0, if it comes from overlooking a default namespace. */
  doubt(document: Document, results: readonly XPathResult[]): string | null {
    const uri = isNothing(results) ? this.betterNamespace(document, results) : undefined;
    return uri === undefined ? null : advice(uri);
  }

  private betterNamespace(document: Document, results: readonly XPathResult[]): string | undefined {
    return this.defaultNamespaces(document).find((uri) => {
      try {
        const others = listOf(this.xpath.evaluate(document, { namespaces: { '': uri } }));
        return others.length > results.length || !isNothing(others);
      } catch {
        // It finds something then, if only to fail on it.
        return true;
      }
    });
  }

  private defaultNamespaces(document: Document): string[] {
    const unprefixed = document.selectElements('//*').filter((element) => element.getNamespacePrefix() === '');
    const uris = new Set(unprefixed.map((element) => element.getNamespaceURI()));
    uris.delete('');
    uris.delete(this.options.namespaces?.[''] ?? '');
    return [...uris].slice(0, MAX_TRIED_NAMESPACES);
  }
}

function listOf(result: XPathResult): XPathResult[] {
  return result === null ? [] : Array.isArray(result) ? result : [result];
}

function isNothing(results: readonly XPathResult[]): boolean {
  return results.every((result) => !result);
}

function advice(uri: string): string {
  return `The document has a default namespace; to match names in it, add --ns '${uri.replaceAll("'", "'\\''")}'`;
}
