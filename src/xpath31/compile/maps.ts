// Maps. fontoxpath holds them, but one whose entries our engine can compute also has a table, and looking into that
// needs no visit to fontoxpath.
import { callScript, mapScript, script } from '../bridge/script.js';
import { duplicateKey } from '../library/maps.js';
import type { Expr } from '../syntax/ast.js';
import { atomized, counted } from './conversions.js';
import { bindAll, commonType, conditional, sequence } from './flow.js';
import { MAP } from './names.js';
import {
  ANYTHING,
  BOOLEAN,
  allOf,
  foreign,
  isNative,
  isNumeric,
  isStringLike,
  literalOf,
  native,
  scriptOf,
  shared,
  type Closure,
  type Entries,
  type Part,
  type Table,
} from './part.js';
import { compileThrough } from './results.js';
import type { Scope } from './scope.js';

const ONE_MAP = { type: 'any', isMany: false } as const;
const KEY = 'The key of a map';

/** Whether both JavaScript and fontoxpath can tell when two such keys are the same. */
export function isPlainKey({ type }: Part): boolean {
  return isStringLike(type) || isNumeric(type) || type === 'boolean' || type === 'node' || type === 'none';
}

const isNativeKey = (key: Part): boolean => isNative(key) && isPlainKey(key);

export function mapConstructor(keys: readonly Part[], values: readonly Part[], scope: Scope): Part {
  const build = (atoms: readonly Part[]): Part =>
    foreign(ONE_MAP, [...atoms, ...values], mapScript(atoms.map((key, i) => [scriptOf(key), scriptOf(values[i])])));
  const atoms = keys.map(atomized);
  const literals = new Set(keys.map(literalOf).filter((key) => key !== undefined));
  // fontoxpath would keep a key twice.
  const map =
    keys.length === 1 || literals.size === keys.length
      ? build(atoms)
      : bindAll(atoms, scope, (bound) =>
          conditional(scope.callOwn('distinct-keys', [sequence(bound)], scope), build(bound), sequence([])),
        );
  return { ...map, table: () => tableOf(atoms, values) };
}

function tableOf(keys: readonly Part[], values: readonly Part[]): Table | null {
  if (!keys.every(isNativeKey) || !values.every(isNative)) return null;
  const [keysOf, valuesOf] = [keys.map((key) => counted(key, '', KEY).closure!), values.map(allOf)];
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
export function mergedTable(maps: Expr, scope: Scope): Table | null {
  const tables: Table[] = [];
  const compileTable = (expr: Expr, inner: Scope): Part => {
    const through = compileThrough(expr, inner, compileTable);
    if (through !== null) return through;
    const part = inner.compile(expr, inner);
    const table = part.table?.();
    if (table) tables.push(table);
    return table?.entries ?? (part.type === 'none' ? part : foreign(ANYTHING, [], script`()`));
  };
  const all = compileTable(maps, scope);
  if (!isNative(all)) return null;
  const entriesOf = allOf(all) as Closure<readonly Entries[]>;
  return newTable([all], commonType(tables.map((table) => ({ type: table.typeOf() }))), (item, run) => {
    const merged = new Map<unknown, readonly unknown[]>();
    for (const entries of entriesOf(item, run)) {
      for (const [key, value] of entries) if (!merged.has(key)) merged.set(key, value);
    }
    return merged;
  });
}

function newTable(operands: readonly Part[], type: Part['type'], build: Closure<Entries>): Table {
  const entries = native({ type: 'described', isMany: false }, operands, build);
  const isFixed = [...entries.needs].every(({ role }) => role === 'root');
  return { entries: isFixed ? shared(entries) : entries, typeOf: () => type };
}

/** The values of `keys`, if a table has them and they are of one type. */
function valuesIn(map: Part, keys: Part, isOneKey: boolean): Part | null {
  const table = isNativeKey(keys) ? map.table?.() : null;
  const type = table?.typeOf(literalOf(keys)) ?? 'any';
  if (!table || type === 'any') return null;
  const entriesOf = table.entries.closure as Closure<Entries>;
  const atoms = isOneKey ? counted(atomized(keys), '', KEY) : atomized(keys);
  return native({ type, isMany: true }, [table.entries, atoms], (item, run) => {
    const [entries, sought] = [entriesOf(item, run), atoms.closure!(item, run)];
    return atoms.isMany ? (sought as unknown[]).flatMap((key) => entries.get(key) ?? []) : (entries.get(sought) ?? []);
  });
}

/** `map:get`, `map:contains` or `map:entry` where our engine has a part in it; otherwise `null`. */
export function callOnTable(local: string, [first, second]: readonly Part[], scope: Scope): Part | null {
  if (local === 'entry') return mapConstructor([first], [second], scope);
  if (local === 'get') return valuesIn(first, second, true);
  const table = local === 'contains' && isNativeKey(second) ? first.table?.() : null;
  if (!table) return null;
  const key = counted(atomized(second), '', KEY);
  return native(BOOLEAN, [table.entries, key], (item, run) =>
    (table.entries.closure!(item, run) as Entries).has(key.closure!(item, run)),
  );
}

/** `callee(arg)`. `call` is fontoxpath's own, which finds no node, name, date or duration among the keys of a map. */
export function callWithOne(callee: Part, arg: Part, scope: Scope, call: (parts: readonly Part[]) => Part): Part {
  const known = valuesIn(callee, arg, true);
  if (known !== null || (isPlainKey(arg) && arg.type !== 'node')) return known ?? call([callee, arg]);
  return bindAll([callee, arg], scope, (bound) => {
    const [map, key] = bound.map((part) => scriptOf(part));
    const value = isPlainKey(arg)
      ? foreign(ANYTHING, bound, callScript('get', [map, key], MAP))
      : scope.callOwn('get', bound, scope);
    return conditional(foreign(BOOLEAN, bound, script`${map} instance of map(*)`), value, call(bound));
  });
}

/** `base?keys`, or `base?*` for `null`. fontoxpath's own lookup cannot see variables in its key. */
export function lookup(base: Part, keys: Part | null, scope: Scope): Part {
  if (keys === null) return foreign(ANYTHING, [base], script`${scriptOf(base)}?*`);
  const known = valuesIn(base, keys, false);
  if (known !== null) return known;
  const atoms = atomized(keys);
  if (!isPlainKey(keys)) return scope.callOwn('lookup', [base, atoms], scope);
  const body = script`for $holder in ${scriptOf(base)}, $key in ${scriptOf(atoms)} return $holder($key)`;
  return foreign(ANYTHING, [base, atoms], body);
}
