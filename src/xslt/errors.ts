import { XMLException, type Hint } from '../index.js';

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

  constructor(code: XSLTCode, message: string | Hint, options?: { cause?: unknown; specCode?: string | null }) {
    super(code, message, options);
    this.specCode = options?.specCode ?? null;
  }
}
