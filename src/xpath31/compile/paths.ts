// Paths. Every axis is walked by the XPath 1.0 engine; only a predicate or step with no closure goes to fontoxpath.
import { isStored, type StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { isReverse } from '../../xpath/engine/axes.js';
import { isStandIn, standInAbove } from '../../xpath/engine/stand-in.js';
import type { Expr as XPath1Expr, Path as XPath1Path, Step } from '../../xpath/syntax/ast.js';
import { SpecError } from '../error.js';
import type { Evaluation } from '../evaluation.js';
import { xqueryx } from '../fontoxpath/xqueryx-builder.js';
import type { AxisStep, Path } from '../syntax/ast.js';
import {
  ANYTHING,
  NODES,
  allOf,
  fromXQueryX,
  hasClosure,
  mapItems,
  fromClosure,
  xqueryxOf,
  without,
  type CompiledExpr,
  type StaticType,
} from './compiled-expr.js';
import { toNodes } from './conversions.js';
import { filter, isPositional, predicateClosure, simpleMap } from './filters.js';
import { stepOf } from './node-tests.js';
import { focusedOn, newVariable, onOperands, uses, type Focus, type Scope } from './scope.js';
import { asPredicate, closureExpr, pathClosure } from './xpath1.js';

export function compilePath(path: Path, scope: Scope): CompiledExpr {
  const { item, root, ancestor } = scope.focus;
  if (path.start === 'root' && (!hasClosure(root) || root.type !== 'node')) {
    const inner = focusedOn(NODES, scope);
    return simpleMap(nodesOf(item, '"/"', scope), compilePath(path, inner), inner.focus);
  }
  if (path.start === 'root')
    return withSteps(locationPath({ kind: 'path', start: 'root', steps: [] }, false, [root]), path.steps, scope);
  const levels = path.start.kind === 'context' ? path.steps.findIndex((step) => !isParentStep(step)) : 0;
  if (levels > 0 && ancestor) return withSteps(ancestor(levels), path.steps.slice(levels), scope);
  return withSteps(scope.compile(path.start, scope), path.steps, scope);
}

function isParentStep(step: Path['steps'][number]): boolean {
  return step.kind === 'step' && step.axis === 'parent' && step.test.kind === 'node' && step.predicates.length === 0;
}

function withSteps(start: CompiledExpr, steps: Path['steps'], scope: Scope): CompiledExpr {
  return steps.reduce<CompiledExpr>((from, step) => {
    if (step.kind === 'step') return axisStep(from, step, scope);
    const inner = focusedOn({ ...NODES, typedValue: from.typedValue }, scope);
    return fromEach(from, scope.compile(step, inner), inner.focus, scope);
  }, start);
}

/** `compiled`, which must be nodes. */
export function nodesOf(compiled: CompiledExpr, consumer: string, scope: Scope): CompiledExpr {
  const { operand, finish } = toNodes(compiled, consumer);
  return compiled.type === 'node' ? compiled : onOperands([operand], scope, ([nodes]) => finish(nodes));
}

function inOrder(compiled: CompiledExpr, scope: Scope): CompiledExpr {
  if (compiled.isOrdered || !compiled.isMany) return compiled;
  return onOperands([compiled], scope, ([nodes]) => {
    const all = allOf(nodes);
    return { ...fromClosure(NODES, [nodes], (item, run) => sorted(all(item, run), run)), isOrdered: true };
  });
}

function sorted(nodes: readonly unknown[], run: Evaluation): StoredNode[] {
  return run.sort((nodes as StoredNode[]).filter((node) => !isStandIn(node)));
}

function locationPath(path: XPath1Path, isMany: boolean, operands: readonly CompiledExpr[]): CompiledExpr {
  return {
    ...fromClosure(
      { type: 'node', isMany, typedValue: typedValueOf(path.steps.at(-1)) },
      operands,
      pathClosure(path, isMany),
    ),
    xpath1: path,
    isOrdered: true,
  };
}

function typedValueOf(step: Step | undefined): StaticType['typedValue'] {
  if (step === undefined || step.axis === 'attribute' || step.axis === 'parent') return 'untypedAtomic';
  const { kind } = step.test;
  if (step.axis === 'namespace' || kind === 'comment' || kind === 'processing-instruction') return 'string';
  return kind === 'node' ? undefined : 'untypedAtomic';
}

/** One more step, all of whose predicates have closures. */
function withStep(from: CompiledExpr, step: Step, predicates: readonly CompiledExpr[], scope: Scope): CompiledExpr {
  const { axis, test } = step;
  const isOneAttribute = axis === 'attribute' && test.kind === 'name' && test.prefix !== '*' && test.local !== '*';
  const isMany = from.isMany || !(isOneAttribute || axis === 'parent' || axis === 'self');
  if (from === scope.focus.item && hasClosure(from) && from.type === 'node') {
    return locationPath({ kind: 'path', start: 'context', steps: [step] }, isMany, [from, ...predicates]);
  }
  if (from.xpath1?.kind === 'path') {
    return locationPath({ ...from.xpath1, steps: [...from.xpath1.steps, step] }, isMany, [from, ...predicates]);
  }
  const { operand, finish } = toNodes(from, 'A step');
  return onOperands([operand], scope, ([nodes]) => {
    const start = closureExpr('nodes', allOf(inOrder(finish(nodes), scope)));
    return locationPath({ kind: 'path', start, steps: [step] }, isMany, [nodes, ...predicates]);
  });
}

function axisStep(from: CompiledExpr, { axis, test, predicates }: AxisStep, scope: Scope): CompiledExpr {
  const bare = stepOf(axis, test, scope.names);
  const inner = focusedOn({ ...NODES, typedValue: typedValueOf(bare) }, scope);
  const { focus } = inner;
  const all = predicates.map((predicate) => scope.compile(predicate, inner));
  const count = all.every(hasClosure) ? all.length : all.findIndex((compiled) => !hasClosure(compiled));
  const [withClosures, others] = [all.slice(0, count), all.slice(count)];
  const step = {
    ...bare,
    predicates: [...bare.predicates, ...withClosures.map((compiled) => toPredicate(compiled, focus))],
  };
  const needs = withClosures.map((compiled) => without(focus.inputs, compiled));
  const filtered = (nodes: CompiledExpr): CompiledExpr =>
    others.reduce((base, each) => filter(base, each, focus), nodes);
  if (!others.some((compiled) => isPositional(compiled, focus))) return filtered(withStep(from, step, needs, scope));

  // Positions count along the axis, from each context node anew.
  const alongAxis = (start: CompiledExpr, within: Scope): CompiledExpr => {
    const nodes = withStep(start, step, needs, within);
    if (!isReverse(axis)) return filtered(nodes);
    return filtered(fromXQueryX(NODES, [nodes], xqueryx`reverse(${xqueryxOf(nodes)})`));
  };
  if (!from.isMany) return inOrder(alongAxis(from, scope), scope);
  const each = focusedOn(NODES, scope);
  // Each context node costs a visit to fontoxpath, so those from which the step finds nothing are dropped first.
  const finds: XPath1Expr = { kind: 'path', start: 'context', steps: [bare] };
  const productive = withStep(from, { axis: 'self', test: { kind: 'node' }, predicates: [finds] }, [], scope);
  return fromEach(productive, alongAxis(each.focus.item, each), each.focus, scope);
}

function toPredicate(compiled: CompiledExpr, focus: Focus): XPath1Expr {
  const needs = uses(compiled, focus.size) ? 'size' : isPositional(compiled, focus) ? 'position' : null;
  return asPredicate(compiled) ?? closureExpr('boolean', predicateClosure(compiled), needs);
}

/** `from/step`, for any expression as the step. */
function fromEach(from: CompiledExpr, step: CompiledExpr, focus: Focus, scope: Scope): CompiledExpr {
  const start = step.type === 'node' ? withStandIn(from, scope) : nodesOf(from, '"/"', scope);
  const results = simpleMap(start, step, focus);
  if (step.type === 'node')
    return inOrder({ ...results, isMany: true, closure: results.closure && allOf(results) }, scope);
  if (step.type !== 'any') return results;
  const [, items] = newVariable(NODES, scope);
  const { operand } = toNodes({ ...items, type: 'any', closure: undefined }, '"/"');
  const ordered = onOperands([operand], scope, ([nodes]) => inOrder(mapItems(nodes, 'node', onlyNodes), scope));
  const body = xqueryx`let ${items.xqueryx!} := ${xqueryxOf(results)}
    return if (some $item in ${items.xqueryx!} satisfies $item instance of node()) then ${xqueryxOf(ordered)}
    else ${items.xqueryx!}`;
  return fromXQueryX(ANYTHING, [results], body);
}

function onlyNodes(item: unknown): unknown {
  if (isStored(item)) return item;
  throw new SpecError('XPTY0018', 'The last step of a path gives both nodes and other values');
}

/** In a detached tree, `//` begins above the top element. The 1.0 engine hides that root, but here steps follow it. */
function withStandIn(from: CompiledExpr, scope: Scope): CompiledExpr {
  const path = from.xpath1;
  if (path?.kind !== 'path' || path.start !== 'root') return nodesOf(from, '"/"', scope);
  const start = closureExpr('nodes', (item, run) => {
    const top = run.topOf(item as StoredNode);
    return [top._kind === Kind.Element ? standInAbove(top) : top];
  });
  return locationPath({ ...path, start }, true, [from]);
}
