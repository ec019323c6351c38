// Sequences, conditions, and the expressions that bind variables.
import { script, sequenceScript } from '../bridge/script.js';
import type { Binding } from '../syntax/ast.js';
import { truth } from './conversions.js';
import { appender } from './focused.js';
import {
  BOOLEAN,
  allOf,
  constant,
  foreign,
  isNative,
  native,
  scriptOf,
  shared,
  without,
  type Part,
  type Shape,
  type Type,
} from './part.js';
import { newVariable, withVariable, type Scope } from './scope.js';

export function commonType(parts: readonly Pick<Part, 'type'>[]): Type {
  const [type = 'none', other] = new Set(parts.map((part) => part.type).filter((each) => each !== 'none'));
  return other === undefined ? type : 'any';
}

export function sequence(items: readonly Part[]): Part {
  if (items.length === 0) return { ...constant('none', undefined), script: sequenceScript([]) };
  const shape: Shape = { type: commonType(items), isMany: true };
  if (shape.type === 'any' || !items.every(isNative)) {
    return foreign(shape, items, sequenceScript(items.map((item) => scriptOf(item))));
  }
  const appenders = items.map(appender);
  return native(shape, items, (item, run) => {
    const found: unknown[] = [];
    for (const append of appenders) append(item, run, found);
    return found;
  });
}

export function conditional(condition: Part, then: Part, otherwise: Part): Part {
  const test = truth(condition);
  const operands = [test, then, otherwise];
  const shape: Shape = { type: commonType([then, otherwise]), isMany: then.isMany || otherwise.isMany };
  if (shape.type === 'any' || !operands.every(isNative)) {
    return foreign(shape, operands, script`if (${scriptOf(test)}) then ${scriptOf(then)} else ${scriptOf(otherwise)}`);
  }
  const [yes, no] = [then, otherwise].map((branch) => (shape.isMany ? allOf(branch) : branch.closure!));
  return native(shape, operands, (item, run) => (test.closure!(item, run) ? yes : no)(item, run));
}

/** `let`: `compileBody` gets a reference to the value of `source`. */
export function bind(source: Part, scope: Scope, compileBody: (reference: Part) => Part): Part {
  if (isNative(source) && source.needs.size === 0) return compileBody(source.isConstant ? source : shared(source));
  const isVariable = [...source.needs].some((each) => each.role === 'variable' && each.script === source.script);
  if (isVariable) return compileBody(source);
  const [input, reference] = newVariable(source, scope);
  // A table that needs nothing from here is the same wherever the variable is used.
  const table = source.needs.size === 0 ? source.table : undefined;
  const body = compileBody({ ...reference, isOrdered: source.isOrdered, table });
  if (!body.needs.has(input) && table?.()) return body;
  const operands = [source, without([input], body)];
  if (!isNative(source) || !isNative(body)) {
    return foreign(body, operands, script`let ${input.script} := ${scriptOf(source)} return ${scriptOf(body)}`);
  }
  return native(body, operands, (item, run) => {
    run.slots[input.slot] = source.closure!(item, run);
    return body.closure!(item, run);
  });
}

export function bindAll(sources: readonly Part[], scope: Scope, compileBody: (references: Part[]) => Part): Part {
  const from = (references: Part[]): Part =>
    references.length === sources.length
      ? compileBody(references)
      : bind(sources[references.length], scope, (reference) => from([...references, reference]));
  return from([]);
}

export function compileBinding({ kind, name, ...binding }: Binding, scope: Scope, compileBody = scope.compile): Part {
  const source = scope.compile(binding.source, scope);
  if (kind === 'let') {
    return bind(source, scope, (reference) => compileBody(binding.body, withVariable(name, reference, scope)));
  }
  const [{ slot, script: variable }, reference] = newVariable({ type: source.type, isMany: false }, scope);
  const written = compileBody(binding.body, { ...withVariable(name, reference, scope), repeats: true });
  const body = kind === 'for' ? written : truth(written);
  const operands = [source, without([...reference.needs], body)];
  const shape = kind === 'for' ? { type: body.type, isMany: true } : BOOLEAN;
  if (!isNative(source) || !isNative(body)) {
    const keyword = kind === 'for' ? 'return' : 'satisfies';
    return foreign(shape, operands, script`${kind} ${variable} in ${scriptOf(source)} ${keyword} ${scriptOf(body)}`);
  }
  const all = allOf(source);
  if (kind !== 'for') {
    return native(shape, operands, (item, run) =>
      all(item, run)[kind]((each) => ((run.slots[slot] = each), body.closure!(item, run))),
    );
  }
  const append = appender(body);
  return native(shape, operands, (item, run) => {
    const found: unknown[] = [];
    for (const each of all(item, run)) {
      run.slots[slot] = each;
      append(item, run, found);
    }
    return found;
  });
}
