// The conversion of arguments and operands to the types that closures take.
import { stringValue } from '../../model/navigation.js';
import { isStored } from '../../model/stored.js';
import { script } from '../bridge/script.js';
import { failure } from '../failure.js';
import { describeAtoms, describeItems, textOf, truthOf, type Description } from '../values/descriptions.js';
import { isMomentType } from '../values/moments.js';
import { toMoment } from '../values/moment-casts.js';
import { doubleText, toDouble, toInteger } from '../values/numbers.js';
import { streamedTruth } from './version1.js';
import {
  BOOLEAN,
  allOf,
  foreign,
  isNative,
  isNumeric,
  isStringLike,
  mapItems,
  native,
  onlyOf,
  scriptOf,
  type Part,
  type Type,
} from './part.js';

/** One item, at most one, or any number. */
export type Occurs = '' | '?' | '*';

/** A conversion in two halves: what fontoxpath must do, if anything, and then what a closure does. */
export interface Conversion {
  readonly operand: Part;
  readonly finish: (operand: Part) => Part;
}

const asItIs = (operand: Part): Part => operand;

export function atomized(part: Part): Part {
  if (part.type !== 'node' && part.type !== 'any') return part;
  if (isNative(part)) return mapItems(part, 'untypedAtomic', stringValue);
  return foreign({ type: 'any', isMany: part.isMany || part.type === 'any' }, [part], script`data(${scriptOf(part)})`);
}

/** A native part of a numeric type, or `null` if fontoxpath must decide. */
export function asNumbers(part: Part): Part | null {
  const atoms = atomized(part);
  if (!isNative(atoms)) return null;
  if (atoms.type === 'untypedAtomic') return mapItems(atoms, 'double', toDouble);
  return isNumeric(atoms.type) || atoms.type === 'none' ? atoms : null;
}

/** The effective boolean value. */
export function truth(part: Part): Part {
  if (!isNative(part)) return foreign(BOOLEAN, [part], script`boolean(${scriptOf(part)})`);
  const [closure, all] = [part.closure!, allOf(part)];
  const test: Part['closure'] =
    streamedTruth(part) ??
    (part.isMany || part.type === 'described' || isMomentType(part.type)
      ? (item, run) => truthOf(all(item, run) as Description[])
      : (item, run) => Boolean(closure(item, run)));
  return native(BOOLEAN, [part], test);
}

/** Checks the number of items of a native part, and gives its value the form for that number. */
export function counted(part: Part, occurs: Occurs, user: string): Part {
  if (occurs === '*')
    return part.isMany ? part : { ...native({ ...part, isMany: true }, [part], allOf(part)), isOrdered: true };
  const only = onlyOf(part, user);
  const required: Part['closure'] = (item, run) => {
    const value = only(item, run);
    if (value === undefined) throw failure('XPTY0004', `${user} takes one item, not an empty sequence`);
    return value;
  };
  return native({ ...part, isMany: false }, [part], occurs === '?' ? only : required);
}

/** The specification's function conversion to `xs:` and `type`, if our engine can do it. */
export function coercedNatively(part: Part, type: string): Part | null {
  const atoms = atomized(part);
  if (!isNative(atoms)) return null;
  if (atoms.type === type || atoms.type === 'none') return atoms;
  const retyped = { ...atoms, type: type as Type, script: undefined };
  if (type === 'string') return isStringLike(atoms.type) ? retyped : null;
  if (type === 'double' && isNumeric(atoms.type)) return retyped;
  if (atoms.type !== 'untypedAtomic') return null;
  if (isMomentType(type)) return mapItems(atoms, type, (text: string) => toMoment(text, type));
  return type === 'double'
    ? mapItems(atoms, type, toDouble)
    : type === 'integer'
      ? mapItems(atoms, type, toInteger)
      : null;
}

/** The same by fontoxpath. `type` is one of its own names. */
export function coercedByEngine(part: Part, type: string, occurs: Occurs | '+'): Part {
  const isKnown =
    type === 'string' || type === 'double' || type === 'integer' || type === 'boolean' || isMomentType(type);
  const body = script`(function($value as xs:${type}${occurs}) { $value })(${scriptOf(part)})`;
  return foreign({ type: isKnown ? type : 'any', isMany: occurs === '*' || occurs === '+' }, [part], body);
}

/** Each atom as its string value. */
export function toTexts(part: Part): Conversion {
  if (!isNative(part) && !isStringLike(part.type) && part.type !== 'node') {
    return { operand: described(part, describeAtoms), finish: (each) => mapItems(each, 'string', textOf) };
  }
  const finish = (operand: Part): Part => {
    const { type } = operand;
    if (isStringLike(type) || type === 'none') return { ...operand, type: 'string', script: undefined };
    return mapItems(operand, 'string', type === 'node' ? stringValue : type === 'double' ? doubleText : textOf);
  };
  return { operand: part, finish };
}

export function toNodes(part: Part, user: string): Conversion {
  if (part.type === 'node') return { operand: part, finish: asItIs };
  const check = (item: unknown): unknown => {
    if (isStored(item)) return item;
    throw failure('XPTY0004', `${user} takes nodes, and no other values`);
  };
  // Not every value survives the way to JavaScript, and all that matters of the others is that they are there.
  const nodes = (items: Part): Part =>
    foreign(
      { ...items, type: 'node' },
      [items],
      script`${scriptOf(items)} ! (if (. instance of node()) then . else 0)`,
    );
  return { operand: isNative(part) ? part : nodes(part), finish: (operand) => mapItems(operand, 'node', check) };
}

/** Each item as a `Description`, which the values of native parts already are. */
export function described(part: Part, describe = describeItems): Part {
  if (part.type !== 'any' && (isNative(part) || (part.type !== 'double' && !isMomentType(part.type)))) return part;
  return foreign({ type: 'described', isMany: true }, [part], describe(scriptOf(part)));
}

/**
 * Converts an argument to a parameter's type; see `library/definition.ts` for their names. `null` if the type takes
 * only what our engine computes, and this is not.
 */
export function toParameter(part: Part, type: string, occurs: Occurs, user: string): Conversion | null {
  const plain = (operand: Part | null): Conversion | null => operand && { operand, finish: asItIs };
  switch (type) {
    case 'item':
      return plain(isNative(part) ? part : null);
    case 'atom':
      return plain(isNative(part) ? atomized(part) : null);
    case 'number':
      return plain(asNumbers(part));
    case 'comparable':
      return plain(isNative(part) && (part.type === 'string' || isMomentType(part.type)) ? part : null);
    case 'truth':
      return plain(isNative(part) ? truth(part) : null);
    case 'text':
      return toTexts(part);
    case 'node':
      return toNodes(part, user);
    case 'described':
      return plain(described(part));
    case 'described-atom':
      return plain(part.type === 'described' ? part : described(atomized(part), describeAtoms));
    case 'string':
    case 'double':
    case 'integer':
    case 'boolean':
      return plain(coercedNatively(part, type) ?? (part.type === type ? part : coercedByEngine(part, type, occurs)));
    default:
      return toTexts(coercedNatively(part, type) ?? coercedByEngine(part, type, occurs));
  }
}
