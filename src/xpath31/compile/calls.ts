// Finds what a function's name stands for: a custom function, the library's, a constructor, or fontoxpath's own.
import { callScript, literalScript, referenceScript, script, sequenceScript } from '../bridge/script.js';
import { hasEngineFunction } from '../bridge/engine.js';
import { definitionsOf, libraryNames } from '../library/index.js';
import { FN, spell, type Call, type Expr, type Name, type Reference } from '../syntax/ast.js';
import { cast } from './casts.js';
import { truth } from './conversions.js';
import { bind, bindAll } from './flow.js';
import { applied, functionItem, inlined } from './functions.js';
import { callCustom } from './outside.js';
import { callComputed, implicitArguments, isShortcut } from './library-calls.js';
import { callOnTable, isPlainKey, mergedTable } from './maps.js';
import { ENGINE, MAP, Names, OWN, XS } from './names.js';
import { ANYTHING, BOOLEAN, foreign, isNative, literalOf, scriptOf, type Part, type Table } from './part.js';
import { newVariable, type Scope, type Variable } from './scope.js';

// So that a predicate that calls one of fontoxpath's tests (`contains` is that of maps) is known not to be a position.
const ENGINE_TESTS = ['boolean', 'not', 'exists', 'empty', 'contains'];
/** The functions on maps whose second argument is a key. */
const KEYED = ['get', 'contains', 'put', 'remove'];
const MAX_ARITY = 1000;

type Argument = Part | Variable;

export function compileCall({ name, args }: Call, scope: Scope): Part {
  if (args.includes(null)) {
    const parts = args.map((arg) => arg && scope.compile(arg, scope));
    return applied(parts, scope, (all) => call(name, all, scope));
  }
  const known = scope.names.isCustom(name) ? null : knownInAdvance(name, args as Expr[], scope);
  if (known !== null) return known;
  const given = args.map((arg) => toArgument(arg!, scope));
  const part = call(name, given, scope);
  const merges = name.local === 'merge' && args.length === 1 && !scope.names.isCustom(name);
  if (!merges) return part;
  let table: Table | null | undefined;
  return { ...part, table: () => (table === undefined ? (table = mergedTable(args[0]!, scope)) : table) };
}

/** A function that is written out is compiled only where it is used, and in place if that is a call. */
function toArgument(expr: Expr, scope: Scope): Argument {
  const part = (): Part => scope.compile(expr, scope);
  const inLoop = { ...scope, repeats: true };
  if (expr.kind === 'function') {
    return { part, call: (args) => (args.length === expr.parameters.length ? inlined(expr, args, inLoop) : null) };
  }
  if (expr.kind !== 'reference' || implicitArgumentsOf(expr.name, expr.arity, scope).length > 0) return part();
  return { part, call: (args) => (args.length === expr.arity ? call(expr.name, args, inLoop) : null) };
}

export function callOwn(local: string, args: readonly Part[], scope: Scope): Part {
  return call({ prefix: OWN, uri: OWN, local }, args, scope);
}

function uriOf(name: Name, scope: Scope): string | null {
  return name.uri === OWN && name.prefix === OWN ? OWN : scope.names.functionURI(name);
}

function call(name: Name, given: readonly Argument[], scope: Scope): Part {
  let compiled: Part[] | undefined;
  const parts = (): Part[] => (compiled ??= given.map((arg) => ('part' in arg ? arg.part() : arg)));
  if (scope.names.isCustom(name)) return callCustom(spell(name), parts(), scope);
  const { local } = name;
  const uri = uriOf(name, scope);
  const arity = given.length;
  if (!exists(uri, local, arity)) throw unknown(name, uri, arity, scope);
  if (uri === XS) return cast(parts()[0], local, true, scope);
  if (uri === FN && (local === 'position' || local === 'last'))
    return scope.focus[local === 'last' ? 'size' : 'position'];
  if (uri === FN && local === 'function-lookup') return lookUpFunction(parts(), scope);
  if (uri === FN && (local === 'exists' || local === 'empty') && parts()[0].type === 'node' && isNative(parts()[0])) {
    return local === 'exists' ? truth(parts()[0]) : call({ ...name, uri, local: 'not' }, parts(), scope);
  }
  const onTable = uri === MAP && callOnTable(local, parts(), scope);
  if (onTable) return onTable;
  const hasPlainKey = uri === MAP && KEYED.includes(local) && isPlainKey(parts()[1]);
  for (const definition of hasPlainKey ? [] : definitionsOf(uri!, local, arity)) {
    if ('syntax' in definition) {
      return inlined(definition.syntax(), given, { ...scope, names: new Names('', null), variables: new Map() });
    }
    const args = [...parts(), ...implicitArguments(definition, arity, scope)];
    const part = callComputed(definition, `${uri === FN ? local : spell(name)}()`, args, scope);
    if (part === null) continue;
    // If it turns out that fontoxpath holds the variable in `count($items)`, the items need not come over to be counted.
    const staysThere = uri === FN && definition.parameters[0]?.type === 'item' && args.every((arg) => arg.script);
    return staysThere
      ? {
          ...part,
          script: callScript(
            local,
            args.map((arg) => scriptOf(arg)),
          ),
        }
      : part;
  }
  const [engineURI, engineName] = uri === ENGINE ? engineFunction(local) : [uri!, local];
  const scripts = parts().map((part) => scriptOf(part));
  const shape = ENGINE_TESTS.includes(engineName) ? BOOLEAN : ANYTHING;
  return foreign(shape, parts(), callScript(engineName, scripts, engineURI));
}

/** What `engine:local` stands for. */
function engineFunction(local: string): [uri: string, local: string] {
  if (local.startsWith('map.')) return [MAP, local.slice('map.'.length)];
  return [hasEngineFunction(XS, local, 1) ? XS : FN, local];
}

function exists(uri: string | null, local: string, arity: number): boolean {
  if (uri === null || arity > MAX_ARITY) return false;
  if (uri === ENGINE || (uri === XS && arity === 1 && (local === 'numeric' || local === 'error'))) return true;
  return definitionsOf(uri, local, arity).length > 0 || hasEngineFunction(uri, local, arity);
}

function unknown(name: Name, uri: string | null, arity: number, scope: Scope): Error {
  const takesOthers = [0, 1, 2, 3, 4, 5].some((other) => exists(uri, name.local, other));
  return scope.names.unknownFunction(name, takesOthers ? arity : null);
}

function implicitArgumentsOf(name: Name, arity: number, scope: Scope): Part[] {
  const uri = scope.names.isCustom(name) ? null : uriOf(name, scope);
  const [definition] = uri === null ? [] : definitionsOf(uri, name.local, arity);
  return definition === undefined || 'syntax' in definition ? [] : implicitArguments(definition, arity, scope);
}

export function compileReference({ name, arity }: Reference, scope: Scope): Part {
  const uri = uriOf(name, scope);
  const isCustom = scope.names.isCustom(name);
  if (isCustom ? arity > MAX_ARITY : !exists(uri, name.local, arity)) throw unknown(name, uri, arity, scope);
  const asFunction = (implicit: Part[]): Part =>
    functionItem(arity, scope, (parameters) => call(name, [...parameters, ...implicit], { ...scope, repeats: true }));
  if (isCustom || uri === XS) return asFunction([]);
  // A function that depends on the focus keeps the one that it was named in.
  if (uri === FN && (name.local === 'position' || name.local === 'last')) {
    return bind(call(name, [], scope), scope, (value) => functionItem(0, scope, () => value));
  }
  const implicit = implicitArgumentsOf(name, arity, scope);
  const isEngines = name.local !== 'function-lookup' && definitionsOf(uri!, name.local, arity).every(isShortcut);
  if (implicit.length > 0 || !isEngines) return bindAll(implicit, scope, asFunction);
  return foreign({ type: 'any', isMany: false }, [], referenceScript(name.local, arity, uri!));
}

/**
 * fontoxpath knows the library's functions only as anonymous ones. So where the name is written out,
 * `function-name` is answered here, and `function-lookup` needs no table of them all.
 */
function knownInAdvance(name: Name, args: readonly Expr[], scope: Scope): Part | null {
  if (!name.local.startsWith('function-') || uriOf(name, scope) !== FN) return null;
  const literal = (text: string): Expr => ({ kind: 'literal', type: 'string', text });
  if (name.local === 'function-name' && args.length === 1) {
    const named = referenceIn(args[0], scope)?.name;
    const uri = named && uriOf(named, scope);
    if (!uri) return null;
    const parts = [uri, `${named.prefix || (uri === FN ? 'fn' : 'ns')}:${named.local}`].map(literal);
    return compileCall({ kind: 'call', name: { ...name, local: 'QName' }, args: parts }, scope);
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
function lookUpFunction(args: readonly Part[], scope: Scope): Part {
  const [, key] = newVariable(ANYTHING, scope);
  const [name, arity] = args.map((arg) => scriptOf(arg));
  const known = literalOf(args[1]);
  const names = libraryNames().filter(([, , count]) => known === undefined || count === known);
  const candidates = names.map(([uri, local, count]) => {
    const item = compileReference({ kind: 'reference', name: { prefix: '', uri, local }, arity: count }, scope);
    const label = literalScript('string', `${uri} ${local} ${count}`);
    return foreign(item, [item], script`if (${key.script!} eq ${label}) then ${scriptOf(item)} else ()`);
  });
  const body = script`let $name := ${name}, $arity := ${arity},
      ${key.script!} := concat(namespace-uri-from-QName($name), ' ', local-name-from-QName($name), ' ', $arity),
      $own := ${sequenceScript(candidates.map((each) => scriptOf(each)))}
    return if (exists($own)) then $own else function-lookup($name, $arity)`;
  return foreign({ type: 'any', isMany: false }, [...args, ...candidates], body);
}
