// Looks into the parts of a tree that are still on their tape, so that only the way to a result is materialized.
//
//   <r><a><x/></a><b><c/></b></r>  with  //c
//
// makes the nodes of r, a, b and c. The tape shows that a holds no c, so x stays lazy.
import { nextBelow, nextOutside } from '../../model/navigation.js';
import type { StoredBranch, StoredChild, StoredElement, StoredNode } from '../../model/stored.js';
import type { Tape } from '../../tape/tape.js';
import { Kind } from '../../xml/kind.js';
import type { Namespace } from '../../xml/namespace.js';
import type { QName } from '../../xml/qname.js';
import { isPositional } from '../syntax/analysis.js';
import type { Expr, Step } from '../syntax/ast.js';
import type { Compiler, Evaluate } from './closures.js';
import { compileTest } from './node-tests.js';
import type { Run } from './run.js';

/** What one walk of a node costs, in entries of a tape. */
export const ENTRIES_PER_NODE = 8;

/** A predicate that the tape can test: `[@name]`, `[@name = "text"]` or `[@name = $variable]`. */
export interface AttributeTest {
  readonly name: QName;
  /** Gives the value to equal. Anything but a string asks only that the attribute be there. */
  readonly value: Evaluate<unknown> | null;
}

/** A test that all nodes pass for which `predicate` holds, or `null`. */
export function attributeTestOf(predicate: Expr | undefined, compiler: Compiler): AttributeTest | null {
  // An element that is left out would be missing from the count of positions.
  if (predicate === undefined || !compiler.optimizes || isPositional(predicate)) return null;
  if (predicate.kind === 'and') return attributeTestOf(predicate.operands[0], compiler);
  if (predicate.kind !== 'comparison') return testOf(predicate, null, compiler);
  const { operator, left, right } = predicate;
  return operator === '=' ? (testOf(left, right, compiler) ?? testOf(right, left, compiler)) : null;
}

function testOf(path: Expr, other: Expr | null, compiler: Compiler): AttributeTest | null {
  const step = loneAttributeStep(path);
  const name = step && compileTest(step, compiler).name;
  if (name === null || (other !== null && !isSameForAllNodes(other))) return null;
  return { name, value: other && compiler.value(other) };
}

function isSameForAllNodes(expr: Expr): boolean {
  return expr.kind === 'literal' || expr.kind === 'variable' || (expr.kind === 'closure' && expr.returns === 'string');
}

function loneAttributeStep(path: Expr): Step | null {
  if (path.kind !== 'path' || path.start !== 'context' || path.steps.length !== 1) return null;
  return path.steps[0].axis === 'attribute' && path.steps[0].predicates.length === 0 ? path.steps[0] : null;
}

/** Whether `node` is an element whose lazy attributes fail `test`. */
export function failsOnTape(node: StoredNode, test: AttributeTest, run: Run): boolean {
  if (node._kind !== Kind.Element || typeof node._attributes !== 'number') return false;
  return !mayPass(node._materializer!.tape!, node._attributes, test.name, test.value?.(node, run));
}

function mayPass(tape: Tape, entry: number, name: QName, value: unknown): boolean {
  // A missing attribute equals false().
  if (value === false) return true;
  const attribute = tape.findAttribute(entry, name);
  return attribute >= 0 && (typeof value !== 'string' || tape.mayHaveValue(attribute, value));
}

/** A walk in document order that passes over lazy content in which no element is wanted. */
abstract class Search {
  /** The work done, in nodes. */
  work = 0;
  /** No entry between these two is wanted, which spares the levels on the way to a candidate a scan of their own. */
  private scanned = 0;
  private candidate = 0;

  constructor(private readonly top: StoredBranch | null) {}

  after(node: StoredChild): StoredChild | null {
    this.work++;
    const canSkip = node._kind === Kind.Element && this.canSkip(node);
    return canSkip ? nextOutside(node, this.top) : nextBelow(node, this.top);
  }

  /** Whether the content of `element` is lazy, and holds nothing that is wanted. */
  canSkip(element: StoredElement): boolean {
    const entry = element._children;
    if (typeof entry !== 'number') return false;
    const tape = element._materializer!.tape!;
    const end = tape.next(entry);
    if (this.scanned <= entry && entry < this.candidate) return this.candidate >= end;
    this.scanned = entry;
    this.candidate = this.find(tape, entry + 1, end, element);
    this.work += (this.candidate - entry) / ENTRIES_PER_NODE;
    return this.candidate === end;
  }

  /** The first entry that may be wanted, or `to`. These are the entries within `holder`. */
  protected abstract find(tape: Tape, from: number, to: number, holder: StoredElement): number;
}

/** For the elements of a descendant step. */
export class ElementSearch extends Search {
  constructor(
    top: StoredBranch | null,
    /** The expanded name, or `null` for any. */
    private readonly name: QName | null,
    private readonly test: AttributeTest | null,
    private readonly run: Run,
  ) {
    super(top);
  }

  protected find(tape: Tape, from: number, to: number, holder: StoredElement): number {
    const { name, test } = this;
    const value = test?.value?.(holder, this.run);
    let at = tape.findElement(from, to, name);
    while (at < to && test !== null && !mayPass(tape, at, test.name, value)) at = tape.findElement(at + 1, to, name);
    return at;
  }
}

/** For the elements that use or declare certain namespaces. */
export class BindingSearch extends Search {
  constructor(
    top: StoredBranch,
    private readonly isWanted: (namespace: Namespace) => boolean,
  ) {
    super(top);
  }

  protected find(tape: Tape, from: number, to: number): number {
    let at = tape.findElement(from, to, null);
    while (at < to && !this.binds(tape, at)) at = tape.findElement(at + 1, to, null);
    return at;
  }

  private binds(tape: Tape, entry: number): boolean {
    for (let at = tape.firstAttribute(entry), end = tape.firstAttribute(entry + 1); at < end; at++) {
      if (this.isWanted(tape.attributeName(at)._namespace)) return true;
    }
    return this.isWanted(tape.name(entry)._namespace) || tape.declaredBy(entry).some(this.isWanted);
  }
}

/** The first child of `element`; `null` if its content is lazy and holds no element. */
export function firstChildUnlessLazyText(element: StoredElement): StoredChild | null {
  const entry = element._children;
  return typeof entry === 'number' && element._materializer!.tape!.next(entry) === entry + 1 ? null : element._first;
}
