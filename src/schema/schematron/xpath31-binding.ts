// The query binding `xslt2`: XPath 3.1, with the functions that XSLT adds to it and those of `xsl:function`.
import { XMLException, quote } from '../../errors.js';
import { topOf } from '../../model/navigation.js';
import { isStored, type StoredNode } from '../../model/stored.js';
import { withoutExponent } from '../../xml/numbers.js';
import { findFunction, type NamedFunction } from '../../xpath/bindings.js';
import { isInside } from '../../xpath/engine/document-order.js';
import { ANY_KIND, toPatternPath } from '../../xpath/patterns/analysis.js';
import type { Step } from '../../xpath/syntax/ast.js';
import { BOOLEAN, NODES, type StaticType } from '../../xpath31/compile/compiled-expr.js';
import type { HostFunction } from '../../xpath31/compile/host.js';
import { NameResolver } from '../../xpath31/compile/names.js';
import { stepOf } from '../../xpath31/compile/node-tests.js';
import { closureExpr, pathCompiler } from '../../xpath31/compile/xpath1.js';
import { SpecError } from '../../xpath31/error.js';
import { HostedExpression, externalsOf, type Host } from '../../xpath31/hosted.js';
import { READERS } from '../../xpath31/library/resources.js';
import { FN, spell, type AxisStep, type Expr, type Name } from '../../xpath31/syntax/ast.js';
import { parse31, parseSequenceType } from '../../xpath31/syntax/parser.js';
import { numberOf, textOf } from '../../xpath31/values/items.js';
import { stringsOf, typedItemsOf, type Sequence } from '../../xpath31/values/sequences.js';
import { Frame } from './frame.js';
import { alternativeOf, type FrameRun } from './matching.js';
import type { Alternative, Query, QueryBinding } from './query-binding.js';
import type { Scope, Variable } from './scope.js';

/** The value of a variable, and what is known of it in advance. */
export interface TypedQuery extends Pick<Query, 'value'> {
  readonly type: StaticType;
}

const ONE_NODE: StaticType = { type: 'node', isMany: false };
const FUNCTION_ITEMS = ['map', 'square-array', 'curly-array', 'function', 'reference'];
const nodes = (items: readonly StoredNode[]): Sequence => ({ type: 'node', items });

export const xpath31Binding: QueryBinding = {
  query(text, scope, as): Query & TypedQuery {
    const expr = parse31(text);
    if (FUNCTION_ITEMS.includes(expr.kind))
      throw scope.source.invalid('A map, array or function is not supported as the value of a whole expression');
    const expression = new HostedExpression(
      expr,
      text,
      new ScopeHost(scope, text),
      as == null ? null : parseSequenceType(as),
    );
    return {
      type: expression.type,
      value: (frame) => expression.value(frame),
      boolean: (frame) => expression.boolean(frame),
      text: (frame) => stringsOf(expression.value(frame)).join(' '),
      keys: (frame) => keysOf(expression.value(frame)),
      firstNode: (frame) => expression.value(frame).items.find(isStored) ?? null,
    };
  },

  pattern(text, scope) {
    const alternativesOf = (expr: Expr): Expr[] =>
      expr.kind === 'operation' && expr.operator === 'union' ? expr.operands.flatMap(alternativesOf) : [expr];
    return alternativesOf(parse31(text)).map((expr) => byMatching(expr, text, scope) ?? bySelecting(expr, text, scope));
  },

  constant: (node): TypedQuery => ({ type: ONE_NODE, value: () => nodes([node]) }),
};

/** Numbers are the same key whatever their type. */
function keysOf(sequence: Sequence): string[] {
  return typedItemsOf(sequence).map((item) => {
    const number = numberOf(item);
    return number === undefined ? textOf(item) : withoutExponent(number);
  });
}

/** A path of child and attribute steps goes to the XPath 1.0 engine's matcher, with its predicates as closures. */
function byMatching(expr: Expr, text: string, scope: Scope): Alternative | null {
  if (expr.kind !== 'path' || (expr.start !== 'root' && expr.start.kind !== 'context')) return null;
  const written = expr.steps.filter((step): step is AxisStep => step.kind === 'step');
  if (written.length < expr.steps.length) return null;
  const host = new ScopeHost(scope, text);
  const names = new NameResolver(text, externalsOf(host));
  const steps = written.map(({ axis, test, predicates }): Step => {
    const bare = stepOf(axis, test, names);
    const closures = predicates.map((predicate) => {
      const expression = new HostedExpression(predicate, text, host);
      return closureExpr(
        'boolean',
        (node, run) =>
          expression.passes(node as StoredNode, run.position, run.size, (run as unknown as FrameRun).frame),
        expression.isPositional ? 'size' : null,
      );
    });
    return { ...bare, predicates: [...bare.predicates, ...closures] };
  });
  const path = toPatternPath({ kind: 'path', start: expr.start === 'root' ? 'root' : 'context', steps }, () => false);
  return path && alternativeOf(path, text, pathCompiler(), host.callsCurrent);
}

const EVERY_NODE: AxisStep = { kind: 'step', axis: 'descendant-or-self', test: { kind: 'node' }, predicates: [] };

/** Any other pattern, such as `(/a | /b)/c`, matches the nodes that `//(pattern)` selects (XSLT 3.0 §5.5.3). */
function bySelecting(expr: Expr, text: string, scope: Scope): Alternative {
  const host = new ScopeHost(scope, text);
  const selection = new HostedExpression(
    isAbsolute(expr) ? expr : { kind: 'path', start: 'root', steps: [EVERY_NODE, expr] },
    text,
    host,
  );
  if (selection.type.type !== 'node' && selection.type.type !== 'any')
    throw scope.source.invalid(`${quote(text)} is no pattern, since it selects no nodes`);
  if (host.callsCurrent) throw scope.source.invalid('In a pattern, current() is supported only in a plain path');
  const matches = ({ node, validation }: Frame): boolean => {
    const top = topOf(node);
    const selected = validation.global.once(selection, () => new Map<StoredNode, Set<unknown>>());
    if (!selected.has(top)) {
      // If the selection fails, that is reported once, and then nothing matches.
      selected.set(top, new Set());
      selected.set(top, new Set(selection.value(new Frame(top, validation)).items));
    }
    return selected.get(top)!.has(node);
  };
  return { kind: ANY_KIND, name: null, matches };
}

function isAbsolute(expr: Expr): boolean {
  if (expr.kind === 'path') return expr.start === 'root' || isAbsolute(expr.start);
  if (expr.kind === 'filter') return isAbsolute(expr.base);
  return expr.kind === 'operation' ? expr.operands.every(isAbsolute) : expr.kind === 'variable' || expr.kind === 'call';
}

class ScopeHost implements Host<Frame> {
  readonly hasFocus: boolean;
  callsCurrent = false;
  private readonly variables = new Map<Variable, HostFunction<Frame>>();

  constructor(
    private readonly scope: Scope,
    private readonly text: string,
  ) {
    this.hasFocus = !scope.isInFunction;
  }

  namespace(prefix: string): string | null {
    return this.scope.namespace(prefix);
  }

  unboundPrefix(prefix: string): Error {
    return this.scope.unboundPrefix(prefix);
  }

  customFunction(name: string): NamedFunction | null {
    return findFunction(name, { functions: this.scope.declarations.customFunctions }, this.text);
  }

  variable(name: Name): HostFunction<Frame> {
    const variable = this.scope.variable(
      spell(name),
      name.uri === null ? undefined : name.uri === '' ? name.local : spell(name),
    );
    if (!this.variables.has(variable)) {
      const { type } = variable.query() as TypedQuery;
      this.variables.set(variable, {
        result: type,
        isLocal: !variable.isGlobal,
        call: (frame) => frame.valueOf(variable) as Sequence,
      });
    }
    return this.variables.get(variable)!;
  }

  function(uri: string, local: string, arity: number): HostFunction<Frame> | undefined {
    const { scope } = this;
    if (uri !== FN) return scope.declarations.xslFunctions.find(`Q{${uri}}${local}`, arity);
    if (local === 'current' && arity === 0 && this.hasFocus) {
      this.callsCurrent = true;
      return { result: ONE_NODE, isLocal: true, call: (frame) => nodes([frame.node]) };
    }
    if (local === 'key' && (arity === 2 || arity === 3)) return keyFunction(arity, scope);
    if ((local === 'doc' || local === 'document') && arity === 1) return documentFunction(local, scope);
    if (local === 'doc-available' && arity === 1) return availabilityFunction(scope);
    if (Object.hasOwn(READERS, local)) throw scope.source.invalid(`The function ${local}() is not supported`);
    return undefined;
  }
}

function keyFunction(arity: number, scope: Scope): HostFunction<Frame> {
  const { keys } = scope.declarations;
  return {
    result: NODES,
    takesTree: arity === 2,
    check: ([name]) => void (typeof name === 'string' && keys.check(name, scope)),
    call(
      { validation },
      [
        name,
        values,
        {
          items: [top],
        },
      ],
    ): Sequence {
      if (!isStored(top)) throw new SpecError('XPTY0004', 'key() looks in the tree of a node, and got none');
      const found = keys.find(stringsOf(name).join(), keysOf(values), top, scope, validation);
      return nodes(arity === 2 ? found : found.filter((node) => node === top || isInside(node, top)));
    },
  };
}

function documentFunction(local: 'doc' | 'document', scope: Scope): HostFunction<Frame> {
  return {
    result: NODES,
    check: ([href]) => scope.checkDocument(local, typeof href === 'string' ? href : null),
    call: (_frame, [hrefs]) =>
      nodes(
        typedItemsOf(hrefs).map((href) =>
          scope.document(textOf(href), local === 'document' && isStored(href) ? href : undefined),
        ),
      ),
  };
}

function availabilityFunction(scope: Scope): HostFunction<Frame> {
  const isAvailable = (href: string): boolean => {
    try {
      scope.document(href);
      return true;
    } catch (error) {
      if (error instanceof XMLException) return false;
      throw error;
    }
  };
  return {
    result: BOOLEAN,
    call: (_frame, [hrefs]) => ({ type: 'boolean', items: [stringsOf(hrefs).some(isAvailable)] }),
  };
}
