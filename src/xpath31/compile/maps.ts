// Maps. fontoxpath holds them, but one whose entries closures can compute also has a table, and looking into that
// needs no visit to fontoxpath.
import { functionCallExpr, mapConstructor, xqueryx } from '../fontoxpath/xqueryx-builder.js';
import { duplicateKey } from '../library/maps.js';
import type { Expr } from '../syntax/ast.js';
import {
  ANYTHING,
  BOOLEAN,
  ONE_ITEM,
  allOf,
  fromClosure,
  fromXQueryX,
  hasClosure,
  isNumeric,
  isStringLike,
  literalOf,
  memoized,
  xqueryxOf,
  type Closure,
  type CompiledExpr,
  type Entries,
  type MapTable,
} from './compiled-expr.js';
import { atomized, withCardinality } from './conversions.js';
import { bindAll, commonType, conditional, sequence } from './flow.js';
import { MAP } from './names.js';
import { compileThrough } from './results.js';
import type { Scope } from './scope.js';

const KEY = 'The key of a map';

/** Whether both JavaScript and fontoxpath can tell when two such keys are the same. */
export function isPlainKey({ type }: CompiledExpr): boolean {
  return isStringLike(type) || isNumeric(type) || type === 'boolean' || type === 'node' || type === 'none';
}

const isClosureKey = (key: CompiledExpr): boolean => hasClosure(key) && isPlainKey(key);

export function compileMap(keys: readonly CompiledExpr[], values: readonly CompiledExpr[], scope: Scope): CompiledExpr {
  const build = (atoms: readonly CompiledExpr[]): CompiledExpr =>
    fromXQueryX(
      ONE_ITEM,
      [...atoms, ...values],
      mapConstructor(atoms.map((key, i) => [xqueryxOf(key), xqueryxOf(values[i])])),
    );
  const atoms = keys.map(atomized);
  const literals = new Set(keys.map(literalOf).filter((key) => key !== undefined));
  // fontoxpath would keep a key twice.
  const map =
    keys.length === 1 || literals.size === keys.length
      ? build(atoms)
      : bindAll(atoms, scope, (bound) =>
          conditional(scope.callInternal('distinct-keys', [sequence(bound)], scope), build(bound), sequence([])),
        );
  return { ...map, table: () => tableOf(atoms, values) };
}

function tableOf(keys: readonly CompiledExpr[], values: readonly CompiledExpr[]): MapTable | null {
  if (!keys.every(isClosureKey) || !values.every(hasClosure)) return null;
  const [keysOf, valuesOf] = [keys.map((key) => withCardinality(key, '', KEY).closure!), values.map(allOf)];
  return newTable([...keys, ...values], commonType(values), (item, run) => {
    const entries = new Map<unknown, readonly unknown[]>();
    keysOf.forEach((keyOf, i) => {
      const key = keyOf(item, run);
      if (entries.has(key)) throw duplicateKey(String(key));
      entries.set(key, valuesOf[i](item, run));
    });
    return entries;
  });
}

/** The table of `map:merge(maps)`, where the first entry with a key wins. */
export function mergedTable(maps: Expr, scope: Scope): MapTable | null {
  const tables: MapTable[] = [];
  const compileTable = (expr: Expr, inner: Scope): CompiledExpr => {
    const through = compileThrough(expr, inner, compileTable);
    if (through !== null) return through;
    const compiled = inner.compile(expr, inner);
    const table = compiled.table?.();
    if (table) tables.push(table);
    return table?.entries ?? (compiled.type === 'none' ? compiled : fromXQueryX(ANYTHING, [], xqueryx`()`));
  };
  const all = compileTable(maps, scope);
  if (!hasClosure(all)) return null;
  const entriesOf = allOf(all) as Closure<readonly Entries[]>;
  return newTable([all], commonType(tables.map((table) => ({ type: table.typeOf() }))), (item, run) => {
    const merged = new Map<unknown, readonly unknown[]>();
    for (const entries of entriesOf(item, run)) {
      for (const [key, value] of entries) if (!merged.has(key)) merged.set(key, value);
    }
    return merged;
  });
}

function newTable(operands: readonly CompiledExpr[], type: CompiledExpr['type'], build: Closure<Entries>): MapTable {
  const entries = fromClosure({ type: 'tagged', isMany: false }, operands, build);
  const isFixed = [...entries.needs].every(({ role }) => role === 'root');
  return { entries: isFixed ? memoized(entries) : entries, typeOf: () => type };
}

/** The values of `keys`, if a table has them and they are of one type. */
function valuesIn(map: CompiledExpr, keys: CompiledExpr, isOneKey: boolean): CompiledExpr | null {
  const table = isClosureKey(keys) ? map.table?.() : null;
  const type = table?.typeOf(literalOf(keys)) ?? 'any';
  if (!table || type === 'any') return null;
  const entriesOf = table.entries.closure as Closure<Entries>;
  const atoms = isOneKey ? withCardinality(atomized(keys), '', KEY) : atomized(keys);
  return fromClosure({ type, isMany: true }, [table.entries, atoms], (item, run) => {
    const [entries, sought] = [entriesOf(item, run), atoms.closure!(item, run)];
    return atoms.isMany ? (sought as unknown[]).flatMap((key) => entries.get(key) ?? []) : (entries.get(sought) ?? []);
  });
}

/** `map:get`, `map:contains` or `map:entry` where a table serves; otherwise `null`. */
export function callOnTable(
  local: string,
  [first, second]: readonly CompiledExpr[],
  scope: Scope,
): CompiledExpr | null {
  if (local === 'entry') return compileMap([first], [second], scope);
  if (local === 'get') return valuesIn(first, second, true);
  const table = local === 'contains' && isClosureKey(second) ? first.table?.() : null;
  if (!table) return null;
  const key = withCardinality(atomized(second), '', KEY);
  return fromClosure(BOOLEAN, [table.entries, key], (item, run) =>
    (table.entries.closure!(item, run) as Entries).has(key.closure!(item, run)),
  );
}

/** `callee(arg)`. `call` is fontoxpath's own, which finds no node, name, date or duration among the keys of a map. */
export function callWithOne(
  callee: CompiledExpr,
  arg: CompiledExpr,
  scope: Scope,
  call: (exprs: readonly CompiledExpr[]) => CompiledExpr,
): CompiledExpr {
  const known = valuesIn(callee, arg, true);
  if (known !== null || (isPlainKey(arg) && arg.type !== 'node')) return known ?? call([callee, arg]);
  return bindAll([callee, arg], scope, (bound) => {
    const [map, key] = bound.map((compiled) => xqueryxOf(compiled));
    const value = isPlainKey(arg)
      ? fromXQueryX(ANYTHING, bound, functionCallExpr('get', [map, key], MAP))
      : scope.callInternal('get', bound, scope);
    return conditional(fromXQueryX(BOOLEAN, bound, xqueryx`${map} instance of map(*)`), value, call(bound));
  });
}

/** `base?keys`, or `base?*` for `null`. fontoxpath's own lookup cannot see variables in its key. */
export function lookup(base: CompiledExpr, keys: CompiledExpr | null, scope: Scope): CompiledExpr {
  if (keys === null) return fromXQueryX(ANYTHING, [base], xqueryx`${xqueryxOf(base)}?*`);
  const known = valuesIn(base, keys, false);
  if (known !== null) return known;
  const atoms = atomized(keys);
  if (!isPlainKey(keys)) return scope.callInternal('lookup', [base, atoms], scope);
  const body = xqueryx`for $holder in ${xqueryxOf(base)}, $key in ${xqueryxOf(atoms)} return $holder($key)`;
  return fromXQueryX(ANYTHING, [base, atoms], body);
}
