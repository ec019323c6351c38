// Finds what a function's name stands for: the user's, the host's, the library's, a constructor, or fontoxpath's own.
import { XS } from '../../xml/uris.js';
import { fontoxpathHas } from '../fontoxpath/main-module.js';
import {
  functionCallExpr,
  constantExpr,
  namedFunctionRef,
  xqueryx,
  sequenceExpr,
} from '../fontoxpath/xqueryx-builder.js';
import { implementationsOf, libraryNames } from '../library/registry.js';
import { FN, spell, type Call, type Expr, type Name, type Reference } from '../syntax/ast.js';
import { cast } from './casts.js';
import {
  ANYTHING,
  BOOLEAN,
  ONE_ITEM,
  fromXQueryX,
  hasClosure,
  literalOf,
  xqueryxOf,
  type CompiledExpr,
  type MapTable,
} from './compiled-expr.js';
import { effectiveBoolean } from './conversions.js';
import { callCustom } from './externals.js';
import { bind, bindAll } from './flow.js';
import { applied, functionItem, inlined } from './functions.js';
import { callHost } from './host.js';
import { callTypeScript, implicitArguments, isOptimizationOnly } from './library-calls.js';
import { callOnTable, isPlainKey, mergedTable } from './maps.js';
import { FONTOXPATH, MAP, NameResolver, INTERNAL } from './names.js';
import { newVariable, type Scope, type Variable } from './scope.js';

// So that a predicate that calls one of fontoxpath's tests (`contains` is that of maps) is known not to be a position.
const BOOLEAN_FUNCTIONS = ['boolean', 'not', 'exists', 'empty', 'contains'];
/** The functions on maps whose second argument is a key. */
const KEYED = ['get', 'contains', 'put', 'remove'];
const MAX_ARITY = 1000;

type Argument = CompiledExpr | Variable;

export function compileCall({ name, args }: Call, scope: Scope): CompiledExpr {
  if (args.includes(null)) {
    const exprs = args.map((arg) => arg && scope.compile(arg, scope));
    return applied(exprs, scope, (all) => call(name, all, scope));
  }
  const known = scope.names.isCustom(name) ? null : knownInAdvance(name, args as Expr[], scope);
  if (known !== null) return known;
  const given = args.map((arg) => toArgument(arg!, scope));
  const compiled = call(name, given, scope);
  const merges = name.local === 'merge' && args.length === 1 && !scope.names.isCustom(name);
  if (!merges) return compiled;
  let table: MapTable | null | undefined;
  return { ...compiled, table: () => (table === undefined ? (table = mergedTable(args[0]!, scope)) : table) };
}

/** A function that is written out is compiled only where it is used, and in place if that is a call. */
function toArgument(expr: Expr, scope: Scope): Argument {
  const compile = (): CompiledExpr => scope.compile(expr, scope);
  const inLoop = { ...scope, repeats: true };
  if (expr.kind === 'function') {
    return { compile, call: (args) => (args.length === expr.parameters.length ? inlined(expr, args, inLoop) : null) };
  }
  if (expr.kind !== 'reference' || implicitArgumentsOf(expr.name, expr.arity, scope).length > 0) return compile();
  return { compile, call: (args) => (args.length === expr.arity ? call(expr.name, args, inLoop) : null) };
}

export function callInternal(local: string, args: readonly CompiledExpr[], scope: Scope): CompiledExpr {
  return call({ prefix: INTERNAL, uri: INTERNAL, local }, args, scope);
}

function uriOf(name: Name, scope: Scope): string | null {
  return name.uri === INTERNAL && name.prefix === INTERNAL ? INTERNAL : scope.names.functionURI(name);
}

function call(name: Name, given: readonly Argument[], scope: Scope): CompiledExpr {
  let cached: CompiledExpr[] | undefined;
  const exprs = (): CompiledExpr[] => (cached ??= given.map((arg) => ('compile' in arg ? arg.compile() : arg)));
  if (scope.names.isCustom(name)) return callCustom(spell(name), exprs(), scope);
  const { local } = name;
  const arity = given.length;
  const ofHost = scope.names.hostFunction(name, arity);
  if (ofHost !== undefined) return callHost(ofHost, exprs(), scope);
  const uri = uriOf(name, scope);
  if (!exists(uri, local, arity)) throw unknown(name, uri, arity, scope);
  if (uri === XS) return cast(exprs()[0], local, true, scope);
  if (uri === FN && (local === 'position' || local === 'last'))
    return scope.focus[local === 'last' ? 'size' : 'position'];
  if (uri === FN && local === 'function-lookup') return lookUpFunction(exprs(), scope);
  if (uri === FN && (local === 'exists' || local === 'empty') && exprs()[0].type === 'node' && hasClosure(exprs()[0])) {
    return local === 'exists' ? effectiveBoolean(exprs()[0]) : call({ ...name, uri, local: 'not' }, exprs(), scope);
  }
  const onTable = uri === MAP && callOnTable(local, exprs(), scope);
  if (onTable) return onTable;
  const hasPlainKey = uri === MAP && KEYED.includes(local) && isPlainKey(exprs()[1]);
  for (const implementation of hasPlainKey ? [] : implementationsOf(uri!, local, arity)) {
    if ('syntax' in implementation) {
      return inlined(implementation.syntax(), given, {
        ...scope,
        names: new NameResolver('', null),
        variables: new Map(),
      });
    }
    const args = [...exprs(), ...implicitArguments(implementation, arity, scope)];
    const compiled = callTypeScript(implementation, `${uri === FN ? local : spell(name)}()`, args, scope);
    if (compiled === null) continue;
    // If fontoxpath holds the variable in `count($items)`, the items need not come over to be counted.
    const staysThere = uri === FN && implementation.parameters[0]?.type === 'item' && args.every((arg) => arg.xqueryx);
    return staysThere
      ? {
          ...compiled,
          xqueryx: functionCallExpr(
            local,
            args.map((arg) => xqueryxOf(arg)),
          ),
        }
      : compiled;
  }
  const [builtInURI, builtInName] = uri === FONTOXPATH ? fontoxpathName(local) : [uri!, local];
  const trees = exprs().map((compiled) => xqueryxOf(compiled));
  const shape = BOOLEAN_FUNCTIONS.includes(builtInName) ? BOOLEAN : ANYTHING;
  return fromXQueryX(shape, exprs(), functionCallExpr(builtInName, trees, builtInURI));
}

/** What `fonto:local` stands for. */
function fontoxpathName(local: string): [uri: string, local: string] {
  if (local.startsWith('map.')) return [MAP, local.slice('map.'.length)];
  return [fontoxpathHas(XS, local, 1) ? XS : FN, local];
}

function exists(uri: string | null, local: string, arity: number): boolean {
  if (uri === null || arity > MAX_ARITY) return false;
  if (uri === FONTOXPATH || (uri === XS && arity === 1 && (local === 'numeric' || local === 'error'))) return true;
  return implementationsOf(uri, local, arity).length > 0 || fontoxpathHas(uri, local, arity);
}

function unknown(name: Name, uri: string | null, arity: number, scope: Scope): Error {
  const takesOthers = [0, 1, 2, 3, 4, 5].some((other) => exists(uri, name.local, other));
  return scope.names.unknownFunction(name, takesOthers ? arity : null);
}

function implicitArgumentsOf(name: Name, arity: number, scope: Scope): CompiledExpr[] {
  const uri = scope.names.isCustom(name) ? null : uriOf(name, scope);
  const [implementation] = uri === null ? [] : implementationsOf(uri, name.local, arity);
  return implementation === undefined || 'syntax' in implementation
    ? []
    : implicitArguments(implementation, arity, scope);
}

export function compileReference({ name, arity }: Reference, scope: Scope): CompiledExpr {
  const uri = uriOf(name, scope);
  const isCustom = scope.names.isCustom(name) || scope.names.hostFunction(name, arity) !== undefined;
  if (isCustom ? arity > MAX_ARITY : !exists(uri, name.local, arity)) throw unknown(name, uri, arity, scope);
  const asFunction = (implicit: CompiledExpr[]): CompiledExpr =>
    functionItem(arity, scope, (parameters) => call(name, [...parameters, ...implicit], { ...scope, repeats: true }));
  if (isCustom || uri === XS) return asFunction([]);
  // A function that depends on the focus keeps the one that it was named in.
  if (uri === FN && (name.local === 'position' || name.local === 'last')) {
    return bind(call(name, [], scope), scope, (value) => functionItem(0, scope, () => value));
  }
  const implicit = implicitArgumentsOf(name, arity, scope);
  const isBuiltIn =
    name.local !== 'function-lookup' && implementationsOf(uri!, name.local, arity).every(isOptimizationOnly);
  if (implicit.length > 0 || !isBuiltIn) return bindAll(implicit, scope, asFunction);
  return fromXQueryX(ONE_ITEM, [], namedFunctionRef(name.local, arity, uri!));
}

/**
 * fontoxpath knows the library's functions only as anonymous ones. So where the name is written out,
 * `function-name` is answered here, and `function-lookup` needs no table of them all.
 */
function knownInAdvance(name: Name, args: readonly Expr[], scope: Scope): CompiledExpr | null {
  if (!name.local.startsWith('function-') || uriOf(name, scope) !== FN) return null;
  const literal = (text: string): Expr => ({ kind: 'literal', type: 'string', text });
  if (name.local === 'function-name' && args.length === 1) {
    const named = referenceIn(args[0], scope)?.name;
    const uri = named && uriOf(named, scope);
    if (!uri) return null;
    const exprs = [uri, `${named.prefix || (uri === FN ? 'fn' : 'ns')}:${named.local}`].map(literal);
    return compileCall({ kind: 'call', name: { ...name, local: 'QName' }, args: exprs }, scope);
  }
  const reference = referenceIn({ kind: 'call', name, args }, scope);
  return reference && compileReference(reference, scope);
}

/** The standard function that `f#1` or `function-lookup(QName('uri', 'f'), 1)` names. */
function referenceIn(expr: Expr, scope: Scope): Reference | null {
  const isCall = (each: Expr | null, local: string): each is Call =>
    each?.kind === 'call' && each.name.local === local && each.args.length === 2 && uriOf(each.name, scope) === FN;
  let reference = expr.kind === 'reference' ? expr : null;
  if (isCall(expr, 'function-lookup') && isCall(expr.args[0], 'QName')) {
    const [uri, local, arity] = [...expr.args[0].args, expr.args[1]];
    if (uri?.kind !== 'literal' || local?.kind !== 'literal' || arity?.kind !== 'literal') return null;
    const name = { prefix: '', uri: uri.text, local: local.text.replace(/.*:/, '') };
    if (arity.type === 'integer') reference = { kind: 'reference', name, arity: Number(arity.text) };
  }
  return reference && exists(uriOf(reference.name, scope), reference.name.local, reference.arity) ? reference : null;
}

/** `function-lookup` by a name that is known only when it runs. */
function lookUpFunction(args: readonly CompiledExpr[], scope: Scope): CompiledExpr {
  const [, key] = newVariable(ANYTHING, scope);
  const [name, arity] = args.map((arg) => xqueryxOf(arg));
  const known = literalOf(args[1]);
  const names = libraryNames().filter(([, , count]) => known === undefined || count === known);
  const candidates = names.map(([uri, local, count]) => {
    const item = compileReference({ kind: 'reference', name: { prefix: '', uri, local }, arity: count }, scope);
    const label = constantExpr('string', `${uri} ${local} ${count}`);
    return fromXQueryX(item, [item], xqueryx`if (${key.xqueryx!} eq ${label}) then ${xqueryxOf(item)} else ()`);
  });
  const body = xqueryx`let $name := ${name}, $arity := ${arity},
      ${key.xqueryx!} := concat(namespace-uri-from-QName($name), ' ', local-name-from-QName($name), ' ', $arity),
      $own := ${sequenceExpr(candidates.map((each) => xqueryxOf(each)))}
    return if (exists($own)) then $own else function-lookup($name, $arity)`;
  return fromXQueryX(ONE_ITEM, [...args, ...candidates], body);
}
