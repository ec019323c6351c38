// Sequences, conditions, and the expressions that bind variables.
import { xqueryx, sequenceExpr } from '../fontoxpath/xqueryx-builder.js';
import type { Binding } from '../syntax/ast.js';
import {
  BOOLEAN,
  allOf,
  constant,
  fromXQueryX,
  hasClosure,
  fromClosure,
  xqueryxOf,
  memoized,
  without,
  type CompiledExpr,
  type StaticType,
  type ItemType,
} from './compiled-expr.js';
import { effectiveBoolean } from './conversions.js';
import { appender } from './filters.js';
import { newVariable, withVariable, type Scope } from './scope.js';

export function commonType(exprs: readonly Pick<CompiledExpr, 'type'>[]): ItemType {
  const [type = 'none', other] = new Set(exprs.map((compiled) => compiled.type).filter((each) => each !== 'none'));
  return other === undefined ? type : 'any';
}

export function sequence(items: readonly CompiledExpr[]): CompiledExpr {
  if (items.length === 0) return { ...constant('none', undefined), xqueryx: sequenceExpr([]) };
  const shape: StaticType = { type: commonType(items), isMany: true };
  if (shape.type === 'any' || !items.every(hasClosure)) {
    return fromXQueryX(shape, items, sequenceExpr(items.map((item) => xqueryxOf(item))));
  }
  const appenders = items.map(appender);
  return fromClosure(shape, items, (item, run) => {
    const found: unknown[] = [];
    for (const append of appenders) append(item, run, found);
    return found;
  });
}

export function conditional(condition: CompiledExpr, then: CompiledExpr, otherwise: CompiledExpr): CompiledExpr {
  const test = effectiveBoolean(condition);
  const operands = [test, then, otherwise];
  const shape: StaticType = { type: commonType([then, otherwise]), isMany: then.isMany || otherwise.isMany };
  if (shape.type === 'any' || !operands.every(hasClosure)) {
    return fromXQueryX(
      shape,
      operands,
      xqueryx`if (${xqueryxOf(test)}) then ${xqueryxOf(then)} else ${xqueryxOf(otherwise)}`,
    );
  }
  const [yes, no] = [then, otherwise].map((branch) => (shape.isMany ? allOf(branch) : branch.closure!));
  return fromClosure(shape, operands, (item, run) => (test.closure!(item, run) ? yes : no)(item, run));
}

/** `let`: `compileBody` gets a reference to the value of `source`. */
export function bind(
  source: CompiledExpr,
  scope: Scope,
  compileBody: (reference: CompiledExpr) => CompiledExpr,
): CompiledExpr {
  if (hasClosure(source) && source.needs.size === 0) return compileBody(source.isConstant ? source : memoized(source));
  const isVariable = [...source.needs].some(
    (each) => each.role === 'variable' && each.xqueryx && each.xqueryx === source.xqueryx,
  );
  if (isVariable) return compileBody(source);
  const [input, reference] = newVariable(source, scope);
  // A table that needs nothing from here is the same wherever the variable is used.
  const table = source.needs.size === 0 ? source.table : undefined;
  const body = compileBody({ ...reference, isOrdered: source.isOrdered, table });
  if (!body.needs.has(input) && table?.()) return body;
  const operands = [source, without([input], body)];
  if (!hasClosure(source) || !hasClosure(body)) {
    return fromXQueryX(
      body,
      operands,
      xqueryx`let ${input.xqueryx!} := ${xqueryxOf(source)} return ${xqueryxOf(body)}`,
    );
  }
  return fromClosure(body, operands, (item, run) => {
    run.slots[input.slot] = source.closure!(item, run);
    return body.closure!(item, run);
  });
}

export function bindAll(
  sources: readonly CompiledExpr[],
  scope: Scope,
  compileBody: (references: CompiledExpr[]) => CompiledExpr,
): CompiledExpr {
  const from = (references: CompiledExpr[]): CompiledExpr =>
    references.length === sources.length
      ? compileBody(references)
      : bind(sources[references.length], scope, (reference) => from([...references, reference]));
  return from([]);
}

export function compileBinding(
  { kind, name, ...binding }: Binding,
  scope: Scope,
  compileBody = scope.compile,
): CompiledExpr {
  const source = scope.compile(binding.source, scope);
  if (kind === 'let') {
    return bind(source, scope, (reference) => compileBody(binding.body, withVariable(name, reference, scope)));
  }
  const [{ slot, xqueryx: variable }, reference] = newVariable({ ...source, isMany: false }, scope);
  const written = compileBody(binding.body, { ...withVariable(name, reference, scope), repeats: true });
  const body = kind === 'for' ? written : effectiveBoolean(written);
  const operands = [source, without([...reference.needs], body)];
  const shape = kind === 'for' ? { type: body.type, isMany: true } : BOOLEAN;
  if (!hasClosure(source) || !hasClosure(body)) {
    const keyword = kind === 'for' ? 'return' : 'satisfies';
    return fromXQueryX(
      shape,
      operands,
      xqueryx`${kind} ${variable!} in ${xqueryxOf(source)} ${keyword} ${xqueryxOf(body)}`,
    );
  }
  const all = allOf(source);
  if (kind !== 'for') {
    return fromClosure(shape, operands, (item, run) =>
      all(item, run)[kind]((each) => ((run.slots[slot] = each), body.closure!(item, run))),
    );
  }
  const append = appender(body);
  return fromClosure(shape, operands, (item, run) => {
    const found: unknown[] = [];
    for (const each of all(item, run)) {
      run.slots[slot] = each;
      append(item, run, found);
    }
    return found;
  });
}
