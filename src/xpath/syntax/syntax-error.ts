import { InvalidXPathException, type InvalidXPathCode } from '../../errors.js';

const SHOWN = 200;

/** An error whose message shows the expression with a caret at `position`. */
export function invalidXPath(
  reason: string,
  expression: string,
  position: number,
  code: InvalidXPathCode = 'XPATH_SYNTAX',
): InvalidXPathException {
  const start = Math.max(0, position - SHOWN);
  const excerpt = expression.slice(start, position + SHOWN).replace(/[\t\n\r]/g, ' ');
  const message = `${reason} at position ${position} of the XPath\n${excerpt}\n${' '.repeat(position - start)}^`;
  return new InvalidXPathException(code, message, expression, position);
}
