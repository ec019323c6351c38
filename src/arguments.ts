import { IllegalArgumentException, quote } from './errors.js';

/** A misspelt option would quietly give another answer, so it is refused. */
export function knownOptions<Options extends object>(
  options: Options | null | undefined,
  names: readonly (keyof Options & string)[],
): Partial<Options> {
  if (options == null) return {};
  const stranger = Object.keys(options).find((name) => !(names as readonly string[]).includes(name));
  if (stranger === undefined) return options;
  throw new IllegalArgumentException(
    'ILLEGAL_ARGUMENT',
    `An option must be one of ${names.join(', ')}, not ${quote(stranger)}`,
  );
}
