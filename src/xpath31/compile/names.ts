// Resolves the names in an expression. Each answer that comes from outside it is noted in a guard, and the
// compiled expression is used again only where all of them hold.
import { isStored } from '../../model/stored.js';
import { XS } from '../../xml/uris.js';
import { unknownFunction, unknownVariable } from '../../xpath/bindings.js';
import { SIGNATURES } from '../../xpath/syntax/signatures.js';
import type { Externals } from '../evaluation.js';
import { FN, spell, type Name } from '../syntax/ast.js';
import type { StaticType, ItemType } from './compiled-expr.js';
import type { HostFunction } from './host.js';

export const MAP = `${FN}/map`;
/** The library's helpers, which only its own XPath can name. */
export const INTERNAL = 'internal';
/** fontoxpath's versions of the standard functions, for the library's XPath to fall back on. */
export const FONTOXPATH = 'fonto';

/** The prefixes that need no binding. For functions and types they always mean this. */
export const STANDARD_PREFIXES: ReadonlyMap<string, string> = new Map([
  ['xs', XS],
  ['fn', FN],
  ['map', MAP],
  ['array', `${FN}/array`],
  ['math', `${FN}/math`],
]);

export type Guard = (externals: Externals) => boolean;

/** The variables and functions that a host language adds. */
export interface HostNames {
  variable(name: Name): HostFunction<never>;
  function(uri: string, local: string, arity: number): HostFunction<never> | undefined;
}

export class NameResolver {
  callsCustom = false;
  private readonly guards = new Map<string, Guard>();

  /** `externals` is `null` in the library's own XPath. */
  constructor(
    private readonly text: string,
    private externals: Externals | null,
    readonly host: HostNames | null = null,
  ) {}

  /** Ends the compilation. Closures may hold on to this object, but must not keep the first caller's document. */
  release(): Guard[] {
    this.externals = null;
    return [...this.guards.values()];
  }

  /** The URI of an element's or attribute's name. */
  nodeURI({ prefix, uri }: Name, isElement: boolean): string {
    if (uri !== null || (prefix === '' && !isElement)) return uri ?? '';
    const standard = STANDARD_PREFIXES.get(prefix);
    if (standard === undefined) return this.requirePrefix(prefix);
    return (
      this.ask(`anywhere ${prefix}`, (externals) => externals.prefix(prefix) ?? externals.prefixInTree(prefix)) ??
      standard
    );
  }

  typeURI({ prefix, uri }: Name): string {
    return uri ?? STANDARD_PREFIXES.get(prefix) ?? this.requirePrefix(prefix);
  }

  /** `null` if the function cannot be a standard one. */
  functionURI({ prefix, uri }: Name): string | null {
    if (this.externals === null && (prefix === INTERNAL || prefix === FONTOXPATH)) return prefix;
    const found = uri ?? (prefix === '' ? FN : (STANDARD_PREFIXES.get(prefix) ?? this.optionalPrefix(prefix)));
    return [...STANDARD_PREFIXES.values()].includes(found!) ? found : null;
  }

  hostFunction({ prefix, uri, local }: Name, arity: number): HostFunction<never> | undefined {
    if (this.host === null || prefix === INTERNAL) return undefined;
    const found = uri ?? (prefix === '' ? FN : (STANDARD_PREFIXES.get(prefix) ?? this.optionalPrefix(prefix)));
    return found === null ? undefined : this.host.function(found, local, arity);
  }

  optionalPrefix(prefix: string): string | null {
    return this.ask(`prefix ${prefix}`, (externals) => externals.prefix(prefix));
  }

  /** Custom functions replace any but those of XPath 1.0. */
  isCustom(name: Name): boolean {
    const written = spell(name);
    if (name.uri === FN || SIGNATURES.has(written) || this.externals === null) return false;
    const isCustom = this.ask(`function ${written}`, (externals) => externals.function(written) !== null);
    this.callsCustom ||= isCustom;
    return isCustom;
  }

  variableShape(name: Name): StaticType {
    const written = spell(name);
    const type = this.ask(`type ${written}`, (externals) => commonType(externals.variable(written)));
    if (type === null) throw unknownVariable(written, this.text);
    return { type, isMany: this.ask(`many ${written}`, (externals) => externals.variable(written)?.length !== 1) };
  }

  /** For a variable that is one record, the type of its value for `key`, or of all its values. Otherwise `null`. */
  valueType(name: Name, key?: unknown): ItemType | null {
    const written = spell(name);
    return this.ask(`value ${written} ${JSON.stringify(key)}`, (externals) => {
      const record = recordOf(externals.variable(written));
      if (record === null) return null;
      const values =
        typeof key === 'string' ? (Object.hasOwn(record, key) ? [record[key]] : []) : Object.values(record);
      const type = commonType(values.filter((value) => value != null));
      // As fontoxpath takes them.
      return type === 'integer' ? 'double' : type;
    });
  }

  unknownFunction(name: Name, arity: number | null): Error {
    return unknownFunction(spell(name), this.text, arity === null ? '' : ` that takes ${arity} argument(s)`);
  }

  private requirePrefix(prefix: string): string {
    return this.ask(`required ${prefix}`, (externals) => externals.requirePrefix(prefix));
  }

  private ask<T>(key: string, question: (externals: Externals) => T): T {
    const answer = question(this.externals!);
    this.guards.set(key, (externals) => question(externals) === answer);
    return answer;
  }
}

/** The record that is a variable's only item, or `null`. */
export function recordOf(items: readonly unknown[] | undefined): Readonly<Record<string, unknown>> | null {
  const item = items?.length === 1 ? items[0] : null;
  if (item instanceof Map) return Object.fromEntries(item);
  const isRecord = typeof item === 'object' && !(item instanceof Date || Array.isArray(item) || isStored(item));
  return isRecord ? (item as Record<string, unknown> | null) : null;
}

/** Whole numbers count as integers, which `1 to $n` and array lookups insist on. */
function commonType(items: readonly unknown[] | undefined): ItemType | null {
  if (items === undefined) return null;
  if (items.length === 0) return 'none';
  if (items.every(Number.isSafeInteger)) return 'integer';
  if (items.every(isStored)) return 'node';
  const type = typeof items[0];
  if (items.some((item) => typeof item !== type)) return 'any';
  return type === 'number' ? 'double' : type === 'string' || type === 'boolean' ? type : 'any';
}
