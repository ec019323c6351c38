import { quote } from '../../errors.js';
import { SpecError } from '../error.js';
import { isAtomic, textOf, type Item } from '../values/items.js';

/** The map of options that some functions take last. */
export class Options {
  private readonly values = new Map<string, readonly Item[]>();

  /** `code` is that of the error for a value that is not allowed. */
  constructor(
    map: Item | undefined,
    private readonly code: string,
  ) {
    if (map === undefined) return;
    if (!Array.isArray(map) || map[0] !== 'map') throw new SpecError('XPTY0004', 'Options must be given as a map');
    for (const [key, value] of map[1]) if (typeof key === 'string' && value.length > 0) this.values.set(key, value);
  }

  flag(name: string, otherwise: boolean): boolean {
    const [value = otherwise, more] = this.values.get(name) ?? [];
    if (typeof value === 'boolean' && more === undefined) return value;
    throw new SpecError('XPTY0004', `The option ${name} must be true() or false()`);
  }

  text(name: string): string | undefined {
    const [value, more] = this.values.get(name) ?? [];
    if (value === undefined) return undefined;
    if (more === undefined && (isAtomic(value) || !Array.isArray(value))) return textOf(value);
    throw new SpecError('XPTY0004', `The option ${name} must be one string`);
  }

  /** One of `allowed`, of which the first is the default. */
  choice<T extends string>(name: string, allowed: readonly T[]): T {
    const value = this.text(name) ?? allowed[0];
    if (allowed.includes(value as T)) return value as T;
    throw new SpecError(this.code, `The option ${name} must be one of ${allowed.join(', ')}, not ${quote(value)}`);
  }

  /** The entries of an option that is itself a map of strings. */
  table(name: string): Map<string, string> {
    const inner = new Options(this.values.get(name)?.[0], this.code);
    return new Map(Array.from(inner.values.keys(), (key) => [key, inner.text(key)!]));
  }

  /** Better an error than a result that quietly lacks what was asked for. */
  refuse(...names: string[]): void {
    const given = names.find((name) => this.values.has(name));
    if (given !== undefined) throw new SpecError(this.code, `The option ${given} is not supported`);
  }
}
