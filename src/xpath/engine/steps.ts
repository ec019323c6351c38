// One step from one context node: its axis, its node test and its predicates.
import type { StoredAttribute, StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { isCallOf, isPositional, needsSize } from '../syntax/analysis.js';
import type { Expr, Step } from '../syntax/ast.js';
import { WALKERS, lastChildOnly } from './axes.js';
import { collect, type Compiler, type Source, type Visit } from './closures.js';
import { compareAttributes } from './document-order.js';
import { compileTest, type CompiledTest } from './node-tests.js';
import { compileListFilter, compilePredicate, positionLimit } from './predicates.js';
import { attributeTestOf, failsOnTape } from './tape-search.js';
import type { NodeSet } from './values.js';

// Each streamed predicate adds to the call stack.
const MAX_STREAMED_PREDICATES = 4;

export function compileStep(step: Step, compiler: Compiler): Source {
  const test = { ...compileTest(step, compiler), attribute: attributeTestOf(step.predicates[0], compiler) };
  const source = withPredicates(step, test, compiler);
  return step.axis === 'attribute' && test.name === null && !step.inTagOrder ? orderedByName(source) : source;
}

function orderedByName(attributes: Source): Source {
  const gather = attributes(collect);
  return (next) => {
    const walk = attributes(next);
    return (node, run, extra) => {
      let at = node._kind === Kind.Element ? node._firstAttribute : null;
      while (at?._next && compareAttributes(at, at._next) < 0) at = at._next;
      if (!at?._next) return walk(node, run, extra);
      const found: StoredAttribute[] = [];
      gather(node, run, found);
      return found.sort(compareAttributes).some((each) => next(each, run, extra));
    };
  };
}

/** Predicates test nodes as the axis finds them, so that a walk can stop early, until one needs `last()`. */
function withPredicates(step: Step, test: CompiledTest, compiler: Compiler): Source {
  const amongSiblings = step.amongSiblings === true;
  const wantsLastChild =
    compiler.optimizes && step.axis === 'child' && step.predicates.length > 0 && isCallOf(step.predicates[0], 'last');
  let source: Source = (next) => (wantsLastChild ? lastChildOnly : WALKERS[step.axis])(test, next);
  for (const [i, predicate] of step.predicates.entries()) {
    if (i === 0 && wantsLastChild) continue;
    if (!compiler.optimizes || i === MAX_STREAMED_PREDICATES || needsSize(predicate)) {
      return gathered(source, step.predicates.slice(i), amongSiblings, compiler);
    }
    source = isPositional(predicate)
      ? counted(source, predicate, amongSiblings, compiler)
      : filtered(source, predicate, compiler);
  }
  return source;
}

function filtered(source: Source, predicate: Expr, compiler: Compiler): Source {
  const passes = compiler.boolean(predicate);
  const test = attributeTestOf(predicate, compiler);
  if (test === null) return (next) => source((node, run, extra) => passes(node, run) && next(node, run, extra));
  return (next) =>
    source((node, run, extra) => !failsOnTape(node, test, run) && passes(node, run) && next(node, run, extra));
}

interface PositionCounter<Extra> {
  count: number;
  parent: StoredNode | null;
  otherParents: Map<StoredNode | null, number> | null;
  stopped: boolean;
  readonly extra: Extra;
}

function counted(source: Source, predicate: Expr, amongSiblings: boolean, compiler: Compiler): Source {
  const passes = compilePredicate(predicate, compiler);
  const limit = positionLimit(predicate);
  // A number that is the same for every node can match only once.
  const wanted = predicate.kind === 'variable' || predicate.kind === 'invariant' ? compiler.value(predicate) : null;
  return <Extra>(next: Visit<Extra>): Visit<Extra> => {
    const walk = source<PositionCounter<Extra>>((node, run, counter) => {
      if (amongSiblings && node._parent !== counter.parent) switchParent(counter, node._parent);
      const outer = run.position;
      run.position = ++counter.count;
      const isHit = counter.count <= limit && passes(node, run);
      run.position = outer;
      counter.stopped = isHit && next(node, run, counter.extra);
      const isLast = counter.count >= limit || (isHit && wanted !== null && typeof wanted(node, run) === 'number');
      return counter.stopped || (!amongSiblings && isLast);
    });
    return (node, run, extra) => {
      const counter: PositionCounter<Extra> = { count: 0, parent: null, otherParents: null, stopped: false, extra };
      walk(node, run, counter);
      return counter.stopped;
    };
  };
}

function switchParent(counter: PositionCounter<unknown>, parent: StoredNode | null): void {
  (counter.otherParents ??= new Map()).set(counter.parent, counter.count);
  counter.count = counter.otherParents.get(parent) ?? 0;
  counter.parent = parent;
}

function gathered(source: Source, predicates: readonly Expr[], amongSiblings: boolean, compiler: Compiler): Source {
  const walk = source(collect);
  const filter = compileListFilter(predicates, compiler);
  return (next) => (node, run, extra) => {
    const found: StoredNode[] = [];
    walk(node, run, found);
    const kept = amongSiblings ? filterByParent(found, (siblings) => filter(siblings, run)) : filter(found, run);
    return kept.some((each) => next(each, run, extra));
  };
}

function filterByParent(nodes: NodeSet, filter: (siblings: NodeSet) => NodeSet): NodeSet {
  const groups = new Map<StoredNode | null, StoredNode[]>();
  for (const node of nodes) {
    const group = groups.get(node._parent);
    if (group === undefined) groups.set(node._parent, [node]);
    else group.push(node);
  }
  if (groups.size === 1) return filter(nodes);
  const kept = new Set<StoredNode>();
  for (const group of groups.values()) for (const node of filter(group)) kept.add(node);
  return nodes.filter((node) => kept.has(node));
}
