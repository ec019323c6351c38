// Compiles XPath 3.1 for two evaluators. A subexpression whose item type is known in advance becomes a JavaScript
// closure, which is fast. Any other becomes XQueryX for fontoxpath, which can evaluate anything. For example:
//
//   array { //a[@n > 1]/string() }
//
//   @n > 1                   closure    boolean     (node) => toDouble(the text of @n) > 1
//   //a[@n > 1]              closure    node*       a path for the XPath 1.0 engine, with that predicate
//   //a[@n > 1]/string()     closure    string*
//   array { ... }            XQueryX    any         array { a callback into the closure above }
//
// On `<r><a n="1">x</a><a n="2">y</a></r>` the result is `['y']`. A closure never calls fontoxpath, so whatever holds
// XQueryX is XQueryX itself (see `onOperands` in scope.ts, and fontoxpath/main-module.ts).
import { arrayConstructor, constantExpr, sequenceExpr } from '../fontoxpath/xqueryx-builder.js';
import type { Expr } from '../syntax/ast.js';
import { callInternal, compileCall, compileReference } from './calls.js';
import { cast, castable } from './casts.js';
import {
  ONE_ITEM,
  constant,
  fromXQueryX,
  hasClosure,
  memoized,
  xqueryxOf,
  type CompiledExpr,
} from './compiled-expr.js';
import { externalVariable } from './externals.js';
import { filter, simpleMap } from './filters.js';
import { compileBinding, conditional, sequence } from './flow.js';
import { compileDynamicCall, compileInlineFunction } from './functions.js';
import { lookup, compileMap } from './maps.js';
import type { NameResolver } from './names.js';
import { operation } from './operators.js';
import { compilePath } from './paths.js';
import { compileResult } from './results.js';
import { focusedOn, initialFocus, variableKey, type Focus, type Scope } from './scope.js';
import { atomicTypeOf, instanceOf, treatAs } from './types.js';

const MAX_COUNT = 100_000;

/** The scope of a whole expression. */
export function newScope(names: NameResolver, focus: Focus): Scope {
  let slots = 0;
  return { compile, callInternal, names, newSlot: () => slots++, variables: new Map(), focus, repeats: false };
}

export function compileExpression(expr: Expr, names: NameResolver): CompiledExpr {
  const scope = newScope(names, initialFocus());
  const compiled = compile(expr, scope);
  const result = compiled.type === 'any' ? compileResult(expr, scope) : compiled;
  return hasClosure(result) ? result : compiled;
}

function compile(expr: Expr, scope: Scope): CompiledExpr {
  const compiled = compileOnce(expr, scope);
  const isWorthSharing = scope.repeats && hasClosure(compiled) && !compiled.isConstant && expr.kind !== 'context';
  const canBeShared = [...compiled.needs].every(({ role }) => role === 'root' || role === 'ancestor');
  return isWorthSharing && canBeShared ? memoized(compiled) : compiled;
}

function compileOnce(expr: Expr, scope: Scope): CompiledExpr {
  const inner = (each: Expr): CompiledExpr => compile(each, scope);
  switch (expr.kind) {
    case 'literal':
      return literal(expr);
    case 'context':
      return scope.focus.item;
    case 'variable':
      return scope.variables.get(variableKey(expr.name, scope))?.compile() ?? externalVariable(expr.name, scope);
    case 'sequence':
      return sequence(expr.items.map(inner));
    case 'path':
      return compilePath(expr, scope);
    case 'filter':
    case 'simple-map': {
      const base = inner(expr.base);
      const focused = focusedOn(base, scope);
      return (expr.kind === 'filter' ? filter : simpleMap)(base, compile(expr.each, focused), focused.focus);
    }
    case 'if':
      return conditional(inner(expr.test), inner(expr.then), inner(expr.otherwise));
    case 'for':
    case 'let':
    case 'some':
    case 'every':
      return compileBinding(expr, scope);
    case 'operation':
      return operation(expr.operator, expr.operands.map(inner), scope);
    case 'instance':
    case 'treat':
      return (expr.kind === 'treat' ? treatAs : instanceOf)(inner(expr.operand), expr.type, scope);
    case 'cast':
    case 'castable':
      return (expr.kind === 'cast' ? cast : castable)(
        inner(expr.operand),
        atomicTypeOf(expr.type, scope),
        expr.allowsEmpty,
        scope,
      );
    case 'call':
      return compileCall(expr, scope);
    case 'dynamic-call':
      return compileDynamicCall(expr, scope);
    case 'reference':
      return compileReference(expr, scope);
    case 'function':
      return compileInlineFunction(expr, scope);
    case 'map': {
      const [keys, values] = [0, 1].map((side) => expr.entries.map((entry) => inner(entry[side])));
      return compileMap(keys, values, scope);
    }
    case 'square-array':
    case 'curly-array': {
      const members = expr.items.map(inner);
      const trees = members.map((member) => xqueryxOf(member));
      const isSquare = expr.kind === 'square-array';
      return fromXQueryX(
        ONE_ITEM,
        members,
        isSquare ? arrayConstructor('square', trees) : arrayConstructor('curly', [sequenceExpr(trees)]),
      );
    }
    case 'lookup':
      return lookup(inner(expr.base), expr.key && inner(expr.key), scope);
  }
}

function literal({ type, text }: Expr & { kind: 'literal' }): CompiledExpr {
  const value = type === 'string' ? text : Number(text);
  const written = constantExpr(type, text);
  if (type === 'integer' && !Number.isSafeInteger(value)) {
    return { ...fromXQueryX(ONE_ITEM, [], written), numeral: { type, text: constant('string', text) } };
  }
  const isCount = type === 'integer' && Number(text) <= MAX_COUNT;
  return { ...constant(type, value), xqueryx: written, xpath1: { kind: 'literal', value }, isCount };
}
