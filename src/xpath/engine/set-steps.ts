// One step from a whole node-set. Each axis has its own way to stay in order and to avoid walking a node twice.
import type { StoredElement, StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { isPositional } from '../syntax/analysis.js';
import type { Step } from '../syntax/ast.js';
import { WALKERS, isReverse } from './axes.js';
import { collect, type Compiler, type Visit } from './closures.js';
import { isInside } from './document-order.js';
import { ANY_NODE, compileTest } from './node-tests.js';
import type { Run } from './run.js';
import { isStandIn } from './stand-in.js';
import type { NodeSet } from './values.js';

type SetStep = (contexts: NodeSet, run: Run) => NodeSet;

export function compileSetStep(step: Step, compiler: Compiler): SetStep {
  const walk = compiler.step(step)(collect);
  const fromEach = (contexts: NodeSet, run: Run): StoredNode[] => {
    const found: StoredNode[] = [];
    for (let i = 0; i < contexts.length; i++) walk(contexts[i], run, found);
    return found;
  };
  const sorted: SetStep = (contexts, run) => run.sort(fromEach(contexts, run));
  if (!compiler.optimizes && !step.inTagOrder) return sorted;

  const fromMany = ((): SetStep => {
    const { axis } = step;
    if (axis === 'self' || axis === 'attribute' || axis === 'namespace') return fromEach;
    if (axis === 'child') {
      return childrenByIndex(step, compiler, (contexts, run) =>
        (hasNesting(contexts) ? sorted : fromEach)(contexts, run),
      );
    }
    if (axis === 'parent' || (!step.amongSiblings && step.predicates.some(isPositional))) return sorted;
    if (!axis.startsWith('descendant')) return visitingOnce(step, compiler);
    return (contexts, run) =>
      contexts.some(isOutsideChildLists) ? sorted(contexts, run) : fromEach(outermost(contexts), run);
  })();
  const reverse = isReverse(step.axis);
  return (contexts, run) => {
    if (contexts.length > 1) return fromMany(contexts, run);
    return reverse ? fromEach(contexts, run).reverse() : fromEach(contexts, run);
  };
}

// The index pays off once there are enough parents, beside the elements of that name and of the whole tree.
const MIN_PARENTS = 32;
const NAMED_PER_PARENT = 50;
const ELEMENTS_PER_PARENT = 2000;
const WORK_PER_PARENT = 4;

/** Picks children out of the list of all elements with their name, which is faster than visiting each parent's. */
function childrenByIndex(step: Step, compiler: Compiler, otherwise: SetStep): SetStep {
  const { name } = compileTest(step, compiler);
  if (name === null || step.predicates.some(isPositional)) return otherwise;
  const passes = compiler.step({ ...step, axis: 'self' })<null>(() => true);
  return (contexts, run) => {
    if (contexts.length < MIN_PARENTS) return otherwise(contexts, run);
    const index = run.index(contexts[0]);
    if (index === null) run.walked(contexts.length * WORK_PER_PARENT);
    const paysOff =
      index !== null &&
      index.named(name).length < contexts.length * NAMED_PER_PARENT &&
      index.elements.length < contexts.length * ELEMENTS_PER_PARENT;
    if (!paysOff || !contexts.every((node) => node._kind === Kind.Element && index.has(node)))
      return otherwise(contexts, run);
    const children = index.childrenNamed(contexts as StoredElement[], name);
    return step.predicates.length === 0 ? children : children.filter((child) => passes(child, run, null));
  };
}

/** In document order, if any node holds another then one holds its very next. */
function hasNesting(nodes: NodeSet): boolean {
  if (isStandIn(nodes[0])) return true;
  for (let i = 1; i < nodes.length; i++) if (isInside(nodes[i], nodes[i - 1])) return true;
  return false;
}

function outermost(nodes: NodeSet): NodeSet {
  const kept = [nodes[0]];
  for (let i = 1; i < nodes.length; i++) {
    if (nodes[i]._parent !== nodes[i - 1] && !isInside(nodes[i], kept.at(-1)!)) kept.push(nodes[i]);
  }
  return kept;
}

/** Whether parent links and the descendant axis disagree about what `node` holds or is held by. */
function isOutsideChildLists(node: StoredNode): boolean {
  return node._kind === Kind.Attribute || node._kind === Kind.Namespace || isStandIn(node);
}

interface Traversal {
  readonly seen: Set<StoredNode>;
  readonly found: StoredNode[];
}

/** On these axes, all that comes after a node already seen has been seen too, so the walk can end there. */
function visitingOnce(step: Step, compiler: Compiler): SetStep {
  const keepIfPasses = compiler.step({ ...step, axis: 'self' })(collect);
  const traverse: Visit<Traversal> = WALKERS[step.axis](ANY_NODE, (node, run, { seen, found }) => {
    if (seen.has(node)) return true;
    seen.add(node);
    return keepIfPasses(node, run, found);
  });
  // What precedes a node also precedes every later one.
  const lastFirst = step.axis === 'preceding';
  return (contexts, run) => {
    const state: Traversal = { seen: new Set(), found: [] };
    for (const node of lastFirst ? contexts.toReversed() : contexts) traverse(node, run, state);
    return run.sort(state.found);
  };
}
