// xsl:number (XSLT 1.0 §7.7): which numbers a node has. number-format.ts writes them.
import { isChildNode, previousSibling } from '../../../model/navigation.js';
import type { StoredNode } from '../../../model/stored.js';
import { Kind } from '../../../xml/kind.js';
import { justBefore } from '../../../xpath/engine/axes.js';
import { toString } from '../../../xpath/engine/values.js';
import type { Instruction } from '../runtime/control.js';
import type { Frame } from '../runtime/frame.js';
import type { Context } from './context.js';
import type { StyleElement } from './element.js';
import { compileExpression, compilePattern, fromTemplates, optionalTemplate, type PathPattern } from './expressions.js';
import { numberFormat } from './number-format.js';

type Test = (node: StoredNode) => boolean;
/** The numbers that one `xsl:number` has found so far, which keep the numbering of all nodes linear. */
type Known = Map<StoredNode, number>;

export function compileNumber(element: StyleElement, context: Context): Instruction {
  element.children([]);
  const templates = ['format', 'grouping-separator', 'grouping-size', 'letter-value', 'lang'].map((name) =>
    optionalTemplate(name, element, context),
  );
  const formatOf = fromTemplates(templates, element, ([format, separator, size]) =>
    numberFormat(format ?? '1', separator, Number(size)),
  );
  const numbersOf = compileCounting(element, context);
  const written = element.attribute('value');
  if (written === null) return (frame) => frame.out.text(formatOf(frame)(numbersOf(frame)));
  const value = compileExpression(written, 'number', element, context);
  return (frame) => {
    const number = Math.round(value.evaluate(frame));
    frame.out.text(number >= 0 && number < Infinity ? formatOf(frame)([number]) : toString(number));
  };
}

function compileCounting(element: StyleElement, context: Context): (frame: Frame) => number[] {
  const level = element.choice('level', ['single', 'multiple', 'any']) ?? 'single';
  const [count, from] = ['count', 'from'].map((name) => {
    const text = element.attribute(name);
    return text === null ? null : compilePattern(text, element, context);
  });
  const isFixed = [...(count ?? []), ...(from ?? [])].every((pattern) => pattern.isFixed);
  const newTables = (): Map<unknown, Known> => new Map();
  return (frame) => {
    const { current } = frame;
    const counts = count === null ? isLike(current) : testOf(count, frame);
    const isStart = from === null ? () => false : testOf(from, frame);
    const known = isFixed ? tableFor(frame.once(element, null, newTables), count ?? likenessOf(current)) : null;
    if (level === 'any') return [countBack(current, previousNode, counts, isStart, known)];
    const numbers: number[] = [];
    for (let at: StoredNode | null = current; at !== null; at = at._parent) {
      // With several levels, a start is left out of its own number as it is out of those below it.
      if ((at !== current || level === 'multiple') && isStart(at)) break;
      if (!counts(at)) continue;
      numbers.push(countBack(at, siblingBefore, counts, () => false, known));
      if (level === 'single') break;
    }
    return numbers.reverse();
  };
}

/** How many nodes count, from `node` back to a start. */
function countBack(
  node: StoredNode,
  back: (node: StoredNode) => StoredNode | null,
  counts: Test,
  isStart: Test,
  known: Known | null,
): number {
  const counted: StoredNode[] = [];
  let before: number | undefined;
  for (let at: StoredNode | null = node; at !== null; at = isStart(at) ? null : back(at)) {
    before = known?.get(at);
    if (before !== undefined) break;
    if (counts(at)) counted.push(at);
  }
  const total = (before ?? 0) + counted.length;
  known?.set(node, total);
  counted.forEach((each, i) => known?.set(each, total - i));
  return total;
}

function tableFor(tables: Map<unknown, Known>, key: unknown): Known {
  return tables.get(key) ?? tables.set(key, new Map()).get(key)!;
}

function siblingBefore(node: StoredNode): StoredNode | null {
  return isChildNode(node) ? previousSibling(node) : null;
}

function previousNode(node: StoredNode): StoredNode | null {
  return isChildNode(node) ? justBefore(node) : node._parent;
}

function testOf(patterns: readonly PathPattern[], frame: Frame): Test {
  return (node) => patterns.some((pattern) => pattern.matches(node, frame));
}

/** The default of `count`: nodes of the same kind and name. */
function isLike(model: StoredNode): Test {
  const likeness = likenessOf(model);
  return (node) => node._kind === model._kind && likenessOf(node) === likeness;
}

function likenessOf(node: StoredNode): unknown {
  if (node._kind === Kind.Element) return node._name._expanded;
  return `${node._kind} ${node._kind === Kind.Attribute ? node._name._expanded.toString() : node.getName()}`;
}
