import { illegalArgument } from '../problems/errors.js';
import { isRecord } from './records.js';

/** The options over their defaults. A name that has no default is refused, as it is likely a slip. */
export function withDefaults<T extends object>(caller: string, options: T, defaults: Required<T>): Required<T> {
  if (!isRecord(options)) throw illegalArgument(`The options of ${caller}`, 'an object', options);
  const settled = { ...defaults };
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(defaults, name)) {
      throw illegalArgument(`An option of ${caller}`, `one of ${Object.keys(defaults).join(', ')}`, name);
    }
    if (value !== undefined) Object.assign(settled, { [name]: value });
  }
  return settled;
}
