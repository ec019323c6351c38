// Hands location paths to the XPath 1.0 engine, with 3.1's predicates in them as closures.
import type { StoredNode } from '../../model/stored.js';
import { ClosureCompiler } from '../../xpath/engine/compiler.js';
import type { Closure as Embedded, Expr, NameTest, Path } from '../../xpath/syntax/ast.js';
import { optimize } from '../../xpath/syntax/optimize.js';
import type { Closure, CompiledExpr } from './compiled-expr.js';

/** Prefixes have been resolved by now, so the test holds the URI in their place. `null` is any. */
export function nameTest(uri: string | null, local: string): NameTest {
  return { kind: 'name', prefix: uri === null ? '*' : `{${uri}`, local };
}

/** A compiler for paths whose name tests come from `nameTest`. */
export function pathCompiler(): ClosureCompiler {
  return new ClosureCompiler((prefix) => prefix.slice(1));
}

export function closureExpr(returns: Embedded['returns'], evaluate: Closure, needs: Embedded['needs'] = null): Expr {
  return { kind: 'closure', returns, needs, evaluate: evaluate as never };
}

/** A predicate of XPath 1.0 with the same meaning, if there is one. That engine has shortcuts for some. */
export function asPredicate({ xpath1 }: CompiledExpr): Expr | undefined {
  // That engine would take an absolute path for a constant, but variables in its predicates may change.
  return xpath1?.kind === 'path' && xpath1.start !== 'context' ? undefined : xpath1;
}

/** A path is compiled when it first runs, because most are only the start of a longer one. */
function lazilyCompiled<T>(path: Expr, form: 'nodes' | 'first' | 'boolean'): Closure<T> {
  let evaluate: Closure<T> | undefined;
  return (item, run) => {
    evaluate ??= pathCompiler()[form](optimize(path)) as Closure as Closure<T>;
    return evaluate(item, run);
  };
}

export function pathClosure(path: Path, isMany: boolean): Closure {
  return isMany ? lazilyCompiled(path, 'nodes') : firstNode(path);
}

function firstNode(path: Expr): Closure<StoredNode | undefined> {
  const first = lazilyCompiled<StoredNode | null>(path, 'first');
  return (item, run) => first(item, run) ?? undefined;
}

/** Finds the first node of a path without the others; `null` for anything but a path. */
export function streamedFirst({ xpath1 }: CompiledExpr): Closure<StoredNode | undefined> | null {
  return xpath1?.kind === 'path' ? firstNode(xpath1) : null;
}

export function streamedBoolean({ xpath1 }: CompiledExpr): Closure<boolean> | null {
  return xpath1?.kind === 'path' ? lazilyCompiled(xpath1, 'boolean') : null;
}
