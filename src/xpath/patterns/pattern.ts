// The patterns that `createPattern` makes: those of XSLT 1.0, and as in dom4j any condition.
import { illegalArgument } from '../../arguments.js';
import type { Node } from '../../model/nodes.js';
import type { FactoryNamespaces } from '../../model/query.js';
import { stored } from '../../model/stored.js';
import type { Pattern, XPathOptions } from '../../model/xpath.js';
import type { Compiler, Evaluate } from '../engine/closures.js';
import { prefixInScope, prefixInTree } from '../prefixes.js';
import { Program } from '../program.js';
import { isCallOf, typeOf } from '../syntax/analysis.js';
import type { Expr, Path, Syntax } from '../syntax/ast.js';
import { tokensOf } from '../syntax/lexer.js';
import { parsePattern } from '../syntax/parser.js';
import { invalidXPath } from '../syntax/syntax-error.js';
import { alternativesOf, defaultPriority, isCondition, matchedKind, matchedName, toPatternPath } from './analysis.js';
import { compileMatcher } from './matcher.js';

export function compilePattern(
  text: string,
  options: XPathOptions | undefined,
  factoryNamespaces: FactoryNamespaces,
): Pattern {
  if (typeof text !== 'string') throw illegalArgument('A pattern', 'a string', text);
  const syntax = parsePattern(text);
  const program = new Program(text, syntax);
  const paths = alternativesOf(syntax.expr).map((each) => toPath(each, syntax, text));
  const texts = paths.length === 1 ? [text] : splitAlternatives(text);
  const parts = paths.map((path, i) => new PathPattern(texts[i] ?? text, path, program, options, factoryNamespaces));
  return parts.length === 1 ? parts[0] : new UnionPattern(text, parts);
}

function toPath(expr: Expr, { functions }: Syntax, text: string): Path {
  // As in dom4j, a condition matches the nodes of which it is true.
  if (typeOf(expr) === 'boolean') {
    return { kind: 'path', start: 'context', steps: [{ axis: 'self', test: { kind: 'node' }, predicates: [expr] }] };
  }
  const isAnchor = (start: Expr): boolean =>
    isCallOf(start, 'id') || (start.kind === 'custom-call' && functions[start.slot] === 'key');
  const path = expr.kind === 'path' && isCondition(expr) ? expr : toPatternPath(expr, isAnchor);
  if (path !== null) return path;
  throw invalidXPath(
    'A pattern is a condition, or paths of child and attribute steps joined by "|",',
    text,
    0,
    'INVALID_PATTERN',
  );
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
    return defaultPriority(this.path);
  }

  getUnionPatterns(): null {
    return null;
  }

  getMatchType(): number {
    return matchedKind(this.path);
  }

  getMatchesNodeName(): string | null {
    return matchedName(this.path);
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
