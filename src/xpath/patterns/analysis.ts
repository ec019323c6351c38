// What can be known about a pattern (XSLT 1.0 §5.2) before it is matched.
import { Kind } from '../../xml/kind.js';
import { isBare, isCallOf } from '../syntax/analysis.js';
import type { Expr, Path, Step } from '../syntax/ast.js';

/** In place of a kind, for a pattern that can match several. */
export const ANY_KIND = 0;

const KINDS = { text: Kind.Text, comment: Kind.Comment, 'processing-instruction': Kind.Instruction, node: ANY_KIND };

/** The parts of `a | b`. */
export function alternativesOf(expr: Expr): readonly Expr[] {
  return expr.kind === 'union' ? expr.operands : [expr];
}

/** `expr` as a path of child and attribute steps, or `null`. It may begin with a call that passes `isAnchor`. */
export function toPatternPath(expr: Expr, isAnchor: (start: Expr) => boolean): Path | null {
  const path: Path = expr.kind === 'path' ? expr : { kind: 'path', start: expr, steps: [] };
  const goesDown = path.steps.every(
    (step, i) =>
      step.axis === 'child' || step.axis === 'attribute' || (isDoubleSlash(step) && i < path.steps.length - 1),
  );
  return goesDown && (typeof path.start === 'string' || isAnchor(path.start)) ? path : null;
}

/** Whether `path` is `.`, with or without predicates. */
export function isCondition({ start, steps }: Path): boolean {
  return start === 'context' && steps.length === 1 && steps[0].axis === 'self' && steps[0].test.kind === 'node';
}

export function isDoubleSlash(step: Step): boolean {
  return isBare(step, 'descendant-or-self');
}

/** XSLT 1.0 §5.5. */
export function defaultPriority({ start, steps }: Path): number {
  if (start !== 'context' || steps.length > 1 || steps[0].predicates.length > 0) return 0.5;
  const test = steps[0].test;
  if (test.kind !== 'name') return test.kind === 'processing-instruction' && test.target !== null ? 0 : -0.5;
  return 0 - [test.prefix, test.local].filter((part) => part === '*').length / 4;
}

/** The one kind of node that can match, or `ANY_KIND`. */
export function matchedKind({ start, steps }: Path): number {
  const last = steps.at(-1);
  if (last === undefined) {
    return typeof start === 'string' ? Kind.Document : isCallOf(start, 'id') ? Kind.Element : ANY_KIND;
  }
  if (last.axis === 'attribute') return Kind.Attribute;
  return last.test.kind === 'name' ? Kind.Element : KINDS[last.test.kind];
}

/** The one local name that can match, or `null`. */
export function matchedName({ steps }: Path): string | null {
  const test = steps.at(-1)?.test;
  return test?.kind === 'name' && test.local !== '*' ? test.local : null;
}
