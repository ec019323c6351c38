// XPath 1.0 on our own engine.
import { xpathDefaultNamespaceOf } from '../model/namespaces/xpath-default-namespace.js';
import type { Query, FactoryNamespaces } from '../model/query.js';
import { isStored, type StoredNode } from '../model/stored.js';
import type { XPathOptions, XPathResult } from '../model/xpath.js';
import { findFunction, lookUp, unknownFunction, unknownVariable } from './bindings.js';
import type { Compiler, Evaluate } from './engine/closures.js';
import { ClosureCompiler } from './engine/compiler.js';
import { Run } from './engine/run.js';
import { stringsOf, type NodeSet, type Value } from './engine/values.js';
import { prefixInScope, requirePrefixInTree } from './prefixes.js';
import type { Expr, Syntax } from './syntax/ast.js';

const MAX_CACHED_COMPILATIONS = 4;
// Streamed steps need much more of the call stack for each level than plain ones.
export const MAX_OPTIMIZED_DEPTH = 16;

/** The closures of an expression for one meaning of its prefixes. Each form is compiled when first wanted. */
export class CompiledExpr {
  nodes: Evaluate<NodeSet> | null = null;
  first: Evaluate<StoredNode | null> | null = null;
  string: Evaluate<string> | null = null;
  number: Evaluate<number> | null = null;
  boolean: Evaluate<boolean> | null = null;
  value: Evaluate<Value> | null = null;

  constructor(
    readonly expr: Expr,
    readonly uris: readonly string[],
    readonly compiler: Compiler,
  ) {}
}

/** A parsed XPath 1.0 expression, ready to be bound to contexts and options. */
export class Program {
  private readonly prefixes: readonly string[];
  private readonly compilations: CompiledExpr[] = [];

  constructor(
    readonly text: string,
    readonly syntax: Syntax,
    private readonly optimizes = syntax.depth <= MAX_OPTIMIZED_DEPTH,
  ) {
    this.prefixes = ['', ...syntax.prefixes];
  }

  /** Whether `options` supplies every function that is not a core one. */
  hasFunctions(options: XPathOptions | undefined): boolean {
    const names = this.syntax.functions;
    return names.length === 0 || names.every((name) => lookUp(options?.functions, name) !== undefined);
  }

  /** With `mayDecline`, the result is `null` if a variable is a sequence that only XPath 3.1 can hold. */
  bind(context: StoredNode, options: XPathOptions | undefined, factoryNamespaces: FactoryNamespaces): BoundProgram;
  bind(
    context: StoredNode,
    options: XPathOptions | undefined,
    factoryNamespaces: FactoryNamespaces,
    mayDecline: boolean,
  ): BoundProgram | null;
  bind(
    context: StoredNode,
    options: XPathOptions | undefined,
    factoryNamespaces: FactoryNamespaces,
    mayDecline = false,
  ): BoundProgram | null {
    const { text, syntax } = this;
    const run = new BoundProgram(text, context, this.compiledFor(context, options, factoryNamespaces));
    if (options?._focus !== undefined) ({ position: run.position, size: run.size } = options._focus);
    if (syntax.functions.length > 0) {
      run.functions = syntax.functions.map(
        (name) => findFunction(name, options, text) ?? fail(unknownFunction(name, text, ' in XPath 1.0')),
      );
    }
    if (syntax.variables.length > 0) {
      const values = syntax.variables.map((name) => {
        const value = lookUp(options?.variables, name);
        return value === undefined ? fail(unknownVariable(name, text)) : value;
      });
      if (mayDecline && values.some((value) => Array.isArray(value) && !value.every(isStored))) return null;
      run.variables = values.map((value, slot) => run.toValue(value, `$${syntax.variables[slot]}`));
    }
    return run;
  }

  private compiledFor(
    context: StoredNode,
    options: XPathOptions | undefined,
    factoryNamespaces: FactoryNamespaces,
  ): CompiledExpr {
    const { prefixes, compilations } = this;
    const isPlain = prefixes.length === 1 && options?.namespaces === undefined && factoryNamespaces === null;
    if (isPlain && compilations[0]?.uris[0] === xpathDefaultNamespaceOf(context)) return compilations[0];
    const uris = prefixes.map(
      (prefix) =>
        prefixInScope(prefix, context, options, factoryNamespaces) ?? requirePrefixInTree(prefix, context, this.text),
    );
    let compiled = compilations.find((known) => known.uris.every((uri, i) => uri === uris[i]));
    if (compiled === undefined) {
      compiled = new CompiledExpr(this.syntax.expr, uris, compilerFor(prefixes, uris, this.optimizes));
      compilations.unshift(compiled);
      compilations.splice(MAX_CACHED_COMPILATIONS);
    }
    return compiled;
  }
}

// A function of its own, so that the cached closure holds no context node.
function compilerFor(prefixes: readonly string[], uris: readonly string[], optimizes: boolean): Compiler {
  return new ClosureCompiler((prefix) => uris[prefixes.indexOf(prefix)], optimizes);
}

export class BoundProgram extends Run implements Query {
  constructor(
    text: string,
    context: StoredNode,
    readonly compiled: CompiledExpr,
  ) {
    super(text, context);
  }

  nodes(): StoredNode[] {
    const { compiled } = this;
    // Nothing else holds the array once the run is over.
    return (compiled.nodes ??= compiled.compiler.nodes(compiled.expr))(this.context, this) as StoredNode[];
  }

  first(): StoredNode | null {
    const { compiled } = this;
    return (compiled.first ??= compiled.compiler.first(compiled.expr))(this.context, this);
  }

  string(): string {
    const { compiled } = this;
    return (compiled.string ??= compiled.compiler.string(compiled.expr))(this.context, this);
  }

  strings(): string[] {
    return stringsOf(this.value() as Value);
  }

  number(): number {
    const { compiled } = this;
    return (compiled.number ??= compiled.compiler.number(compiled.expr))(this.context, this);
  }

  boolean(): boolean {
    const { compiled } = this;
    return (compiled.boolean ??= compiled.compiler.boolean(compiled.expr))(this.context, this);
  }

  value(): XPathResult {
    const { compiled } = this;
    return (compiled.value ??= compiled.compiler.value(compiled.expr))(this.context, this) as XPathResult;
  }
}

function fail(error: Error): never {
  throw error;
}
