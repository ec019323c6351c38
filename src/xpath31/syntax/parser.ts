import { InvalidXPathException, messageOf } from '../../errors.js';
import { invalidXPath } from '../../xpath/syntax/syntax-error.js';
import type { Expr, SequenceType } from './ast.js';
import { NAMESPACE_AXIS, NotXPath, toExpr } from './from-xqueryx.js';
import { parseXQueryX } from './xqueryx.js';

/** fontoxpath's parser needs far more stack for each level than ours. */
const MAX_NESTING = 32;
const AXIS_STAND_IN = `@${NAMESPACE_AXIS}/`;

/** Parses XPath 3.1. Our own parser's error is the clearer one, unless it gave up earlier. */
export function parse31(text: string, xpath1Error: InvalidXPathException | null = null): Expr {
  if (text === '') throw xpath1Error;
  const axes = scan(text);
  const shown = axes.reduceRight((all, [start, end]) => all.slice(0, start) + AXIS_STAND_IN + all.slice(end), text);
  try {
    return toExpr(parseXQueryX(shown));
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep(text);
    if (error instanceof NotXPath) throw invalidXPath('XQuery and schema tests are not supported', text, 0);
    if (!messageOf(error).includes('XPST0003')) throw error;
    const offset = (error as { position?: { start: { offset: number } } }).position?.start.offset ?? 0;
    const inText = axes.reduce(
      (at, [start, end]) => (at > start ? at + end - start - AXIS_STAND_IN.length : at),
      offset,
    );
    const position = Math.min(Math.max(inText, 0), text.length);
    // fontoxpath may stumble a little later over the same word or string.
    const stretch = text.slice(xpath1Error?.position, position);
    if (xpath1Error !== null && /^(?:[\w-]*|"[^"]*|'[^']*)$/.test(stretch)) {
      // Where what follows is 3.1, fontoxpath has backed up to its start, and knows no better place.
      if (!/^(?:\{|\$|then\b)/.test(text.slice(xpath1Error.position))) throw xpath1Error;
      throw invalidXPath('Invalid XPath 3.1 syntax in what begins', text, xpath1Error.position);
    }
    throw invalidXPath('Invalid XPath 3.1 syntax', text, position);
  }
}

/** Parses a type such as `xs:integer?`. fontoxpath parses only expressions, so it is shown the least that holds one. */
export function parseSequenceType(text: string): SequenceType {
  try {
    const expr = parse31(`. instance of ${text}`);
    if (expr.kind === 'instance') return expr.type;
  } catch (error) {
    if (!(error instanceof InvalidXPathException)) throw error;
  }
  throw invalidXPath('Expected a sequence type', text, 0);
}

/** For an expression that has overflowed the stack. */
export function tooDeep(text: string): InvalidXPathException {
  return invalidXPath('Too many operators or clauses follow one another', text, 0, 'XPATH_TOO_DEEP');
}

/** Checks the nesting of brackets and comments, and finds each `namespace::`. */
function scan(text: string): [start: number, end: number][] {
  const inCode = /"[^"]*"|'[^']*'|Q\{[^}]*\}|\(:|[()[\]{}]|(?<![\w.$@:-])namespace\s*::/g;
  const inComment = /\(:|:\)/g;
  const axes: [number, number][] = [];
  for (let at = 0, depth = 0, comments = 0; ;) {
    const rule = comments > 0 ? inComment : inCode;
    rule.lastIndex = at;
    const match = rule.exec(text);
    if (match === null) return axes;
    const token = match[0];
    at = rule.lastIndex;
    if (token === '(:') comments++;
    else if (token === ':)') comments--;
    else if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token)) depth--;
    else if (token.startsWith('namespace')) axes.push([match.index, at]);
    if (depth + comments > MAX_NESTING) {
      throw invalidXPath(
        `Nesting passes XPath 3.1's limit of ${MAX_NESTING} levels`,
        text,
        match.index,
        'XPATH_TOO_DEEP',
      );
    }
  }
}
