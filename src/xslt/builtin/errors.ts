// Errors of the built-in engine, each with its place in the stylesheet.
import type { Hint } from '../../errors.js';
import type { Element } from '../../model/nodes.js';
import { placeOf } from '../../peers/messages.js';
import { XSLTException, type XSLTCode } from '../errors.js';

export const USE_SAXON = 'for XSLT 2.0 and 3.0, use saxon-js (compileStylesheet, or the command with --engine saxon)';

/** A fault that is raised where the place in the stylesheet is not at hand. `placed` adds that. */
export class DynamicError extends Error {
  constructor(
    readonly reason: string | Hint,
    readonly specCode: string | null,
    readonly code: XSLTCode = 'TRANSFORM_FAILED',
    cause?: unknown,
  ) {
    super(typeof reason === 'string' ? reason : reason.problem, { cause });
  }
}

/** `code` is for a fault of any kind that is found while compiling. */
export function placed(error: DynamicError, element: Element, code = error.code): XSLTException {
  const { reason, specCode, cause } = error;
  const place = `(${placeOf(element)})`;
  // The caret under an XPath must stay on a line of its own.
  const message =
    typeof reason === 'string'
      ? reason.replace(/\n|$/, (end) => ` ${place}${end}`)
      : { ...reason, problem: `${reason.problem} ${place}` };
  return new XSLTException(code, message, {
    specCode,
    systemId: element.getDocument()?.getName(),
    line: element.getLocation()?.line,
    ...(cause === undefined ? {} : { cause }),
  });
}

/** Whether the JavaScript engine ran out of stack, or of room for a string. Firefox has its own class for the first. */
export function isExhaustion(error: unknown): error is Error {
  return error instanceof RangeError || (error instanceof Error && error.name === 'InternalError');
}
