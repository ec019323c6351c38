// The query binding `xslt`: XPath 1.0, with the functions that XSLT 1.0 adds to it.
import { quote } from '../../errors.js';
import { stringValue } from '../../model/navigation.js';
import { isStored, type StoredNode } from '../../model/stored.js';
import { findFunction, unknownFunction } from '../../xpath/bindings.js';
import { perAncestor } from '../../xpath/engine/ancestors.js';
import type { Compiler, Evaluate } from '../../xpath/engine/closures.js';
import { ClosureCompiler } from '../../xpath/engine/compiler.js';
import type { Run } from '../../xpath/engine/run.js';
import { stringsOf, toString, type Value } from '../../xpath/engine/values.js';
import { alternativesOf, toPatternPath } from '../../xpath/patterns/analysis.js';
import { isBare, isCallOf } from '../../xpath/syntax/analysis.js';
import type { Expr, HostFunction, StaticContext } from '../../xpath/syntax/ast.js';
import { mapOperands, optimize } from '../../xpath/syntax/optimize.js';
import { parse } from '../../xpath/syntax/parser.js';
import { formatNumber } from '../../xpath31/library/formatting/numbers.js';
import { generatedId } from '../../xpath31/library/nodes.js';
import type { Frame } from './frame.js';
import { FrameRun, alternativeOf } from './matching.js';
import type { QueryBinding } from './query-binding.js';
import type { Scope } from './scope.js';

const frameOf = (run: Run): Frame => (run as FrameRun).frame;
const literalOf = (expr: Expr): string | null => (expr.kind === 'literal' ? String(expr.value) : null);

export const xpath1Binding: QueryBinding = {
  query(text, scope, as) {
    if (as != null) throw scope.source.invalid('The attribute as needs queryBinding="xslt2"');
    const { expr: written, compiler, isLocal } = parsed(text, scope);
    const expr = isLocal ? optimize(written) : keepingUpwardPaths(optimize(written, true), compiler);
    // Compiling one form shows every static error, and the others wait until they are wanted.
    const value = compiler.value(expr);
    const form = <T>(compile: () => Evaluate<T>): ((frame: Frame) => T) => {
      let evaluate: Evaluate<T> | undefined;
      return (frame) => (evaluate ??= compile())(frame.node, new FrameRun(text, frame, !isLocal));
    };
    return {
      value: form(() => value),
      boolean: form(() => compiler.boolean(expr)),
      text: form(() => compiler.string(expr)),
      keys: form(() => (node, run) => stringsOf(value(node, run))),
      firstNode: form(() => (node, run) => [value(node, run)].flat().find(isStored) ?? null),
    };
  },

  pattern(text, scope) {
    const { expr, compiler, called } = parsed(text, scope);
    const isAnchor = (start: Expr): boolean =>
      isCallOf(start, 'id') || (start.kind === 'host-call' && start.definition === called.get('key'));
    return alternativesOf(expr).map((each) => {
      const path = toPatternPath(each, isAnchor);
      if (path !== null) return alternativeOf(path, text, compiler, called.has('current'));
      throw scope.source.invalid(`${quote(text)} is no XSLT 1.0 pattern, which has only child and attribute steps`);
    });
  },

  constant: (node) => ({ value: () => [node] }),
};

/** A path such as `../total` is followed once for all the children of a parent. */
function keepingUpwardPaths(expr: Expr, compiler: Compiler): Expr {
  if (expr.kind !== 'path') return mapOperands(expr, (operand) => keepingUpwardPaths(operand, compiler));
  const levels = expr.start === 'context' ? expr.steps.findIndex((step) => !isBare(step, 'parent')) : 0;
  if (levels < 1) return expr;
  return { kind: 'closure', returns: 'nodes', needs: null, evaluate: perAncestor(compiler.nodes(expr), levels) };
}

interface Parsed {
  readonly expr: Expr;
  readonly compiler: Compiler;
  readonly called: ReadonlyMap<string, HostFunction>;
  /** Whether it uses `current()` or a variable of the rule, so that an absolute path may differ from node to node. */
  readonly isLocal: boolean;
}

function parsed(text: string, scope: Scope): Parsed {
  const called = new Map<string, HostFunction>();
  let usesLocalVariable = false;
  const context: StaticContext = {
    variable(name) {
      const variable = scope.variable(name);
      variable.query();
      usesLocalVariable ||= !variable.isGlobal;
      return { kind: 'variable', slot: -1, read: (_node, run) => frameOf(run).valueOf(variable) as Value };
    },
    function(name) {
      if (!called.has(name)) called.set(name, customFunction(name, text, scope) ?? xsltFunction(name, text, scope));
      return called.get(name)!;
    },
  };
  const { expr, prefixes } = parse(text, context);
  const unbound = prefixes.find((prefix) => scope.namespace(prefix) === null);
  if (unbound !== undefined) throw scope.unboundPrefix(unbound);
  const compiler = new ClosureCompiler((prefix) => (prefix === '' ? '' : scope.namespace(prefix)!));
  return { expr, compiler, called, isLocal: usesLocalVariable || called.has('current') };
}

function customFunction(name: string, text: string, scope: Scope): HostFunction | null {
  const custom = findFunction(name, { functions: scope.declarations.customFunctions }, text);
  if (custom === null) return null;
  const compile: HostFunction['compile'] = (args, compiler) => {
    const values = args.map((arg) => compiler.value(arg));
    return (node, run) => {
      const given = values
        .map((value) => value(node, run))
        .map((each) => (typeof each === 'object' ? [...each] : each));
      return run.toValue(custom.call(given), `The result of ${name}()`);
    };
  };
  return { returns: 'any', least: 0, most: Infinity, isContextFree: false, compile };
}

function xsltFunction(name: string, text: string, scope: Scope): HostFunction {
  if (!Object.hasOwn(FUNCTIONS, name))
    throw unknownFunction(name, text, ' in the query binding xslt, which is XPath 1.0,');
  return FUNCTIONS[name](scope);
}

const FUNCTIONS: Readonly<Record<string, (scope: Scope) => HostFunction>> = {
  current: () => ({
    returns: 'nodes',
    least: 0,
    most: 0,
    isContextFree: true,
    compile: () => (_node, run) => [frameOf(run).node],
  }),

  key: (scope) => ({
    returns: 'nodes',
    least: 2,
    most: 2,
    isContextFree: true,
    compile([nameArg, valueArg], compiler) {
      const { keys } = scope.declarations;
      if (nameArg.kind === 'literal') keys.check(String(nameArg.value), scope);
      const [name, value] = [compiler.string(nameArg), compiler.value(valueArg)];
      return (node, run) =>
        keys.find(name(node, run), stringsOf(value(node, run)), node, scope, frameOf(run).validation);
    },
  }),

  document: (scope) => ({
    returns: 'nodes',
    least: 1,
    most: 1,
    isContextFree: true,
    compile([arg], compiler) {
      scope.checkDocument('document', literalOf(arg));
      const hrefs = compiler.value(arg);
      return (node, run) => {
        const value = hrefs(node, run);
        if (typeof value !== 'object') return [scope.document(toString(value))];
        return run.sort(value.map((each: StoredNode) => scope.document(stringValue(each), each)));
      };
    },
  }),

  'generate-id': () => ({
    returns: 'string',
    least: 0,
    most: 1,
    takesNodes: true,
    isContextFree: true,
    compile([arg], compiler) {
      const first = compiler.first(arg);
      return (node, run) => {
        const found = first(node, run);
        return found === null ? '' : generatedId(found, run);
      };
    },
  }),

  'format-number': () => ({
    returns: 'string',
    least: 2,
    most: 2,
    isContextFree: true,
    compile([numberArg, pictureArg], compiler) {
      const [number, picture] = [compiler.number(numberArg), compiler.string(pictureArg)];
      return (node, run) => formatNumber(number(node, run), picture(node, run));
    },
  }),
};
