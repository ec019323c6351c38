// Checks of what callers pass, for those who have no type checker.
import { IllegalArgumentException, quote } from './errors.js';

/** The error "`what` must be `expected`, not `value`". */
export function illegalArgument(what: string, expected: string, value: unknown): IllegalArgumentException {
  return new IllegalArgumentException('ILLEGAL_ARGUMENT', `${what} must be ${expected}, not ${quote(value)}`);
}

/** Refuses an option that `caller` does not have, since a misspelt one would quietly give another answer. */
export function knownOptions<Options extends object>(
  caller: string,
  options: Options | null | undefined,
  names: readonly (keyof Options & string)[],
): Partial<Options> {
  for (const [name, value] of Object.entries(options ?? {})) {
    if (value === undefined || (names as readonly string[]).includes(name)) continue;
    throw illegalArgument(`An option of ${caller}`, `one of ${names.join(', ')}`, name);
  }
  return options ?? {};
}

/** The options over their defaults. One that is `undefined` keeps its default, and one that has none is refused. */
export function withDefaults<Options extends object>(
  caller: string,
  options: Options,
  defaults: Required<Options>,
): Required<Options> {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw illegalArgument(`The options of ${caller}`, 'an object', options);
  }
  knownOptions(caller, options, Object.keys(defaults) as (keyof Options & string)[]);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(given) };
}
