import deferred from '../../deferred.cjs';
import type { InvalidXPathException } from '../../errors.js';
import { invalidXPath } from '../syntax/syntax-error.js';

/** fontoxpath's parser needs far more stack for each level than ours. */
const MAX_NESTING = 32;

/** Throws unless `text` is XPath 3.1. Our own parser's error is the clearer one, unless it gave up earlier. */
export function checkSyntax31(text: string, errorAsVersion1: InvalidXPathException | null): void {
  if (text === '') throw errorAsVersion1;
  checkNesting(text);
  const { evaluateXPath } = deferred.fontoxpath();
  try {
    // No call parses without filling the global cache. This one is lazy, and is stopped at the first name it meets.
    const options = { disableCache: true, namespaceResolver: stop, functionNameResolver: stop };
    evaluateXPath(text, null, null, null, evaluateXPath.ASYNC_ITERATOR_TYPE, options);
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep(text, 0);
    if (!(error instanceof Error) || !error.message.includes('XPST0003')) return;
    const position = Math.min(
      (error as { position?: { start: { offset: number } } }).position?.start.offset ?? 0,
      text.length,
    );
    // fontoxpath may stumble a little later over the same word or string.
    const stretch = text.slice(errorAsVersion1?.position, position);
    if (errorAsVersion1 !== null && /^(?:[\w-]*|"[^"]*|'[^']*)$/.test(stretch)) throw errorAsVersion1;
    throw invalidXPath('Invalid XPath 3.1 syntax', text, position);
  }
}

function stop(): never {
  throw new Error('parsed');
}

function tooDeep(text: string, position: number): InvalidXPathException {
  return invalidXPath(`Nesting passes XPath 3.1's limit of ${MAX_NESTING} levels`, text, position, 'XPATH_TOO_DEEP');
}

function checkNesting(text: string): void {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"[^"]*"|'[^']*'|[()[\]{}]/g)) {
    if ('([{'.includes(token) && ++depth > MAX_NESTING) throw tooDeep(text, index);
    if (')]}'.includes(token)) depth--;
  }
}
