// Filters and `!`, which evaluate something with each item of a sequence as the focus.
import { script } from '../bridge/script.js';
import type { Evaluation } from '../evaluation.js';
import { truthOf, type Description } from '../values/descriptions.js';
import { truth } from './conversions.js';
import { allOf, foreign, isNative, isNumeric, native, scriptOf, without, type Closure, type Part } from './part.js';
import { uses, type Focus } from './scope.js';
import { streamedFirst } from './version1.js';

/** Whether a predicate's verdict may depend on where the item stands. */
export function isPositional(predicate: Part, { position, size }: Focus): boolean {
  return isNumeric(predicate.type) || predicate.type === 'any' || uses(predicate, position) || uses(predicate, size);
}

/** Whether an item passes a native predicate. A number stands for a position. */
export function predicateClosure(predicate: Part): Closure<boolean> {
  if (!isNumeric(predicate.type)) return truth(predicate).closure as Closure<boolean>;
  const numbers = allOf(predicate);
  return (item, run) => {
    const values = numbers(item, run);
    return values.length === 1 ? values[0] === run.position : truthOf(values as Description[]);
  };
}

export function filter(base: Part, predicate: Part, focus: Focus): Part {
  const operands = [base, without(focus.inputs, predicate)];
  const { isOrdered } = base;
  if (!isNative(base) || !isNative(predicate)) {
    return { ...foreign(base, operands, script`${scriptOf(base)}[${scriptOf(predicate)}]`), isOrdered };
  }
  const all = allOf(base);
  const single = { ...base, isMany: false };
  const first = predicate.version1?.kind === 'literal' && predicate.version1.value === 1 && streamedFirst(base);
  if (first) return native(single, operands, first);
  const isSameForAll = [focus.item, focus.root, focus.position].every((part) => !uses(predicate, part));
  if (isNumeric(predicate.type) && !predicate.isMany && isSameForAll) {
    return native(single, operands, (item, run) => {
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
  return { ...native(base, operands, base.isMany ? kept : (item, run) => kept(item, run)[0]), isOrdered };
}

export function simpleMap(base: Part, each: Part, focus: Focus): Part {
  const operands = [base, without(focus.inputs, each)];
  const shape = { type: each.type, isMany: base.isMany || each.isMany };
  if (!isNative(base) || !isNative(each))
    return foreign(shape, operands, script`${scriptOf(base)} ! ${scriptOf(each)}`);
  const all = allOf(base);
  const append = appender(each);
  const mapped: Closure<unknown[]> = (item, run) =>
    gather(all(item, run), run, (one, found) => append(one, run, found));
  return native(shape, operands, shape.isMany ? mapped : (item, run) => mapped(item, run)[0]);
}

/** Adds the items of a native part to a list. */
export function appender({ closure, isMany }: Part): (item: unknown, run: Evaluation, found: unknown[]) => void {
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
