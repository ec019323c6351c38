import { quote } from '../errors.js';
import type { Element, Hint } from '../index.js';
import { placeOf } from '../peers/messages.js';

/** Why a schema cannot be used. */
export type SchemaFault = 'invalid' | 'unsupported' | 'notLoaded';

/** Makes the exception of the entry point that is loading the schema. `at` is the element at fault. */
export type MakeError = (
  fault: SchemaFault,
  message: string | Hint,
  at: Element,
  options?: { cause: unknown },
) => Error;

/** The message, with the file and line of `at`. */
export function withPlace(message: string | Hint, at: Element): string | Hint {
  // With no line to go by, a path alone would fit most parts of a schema.
  const owner = at.getLocation() === null && at.valueOf('ancestor-or-self::*[@name][1]/@name');
  const place = ` (${placeOf(at)}${owner ? `, in ${quote(owner)}` : ''})`;
  return typeof message === 'string' ? message + place : { ...message, problem: message.problem + place };
}
