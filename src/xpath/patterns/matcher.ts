// A node is matched from the last step of a pattern backwards, so nothing is selected from the document.
//
//   /book//list/item  on an item:  is it an item, and its parent a list? Is any ancestor of that a book at the root?
//
// The steps between two "//" take the nearest ancestor that fits, since that leaves the most for the steps before them.
import { isChildNode } from '../../model/navigation.js';
import type { StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { perAncestor } from '../engine/ancestors.js';
import type { Compiler, Evaluate } from '../engine/closures.js';
import { compileTest } from '../engine/node-tests.js';
import type { Run } from '../engine/run.js';
import type { NodeSet } from '../engine/values.js';
import { isCallOf, isPositional } from '../syntax/analysis.js';
import type { Path, Step } from '../syntax/ast.js';
import { optimize } from '../syntax/optimize.js';
import { isCondition, isDoubleSlash } from './analysis.js';

/** `null` is the root above a detached tree. */
type Place = StoredNode | null;

/** Matches a row of steps upward from a node. It gives the place above them, or `undefined` if they do not match. */
type Segment = (from: Place, run: Run) => Place | undefined;

/**
 * With `remembers`, a step such as `a[position() mod 2 = 0]` is evaluated once for each parent, and kept by
 * `run.once`. That suits a run that matches many nodes of a tree that does not change.
 */
export function compileMatcher(path: Path, compiler: Compiler, remembers = false): Evaluate<boolean> {
  if (isCondition(path)) return compiler.boolean(optimize(path));
  const rows: Evaluate<boolean>[][] = [[]];
  for (const step of path.steps) {
    if (isDoubleSlash(step)) rows.push([]);
    else {
      const test = compileStepTest(step, compiler, remembers);
      // In `order[not(note)]/line`, each line asks about the same order, and the answer takes a pass over all of them.
      const isWorthKeeping = remembers && step.predicates.length > 0 && step !== path.steps.at(-1);
      rows.at(-1)!.unshift(isWorthKeeping ? perAncestor(test, 0) : test);
    }
  }
  if (path.start === 'context' && path.steps.length === 1) return rows[0][0];
  const [last, ...others] = rows
    .map((tests, i) => compileSegment(tests, i === 0 ? compileStartTest(path, compiler) : null))
    .reverse();
  return (node, run) => {
    let above = last(node, run);
    for (let i = 0; i < others.length && above !== undefined; i++) above = matchNearest(others[i], above, run);
    return above !== undefined;
  };
}

function matchNearest(segment: Segment, from: Place, run: Run): Place | undefined {
  for (let at = from; ; at = at._parent) {
    const above = segment(at, run);
    if (above !== undefined || at === null || at._kind === Kind.Document) return above;
  }
}

type StartTest = (place: Place, run: Run) => boolean;

function compileSegment(tests: readonly Evaluate<boolean>[], isStart: StartTest | null): Segment {
  return (from, run) => {
    let at = from;
    for (let i = 0; i < tests.length; i++) {
      if (at === null || !tests[i](at, run)) return undefined;
      at = at._parent;
    }
    return isStart === null || isStart(at, run) ? at : undefined;
  };
}

function compileStartTest({ start }: Path, compiler: Compiler): StartTest | null {
  if (start === 'context') return null;
  if (start === 'root') return (place) => place === null || place._kind === Kind.Document;
  const startNodes = compiler.nodes(start);
  return (place, run) => place !== null && holds(startNodes(place, run), place, run);
}

/** A search by halves, since a key can give thousands of nodes. */
function holds(nodes: NodeSet, wanted: StoredNode, run: Run): boolean {
  for (let low = 0, high = nodes.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (nodes[middle] === wanted) return true;
    if (run.sort([wanted, nodes[middle]])[0] === wanted) high = middle;
    else low = middle + 1;
  }
  return false;
}

/** Whether `step` selects a node from its parent. */
function compileStepTest(written: Step, compiler: Compiler, remembers: boolean): Evaluate<boolean> {
  const path = optimize({ kind: 'path', start: 'context', steps: [written] }) as Path;
  const step = path.steps[0];
  const { passes } = compileTest(step, compiler);
  const isOnAxis = step.axis === 'attribute' ? (node: StoredNode) => node._kind === Kind.Attribute : isChildNode;
  // A test of a name tells the kind too.
  const fits = step.test.kind === 'name' ? passes : (node: StoredNode) => isOnAxis(node) && passes(node);
  if (step.predicates.length === 0) return fits;
  const alone = compiler.step({ ...step, axis: 'self', test: { kind: 'node' } })<null>(() => true);
  if (!step.predicates.some(isPositional)) return (node, run) => fits(node) && alone(node, run, null);
  const isSelected = compileAmongSiblings(path, compiler, remembers);
  return (node, run) => fits(node) && (node._parent === null ? alone(node, run, null) : isSelected(node, run));
}

function compileAmongSiblings(path: Path, compiler: Compiler, remembers: boolean): Evaluate<boolean> {
  const [first] = path.steps[0].predicates;
  const endsEarly = first.kind === 'literal' || isCallOf(first, 'last');
  if (!remembers || endsEarly) {
    const fromParent = compiler.some<StoredNode>(path, (found, _run, wanted) => found === wanted);
    return (node, run) => fromParent(node._parent!, run, node);
  }
  const select = compiler.nodes(path);
  const newTable = (): Map<StoredNode, Set<StoredNode>> => new Map();
  return (node, run) => {
    const byParent = run.once(path, null, newTable);
    const parent = node._parent!;
    let selected = byParent.get(parent);
    if (selected === undefined) byParent.set(parent, (selected = new Set(select(parent, run))));
    return selected.has(node);
  };
}
