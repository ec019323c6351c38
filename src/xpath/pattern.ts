// XSLT 1.0 patterns. A node is matched from the last step backwards, so nothing is selected from the document.
import { IllegalArgumentException, quote } from '../errors.js';
import { Kind } from '../xml/kind.js';
import { isChildNode } from '../model/navigation.js';
import type { Node } from '../model/nodes.js';
import { stored, type StoredNode } from '../model/stored.js';
import type { Pattern, XPathOptions } from '../model/xpath.js';
import type { FactoryNamespaces } from '../model/query.js';
import type { Compiler, Evaluate } from './engine/closures.js';
import { compileTest } from './engine/node-tests.js';
import { prefixInScope, prefixInTree } from './prefixes.js';
import { Program } from './program.js';
import { isBare, isCallOf, isPositional, typeOf } from './syntax/analysis.js';
import type { Expr, Path, Step } from './syntax/ast.js';
import { tokensOf } from './syntax/lexer.js';
import { optimize } from './syntax/optimize.js';
import { parsePattern } from './syntax/parser.js';
import { invalidXPath } from './syntax/syntax-error.js';

const KINDS = { text: Kind.Text, comment: Kind.Comment, 'processing-instruction': Kind.Instruction, node: 0 } as const;

export function compilePattern(
  text: string,
  options: XPathOptions | undefined,
  factoryNamespaces: FactoryNamespaces,
): Pattern {
  if (typeof text !== 'string') {
    throw new IllegalArgumentException('ILLEGAL_ARGUMENT', `A pattern must be a string, not ${quote(text)}`);
  }
  const syntax = parsePattern(text);
  const program = new Program(text, syntax);
  const paths = (syntax.expr.kind === 'union' ? syntax.expr.operands : [syntax.expr]).map((each) => toPath(each, text));
  const texts = paths.length === 1 ? [text] : splitAlternatives(text);
  const parts = paths.map((path, i) => new PathPattern(texts[i] ?? text, path, program, options, factoryNamespaces));
  return parts.length === 1 ? parts[0] : new UnionPattern(text, parts);
}

function toPath(expr: Expr, text: string): Path {
  // As in dom4j, a condition matches the nodes of which it is true.
  if (typeOf(expr) === 'boolean') {
    return { kind: 'path', start: 'context', steps: [{ axis: 'self', test: { kind: 'node' }, predicates: [expr] }] };
  }
  const path: Path = expr.kind === 'path' ? expr : { kind: 'path', start: expr, steps: [] };
  const startsWell = typeof path.start === 'string' || isCallOf(path.start, 'id');
  const goesDown = path.steps.every(
    (step, i) =>
      step.axis === 'child' || step.axis === 'attribute' || (isDoubleSlash(step) && i < path.steps.length - 1),
  );
  if (startsWell && (goesDown || isCondition(path))) return path;
  throw invalidXPath(
    'A pattern is a condition, or paths of child and attribute steps joined by "|",',
    text,
    0,
    'INVALID_PATTERN',
  );
}

/** Whether `path` is `.`, with or without predicates. */
function isCondition({ start, steps }: Path): boolean {
  return start === 'context' && steps.length === 1 && steps[0].axis === 'self' && steps[0].test.kind === 'node';
}

function isDoubleSlash(step: Step): boolean {
  return isBare(step, 'descendant-or-self');
}

/** Splits at each "|" outside predicates and strings. */
function splitAlternatives(text: string): string[] {
  const alternatives: string[] = [];
  let start = 0;
  let depth = 0;
  for (const token of tokensOf(text)) {
    if (token.text === '[' || token.text === '(') depth++;
    else if (token.text === ']' || token.text === ')') depth--;
    else if (token.kind === 'end' || (token.text === '|' && depth === 0)) {
      alternatives.push(text.slice(start, token.position).trim());
      start = token.position + 1;
    }
  }
  return alternatives;
}

class PathPattern implements Pattern {
  private readonly matchers = new WeakMap<Compiler, Evaluate<boolean>>();

  constructor(
    private readonly text: string,
    private readonly path: Path,
    private readonly program: Program,
    private readonly options: XPathOptions | undefined,
    private readonly factoryNamespaces: FactoryNamespaces,
  ) {}

  matches(node: Node): boolean {
    const { program, options, factoryNamespaces } = this;
    // A prefix that the options lack is looked up on each node, and a document need not declare it.
    const context = stored(node);
    const isBound = (prefix: string): boolean =>
      (prefixInScope(prefix, context, options, factoryNamespaces) ?? prefixInTree(prefix, context)) !== null;
    if (!program.syntax.prefixes.every(isBound)) return false;
    const run = program.bind(context, options, factoryNamespaces);
    const compiler = run.compiled.compiler;
    let matcher = this.matchers.get(compiler);
    if (matcher === undefined) this.matchers.set(compiler, (matcher = compileMatcher(this.path, compiler)));
    return matcher(run.context, run);
  }

  getText(): string {
    return this.text;
  }

  getPriority(): number {
    const { start, steps } = this.path;
    if (start !== 'context' || steps.length > 1 || steps[0].predicates.length > 0) return 0.5;
    const test = steps[0].test;
    if (test.kind !== 'name') return test.kind === 'processing-instruction' && test.target !== null ? 0 : -0.5;
    return 0 - [test.prefix, test.local].filter((part) => part === '*').length / 4;
  }

  getUnionPatterns(): null {
    return null;
  }

  getMatchType(): number {
    const last = this.path.steps.at(-1);
    if (last === undefined) return this.path.start === 'root' ? Kind.Document : Kind.Element;
    if (last.axis === 'attribute') return Kind.Attribute;
    return last.test.kind === 'name' ? Kind.Element : KINDS[last.test.kind];
  }

  getMatchesNodeName(): string | null {
    const test = this.path.steps.at(-1)?.test;
    return test?.kind === 'name' && test.local !== '*' ? test.local : null;
  }
}

class UnionPattern implements Pattern {
  constructor(
    private readonly text: string,
    private readonly parts: readonly Pattern[],
  ) {}

  matches(node: Node): boolean {
    return this.parts.some((part) => part.matches(node));
  }

  getText(): string {
    return this.text;
  }

  getPriority(): number {
    return 0.5;
  }

  getUnionPatterns(): Pattern[] {
    return [...this.parts];
  }

  getMatchType(): number {
    return 0;
  }

  getMatchesNodeName(): null {
    return null;
  }
}

/** Keeps the set of nodes that the steps so far could have started from; `null` is the root above a detached tree. */
function compileMatcher(path: Path, compiler: Compiler): Evaluate<boolean> {
  if (isCondition(path)) return compiler.boolean(optimize(path));
  const { start, steps } = path;
  const tests = steps.map((step) => (isDoubleSlash(step) ? null : compileStepTest(step, compiler))).reverse();
  const startNodes = typeof start === 'object' ? compiler.nodes(start) : null;
  return (node, run) => {
    let candidates: (StoredNode | null)[] = [node];
    for (const test of tests) {
      // Candidates lie on one line of ancestors, deepest first.
      if (test === null) candidates = ancestorsOrSelf(candidates[0]);
      else candidates = candidates.flatMap((each) => (each !== null && test(each, run) ? [each._parent] : []));
      if (candidates.length === 0) return false;
    }
    if (startNodes !== null) return startNodes(node, run).some((each) => candidates.includes(each));
    return start === 'context' || candidates.some((each) => each === null || each._kind === Kind.Document);
  };
}

function ancestorsOrSelf(node: StoredNode | null): (StoredNode | null)[] {
  const line = [node];
  for (let at = node; at !== null && at._kind !== Kind.Document; at = at._parent) line.push(at._parent);
  return line;
}

/** Whether `step` selects a node from its parent. */
function compileStepTest(written: Step, compiler: Compiler): Evaluate<boolean> {
  const path = optimize({ kind: 'path', start: 'context', steps: [written] }) as Path;
  const step = path.steps[0];
  const { passes } = compileTest(step, compiler);
  const fromParent = compiler.some<StoredNode>(path, (found, _run, wanted) => found === wanted);
  const alone = compiler.step({ ...step, axis: 'self', test: { kind: 'node' } })<null>(() => true);
  const needsSiblings = step.predicates.some(isPositional);
  return (node, run) => {
    const isOnAxis = step.axis === 'attribute' ? node._kind === Kind.Attribute : isChildNode(node);
    if (!isOnAxis || !passes(node)) return false;
    return needsSiblings && node._parent !== null ? fromParent(node._parent, run, node) : alone(node, run, null);
  };
}
