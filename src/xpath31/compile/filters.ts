// Filters and `!`, which evaluate something with each item of a sequence as the focus.
import type { Evaluation } from '../evaluation.js';
import { xqueryx } from '../fontoxpath/xqueryx-builder.js';
import { effectiveBooleanValue, type Item } from '../values/items.js';
import {
  allOf,
  fromXQueryX,
  hasClosure,
  isNumeric,
  fromClosure,
  xqueryxOf,
  without,
  type Closure,
  type CompiledExpr,
} from './compiled-expr.js';
import { effectiveBoolean } from './conversions.js';
import { uses, type Focus } from './scope.js';
import { streamedFirst } from './xpath1.js';

/** Whether a predicate's verdict may depend on where the item stands. */
export function isPositional(predicate: CompiledExpr, { position, size }: Focus): boolean {
  return isNumeric(predicate.type) || predicate.type === 'any' || uses(predicate, position) || uses(predicate, size);
}

/** Whether an item passes a predicate that has a closure. A number stands for a position. */
export function predicateClosure(predicate: CompiledExpr): Closure<boolean> {
  if (!isNumeric(predicate.type)) return effectiveBoolean(predicate).closure as Closure<boolean>;
  const numbers = allOf(predicate);
  return (item, run) => {
    const values = numbers(item, run);
    return values.length === 1 ? values[0] === run.position : effectiveBooleanValue(values as Item[]);
  };
}

export function filter(base: CompiledExpr, predicate: CompiledExpr, focus: Focus): CompiledExpr {
  const operands = [base, without(focus.inputs, predicate)];
  const { isOrdered } = base;
  if (!hasClosure(base) || !hasClosure(predicate)) {
    return { ...fromXQueryX(base, operands, xqueryx`${xqueryxOf(base)}[${xqueryxOf(predicate)}]`), isOrdered };
  }
  const all = allOf(base);
  const single = { ...base, isMany: false };
  const first = predicate.xpath1?.kind === 'literal' && predicate.xpath1.value === 1 && streamedFirst(base);
  if (first) return fromClosure(single, operands, first);
  const isSameForAll = [focus.item, focus.root, focus.position].every((compiled) => !uses(predicate, compiled));
  if (isNumeric(predicate.type) && !predicate.isMany && isSameForAll) {
    return fromClosure(single, operands, (item, run) => {
      const [items, size] = [all(item, run), run.size];
      run.size = items.length;
      const position = items.length > 0 ? (predicate.closure!(items[0], run) as number) : 0;
      run.size = size;
      return items[position - 1];
    });
  }
  const passes = predicateClosure(predicate);
  const kept: Closure<unknown[]> = (item, run) =>
    gather(all(item, run), run, (each, found) => passes(each, run) && found.push(each));
  return { ...fromClosure(base, operands, base.isMany ? kept : (item, run) => kept(item, run)[0]), isOrdered };
}

export function simpleMap(base: CompiledExpr, each: CompiledExpr, focus: Focus): CompiledExpr {
  const operands = [base, without(focus.inputs, each)];
  const shape = { type: each.type, isMany: base.isMany || each.isMany };
  if (!hasClosure(base) || !hasClosure(each))
    return fromXQueryX(shape, operands, xqueryx`${xqueryxOf(base)} ! ${xqueryxOf(each)}`);
  const all = allOf(base);
  const append = appender(each);
  const mapped: Closure<unknown[]> = (item, run) =>
    gather(all(item, run), run, (one, found) => append(one, run, found));
  return fromClosure(shape, operands, shape.isMany ? mapped : (item, run) => mapped(item, run)[0]);
}

/** Adds the items that a closure gives to a list. */
export function appender({
  closure,
  isMany,
}: CompiledExpr): (item: unknown, run: Evaluation, found: unknown[]) => void {
  return (item, run, found) => {
    const value = closure!(item, run);
    if (isMany) for (const each of value as unknown[]) found.push(each);
    else if (value !== undefined) found.push(value);
  };
}

function gather(
  items: readonly unknown[],
  run: Evaluation,
  visit: (item: unknown, found: unknown[]) => void,
): unknown[] {
  const { position, size } = run;
  const found: unknown[] = [];
  run.size = items.length;
  for (let i = 0; i < items.length; i++) {
    run.position = i + 1;
    visit(items[i], found);
  }
  run.position = position;
  run.size = size;
  return found;
}
