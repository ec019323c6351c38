import type { Element, Node } from './nodes.js';

/**
 * A value that can be given to XPath as a variable or a function's result. `null` is the empty node-set. Dates, records
 * and maps need XPath 3.1, and a variable that is an array of anything but nodes chooses it.
 */
export type XPathValue =
  | string
  | number
  | boolean
  | Node
  | Date
  | null
  | readonly XPathValue[]
  | { readonly [key: string]: XPathValue | undefined }
  | ReadonlyMap<string, XPathValue>;

/** The result of an expression. XPath 3.1 adds sequences and arrays (as arrays) and maps (as records). */
export type XPathResult = string | number | boolean | Node | Date | null | XPathResult[] | XPathRecord;

/** An XPath 3.1 map. */
export interface XPathRecord {
  [key: string]: XPathResult;
}

/** A custom function. Each argument is a string, a number, a boolean or an array of nodes. */
export type XPathFunction = (...args: never[]) => XPathValue | undefined;

/** Values by name as written, such as `n` or `my:n`: a record, or a function that returns `undefined` for none. */
export type XPathLookup<T> = Readonly<Record<string, T>> | ((name: string) => T | undefined);

/** The last argument of every XPath method. */
export interface XPathOptions {
  /** URIs by prefix. The prefix `''` is the namespace of element names that have no prefix. */
  namespaces?: Readonly<Record<string, string>>;
  /** The values of `$name`. */
  variables?: XPathLookup<XPathValue>;
  /** Custom functions. They do not replace those of XPath 1.0. */
  functions?: XPathLookup<XPathFunction>;
  /** Pins the language. By default, what is valid XPath 1.0 runs as 1.0 and all else as 3.1. */
  version?: '1.0' | '3.1';
  /** @internal Where the context node stands in a list, for `position()` and `last()`. By default it is 1 of 1. */
  _focus?: { readonly position: number; readonly size: number };
}

/** Finds the URI of a prefix, or `null` or `undefined` for none. It is never asked about the prefix `''`. */
export type NamespaceContext =
  | ((prefix: string) => string | null | undefined)
  | { translateNamespacePrefixToUri(prefix: string): string | null | undefined };

/** A test for nodes. */
export interface NodeFilter {
  /** Whether `node` passes. */
  matches(node: Node): boolean;
}

/** A compiled expression. The options of a call are laid over those that it was made with. */
export interface XPath extends NodeFilter {
  /** The expression as it was given. */
  getText(): string;
  /** The result in its own type. A node-set is always an array. */
  evaluate(context: Node, options?: XPathOptions): XPathResult;
  /** The nodes selected from one context node or from several, in document order. */
  selectNodes(context: Node | readonly Node[], options?: XPathOptions): Node[];
  /** The selected nodes, ordered by the value of `sortBy` on each. */
  selectNodes(context: Node | readonly Node[], sortBy: XPath | string, options?: XPathOptions): Node[];
  /** The selected nodes, ordered by the value of `sortBy` on each; with `distinct`, only the first for each value. */
  selectNodes(
    context: Node | readonly Node[],
    sortBy: XPath | string,
    distinct: boolean,
    options?: XPathOptions,
  ): Node[];
  /** The first selected node, or `null`. */
  selectSingleNode(context: Node, options?: XPathOptions): Node | null;
  /** The elements among the selected nodes. */
  selectElements(context: Node, options?: XPathOptions): Element[];
  /** The first element among the selected nodes, or `null`. */
  selectElement(context: Node, options?: XPathOptions): Element | null;
  /** The result as a string. */
  valueOf(context: Node, options?: XPathOptions): string;
  /** The object itself, as JavaScript expects when it coerces one. */
  valueOf(): this;
  /** The result as a number. */
  numberValueOf(context: Node, options?: XPathOptions): number;
  /** The result as a boolean. */
  booleanValueOf(context: Node, options?: XPathOptions): boolean;
  /** Whether the expression, evaluated on `node`, selects it or is `true`. */
  matches(node: Node, options?: XPathOptions): boolean;
  /** Sorts `nodes` in place by this expression's value; with `distinct`, keeps only the first for each value. */
  sort(nodes: Node[], distinct?: boolean, options?: XPathOptions): void;
  /** Replaces the `namespaces` option. */
  setNamespaceURIs(namespaces: Readonly<Record<string, string>>): this;
  /** Replaces the `namespaces` option with a look-up, which is asked on each evaluation. */
  setNamespaceContext(context: NamespaceContext | Readonly<Record<string, string>> | null): this;
  /** Replaces the `variables` option. */
  setVariableContext(variables: XPathLookup<XPathValue>): this;
  /** Replaces the `functions` option. */
  setFunctionContext(functions: XPathLookup<XPathFunction>): this;
}

/** An XSLT pattern, such as `chapter/title`: it matches a node that the path would select from some ancestor. */
export interface Pattern extends NodeFilter {
  /** The pattern as it was given. */
  getText(): string;
  /** XSLT's default priority: 0 for a name, -0.25 for `p:*`, -0.5 for a kind of node, and 0.5 for all else. */
  getPriority(): number;
  /** The alternatives of `a | b`, or `null` if there is only one. */
  getUnionPatterns(): Pattern[] | null;
  /** The node type that can match, or `Node.ANY_NODE`. */
  getMatchType(): number;
  /** The local name that can match, or `null` for any. */
  getMatchesNodeName(): string | null;
}
