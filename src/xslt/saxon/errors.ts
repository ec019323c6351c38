import { XMLException } from '../../errors.js';
import { XSLTException } from '../errors.js';
import { withoutBase, type Host } from './host.js';

/** Turns what saxon-js threw into one of our errors. */
export function fromSaxonError(cause: unknown, host: Host): XMLException {
  if (cause instanceof XMLException) return cause;
  const { message = String(cause), code, xsltModule, xsltLineNr } = Object(cause) as Record<string, unknown>;
  const reason = String(message);
  for (const [uri, failure] of [...host.failures].reverse()) {
    if (reason.includes(uri) || reason.includes(failure.message)) return failure;
  }
  if (/Maximum call stack/.test(reason)) {
    const advice = 'look for a template that never stops calling itself, or transform a document that is less deep';
    return new XSLTException('TRANSFORM_FAILED', `saxon-js ran out of stack: ${advice}`, { cause });
  }
  const specCode = code == null ? null : String(code).replace(/^.*[}:]/, '');
  const isStatic = /^(XTSE|XPST|XQST)/.test(specCode ?? '');
  const kind = isStatic ? 'INVALID_STYLESHEET' : specCode === 'XTMM9000' ? 'TERMINATED' : 'TRANSFORM_FAILED';
  // For a static error, the place is one in saxon-js's own compiler.
  const place = isStatic || !xsltModule ? null : `${xsltModule}, near line ${xsltLineNr}`;
  const details = [specCode, place].filter(Boolean).join(', ');
  const outcome = isStatic ? 'is not valid' : 'failed';
  const text = `The stylesheet ${outcome}: ${withoutBase(reason)}${details && ` (${details})`}`;
  return new XSLTException(kind, text.replaceAll('dom4ts-no-base/', ''), { cause, specCode });
}
