// XSLT patterns in XPath 3.1. Most can be spelled as plain paths of child and attribute steps, which go to the
// XPath 1.0 engine's matcher with their predicates as closures:
//
//   (/a | /b)[$p]/c   becomes   /a[$p]/c   and   /b[$p]/c
import { quote } from '../../errors.js';
import { topOf } from '../../model/navigation.js';
import type { StoredNode } from '../../model/stored.js';
import { ANY_KIND, toPatternPath } from '../../xpath/patterns/analysis.js';
import type { Expr as XPath1Expr, Path, Step } from '../../xpath/syntax/ast.js';
import { NameResolver } from '../../xpath31/compile/names.js';
import { stepOf } from '../../xpath31/compile/node-tests.js';
import { closureExpr, pathCompiler } from '../../xpath31/compile/xpath1.js';
import { HostedExpression, externalsOf } from '../../xpath31/hosted.js';
import type { AxisStep, Expr } from '../../xpath31/syntax/ast.js';
import { parse31 } from '../../xpath31/syntax/parser.js';
import { Frame } from './frame.js';
import { alternativeOf, type FrameRun } from './matching.js';
import type { Alternative } from './query-binding.js';
import type { Scope } from './scope.js';
import { ScopeHost } from './xpath31-host.js';

/** Unions in a row multiply. */
const MAX_PATHS = 256;

export function compilePattern(text: string, scope: Scope): Alternative[] {
  return alternativesOf(parse31(text)).flatMap((expr) => {
    const host = new ScopeHost(scope, text);
    const paths = new PlainPaths(text, host).of(expr);
    if (paths === null || paths.some((path) => toPatternPath(path, () => false) === null))
      return bySelecting(expr, text, scope);
    return paths.map((path) => alternativeOf(path, text, pathCompiler(), host.callsCurrent));
  });
}

function alternativesOf(expr: Expr): Expr[] {
  return expr.kind === 'operation' && expr.operator === 'union' ? expr.operands.flatMap(alternativesOf) : [expr];
}

class PlainPaths {
  private readonly names: NameResolver;

  constructor(
    private readonly text: string,
    private readonly host: ScopeHost,
  ) {
    this.names = new NameResolver(text, externalsOf(host));
  }

  /** The paths that together select the same nodes, or `null` if there are none such. */
  of(expr: Expr | AxisStep): Path[] | null {
    switch (expr.kind) {
      case 'step':
        return [{ kind: 'path', start: 'context', steps: [this.step(expr)] }];
      case 'operation': {
        const parts = expr.operator === 'union' ? expr.operands.map((operand) => this.of(operand)) : [null];
        return parts.every((part) => part !== null) ? parts.flat() : null;
      }
      case 'filter':
        return this.filtered(this.of(expr.base), expr.each);
      case 'path': {
        const { start, steps } = expr;
        const isBare = start === 'root' || start.kind === 'context';
        const first: Path[] | null = isBare
          ? [{ kind: 'path', start: start === 'root' ? start : 'context', steps: [] }]
          : this.of(start);
        return steps.reduce((heads, step) => heads && joined(heads, this.of(step)), first);
      }
      default:
        return null;
    }
  }

  private step({ axis, test, predicates }: AxisStep): Step {
    const bare = stepOf(axis, test, this.names);
    return { ...bare, predicates: [...bare.predicates, ...predicates.map((each) => this.predicate(each))] };
  }

  /** A position counts in the whole of a filtered sequence, so only other predicates can move into its steps. */
  private filtered(paths: Path[] | null, written: Expr): Path[] | null {
    if (paths === null || paths.some(({ steps }) => steps.length === 0)) return null;
    const predicate = this.predicate(written);
    if (predicate.kind === 'closure' && predicate.needs !== null) return null;
    return paths.map((path) => {
      const last = path.steps.at(-1)!;
      return { ...path, steps: path.steps.with(-1, { ...last, predicates: [...last.predicates, predicate] }) };
    });
  }

  private predicate(expr: Expr): XPath1Expr {
    const expression = new HostedExpression(expr, this.text, this.host);
    return closureExpr(
      'boolean',
      (node, run) => expression.passes(node as StoredNode, run.position, run.size, (run as unknown as FrameRun).frame),
      expression.isPositional ? 'size' : null,
    );
  }
}

function joined(heads: readonly Path[], tails: readonly Path[] | null): Path[] | null {
  if (tails === null || tails.some(({ start }) => start === 'root') || heads.length * tails.length > MAX_PATHS)
    return null;
  return heads.flatMap((head) => tails.map((tail) => ({ ...head, steps: [...head.steps, ...tail.steps] })));
}

const EVERY_NODE: AxisStep = { kind: 'step', axis: 'descendant-or-self', test: { kind: 'node' }, predicates: [] };

/** Any other pattern, such as `a except a[1]`, matches the nodes that `//(pattern)` selects (XSLT 3.0 §5.5.3). */
function bySelecting(expr: Expr, text: string, scope: Scope): Alternative {
  const host = new ScopeHost(scope, text);
  const selection = new HostedExpression(
    isAbsolute(expr) ? expr : { kind: 'path', start: 'root', steps: [EVERY_NODE, expr] },
    text,
    host,
  );
  if (selection.type.type !== 'node' && selection.type.type !== 'any')
    throw scope.source.invalid(`${quote(text)} is no pattern, since it selects no nodes`);
  if (host.callsCurrent) throw scope.source.invalid('In a pattern, current() is supported only in a plain path');
  const matches = ({ node, validation }: Frame): boolean => {
    const top = topOf(node);
    const selected = validation.global.once(selection, () => new Map<StoredNode, Set<unknown>>());
    if (!selected.has(top)) {
      // If the selection fails, that is reported once, and then nothing matches.
      selected.set(top, new Set());
      selected.set(top, new Set(selection.value(new Frame(top, validation)).items));
    }
    return selected.get(top)!.has(node);
  };
  return { kind: ANY_KIND, name: null, matches };
}

function isAbsolute(expr: Expr): boolean {
  if (expr.kind === 'path') return expr.start === 'root' || isAbsolute(expr.start);
  if (expr.kind === 'filter') return isAbsolute(expr.base);
  return expr.kind === 'operation' ? expr.operands.every(isAbsolute) : expr.kind === 'variable' || expr.kind === 'call';
}
