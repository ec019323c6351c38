// count(). For `count(//a)` and `count(//a[@k = "v"])`, lazy content is counted on its tape, and no node is made.
import { isBranchNode, nextBelow, nextOutside } from '../../model/navigation.js';
import { isLazy, type StoredBranch, type StoredChild, type StoredElement } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import type { QName } from '../../xml/qname.js';
import type { Expr, Step } from '../syntax/ast.js';
import type { Compiler, Evaluate } from './closures.js';
import { compileTest } from './node-tests.js';
import type { Run } from './run.js';
import { compileSetStep } from './set-steps.js';
import { ENTRIES_PER_NODE, attributeTestOf } from './tape-search.js';

/** A descendant step that the tape can answer exactly. `null` stands for any. */
interface TapeQuery {
  readonly element: QName | null;
  readonly attribute: QName | null;
  readonly value: string | null;
}

export function compileCount(expr: Expr, compiler: Compiler): Evaluate<number> {
  const all = compiler.nodes(expr);
  const last = expr.kind === 'path' ? expr.steps.at(-1) : undefined;
  const query = last !== undefined && compiler.optimizes ? tapeQueryOf(last, compiler) : null;
  if (expr.kind !== 'path' || query === null) return (node, run) => all(node, run).length;
  const contextsOf = compiler.nodes({ ...expr, steps: expr.steps.slice(0, -1) });
  const lastStep = compileSetStep(last!, compiler);
  const passes = compiler.step({ ...last!, axis: 'self' })<null>(() => true);
  return (node, run) => {
    if (expr.start === 'root' && run.topOf(node)._kind !== Kind.Document) return all(node, run).length;
    const contexts = contextsOf(node, run);
    const [top] = contexts;
    if (contexts.length === 1 && isBranchNode(top) && run.index(top) === null) {
      return countBelow(top, query, (element) => passes(element, run, null), run);
    }
    return contexts.length === 0 ? 0 : lastStep(contexts, run).length;
  };
}

function tapeQueryOf(step: Step, compiler: Compiler): TapeQuery | null {
  const { axis, test, predicates } = step;
  if (axis !== 'descendant' || test.kind !== 'name' || predicates.length > 1) return null;
  const element = compileTest(step, compiler).name;
  if (element === null && (test.prefix !== '*' || test.local !== '*')) return null;
  if (predicates.length === 0) return { element, attribute: null, value: null };
  const [predicate] = predicates;
  const attribute = attributeTestOf(predicate, compiler)?.name;
  if (attribute === undefined) return null;
  if (predicate.kind === 'path') return { element, attribute, value: null };
  const other = predicate.kind === 'comparison' ? predicate.right : null;
  return other?.kind === 'literal' && typeof other.value === 'string'
    ? { element, attribute, value: other.value }
    : null;
}

function countBelow(
  top: StoredBranch,
  query: TapeQuery,
  passes: (element: StoredElement) => boolean,
  run: Run,
): number {
  if (isLazy(top)) return countOnTape(top as StoredElement, query, run);
  let count = 0;
  let walked = 0;
  for (let at: StoredChild | null = top._first; at !== null; walked++) {
    if (at._kind === Kind.Element && passes(at)) count++;
    if (at._kind === Kind.Element && isLazy(at)) {
      count += countOnTape(at, query, run);
      at = nextOutside(at, top);
    } else {
      at = nextBelow(at, top);
    }
  }
  run.walked(walked);
  return count;
}

function countOnTape(holder: StoredElement, { element, attribute, value }: TapeQuery, run: Run): number {
  const tape = holder._materializer!.tape!;
  const entry = holder._children as number;
  const end = tape.next(entry);
  let count = 0;
  for (let at = tape.findElement(entry + 1, end, element); at < end; at = tape.findElement(at + 1, end, element)) {
    const found = attribute === null ? 0 : tape.findAttribute(at, attribute);
    if (found >= 0 && (value === null || (tape.mayHaveValue(found, value) && tape.value(found) === value))) count++;
  }
  run.walked((end - entry) / ENTRIES_PER_NODE);
  return count;
}
