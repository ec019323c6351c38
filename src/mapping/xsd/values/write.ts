// From a value to a legal text of its simple type.
import type { Element } from '../../../index.js';
import { isNCName } from '../../../xml/name-rules.js';
import { Refusal } from '../../conversion/scalars.js';
import { show } from '../../../plain-data/errors.js';
import { nameFrom, type Name } from '../names.js';
import type { Preset, SimpleType } from '../schema/components.js';
import { isNumeral, isNumeric, numerals, wouldRound } from './numbers.js';
import { matchesOne } from './patterns.js';
import { breaksFixed, fits, meansTheSame, nameOfType, readValue, type Numbers } from './read.js';

/** The element that a value is written on. */
export interface Site {
  readonly element: Element;
  /** The name as a QName, whose prefix is then bound. */
  qualify(name: Name): string;
}

/** Some validators compare a fixed value letter by letter, so the schema's own spelling is used where it serves. */
export function writeWithPreset(
  type: SimpleType,
  value: unknown,
  preset: Preset | null,
  site: Site,
  numbers: Numbers,
): string | Refusal {
  const text = writeValue(type, value, site, numbers);
  if (text instanceof Refusal || !preset?.isFixed) return text;
  const at = site.element;
  const serves =
    meansTheSame(type, preset, { text: preset.text, at }) && isReadAs(value, type, preset.text, at, numbers);
  return breaksFixed(type, preset, { text, at }) ?? (serves ? preset.text : text);
}

function writeValue(type: SimpleType, value: unknown, site: Site, numbers: Numbers): string | Refusal {
  let plainest: string | undefined;
  for (const text of spellings(type, value, site, numbers)) {
    if (isFaithful(type, text, value, site.element, numbers)) return text;
    plainest ??= text;
  }
  return plainest ?? refusal(type, value, site, numbers);
}

/** Whether the text matches the patterns, and in a union is not taken for a value of an earlier member. */
function isFaithful(type: SimpleType, text: string, value: unknown, at: Element, numbers: Numbers): boolean {
  if (type.family !== 'union') return type.facets.patterns.every((each) => matchesOne(each, text));
  return fits(type, text, at) && isReadAs(value, type, text, at, numbers);
}

function isReadAs(value: unknown, type: SimpleType, text: string, at: Element, numbers: Numbers): boolean {
  const read = readValue(type, text, at, numbers);
  return typeof read === typeof value && String(read) === String(value);
}

/** The texts of `value` that the nearest built-in type allows, the plainest first. */
function* spellings(type: SimpleType, value: unknown, site: Site, numbers: Numbers): Generator<string> {
  if (type.family === 'union') {
    for (const member of type.parts) yield* spellings(member, value, site, numbers);
    return;
  }
  for (const text of candidates(type, value, site, numbers)) {
    if (type.family !== 'qname' && !fits(type.builtIn ?? type, text, site.element)) return;
    yield text;
  }
}

function candidates(type: SimpleType, value: unknown, site: Site, numbers: Numbers): Iterable<string> {
  const { family } = type;
  if (isNumeric(family)) return numberCandidates(type, value, numbers);
  if (family === 'boolean') return typeof value === 'boolean' ? [String(value), String(Number(value))] : [];
  if (family === 'list') {
    const items = Array.isArray(value) ? Array.from(value, (item) => writeItem(type, item, site, numbers)) : null;
    return items?.every((item) => typeof item === 'string') ? [items.join(' ')] : [];
  }
  if (family === 'any' && (typeof value === 'boolean' || Number.isFinite(value))) return [String(value)];
  if (typeof value !== 'string') return [];
  if (family !== 'qname') return [value];
  const name = nameFrom(value, '');
  return isNCName(name.local) ? [site.qualify(name)] : [];
}

/** A string serves where a number would round, and where JSON has no number, as for `INF`. */
function numberCandidates({ family, isWide }: SimpleType, value: unknown, numbers: Numbers): Iterable<string> {
  if (typeof value === 'string') {
    if (family === 'float') return /INF|NaN/.test(value) || wouldRound('decimal', value) ? [value] : [];
    return isNumeral(family, value) &&
      ((isWide && numbers === 'string') || wouldRound('decimal', value) || wouldRound(family, value))
      ? [value]
      : [];
  }
  if (typeof value === 'bigint') return numerals(family, value);
  if (typeof value !== 'number') return [];
  const isOfFamily =
    family === 'float' || (family === 'integer' ? Number.isSafeInteger(value) : Number.isFinite(value));
  return isOfFamily ? numerals(family, value) : [];
}

function writeItem(list: SimpleType, item: unknown, site: Site, numbers: Numbers): string | Refusal {
  const text = writeValue(list.parts[0], item, site, numbers);
  if (text instanceof Refusal || /^[^ \t\n\r]+$/.test(text)) return text;
  return new Refusal(`An item of a list cannot be empty or hold whitespace, as ${show(item)} does`);
}

function refusal(type: SimpleType, value: unknown, site: Site, numbers: Numbers): Refusal {
  if (type.family === 'list' && Array.isArray(value)) {
    const items = Array.from(value, (item) => writeItem(type, item, site, numbers));
    return items.find((item) => item instanceof Refusal) ?? new Refusal('The list needs an item');
  }
  return new Refusal(`Expected ${nameOfType(type)}, but found ${show(value)}${adviceOn(type, value)}`);
}

function adviceOn({ family }: SimpleType, value: unknown): string {
  if (family === 'integer' && Number.isInteger(value) && !Number.isSafeInteger(value)) {
    return ', which may have lost digits: pass a bigint or a string';
  }
  if (family === 'qname') return ': write it as {namespace}name';
  if (family === 'list') return ': pass an array';
  if (family === 'string') return typeof value === 'string' ? '' : ': pass a string';
  return isNumeric(family) && typeof value === 'string' && isNumeral(family, value) ? ': pass a number' : '';
}
