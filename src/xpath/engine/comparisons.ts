// = != < <= > >= by the rules of XPath 1.0, where a node-set compares true if any of its nodes does.
import { stringValue } from '../../model/navigation.js';
import { typeOf } from '../syntax/analysis.js';
import type { Comparison, ComparisonOperator, Expr } from '../syntax/ast.js';
import type { Compiler, Evaluate } from './closures.js';
import type { Run } from './run.js';
import { parseNumber, toBoolean, toNumber, type Atom, type NodeSet, type Value } from './values.js';

const MIRRORED = { '=': '=', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;
// From this size on, a set is worth summing up once instead of scanning it for each comparison.
const LARGE_SET = 8;

export function compileComparison({ operator, left, right }: Comparison, compiler: Compiler): Evaluate<boolean> {
  if (compiler.optimizes && canStream(left, right)) return streamed(left, operator, right, compiler);
  if (compiler.optimizes && canStream(right, left)) return streamed(right, MIRRORED[operator], left, compiler);
  const leftValue = compiler.value(left);
  const rightValue = compiler.value(right);
  const summarizes =
    compiler.optimizes && [left, right].some(({ kind }) => kind === 'invariant' || kind === 'variable');
  return (node, run) => compare(leftValue(node, run), operator, rightValue(node, run), summarizes ? run : null);
}

function canStream(nodes: Expr, other: Expr): boolean {
  return typeOf(nodes) === 'nodes' && nodes.kind !== 'invariant' && typeOf(other) !== 'nodes';
}

/** Tests the nodes as they are found, and builds no set. */
function streamed(nodes: Expr, operator: ComparisonOperator, other: Expr, compiler: Compiler): Evaluate<boolean> {
  if (other.kind === 'literal' && typeof other.value === 'string' && operator === '=') {
    const text = other.value;
    const anyEquals = compiler.some<null>(nodes, (node) => stringValue(node) === text);
    return (node, run) => anyEquals(node, run, null);
  }
  const anyMatches = compiler.some<Atom>(nodes, (node, _run, atom) => compareAtoms(stringValue(node), operator, atom));
  const all = compiler.nodes(nodes);
  const otherValue = compiler.value(other);
  const summarizes = other.kind === 'variable';
  return (node, run) => {
    const value = otherValue(node, run);
    if (typeof value === 'string' || typeof value === 'number') return anyMatches(node, run, value);
    return compare(all(node, run), operator, value, summarizes ? run : null);
  };
}

/** With a `run`, the summary of a large set is kept in it for the next comparison. */
function compare(left: Value, operator: ComparisonOperator, right: Value, run: Run | null): boolean {
  if (typeof right !== 'object') {
    return typeof left === 'object'
      ? compare(right, MIRRORED[operator], left, run)
      : compareAtoms(left, operator, right);
  }
  if (typeof left === 'boolean') return compareAtoms(left, operator, toBoolean(right));
  if (typeof left === 'object' && left.length > right.length) return compare(right, MIRRORED[operator], left, run);
  const atoms = typeof left === 'object' ? left.map(stringValue) : [left];
  if (right.length < LARGE_SET || (run === null && atoms.length < LARGE_SET)) {
    return atoms.some((atom) => right.some((node) => compareAtoms(atom, operator, stringValue(node))));
  }
  const summary = run === null ? summarize(right) : run.once(right, null, () => summarize(right));
  return atoms.some((atom) => compareWithSummary(atom, operator, summary));
}

function compareAtoms(left: Atom, operator: ComparisonOperator, right: Atom): boolean {
  switch (operator) {
    case '=':
      return areEqual(left, right);
    case '!=':
      return !areEqual(left, right);
    case '<':
      return toNumber(left) < toNumber(right);
    case '<=':
      return toNumber(left) <= toNumber(right);
    case '>':
      return toNumber(left) > toNumber(right);
    case '>=':
      return toNumber(left) >= toNumber(right);
  }
}

function areEqual(left: Atom, right: Atom): boolean {
  if (typeof left === typeof right) return left === right;
  if (typeof left === 'boolean' || typeof right === 'boolean') return toBoolean(left) === toBoolean(right);
  return toNumber(left) === toNumber(right);
}

interface Summary {
  readonly strings: ReadonlySet<Atom>;
  readonly numbers: ReadonlySet<Atom>;
  /** `NaN` if no value is a number. */
  readonly least: number;
  readonly most: number;
}

function summarize(nodes: NodeSet): Summary {
  const strings = new Set(nodes.map(stringValue));
  const numbers = new Set(Array.from(strings, parseNumber));
  const sorted = Float64Array.from(numbers)
    .filter((number) => !Number.isNaN(number))
    .sort();
  return { strings, numbers, least: sorted[0] ?? NaN, most: sorted.at(-1) ?? NaN };
}

function compareWithSummary(atom: Atom, operator: ComparisonOperator, summary: Summary): boolean {
  if (operator !== '=' && operator !== '!=') {
    return compareAtoms(atom, operator, operator.startsWith('<') ? summary.most : summary.least);
  }
  const values = typeof atom === 'string' ? summary.strings : summary.numbers;
  const isAmong = values.has(atom) && !Number.isNaN(atom);
  return operator === '=' ? isAmong : !isAmong || values.size > 1;
}
