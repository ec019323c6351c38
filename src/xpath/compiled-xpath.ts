import { IllegalArgumentException, quote } from '../errors.js';
import type { Element, Node } from '../model/nodes.js';
import type { Query, FactoryNamespaces } from '../model/query.js';
import { stored } from '../model/stored.js';
import { toRecord } from '../model/to-record.js';
import type {
  NamespaceContext,
  XPath,
  XPathFunction,
  XPathLookup,
  XPathOptions,
  XPathResult,
  XPathValue,
} from '../model/xpath.js';
import { lookUp } from './bindings.js';
import { inDocumentOrder } from './engine/document-order.js';
import { expressionOf, type Expression } from './query.js';
import { elements, firstElement, matches, sortKey } from './result.js';

/** The reusable object that `createXPath` returns. */
export class CompiledXPath implements XPath {
  private readonly expression: Expression;
  private readonly options: XPathOptions;
  private namespaceContext: XPathLookup<string> | undefined;

  constructor(
    text: string,
    options: XPathOptions | undefined,
    private readonly factoryNamespaces: FactoryNamespaces,
  ) {
    this.expression = expressionOf(text);
    this.expression.check(options?.version);
    this.options = { ...options };
  }

  getText(): string {
    return this.expression.text;
  }

  evaluate(context: Node, options?: XPathOptions): XPathResult {
    return this.bind(context, options).value();
  }

  selectNodes(
    context: Node | readonly Node[],
    second?: XPath | string | XPathOptions,
    third?: boolean | XPathOptions,
    fourth?: XPathOptions,
  ): Node[] {
    if (typeof second !== 'string' && !(second instanceof CompiledXPath)) {
      const select = (node: Node): ReturnType<Query['nodes']> => this.bind(node, second as XPathOptions).nodes();
      return Array.isArray(context) ? inDocumentOrder(context.flatMap(select), null) : select(context as Node);
    }
    const options = typeof third === 'object' ? third : fourth;
    const nodes = this.selectNodes(context, options);
    const sortBy =
      typeof second === 'string' ? new CompiledXPath(second, this.options, this.fallbackNamespaces()) : second;
    sortBy.sort(nodes, third === true, options);
    return nodes;
  }

  selectSingleNode(context: Node, options?: XPathOptions): Node | null {
    return this.bind(context, options).first();
  }

  selectElements(context: Node, options?: XPathOptions): Element[] {
    return elements(this.bind(context, options));
  }

  selectElement(context: Node, options?: XPathOptions): Element | null {
    return firstElement(this.bind(context, options));
  }

  valueOf(context: Node, options?: XPathOptions): string;
  valueOf(): this;
  valueOf(context?: Node, options?: XPathOptions): string | this {
    return context === undefined ? this : this.bind(context, options).string();
  }

  numberValueOf(context: Node, options?: XPathOptions): number {
    return this.bind(context, options).number();
  }

  booleanValueOf(context: Node, options?: XPathOptions): boolean {
    return this.bind(context, options).boolean();
  }

  matches(node: Node, options?: XPathOptions): boolean {
    return matches(this.bind(node, options), node);
  }

  sort(nodes: Node[], distinct = false, options?: XPathOptions): void {
    const keyed = nodes.map((node) => ({ node, key: sortKey(this.bind(node, options)) }));
    keyed.sort((a, b) => compareKeys(a.key, b.key));
    nodes.length = 0;
    keyed.forEach(({ node, key }, i) => {
      if (!distinct || i === 0 || compareKeys(key, keyed[i - 1].key) !== 0) nodes.push(node);
    });
  }

  setNamespaceURIs(namespaces: Readonly<Record<string, string>>): this {
    this.options.namespaces = toRecord(namespaces);
    this.namespaceContext = undefined;
    return this;
  }

  setNamespaceContext(context: NamespaceContext | Readonly<Record<string, string>> | null): this {
    if (typeof context !== 'object' && typeof context !== 'function') {
      const message = `A namespace context must be a function or an object, not ${quote(context)}`;
      throw new IllegalArgumentException('ILLEGAL_ARGUMENT', message);
    }
    const translate = typeof context === 'function' ? context : context?.translateNamespacePrefixToUri;
    if (typeof translate !== 'function') return this.setNamespaceURIs(context as Readonly<Record<string, string>>);
    this.options.namespaces = undefined;
    this.namespaceContext = (prefix) => (prefix === '' ? undefined : (translate.call(context, prefix) ?? undefined));
    return this;
  }

  setVariableContext(variables: XPathLookup<XPathValue>): this {
    this.options.variables = variables;
    return this;
  }

  setFunctionContext(functions: XPathLookup<XPathFunction>): this {
    this.options.functions = functions;
    return this;
  }

  toString(): string {
    return `XPath ${this.getText()}`;
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  private bind(context: Node, options: XPathOptions | undefined): Query {
    return this.expression.bind(stored(context), overlay(this.options, options), this.fallbackNamespaces());
  }

  private fallbackNamespaces(): FactoryNamespaces {
    return either(this.namespaceContext, this.factoryNamespaces ?? undefined) ?? null;
  }
}

function overlay(base: XPathOptions, over: XPathOptions | undefined): XPathOptions {
  if (over == null) return base;
  return {
    namespaces: over.namespaces ? { ...base.namespaces, ...over.namespaces } : base.namespaces,
    variables: either(over.variables, base.variables),
    functions: either(over.functions, base.functions),
    version: over.version ?? base.version,
    _focus: over._focus,
  };
}

function either<T>(first: XPathLookup<T> | undefined, second: XPathLookup<T> | undefined): XPathLookup<T> | undefined {
  if (first === undefined || second === undefined) return first ?? second;
  return (name) => {
    const value = lookUp(first, name);
    return value === undefined ? lookUp(second, name) : value;
  };
}

/** `NaN` sorts first, as in XSLT; numbers come before strings. */
function compareKeys(a: string | number, b: string | number): number {
  const rank = (key: string | number): number => (typeof key === 'string' ? 2 : Number.isNaN(key) ? 0 : 1);
  return rank(a) - rank(b) || (a < b ? -1 : a > b ? 1 : 0);
}
