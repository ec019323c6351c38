// Compiles XPath 3.1 for two engines at once: each piece runs on ours if it can, and on fontoxpath if not.
import { arrayScript, literalScript, sequenceScript } from '../bridge/script.js';
import type { Expr } from '../syntax/ast.js';
import { callOwn, compileCall, compileReference } from './calls.js';
import { cast, castable } from './casts.js';
import { compileBinding, conditional, sequence } from './flow.js';
import { filter, simpleMap } from './focused.js';
import { compileDynamicCall, compileInlineFunction } from './functions.js';
import { lookup, mapConstructor } from './maps.js';
import type { Names } from './names.js';
import { operation } from './operators.js';
import { outsideVariable } from './outside.js';
import { constant, foreign, isNative, scriptOf, shared, type Part } from './part.js';
import { compilePath } from './paths.js';
import { compileResult } from './results.js';
import { focusedOn, initialFocus, variableKey, type Scope } from './scope.js';
import { atomicTypeOf, instanceOf, treatAs } from './types.js';

const MAX_COUNT = 100_000;
const ONE_ITEM = { type: 'any', isMany: false } as const;

export function compileExpression(expr: Expr, names: Names): Part {
  let slots = 0;
  const newSlot = (): number => slots++;
  const focus = initialFocus();
  const scope: Scope = { compile, callOwn, names, newSlot, variables: new Map(), focus, repeats: false };
  const part = compile(expr, scope);
  const result = part.type === 'any' ? compileResult(expr, scope) : part;
  return isNative(result) ? result : part;
}

function compile(expr: Expr, scope: Scope): Part {
  const part = compileOnce(expr, scope);
  const isWorthSharing = scope.repeats && isNative(part) && !part.isConstant && expr.kind !== 'context';
  return isWorthSharing && [...part.needs].every(({ role }) => role === 'root') ? shared(part) : part;
}

function compileOnce(expr: Expr, scope: Scope): Part {
  const inner = (each: Expr): Part => compile(each, scope);
  switch (expr.kind) {
    case 'literal':
      return literal(expr);
    case 'context':
      return scope.focus.item;
    case 'variable':
      return scope.variables.get(variableKey(expr.name, scope))?.part() ?? outsideVariable(expr.name, scope);
    case 'sequence':
      return sequence(expr.items.map(inner));
    case 'path':
      return compilePath(expr, scope);
    case 'filter':
    case 'simple-map': {
      const base = inner(expr.base);
      const focused = focusedOn(base.type, scope);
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
      return mapConstructor(keys, values, scope);
    }
    case 'square-array':
    case 'curly-array': {
      const members = expr.items.map(inner);
      const scripts = members.map((member) => scriptOf(member));
      const isSquare = expr.kind === 'square-array';
      return foreign(
        ONE_ITEM,
        members,
        isSquare ? arrayScript('square', scripts) : arrayScript('curly', [sequenceScript(scripts)]),
      );
    }
    case 'lookup':
      return lookup(inner(expr.base), expr.key && inner(expr.key), scope);
  }
}

function literal({ type, text }: Expr & { kind: 'literal' }): Part {
  const value = type === 'string' ? text : Number(text);
  const written = literalScript(type, text);
  if (type === 'integer' && !Number.isSafeInteger(value)) return foreign(ONE_ITEM, [], written);
  const isCount = type === 'integer' && Number(text) <= MAX_COUNT;
  return { ...constant(type, value), script: written, version1: { kind: 'literal', value }, isCount };
}
