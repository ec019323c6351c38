// Resolves the names in an expression. Each answer that comes from outside it is noted as an assumption, and the
// compiled expression is used again only where all of them hold.
import { isStored } from '../../model/stored.js';
import { unknownFunction, unknownVariable } from '../../xpath/bindings.js';
import { SIGNATURES } from '../../xpath/syntax/signatures.js';
import type { Outside } from '../evaluation.js';
import { FN, spell, type Name } from '../syntax/ast.js';
import type { Shape, Type } from './part.js';

export const XS = 'http://www.w3.org/2001/XMLSchema';
export const MAP = `${FN}/map`;
/** The library's helpers, which only its own scripts can name. */
export const OWN = 'own';
/** fontoxpath's versions of the standard functions, for the library's scripts to fall back on. */
export const ENGINE = 'engine';

/** The prefixes that need no binding. For functions and types they always mean this. */
export const STANDARD_PREFIXES: ReadonlyMap<string, string> = new Map([
  ['xs', XS],
  ['fn', FN],
  ['map', MAP],
  ['array', `${FN}/array`],
  ['math', `${FN}/math`],
]);

export type Assumption = (outside: Outside) => boolean;

export class Names {
  callsCustom = false;
  private readonly assumptions = new Map<string, Assumption>();

  /** `outside` is `null` in the library's scripts. */
  constructor(
    private readonly text: string,
    private outside: Outside | null,
  ) {}

  /** Ends the compilation. Closures may hold on to this object, but must not keep the first caller's document. */
  release(): Assumption[] {
    this.outside = null;
    return [...this.assumptions.values()];
  }

  /** The URI of an element's or attribute's name. */
  nodeURI({ prefix, uri }: Name, isElement: boolean): string {
    if (uri !== null || (prefix === '' && !isElement)) return uri ?? '';
    const standard = STANDARD_PREFIXES.get(prefix);
    if (standard === undefined) return this.requirePrefix(prefix);
    return (
      this.ask(`anywhere ${prefix}`, (outside) => outside.prefix(prefix) ?? outside.prefixInTree(prefix)) ?? standard
    );
  }

  typeURI({ prefix, uri }: Name): string {
    return uri ?? STANDARD_PREFIXES.get(prefix) ?? this.requirePrefix(prefix);
  }

  /** `null` if the function cannot be a standard one. */
  functionURI({ prefix, uri }: Name): string | null {
    if (this.outside === null && (prefix === OWN || prefix === ENGINE)) return prefix;
    const found = uri ?? (prefix === '' ? FN : (STANDARD_PREFIXES.get(prefix) ?? this.optionalPrefix(prefix)));
    return [...STANDARD_PREFIXES.values()].includes(found!) ? found : null;
  }

  optionalPrefix(prefix: string): string | null {
    return this.ask(`prefix ${prefix}`, (outside) => outside.prefix(prefix));
  }

  /** Custom functions replace any but those of XPath 1.0. */
  isCustom(name: Name): boolean {
    const written = spell(name);
    if (name.uri === FN || SIGNATURES.has(written) || this.outside === null) return false;
    const isCustom = this.ask(`function ${written}`, (outside) => outside.function(written) !== null);
    this.callsCustom ||= isCustom;
    return isCustom;
  }

  variableShape(name: Name): Shape {
    const written = spell(name);
    const type = this.ask(`type ${written}`, (outside) => commonType(outside.variable(written)));
    if (type === null) throw unknownVariable(written, this.text);
    return { type, isMany: this.ask(`many ${written}`, (outside) => outside.variable(written)?.length !== 1) };
  }

  /** For a variable that is one record, the type of its value for `key`, or of all its values. Otherwise `null`. */
  valueType(name: Name, key?: unknown): Type | null {
    const written = spell(name);
    return this.ask(`value ${written} ${JSON.stringify(key)}`, (outside) => {
      const record = recordOf(outside.variable(written));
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
    return this.ask(`required ${prefix}`, (outside) => outside.requirePrefix(prefix));
  }

  private ask<T>(key: string, question: (outside: Outside) => T): T {
    const answer = question(this.outside!);
    this.assumptions.set(key, (outside) => question(outside) === answer);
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
function commonType(items: readonly unknown[] | undefined): Type | null {
  if (items === undefined) return null;
  if (items.length === 0) return 'none';
  if (items.every(Number.isSafeInteger)) return 'integer';
  if (items.every(isStored)) return 'node';
  const type = typeof items[0];
  if (items.some((item) => typeof item !== type)) return 'any';
  return type === 'number' ? 'double' : type === 'string' || type === 'boolean' ? type : 'any';
}
