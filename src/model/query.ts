// What a node asks of either XPath engine.
import type { StoredNode } from './stored.js';
import type { XPathLookup, XPathOptions, XPathResult } from './xpath.js';

/** The URIs by prefix that count after the option `namespaces`: a factory's, and an XPath object's namespace context. */
export type FactoryNamespaces = XPathLookup<string> | null;

/** A parsed expression, ready to be bound to contexts and options. */
export interface QueryProgram {
  bind(context: StoredNode, options: XPathOptions | undefined, factoryNamespaces: FactoryNamespaces): Query;
}

/** An expression bound to its context and options, on either engine. Each method evaluates it. */
export interface Query {
  /** A new array. */
  nodes(): StoredNode[];
  first(): StoredNode | null;
  string(): string;
  /** One string for each node or value. */
  strings(): string[];
  number(): number;
  boolean(): boolean;
  value(): XPathResult;
}
