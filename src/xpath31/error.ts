import { messageOf } from '../errors.js';

/** An error that the specification defines, such as `XPTY0004`. */
export class SpecError extends Error {
  constructor(
    readonly code: string,
    reason: string,
    cause?: unknown,
  ) {
    super(`${code}: ${reason}`, { cause });
  }
}

/** fontoxpath's errors have their code in the message alone. Any other error is returned as it is. */
export function fromFontoxpathError(error: unknown): unknown {
  const [, code, reason] = /^([A-Z]{4}\d{4})\b[:,]? *(.*)/s.exec(messageOf(error)) ?? [];
  return code === undefined ? error : new SpecError(code, reason, error);
}
