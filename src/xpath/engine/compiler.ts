// XPath 1.0 is compiled to closures, each of which takes a context node and the state of the evaluation. So `@n + 1`
// becomes, in effect:
//
//   const a = (node, run) => parseNumber(valueOfAttributeN(node, run));
//   const b = () => 1;
//   const sum = (node, run) => a(node, run) + b(node, run);
import { stringValue } from '../../model/navigation.js';
import type { StoredNode } from '../../model/stored.js';
import { typeOf } from '../syntax/analysis.js';
import type { Arithmetic, Expr, Filter, Step } from '../syntax/ast.js';
import type { Compiler, Evaluate, Source, Visit } from './closures.js';
import { compileComparison } from './comparisons.js';
import { compileCall } from './functions.js';
import { compilePath, streamFirst, streamSome } from './paths.js';
import { compileListFilter } from './predicates.js';
import { compileStep } from './steps.js';
import { parseNumber, toBoolean, toNumber, toString, type NodeSet, type Value } from './values.js';

/** Turns syntax trees into closures, for one meaning of the prefixes. */
export class ClosureCompiler implements Compiler {
  // One part may be wanted in several forms; without these, nested parts would be compiled exponentially often.
  private readonly values = new Map<Expr, Evaluate<Value>>();
  private readonly booleans = new Map<Expr, Evaluate<boolean>>();
  private readonly steps = new Map<Step, Source>();

  constructor(
    readonly uriOf: (prefix: string) => string,
    readonly optimizes = true,
  ) {}

  value(expr: Expr): Evaluate<Value> {
    return remember(this.values, expr, () => this.compileValue(expr));
  }

  string(expr: Expr): Evaluate<string> {
    if (expr.kind === 'invariant') return evaluatedOnce(this.string(expr.inner));
    if (isContextNode(expr)) return stringValue;
    if (typeOf(expr) !== 'nodes') return this.converted(expr, 'string', toString);
    const first = this.first(expr);
    return (node, run) => {
      const found = first(node, run);
      return found === null ? '' : stringValue(found);
    };
  }

  number(expr: Expr): Evaluate<number> {
    if (typeOf(expr) !== 'nodes') return this.converted(expr, 'number', toNumber);
    const string = this.string(expr);
    return (node, run) => parseNumber(string(node, run));
  }

  boolean(expr: Expr): Evaluate<boolean> {
    return remember(this.booleans, expr, () => {
      if (expr.kind === 'invariant') return evaluatedOnce(this.boolean(expr.inner));
      if (typeOf(expr) !== 'nodes') return this.converted(expr, 'boolean', toBoolean);
      const exists = this.some<null>(expr, () => true);
      return (node, run) => exists(node, run, null);
    });
  }

  nodes(expr: Expr): Evaluate<NodeSet> {
    const evaluate = this.value(expr);
    if (typeOf(expr) === 'nodes') return evaluate as Evaluate<NodeSet>;
    return (node, run) => {
      const value = evaluate(node, run);
      if (typeof value === 'object') return value;
      throw run.notNodes(value);
    };
  }

  first(expr: Expr): Evaluate<StoredNode | null> {
    if (isContextNode(expr)) return (node) => node;
    const streamed = expr.kind === 'path' ? streamFirst(expr, this) : null;
    if (streamed !== null) return streamed;
    if (expr.kind === 'union' && this.optimizes) {
      const firsts = expr.operands.map((operand) => this.first(operand));
      return (node, run) => run.sort(firsts.flatMap((first) => first(node, run) ?? []))[0] ?? null;
    }
    const nodes = this.nodes(expr);
    return (node, run) => nodes(node, run)[0] ?? null;
  }

  some<Extra>(expr: Expr, test: Visit<Extra>): Visit<Extra> {
    const streamed = expr.kind === 'path' ? streamSome(expr, test, this) : null;
    if (streamed !== null) return streamed;
    if (expr.kind === 'union' && this.optimizes) {
      const parts = expr.operands.map((operand) => this.some(operand, test));
      return (node, run, extra) => parts.some((part) => part(node, run, extra));
    }
    const nodes = this.nodes(expr);
    return (node, run, extra) => nodes(node, run).some((each) => test(each, run, extra));
  }

  step(step: Step): Source {
    return remember(this.steps, step, () => compileStep(step, this));
  }

  private converted<T>(expr: Expr, type: string, convert: (value: Value) => T): Evaluate<T> {
    const value = this.value(expr);
    return typeOf(expr) === type ? (value as Evaluate<T>) : (node, run) => convert(value(node, run));
  }

  private compileValue(expr: Expr): Evaluate<Value> {
    switch (expr.kind) {
      case 'literal': {
        const value = expr.value;
        return () => value;
      }
      case 'variable': {
        const { slot, read } = expr;
        return read ?? ((_node, run) => run.variables[slot]);
      }
      case 'host-call':
        return expr.definition.compile(expr.args, this);
      case 'invariant':
        return evaluatedOnce(this.value(expr.inner));
      case 'closure':
        return expr.evaluate;
      case 'path':
        return compilePath(expr, this);
      case 'filter':
        return this.filter(expr);
      case 'call':
        return compileCall(expr, this);
      case 'comparison':
        return compileComparison(expr, this);
      case 'arithmetic':
        return this.arithmetic(expr);
      case 'negation': {
        const operand = this.number(expr.operand);
        return (node, run) => -operand(node, run);
      }
      case 'custom-call': {
        const args = expr.args.map((arg) => this.value(arg));
        return (node, run) =>
          run.call(
            expr.slot,
            args.map((arg) => arg(node, run)),
          );
      }
      case 'union': {
        const parts = expr.operands.map((operand) => this.nodes(operand));
        return (node, run) => run.sort(parts.reduce<StoredNode[]>((all, part) => all.concat(part(node, run)), []));
      }
      default: {
        const operands = expr.operands.map((operand) => this.boolean(operand));
        const decisive = expr.kind === 'or';
        return (node, run) => {
          for (let i = 0; i < operands.length; i++) if (operands[i](node, run) === decisive) return decisive;
          return !decisive;
        };
      }
    }
  }

  private filter({ primary, predicates }: Filter): Evaluate<NodeSet> {
    const filter = compileListFilter(predicates, this);
    if (this.optimizes && predicates[0].kind === 'literal' && predicates[0].value === 1) {
      const first = this.first(primary);
      return (node, run) => {
        const found = first(node, run);
        return found === null ? [] : filter([found], run);
      };
    }
    const nodes = this.nodes(primary);
    return (node, run) => filter(nodes(node, run), run);
  }

  private arithmetic({ operator, left, right }: Arithmetic): Evaluate<number> {
    const a = this.number(left);
    const b = this.number(right);
    switch (operator) {
      case '+':
        return (node, run) => a(node, run) + b(node, run);
      case '-':
        return (node, run) => a(node, run) - b(node, run);
      case '*':
        return (node, run) => a(node, run) * b(node, run);
      case 'div':
        return (node, run) => a(node, run) / b(node, run);
      case 'mod':
        return (node, run) => a(node, run) % b(node, run);
    }
  }
}

function isContextNode(expr: Expr): boolean {
  return expr.kind === 'path' && expr.start === 'context' && expr.steps.length === 0;
}

function evaluatedOnce<T>(evaluate: Evaluate<T>): Evaluate<T> {
  return (node, run) => run.once(evaluate, node, evaluate);
}

function remember<Key, T>(cache: Map<Key, T>, key: Key, create: () => T): T {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = create()));
  return value;
}
