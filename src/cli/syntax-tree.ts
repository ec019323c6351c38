// The syntax tree of an XPath from the command line, in one form whichever version it is written in.
import type * as Version1 from '../xpath/syntax/ast.js';
import { tryParse } from '../xpath/syntax/parser.js';
import type { AxisStep, Expr, Name } from '../xpath31/syntax/ast.js';

/** The parser of XPath 3.1 takes longer to load than most commands take to run, so XPath 1.0 does without it. */
export async function syntaxTreeOf(xpath: string): Promise<Expr> {
  return version1TreeOf(xpath) ?? (await import('../xpath31/syntax/parser.js')).parse31(xpath);
}

/** `null` if the text is not XPath 1.0. */
export function version1TreeOf(xpath: string): Expr | null {
  const syntax = tryParse(xpath);
  return syntax && converted(syntax.expr, syntax);
}

function converted(expr: Version1.Expr, syntax: Version1.Syntax): Expr {
  const convert = (each: Version1.Expr): Expr => converted(each, syntax);
  const step = ({ axis, test, predicates }: Version1.Step): AxisStep => ({
    kind: 'step',
    axis,
    test: test.kind === 'name' ? { kind: 'name', name: { prefix: test.prefix, uri: null, local: test.local } } : test,
    predicates: predicates.map(convert),
  });
  switch (expr.kind) {
    case 'path': {
      const { start } = expr;
      const from = start === 'root' ? start : start === 'context' ? ({ kind: 'context' } as const) : convert(start);
      return { kind: 'path', start: from, steps: expr.steps.map(step) };
    }
    case 'filter':
      return expr.predicates.reduce<Expr>(
        (base, each) => ({ kind: 'filter', base, each: convert(each) }),
        convert(expr.primary),
      );
    case 'call':
      return { kind: 'call', name: nameOf(expr.name), args: expr.args.map(convert) };
    case 'custom-call':
      return { kind: 'call', name: nameOf(syntax.functions[expr.slot]), args: expr.args.map(convert) };
    case 'variable':
      return { kind: 'variable', name: nameOf(syntax.variables[expr.slot]) };
    case 'literal':
      return { kind: 'literal', type: typeof expr.value === 'string' ? 'string' : 'double', text: String(expr.value) };
    case 'comparison':
    case 'arithmetic':
      return { kind: 'operation', operator: expr.operator, operands: [convert(expr.left), convert(expr.right)] };
    case 'negation':
      return { kind: 'operation', operator: '-', operands: [convert(expr.operand)] };
    case 'and':
    case 'or':
    case 'union':
      return { kind: 'operation', operator: expr.kind, operands: expr.operands.map(convert) };
    default:
      throw new TypeError(`The parser makes no ${expr.kind} expression`);
  }
}

function nameOf(qualified: string): Name {
  const colon = qualified.indexOf(':');
  return { prefix: qualified.slice(0, Math.max(colon, 0)), uri: null, local: qualified.slice(colon + 1) };
}
