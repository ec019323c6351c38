// The conversion of arguments and operands to the types that closures take.
import { stringValue } from '../../model/navigation.js';
import { isStored } from '../../model/stored.js';
import { SpecError } from '../error.js';
import { construct, constructorCall } from '../fontoxpath/construction.js';
import { callbackExpr } from '../fontoxpath/main-module.js';
import { xqueryx } from '../fontoxpath/xqueryx-builder.js';
import { casterFor, castAtomic, isCastTarget } from '../values/casts.js';
import { isDurationType } from '../values/durations.js';
import { isLexicalType, tagAtomics, tagItems, textOf, effectiveBooleanValue, type Item } from '../values/items.js';
import { doubleText, toDouble } from '../values/numbers.js';
import { typeAtomics, typedAtomics, withType } from '../values/typed.js';
import {
  BOOLEAN,
  allOf,
  fromXQueryX,
  hasClosure,
  isNumeric,
  isStringLike,
  mapItems,
  fromClosure,
  onlyOf,
  xqueryxOf,
  type CompiledExpr,
  type ItemType,
} from './compiled-expr.js';
import { streamedBoolean } from './xpath1.js';

/** One item, at most one, or any number. */
export type Occurs = '' | '?' | '*';

/** A conversion in two halves: what fontoxpath must do, if anything, and then what a closure does. */
export interface Conversion {
  readonly operand: CompiledExpr;
  readonly finish: (operand: CompiledExpr) => CompiledExpr;
}

export const asItIs = (operand: CompiledExpr): CompiledExpr => operand;

/** A node of an unknown kind is taken for untyped, which at worst lets a comment pass for a number. */
export function atomized(compiled: CompiledExpr): CompiledExpr {
  if (compiled.type !== 'node' && compiled.type !== 'any') return compiled;
  if (hasClosure(compiled)) return mapItems(compiled, compiled.typedValue ?? 'untypedAtomic', stringValue);
  return fromXQueryX(
    { type: 'any', isMany: compiled.isMany || compiled.type === 'any' },
    [compiled],
    xqueryx`data(${xqueryxOf(compiled)})`,
  );
}

/** A closure of a numeric type, or `null` if fontoxpath must decide. */
export function asNumbers(compiled: CompiledExpr): CompiledExpr | null {
  const atoms = atomized(compiled);
  if (!hasClosure(atoms)) return null;
  if (atoms.type === 'untypedAtomic') return mapItems(atoms, 'double', toDouble);
  return isNumeric(atoms.type) || atoms.type === 'none' ? atoms : null;
}

/** The effective boolean value. */
export function effectiveBoolean(compiled: CompiledExpr): CompiledExpr {
  if (!hasClosure(compiled)) return fromXQueryX(BOOLEAN, [compiled], xqueryx`boolean(${xqueryxOf(compiled)})`);
  const [closure, all] = [compiled.closure!, allOf(compiled)];
  const test: CompiledExpr['closure'] =
    streamedBoolean(compiled) ??
    (compiled.isMany || compiled.type === 'tagged' || isLexicalType(compiled.type)
      ? (item, run) => effectiveBooleanValue(all(item, run) as Item[])
      : (item, run) => Boolean(closure(item, run)));
  return fromClosure(BOOLEAN, [compiled], test);
}

/** Checks the number of items that a closure gives, and gives its value the form for that number. */
export function withCardinality(compiled: CompiledExpr, occurs: Occurs, consumer: string): CompiledExpr {
  if (occurs === '*')
    return compiled.isMany
      ? compiled
      : { ...fromClosure({ ...compiled, isMany: true }, [compiled], allOf(compiled)), isOrdered: true };
  const only = onlyOf(compiled, consumer);
  const required: CompiledExpr['closure'] = (item, run) => {
    const value = only(item, run);
    if (value === undefined) throw new SpecError('XPTY0004', `${consumer} takes one item, not an empty sequence`);
    return value;
  };
  return fromClosure({ ...compiled, isMany: false }, [compiled], occurs === '?' ? only : required);
}

/** The specification's function conversion to `xs:` and `type`, if a closure can do it. */
export function coercedByClosure(compiled: CompiledExpr, type: string): CompiledExpr | null {
  const atoms = atomized(compiled);
  if (!hasClosure(atoms)) return null;
  if (atoms.type === type || atoms.type === 'none') return atoms;
  const retyped = { ...atoms, type: type as ItemType, xqueryx: undefined };
  if (type === 'string') return isStringLike(atoms.type) ? retyped : null;
  if (type === 'double' && isNumeric(atoms.type)) return retyped;
  if (isDerivedFrom(atoms.type, type)) return atoms;
  return atoms.type === 'untypedAtomic' && isCastTarget(type)
    ? mapItems(atoms, type, casterFor(atoms.type, type))
    : null;
}

function isDerivedFrom(type: ItemType, base: string): boolean {
  if (base === 'duration') return isDurationType(type);
  return base === 'numeric' ? isNumeric(type) : base === 'decimal' ? type === 'integer' : base === 'anyAtomicType';
}

/** The same by fontoxpath. `type` is one of its own names. */
export function coercedByFontoxpath(compiled: CompiledExpr, type: string, occurs: Occurs | '+'): CompiledExpr {
  // A decimal may be an integer, and a duration one of its subtypes.
  const isKnown = type === 'string' || (isCastTarget(type) && type !== 'decimal' && type !== 'duration');
  let values = xqueryxOf(compiled);
  if (isLexicalType(type)) {
    const checked = callbackExpr('item', ([[text]]) => [textOf(castAtomic(text as string, type) as Item)], [
      xqueryx`.`,
    ]);
    values = xqueryx`data(${values}) ! (if (. instance of xs:untypedAtomic) then xs:${type}(${checked}) else .)`;
  }
  const body = xqueryx`(function($value as xs:${type}${occurs}) { $value })(${values})`;
  const isMany = occurs === '*' || occurs === '+';
  return fromXQueryX({ type: isKnown ? type : 'any', isMany }, [compiled], body);
}

/** Each atom in the form of `values/typed.ts`. */
export function toTyped(compiled: CompiledExpr): Conversion {
  const atoms = atomized(compiled);
  if (atoms.type === 'any') {
    const operand = fromXQueryX({ type: 'tagged', isMany: true }, [atoms], typeAtomics(xqueryxOf(compiled)));
    const finish = (each: CompiledExpr): CompiledExpr =>
      fromClosure(each, [each], (item, run) => typedAtomics(each.closure!(item, run) as unknown[]));
    return { operand, finish };
  }
  return { operand: atoms, finish: (each) => mapItems(each, 'tagged', (value) => withType(atoms.type, value)) };
}

/** The reverse of `toTyped`, which also lets nodes pass. */
export function fromTyped(items: CompiledExpr): CompiledExpr {
  const calls = xqueryxOf(mapItems(items, 'tagged', constructorCall));
  return fromXQueryX({ type: 'any', isMany: items.isMany }, [items], construct(calls));
}

/** Each atom as its string value. */
export function toTexts(compiled: CompiledExpr): Conversion {
  if (!hasClosure(compiled) && !isStringLike(compiled.type) && compiled.type !== 'node') {
    return { operand: tagged(compiled, tagAtomics), finish: (each) => mapItems(each, 'string', textOf) };
  }
  const finish = (operand: CompiledExpr): CompiledExpr => {
    const { type } = operand;
    if (isStringLike(type) || type === 'none') return { ...operand, type: 'string', xqueryx: undefined };
    return mapItems(operand, 'string', type === 'node' ? stringValue : type === 'double' ? doubleText : textOf);
  };
  return { operand: compiled, finish };
}

export function toNodes(compiled: CompiledExpr, consumer: string): Conversion {
  if (compiled.type === 'node') return { operand: compiled, finish: asItIs };
  const check = (item: unknown): unknown => {
    if (isStored(item)) return item;
    throw new SpecError('XPTY0004', `${consumer} takes nodes, and no other values`);
  };
  // Not every value survives the way to JavaScript, and all that matters of the others is that they are there.
  const nodes = (items: CompiledExpr): CompiledExpr =>
    fromXQueryX(
      { ...items, type: 'node' },
      [items],
      xqueryx`${xqueryxOf(items)} ! (if (. instance of node()) then . else 0)`,
    );
  return {
    operand: hasClosure(compiled) ? compiled : nodes(compiled),
    finish: (operand) => mapItems(operand, 'node', check),
  };
}

/** Each item as an `Item`, which the values of closures already are. */
export function tagged(compiled: CompiledExpr, tag = tagItems): CompiledExpr {
  if (
    compiled.type !== 'any' &&
    (hasClosure(compiled) || (compiled.type !== 'double' && !isLexicalType(compiled.type)))
  )
    return compiled;
  return fromXQueryX({ type: 'tagged', isMany: true }, [compiled], tag(xqueryxOf(compiled)));
}

/**
 * Converts an argument to a parameter's type; see `library/implementation.ts` for their names. `null` if the type takes
 * only what a closure computes, and this is not.
 */
export function toParameter(compiled: CompiledExpr, type: string, occurs: Occurs, consumer: string): Conversion | null {
  const plain = (operand: CompiledExpr | null): Conversion | null => operand && { operand, finish: asItIs };
  switch (type) {
    case 'item':
      return plain(hasClosure(compiled) ? compiled : null);
    case 'atom':
      return plain(
        hasClosure(compiled) && (compiled.type !== 'node' || compiled.typedValue) ? atomized(compiled) : null,
      );
    case 'number':
      return plain(asNumbers(compiled));
    case 'exact-number':
      return plain(
        hasClosure(compiled) && (compiled.type === 'integer' || compiled.type === 'decimal') ? compiled : null,
      );
    case 'typed':
      return toTyped(compiled);
    case 'comparable':
      return plain(
        hasClosure(compiled) && (compiled.type === 'string' || isLexicalType(compiled.type)) ? compiled : null,
      );
    case 'effective-boolean':
      return plain(hasClosure(compiled) ? effectiveBoolean(compiled) : null);
    case 'text':
      return toTexts(compiled);
    case 'node':
      return toNodes(compiled, consumer);
    case 'tagged':
      return plain(tagged(compiled));
    case 'tagged-atomic':
      return plain(compiled.type === 'tagged' ? compiled : tagged(atomized(compiled), tagAtomics));
    case 'string':
    case 'double':
    case 'integer':
    case 'boolean':
      return plain(
        coercedByClosure(compiled, type) ??
          (compiled.type === type ? compiled : coercedByFontoxpath(compiled, type, occurs)),
      );
    default:
      return toTexts(coercedByClosure(compiled, type) ?? coercedByFontoxpath(compiled, type, occurs));
  }
}
