// Location paths: as a whole set, or streamed from step to step when the first hit is enough.
import { nextBelow, isChildNode } from '../../model/navigation.js';
import type { StoredChild, StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { isBare } from '../syntax/analysis.js';
import type { Axis, Path, Step } from '../syntax/ast.js';
import { isReverse } from './axes.js';
import type { Compiler, Evaluate, Visit } from './closures.js';
import { compileTest } from './node-tests.js';
import type { Run } from './run.js';
import { compileSetStep } from './set-steps.js';
import { standInAbove } from './stand-in.js';
import type { NodeSet } from './values.js';

// Each streamed step adds to the call stack.
const MAX_STREAMED_STEPS = 8;

export function compilePath({ start, steps }: Path, compiler: Compiler): Evaluate<NodeSet> {
  const setSteps = steps.map((step) => compileSetStep(step, compiler));
  const follow = (from: NodeSet, run: Run): NodeSet => {
    let nodes = from;
    for (let i = 0; i < setSteps.length && nodes.length > 0; i++) nodes = setSteps[i](nodes, run);
    return nodes;
  };
  if (start === 'context') return (node, run) => follow([node], run);
  if (start !== 'root') {
    const startNodes = compiler.nodes(start);
    return (node, run) => follow(startNodes(node, run), run);
  }
  const staysAtRoot = steps.every((step) => isBare(step, 'self'));
  return (node, run) => {
    const top = run.topOf(node);
    if (top._kind !== Kind.Element || staysAtRoot) return follow([top], run);
    const standIn = standInAbove(top);
    return follow([standIn], run).filter((each) => each !== standIn);
  };
}

/** Streams the nodes of `path` to `test`; `null` if that could cost more than collecting them. */
export function streamSome<Extra>(path: Path, test: Visit<Extra>, compiler: Compiler): Visit<Extra> | null {
  const orderings = orderingsOf(path, compiler);
  if (orderings === null) return null;
  // A step that repeats nodes is still cheap if it only goes up at the end, or down once.
  const repeating = orderings.indexOf('repeated');
  const rest = repeating < 0 ? [] : path.steps.slice(repeating).map(({ axis }) => axis);
  const endsUpward = rest.length === 1 && (rest[0] === 'parent' || rest[0].startsWith('ancestor'));
  const goesDown = rest.every((axis, i) => (i === 0 ? axis.startsWith('descendant') : isShortStepDown(axis)));
  if (!endsUpward && !goesDown) return null;
  const walk = pipeline(path.steps, test, compiler);
  if (path.start === 'context') return walk;
  const all = compiler.nodes(path);
  return (node, run, extra) => {
    const top = run.topOf(node);
    return top._kind === Kind.Document ? walk(top, run, extra) : all(node, run).some((each) => test(each, run, extra));
  };
}

/** Finds the first node of `path` without the others; `null` if streaming cannot tell which is first. */
export function streamFirst(path: Path, compiler: Compiler): Evaluate<StoredNode | null> | null {
  const orderings = orderingsOf(path, compiler);
  if (orderings === null) return null;
  const find = isOrdered(orderings.at(-1) ?? 'single')
    ? firstOf(path.steps, compiler)
    : firstBelowNested(path, orderings.indexOf('nested'), compiler);
  if (find === null) return null;
  if (path.start === 'context') return find;
  const all = compiler.nodes(path);
  return (node, run) => {
    const top = run.topOf(node);
    return top._kind === Kind.Document ? find(top, run) : (all(node, run)[0] ?? null);
  };
}

function pipeline<Extra>(steps: readonly Step[], last: Visit<Extra>, compiler: Compiler): Visit<Extra> {
  return steps.reduceRight((next, step) => compiler.step(step)(next), last);
}

function firstOf(steps: readonly Step[], compiler: Compiler): Evaluate<StoredNode | null> {
  const walk = pipeline<null>(steps, (node, run) => (run.found = node) !== null, compiler);
  return (node, run) => (walk(node, run, null) ? run.found : null);
}

/** In `//a/b`, the `b` of the first `a` that has one is the answer, unless an inner `a` begins before it. */
function firstBelowNested(path: Path, nested: number, compiler: Compiler): Evaluate<StoredNode | null> | null {
  const below = path.steps.slice(nested + 1);
  if (nested < 0 || !below.every(({ axis }) => isShortStepDown(axis) || axis.startsWith('descendant'))) return null;
  const firstBelow = compiler.first({ kind: 'path', start: 'context', steps: below });
  const { passes } = compileTest(path.steps[nested], compiler);
  const all = compiler.nodes(path);
  const walk = pipeline<StoredNode[]>(
    path.steps.slice(0, nested + 1),
    (holder, run, result) => {
      const hit = firstBelow(holder, run);
      return hit !== null && result.push(holder, hit) > 0;
    },
    compiler,
  );
  return (node, run) => {
    const result: StoredNode[] = [];
    if (!walk(node, run, result)) return null;
    const [holder, hit] = result;
    const end = isChildNode(hit) ? hit : hit._parent;
    if (holder === hit || holder._kind !== Kind.Element) return holder === hit ? hit : all(node, run)[0];
    for (let at = holder as StoredChild; at !== end;) {
      at = nextBelow(at, holder)!;
      if (at !== hit && passes(at)) return all(node, run)[0];
    }
    return hit;
  };
}

/**
 * What is known of the nodes that a pipeline gives: `single` (at most one), `flat` (in order, none inside another),
 * `nested` (in order), `unordered` (each once) or `repeated`.
 */
type Ordering = 'single' | 'flat' | 'nested' | 'unordered' | 'repeated';

function isOrdered(ordering: Ordering): boolean {
  return ordering !== 'unordered' && ordering !== 'repeated';
}

function isShortStepDown(axis: Axis): boolean {
  return axis === 'child' || axis === 'attribute' || axis === 'namespace' || axis === 'self';
}

function orderingsOf({ start, steps }: Path, compiler: Compiler): Ordering[] | null {
  if (!compiler.optimizes || typeof start === 'object' || steps.length > MAX_STREAMED_STEPS) return null;
  let ordering: Ordering = 'single';
  return steps.map(({ axis }) => (ordering = orderingAfter(ordering, axis)));
}

function orderingAfter(ordering: Ordering, axis: Axis): Ordering {
  if (axis === 'self' || ordering === 'repeated') return ordering;
  if (isShortStepDown(axis))
    return ordering === 'unordered' || (ordering === 'nested' && axis === 'child') ? 'unordered' : 'flat';
  if (ordering === 'flat' && axis.startsWith('descendant')) return 'nested';
  if (ordering !== 'single') return 'repeated';
  if (axis === 'parent') return 'single';
  if (axis === 'following-sibling') return 'flat';
  return isReverse(axis) ? 'unordered' : 'nested';
}
