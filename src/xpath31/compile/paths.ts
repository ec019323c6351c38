// Paths. Every axis is walked by our own engine; only a predicate or step that it cannot run goes to fontoxpath.
import { Kind } from '../../xml/kind.js';
import { isStored, type StoredNode } from '../../model/stored.js';
import { isReverse } from '../../xpath/engine/axes.js';
import { isStandIn, standInAbove } from '../../xpath/engine/stand-in.js';
import type { Expr as Version1, Path as Version1Path, Step } from '../../xpath/syntax/ast.js';
import { script } from '../bridge/script.js';
import type { Evaluation } from '../evaluation.js';
import { failure } from '../failure.js';
import type { AxisStep, Path } from '../syntax/ast.js';
import { toNodes } from './conversions.js';
import { filter, isPositional, predicateClosure, simpleMap } from './focused.js';
import { stepOf } from './node-tests.js';
import { ANYTHING, NODES, allOf, foreign, isNative, mapItems, native, scriptOf, without, type Part } from './part.js';
import { focusedOn, newVariable, onOperands, uses, type Focus, type Scope } from './scope.js';
import { asPredicate, closureExpr, pathClosure } from './version1.js';

export function compilePath(path: Path, scope: Scope): Part {
  const { item, root } = scope.focus;
  if (path.start === 'root' && (!isNative(root) || root.type !== 'node')) {
    const inner = focusedOn('node', scope);
    return simpleMap(nodesOf(item, '"/"', scope), compilePath(path, inner), inner.focus);
  }
  const start =
    path.start === 'root'
      ? located({ kind: 'path', start: 'root', steps: [] }, false, [root])
      : scope.compile(path.start, scope);
  return path.steps.reduce<Part>((from, step) => {
    const inner = focusedOn('node', scope);
    if (step.kind === 'step') return axisStep(from, step, inner, scope);
    return fromEach(from, scope.compile(step, inner), inner.focus, scope);
  }, start);
}

/** `part`, which must be nodes. */
export function nodesOf(part: Part, user: string, scope: Scope): Part {
  const { operand, finish } = toNodes(part, user);
  return part.type === 'node' ? part : onOperands([operand], scope, ([nodes]) => finish(nodes));
}

function inOrder(part: Part, scope: Scope): Part {
  if (part.isOrdered || !part.isMany) return part;
  return onOperands([part], scope, ([nodes]) => {
    const all = allOf(nodes);
    return { ...native(NODES, [nodes], (item, run) => sorted(all(item, run), run)), isOrdered: true };
  });
}

function sorted(nodes: readonly unknown[], run: Evaluation): StoredNode[] {
  return run.sort((nodes as StoredNode[]).filter((node) => !isStandIn(node)));
}

function located(path: Version1Path, isMany: boolean, operands: readonly Part[]): Part {
  return { ...native({ type: 'node', isMany }, operands, pathClosure(path, isMany)), version1: path, isOrdered: true };
}

/** One more step, all of whose predicates are native. */
function extended(from: Part, step: Step, predicates: readonly Part[], scope: Scope): Part {
  const { axis, test } = step;
  const isOneAttribute = axis === 'attribute' && test.kind === 'name' && test.prefix !== '*' && test.local !== '*';
  const isMany = from.isMany || !(isOneAttribute || axis === 'parent' || axis === 'self');
  if (from === scope.focus.item && isNative(from) && from.type === 'node') {
    return located({ kind: 'path', start: 'context', steps: [step] }, isMany, [from, ...predicates]);
  }
  if (from.version1?.kind === 'path') {
    return located({ ...from.version1, steps: [...from.version1.steps, step] }, isMany, [from, ...predicates]);
  }
  const { operand, finish } = toNodes(from, 'A step');
  return onOperands([operand], scope, ([nodes]) => {
    const start = closureExpr('nodes', allOf(inOrder(finish(nodes), scope)));
    return located({ kind: 'path', start, steps: [step] }, isMany, [nodes, ...predicates]);
  });
}

function axisStep(from: Part, { axis, test, predicates }: AxisStep, inner: Scope, scope: Scope): Part {
  const { focus } = inner;
  const all = predicates.map((predicate) => scope.compile(predicate, inner));
  const count = all.every(isNative) ? all.length : all.findIndex((part) => !isNative(part));
  const [natives, others] = [all.slice(0, count), all.slice(count)];
  const bare = stepOf(axis, test, scope.names);
  const step = { ...bare, predicates: [...bare.predicates, ...natives.map((part) => toPredicate(part, focus))] };
  const needs = natives.map((part) => without(focus.inputs, part));
  const filtered = (nodes: Part): Part => others.reduce((base, each) => filter(base, each, focus), nodes);
  if (!others.some((part) => isPositional(part, focus))) return filtered(extended(from, step, needs, scope));

  // Positions count along the axis, from each context node anew.
  const alongAxis = (start: Part, within: Scope): Part => {
    const nodes = extended(start, step, needs, within);
    if (!isReverse(axis)) return filtered(nodes);
    return filtered(foreign(NODES, [nodes], script`reverse(${scriptOf(nodes)})`));
  };
  if (!from.isMany) return inOrder(alongAxis(from, scope), scope);
  const each = focusedOn('node', scope);
  // Each context node costs a visit to fontoxpath, so those from which the step finds nothing are dropped first.
  const finds: Version1 = { kind: 'path', start: 'context', steps: [bare] };
  const fruitful = extended(from, { axis: 'self', test: { kind: 'node' }, predicates: [finds] }, [], scope);
  return fromEach(fruitful, alongAxis(each.focus.item, each), each.focus, scope);
}

function toPredicate(part: Part, focus: Focus): Version1 {
  const needs = uses(part, focus.size) ? 'size' : isPositional(part, focus) ? 'position' : null;
  return asPredicate(part) ?? closureExpr('boolean', predicateClosure(part), needs);
}

/** `from/step`, for any expression as the step. */
function fromEach(from: Part, step: Part, focus: Focus, scope: Scope): Part {
  const start = step.type === 'node' ? withStandIn(from, scope) : nodesOf(from, '"/"', scope);
  const results = simpleMap(start, step, focus);
  if (step.type === 'node')
    return inOrder({ ...results, isMany: true, closure: results.closure && allOf(results) }, scope);
  if (step.type !== 'any') return results;
  const [, items] = newVariable(NODES, scope);
  const { operand } = toNodes({ ...items, type: 'any', closure: undefined }, '"/"');
  const ordered = onOperands([operand], scope, ([nodes]) => inOrder(mapItems(nodes, 'node', onlyNodes), scope));
  const body = script`let ${items.script!} := ${scriptOf(results)}
    return if (some $item in ${items.script!} satisfies $item instance of node()) then ${scriptOf(ordered)}
    else ${items.script!}`;
  return foreign(ANYTHING, [results], body);
}

function onlyNodes(item: unknown): unknown {
  if (isStored(item)) return item;
  throw failure('XPTY0018', 'The last step of a path gives both nodes and other values');
}

/** In a detached tree, `//` begins above the top element. The 1.0 engine hides that root, but here steps follow it. */
function withStandIn(from: Part, scope: Scope): Part {
  const path = from.version1;
  if (path?.kind !== 'path' || path.start !== 'root') return nodesOf(from, '"/"', scope);
  const start = closureExpr('nodes', (item, run) => {
    const top = run.topOf(item as StoredNode);
    return [top._kind === Kind.Element ? standInAbove(top) : top];
  });
  return located({ ...path, start }, true, [from]);
}
