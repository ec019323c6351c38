// The expressions, patterns and attribute value templates in a stylesheet. Each is parsed and checked at once, and
// turned into closures when it first runs, since a large stylesheet never runs most of them.
import { InvalidXPathException, quote } from '../../../errors.js';
import type { StoredElement, StoredNode } from '../../../model/stored.js';
import type { Compiler, Evaluate } from '../../../xpath/engine/closures.js';
import { ClosureCompiler } from '../../../xpath/engine/compiler.js';
import type { NodeSet, Value } from '../../../xpath/engine/values.js';
import {
  alternativesOf,
  defaultPriority,
  matchedKind,
  matchedName,
  toPatternPath,
} from '../../../xpath/patterns/analysis.js';
import { compileMatcher } from '../../../xpath/patterns/matcher.js';
import type { PatternKey } from '../../../xpath/patterns/pattern-index.js';
import { MAX_OPTIMIZED_DEPTH } from '../../../xpath/program.js';
import { isCallOf, typeOf } from '../../../xpath/syntax/analysis.js';
import type { Expr, HostFunction, Path, StaticContext, Syntax } from '../../../xpath/syntax/ast.js';
import { optimize } from '../../../xpath/syntax/optimize.js';
import { parse } from '../../../xpath/syntax/parser.js';
import { XSLTException } from '../../errors.js';
import { DynamicError } from '../errors.js';
import { EVALUATE, findFunction } from '../functions/library.js';
import { KeyFunction } from '../functions/xslt.js';
import { uriOfPrefix } from '../names.js';
import type { Frame } from '../runtime/frame.js';
import type { Scope } from '../tree/scope.js';
import type { Context } from './context.js';
import type { StyleElement } from './element.js';

interface Forms {
  value: Value;
  string: string;
  number: number;
  boolean: boolean;
  nodes: NodeSet;
}

/** An undeclared variable, function or prefix. In a library, each is an error only when it is reached. */
const UNKNOWN_NAME_CODES: readonly (string | null)[] = ['XPST0008', 'XPST0017', 'XTSE0280'];

export class Expression<T> {
  private closure: Evaluate<T> | null = null;

  constructor(
    private readonly site: StoredElement,
    private readonly compile: () => Evaluate<T>,
  ) {}

  evaluate(frame: Frame): T {
    frame.transformation.site = this.site;
    frame.forgetInvariants();
    return (this.closure ??= this.compile())(frame.current, frame);
  }
}

export function compileExpression<Form extends keyof Forms>(
  text: string,
  form: Form,
  element: StyleElement,
  context: Context,
): Expression<Forms[Form]> {
  const { node, scope } = element;
  try {
    const { expr, depth } = parseIn(text, element, context);
    const type = typeOf(expr);
    if (form === 'nodes' && type !== 'nodes' && type !== 'any') {
      throw element.invalid(`${element.name} needs nodes, but ${quote(text)} is a ${type}`, 'XPTY0004');
    }
    return new Expression(node, () => compilerFor(scope, depth)[form](optimize(expr)) as Evaluate<Forms[Form]>);
  } catch (error) {
    const isUnknownName = error instanceof XSLTException && UNKNOWN_NAME_CODES.includes(error.specCode);
    if (!element.isForwardsCompatible && !(isUnknownName && element.module.isLibrary)) throw error;
    return new Expression(node, () => {
      throw error;
    });
  }
}

/** One alternative of a pattern. */
export class PathPattern implements PatternKey {
  readonly kind: number;
  readonly name: string | null;
  private readonly isPlain: boolean;
  private matcher: Evaluate<boolean> | null = null;

  constructor(
    private readonly path: Path,
    private readonly element: StyleElement,
    private readonly depth: number,
    /** Whether a node matches always or never in a transformation: no local variable and no `current()` decides. */
    readonly isFixed: boolean,
  ) {
    this.kind = matchedKind(path);
    this.name = matchedName(path);
    this.isPlain = typeof path.start === 'string' && path.steps.every((step) => step.predicates.length === 0);
  }

  get priority(): number {
    return defaultPriority(this.path);
  }

  matches(node: StoredNode, frame: Frame): boolean {
    this.matcher ??= compileMatcher(this.path, compilerFor(this.element.scope, this.depth), this.isFixed);
    if (!this.isPlain) {
      frame.transformation.site = this.element.node;
      frame.forgetInvariants();
    }
    return this.matcher(node, frame);
  }

  /** As in a template's pattern, where `current()` is the node that is matched. */
  matchesAsCurrent(node: StoredNode, frame: Frame): boolean {
    if (this.isFixed) return this.matches(node, frame);
    const { current } = frame;
    frame.current = node;
    const matches = this.matches(node, frame);
    frame.current = current;
    return matches;
  }
}

export function compilePattern(text: string, element: StyleElement, context: Context): PathPattern[] {
  const names = new Names(element, context);
  const { expr, depth } = parseIn(text, element, context, names);
  return alternativesOf(expr).map((alternative) => {
    const path = toPatternPath(alternative, isAnchor);
    if (path !== null) return new PathPattern(path, element, depth, !names.dependsOnFrame);
    const rule = 'it must be paths of child and attribute steps, which may begin with id() or key()';
    throw element.invalid(`${quote(text)} is not a pattern: ${rule}`, 'XTSE0340');
  });
}

function isAnchor(start: Expr): boolean {
  const isKey = start.kind === 'host-call' && start.definition instanceof KeyFunction;
  return (
    (isKey || isCallOf(start, 'id')) &&
    'args' in start &&
    start.args.every(({ kind }) => kind === 'literal' || kind === 'variable')
  );
}

/** An attribute value template (§7.6.2). One that holds no expression is its string. */
export type ValueTemplate = string | ((frame: Frame) => string);

export function compileValueTemplate(text: string, element: StyleElement, context: Context): ValueTemplate {
  if (!text.includes('{') && !text.includes('}')) return text;
  const parts: (string | Expression<string>)[] = [];
  let literal = '';
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if ((character !== '{' && character !== '}') || text[i + 1] === character) {
      literal += character;
      if (character === '{' || character === '}') i++;
      continue;
    }
    const end = character === '{' ? endOfExpression(text, i + 1) : -1;
    if (end < 0) {
      const reason = `${quote(text)} has a "${character}" with no partner: write it twice to mean the character`;
      throw element.invalid(reason, character === '{' ? 'XTSE0350' : 'XTSE0370');
    }
    if (literal !== '') parts.push(literal);
    parts.push(compileExpression(text.slice(i + 1, end), 'string', element, context));
    literal = '';
    i = end;
  }
  if (parts.length === 0) return literal;
  if (literal !== '') parts.push(literal);
  return (frame) => {
    let value = '';
    for (const part of parts) value += typeof part === 'string' ? part : part.evaluate(frame);
    return value;
  };
}

/** The template in an attribute of `element`, or `null` if that is absent. */
export function optionalTemplate(name: string, element: StyleElement, context: Context): ValueTemplate | null {
  const text = element.attribute(name);
  return text === null ? null : compileValueTemplate(text, element, context);
}

export function fill(template: ValueTemplate, frame: Frame): string {
  return typeof template === 'string' ? template : template(frame);
}

/** What `make` gives for the values of `templates`. Where those are all fixed, it is made and checked at once. */
export function fromTemplates<T>(
  templates: readonly (ValueTemplate | null)[],
  element: StyleElement,
  make: (values: readonly (string | null)[]) => T,
): (frame: Frame) => T {
  if (templates.every((template) => typeof template !== 'function')) {
    const made = element.checking(() => make(templates));
    return () => made;
  }
  return (frame) => make(templates.map((template) => template && fill(template, frame)));
}

/** The first `}` that is outside a string, or -1. */
function endOfExpression(text: string, start: number): number {
  for (let i = start; i < text.length; i++) {
    if (text[i] === '}') return i;
    if (text[i] === '"' || text[i] === "'") i = text.indexOf(text[i], i + 1);
    if (i < 0) break;
  }
  return -1;
}

class Names implements StaticContext {
  dependsOnFrame = false;

  constructor(
    private readonly element: StyleElement,
    private readonly context: Context,
  ) {}

  variable(name: string): ReturnType<StaticContext['variable']> {
    const variable = this.context.variable(name.includes(':') ? this.element.expand(name) : name);
    this.dependsOnFrame ||= variable.read === undefined;
    return variable;
  }

  function(name: string): ReturnType<StaticContext['function']> {
    const isDynamic = name.endsWith(':evaluate') && this.element.expand(name) === EVALUATE;
    this.dependsOnFrame ||= name === 'current' || isDynamic;
    if (isDynamic) return evaluateFunction(this.element, this.context.snapshot());
    return findFunction(name, this.element, this.context.compilation);
  }
}

/** `dyn:evaluate()`. As EXSLT says, text that is no expression gives no nodes. */
function evaluateFunction(element: StyleElement, context: Context): HostFunction {
  context.stylesheet.readsDocuments = true;
  const compileText = (text: string): Evaluate<Value> => {
    try {
      const { expr, depth } = parseIn(text, element, context);
      return compilerFor(element.scope, depth).value(optimize(expr));
    } catch (error) {
      if (error instanceof XSLTException && error.specCode === 'XPST0003') return () => [];
      throw error;
    }
  };
  return {
    returns: 'any',
    least: 1,
    most: 1,
    isContextFree: false,
    readsPosition: true,
    compile([arg], compiler) {
      const textOf = compiler.string(arg);
      let latest: { readonly text: string; readonly evaluate: Evaluate<Value> } | undefined;
      return (node, run) => {
        const text = textOf(node, run);
        if (latest?.text !== text) latest = { text, evaluate: compileText(text) };
        return latest.evaluate(node, run);
      };
    },
  };
}

function parseIn(text: string, element: StyleElement, context: Context, names = new Names(element, context)): Syntax {
  return element.checking(() => {
    try {
      const syntax = parse(text, names);
      for (const prefix of syntax.prefixes) uriOfPrefix(prefix, element.scope);
      return syntax;
    } catch (error) {
      if (!(error instanceof InvalidXPathException)) throw error;
      throw new DynamicError(error.message, 'XPST0003', 'TRANSFORM_FAILED', error);
    }
  });
}

function compilerFor(scope: Scope, depth: number): Compiler {
  return new ClosureCompiler(
    (prefix) => (prefix === '' ? '' : uriOfPrefix(prefix, scope)),
    depth <= MAX_OPTIMIZED_DEPTH,
  );
}
