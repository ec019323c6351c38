import { XMLException, type Hint } from '../errors.js';

/** The codes of {@link XSLTException}. */
export type XSLTCode =
  | 'MISSING_PEER'
  | 'INVALID_STYLESHEET'
  | 'UNTRUSTED_STYLESHEET'
  | 'RESOURCE_NOT_LOADED'
  | 'TRANSFORM_FAILED'
  | 'TERMINATED'
  | 'NOT_A_DOCUMENT';

/** A stylesheet could not be compiled or run. */
export class XSLTException extends XMLException {
  override name = 'XSLTException';
  declare readonly code: XSLTCode;
  /** The code that the XSLT and XPath specifications give the error, such as `'XPST0003'`, or `null`. */
  readonly specCode: string | null;
  /** The stylesheet's file in which the built-in engine found the fault, or `null`. */
  readonly systemId: string | null;
  /** The line in that file, from 1. It is `null` for a stylesheet that was read without `trackLocations`. */
  readonly line: number | null;

  constructor(
    code: XSLTCode,
    message: string | Hint,
    options?: { cause?: unknown; specCode?: string | null; systemId?: string | null; line?: number | null },
  ) {
    super(code, message, options);
    this.specCode = options?.specCode ?? null;
    this.systemId = options?.systemId ?? null;
    this.line = options?.line ?? null;
  }
}
