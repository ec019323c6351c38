import { InvalidXPathException, quote } from '../../errors.js';
import { typeOf } from './analysis.js';
import {
  AXES,
  type ArithmeticOperator,
  type Axis,
  type ComparisonOperator,
  type Expr,
  type NodeTest,
  type StaticContext,
  type Step,
  type Syntax,
} from './ast.js';
import { readToken, type Token } from './lexer.js';
import { SIGNATURES } from './signatures.js';
import { invalidXPath } from './syntax-error.js';

/** How deep parentheses, predicates and calls may nest. */
export const MAX_NESTING = 128;
/** How many arithmetic and comparison operators an expression may have; each deepens its tree. */
const MAX_OPERATORS = 1000;

const ANY_NODE: NodeTest = { kind: 'node' };
const DOUBLE_SLASH: Step = { axis: 'descendant-or-self', test: ANY_NODE, predicates: [] };
const CONTEXT_NODE: Expr = { kind: 'path', start: 'context', steps: [] };
const NODE_TYPES = ['node', 'text', 'comment', 'processing-instruction'];
const OPERATOR_LEVELS = [
  ['=', '!='],
  ['<', '<=', '>', '>='],
  ['+', '-'],
  ['*', 'div', 'mod'],
];

/** Parses XPath 1.0. A core function with wrong arguments counts as a syntax error. */
export function parse(source: string, host: StaticContext | null = null): Syntax {
  return new Parser(source, false, host).parseAll();
}

/** `null` if `source` is not XPath 1.0, though it may be 3.1. */
export function tryParse(source: string): Syntax | null {
  try {
    return parse(source);
  } catch (error) {
    if (error instanceof InvalidXPathException) return null;
    throw error;
  }
}

/** Like `parse`, but `.` may have predicates, as in dom4j's patterns and XSLT 3.0's. */
export function parsePattern(source: string): Syntax {
  return new Parser(source, true, null).parseAll();
}

class Parser {
  private token: Token;
  private nesting = 0;
  private depth = 0;
  private operators = 0;
  private readonly prefixes: string[] = [];
  private readonly variables: string[] = [];
  private readonly functions: string[] = [];

  constructor(
    private readonly source: string,
    private readonly isPattern: boolean,
    private readonly host: StaticContext | null,
  ) {
    this.token = readToken(source, 0);
  }

  parseAll(): Syntax {
    const expr = this.or();
    if (this.token.kind !== 'end') throw this.expected('an operator or the end');
    return { expr, depth: this.depth, prefixes: this.prefixes, variables: this.variables, functions: this.functions };
  }

  private nested(): Expr {
    if (++this.nesting > MAX_NESTING) throw this.tooDeep(`Nesting passes the limit of ${MAX_NESTING} levels`);
    this.depth = Math.max(this.depth, this.nesting);
    const expr = this.or();
    this.nesting--;
    return expr;
  }

  private or(): Expr {
    return this.list('or', () => this.list('and', () => this.binary(0)));
  }

  private list(kind: 'or' | 'and', operand: () => Expr): Expr {
    const operands = [operand()];
    while (this.accept(kind)) operands.push(operand());
    return operands.length === 1 ? operands[0] : { kind, operands };
  }

  private binary(level: number): Expr {
    if (level === OPERATOR_LEVELS.length) return this.unary();
    let left = this.binary(level + 1);
    while (OPERATOR_LEVELS[level].includes(this.token.text)) {
      this.countOperator();
      const operator = this.advance().text;
      const right = this.binary(level + 1);
      left =
        level < 2
          ? { kind: 'comparison', operator: operator as ComparisonOperator, left, right }
          : { kind: 'arithmetic', operator: operator as ArithmeticOperator, left, right };
    }
    return left;
  }

  private unary(): Expr {
    if (!this.accept('-')) return this.union();
    this.countOperator();
    return { kind: 'negation', operand: this.unary() };
  }

  private union(): Expr {
    const first = this.path();
    if (this.token.text !== '|') return markLoneAttributeStep(first);
    const operands = [this.requireNodes(first, '"|"')];
    while (this.accept('|')) operands.push(this.requireNodes(this.path(), '"|"'));
    return { kind: 'union', operands };
  }

  private path(): Expr {
    if (this.accept('/')) return { kind: 'path', start: 'root', steps: this.atStep() ? this.steps([this.step()]) : [] };
    if (this.token.text === '//') return { kind: 'path', start: 'root', steps: this.steps([]) };
    if (this.atStep() && !this.atCall()) return { kind: 'path', start: 'context', steps: this.steps([this.step()]) };
    let start = this.primary();
    if (this.token.text === '[') {
      start = { kind: 'filter', primary: this.requireNodes(start, 'A predicate'), predicates: this.predicates() };
    }
    if (this.token.text !== '/' && this.token.text !== '//') return start;
    return { kind: 'path', start: this.requireNodes(start, '"/"'), steps: this.steps([]) };
  }

  private steps(steps: Step[]): Step[] {
    for (;;) {
      if (this.accept('//')) steps.push(DOUBLE_SLASH);
      else if (!this.accept('/')) return steps;
      steps.push(this.step());
    }
  }

  private step(): Step {
    if (this.accept('.')) return { axis: 'self', test: ANY_NODE, predicates: this.isPattern ? this.predicates() : [] };
    if (this.accept('..')) return { axis: 'parent', test: ANY_NODE, predicates: [] };
    const step: Step = { axis: this.axis(), test: this.nodeTest(), predicates: this.predicates() };
    return this.host !== null && step.axis === 'attribute' ? { ...step, inTagOrder: true } : step;
  }

  private axis(): Axis {
    if (this.accept('@')) return 'attribute';
    if (this.token.kind !== 'name' || this.peek().text !== '::') return 'child';
    const axis = AXES.find((name) => name === this.token.text);
    if (axis === undefined) throw this.expected('the name of an axis');
    this.advance();
    this.advance();
    return axis;
  }

  private nodeTest(): NodeTest {
    if (this.token.kind !== 'name') throw this.expected('a name or a node test');
    const name = this.advance().text;
    if (NODE_TYPES.includes(name) && this.accept('(')) return this.kindTest(name);
    const [prefix, local] = name.includes(':') ? name.split(':') : [name === '*' ? '*' : '', name];
    if (prefix !== '' && prefix !== '*') slotOf(this.prefixes, prefix);
    return { kind: 'name', prefix, local };
  }

  private kindTest(kind: string): NodeTest {
    const hasTarget = kind === 'processing-instruction' && this.token.kind === 'string';
    const target = hasTarget ? this.advance().text.slice(1, -1) : null;
    this.expect(')');
    return { kind, target } as NodeTest;
  }

  private predicates(): Expr[] {
    const predicates: Expr[] = [];
    while (this.accept('[')) {
      predicates.push(this.nested());
      this.expect(']');
    }
    return predicates;
  }

  private primary(): Expr {
    const { kind, text } = this.token;
    if (kind === 'name') return this.call();
    if (this.accept('(')) {
      const inner = this.nested();
      this.expect(')');
      return inner;
    }
    if (kind === 'symbol' || kind === 'end') throw this.expected('an expression');
    this.advance();
    if (kind === 'variable') {
      return this.host?.variable(text.slice(1)) ?? { kind: 'variable', slot: slotOf(this.variables, text.slice(1)) };
    }
    return { kind: 'literal', value: kind === 'string' ? text.slice(1, -1) : Number(text) };
  }

  private call(): Expr {
    const { text: name, position } = this.advance();
    const args: Expr[] = [];
    this.expect('(');
    if (this.token.text !== ')') {
      do args.push(this.nested());
      while (this.accept(','));
    }
    this.expect(')');
    const definition = SIGNATURES.has(name) ? undefined : this.host?.function(name);
    const signature = definition ?? SIGNATURES.get(name);
    if (signature === undefined) return { kind: 'custom-call', slot: slotOf(this.functions, name), args };
    if (args.length < signature.least || args.length > signature.most) {
      throw invalidXPath(`${name}() cannot take ${args.length} argument(s)`, this.source, position);
    }
    if (args.length === 0 && (definition === undefined ? signature.most === 1 : signature.takesNodes))
      args.push(CONTEXT_NODE);
    if (signature.takesNodes) this.requireNodes(args[0], `${name}()`);
    return definition === undefined ? { kind: 'call', name, args } : { kind: 'host-call', definition, args };
  }

  private atStep(): boolean {
    return this.token.kind === 'name' || ['.', '..', '@'].includes(this.token.text);
  }

  private atCall(): boolean {
    const { kind, text } = this.token;
    return kind === 'name' && !text.includes('*') && !NODE_TYPES.includes(text) && this.peek().text === '(';
  }

  private requireNodes(expr: Expr, user: string): Expr {
    const type = typeOf(expr);
    if (type === 'nodes' || type === 'any') return expr;
    throw invalidXPath(`${user} needs nodes, not a ${type},`, this.source, this.token.position);
  }

  private countOperator(): void {
    if (++this.operators > MAX_OPERATORS) throw this.tooDeep(`Operators pass the limit of ${MAX_OPERATORS}`);
  }

  private peek(): Token {
    return readToken(this.source, this.token.position + this.token.text.length);
  }

  private advance(): Token {
    const token = this.token;
    this.token = this.peek();
    return token;
  }

  private accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.advance();
    return true;
  }

  private expect(text: string): void {
    if (!this.accept(text)) throw this.expected(quote(text));
  }

  private expected(what: string): InvalidXPathException {
    const found = this.token.kind === 'end' ? 'the end' : quote(this.token.text);
    return invalidXPath(`Expected ${what} but found ${found}`, this.source, this.token.position);
  }

  private tooDeep(reason: string): InvalidXPathException {
    return invalidXPath(reason, this.source, this.token.position, 'XPATH_TOO_DEEP');
  }
}

function slotOf(names: string[], name: string): number {
  const slot = names.indexOf(name);
  return slot < 0 ? names.push(name) - 1 : slot;
}

/** XPath leaves the order of an element's attributes open, so dom4j's results decide. */
function markLoneAttributeStep(expr: Expr): Expr {
  const isLone = expr.kind === 'path' && expr.start === 'context' && expr.steps.length === 1;
  return isLone && expr.steps[0].axis === 'attribute'
    ? { ...expr, steps: [{ ...expr.steps[0], inTagOrder: true }] }
    : expr;
}
