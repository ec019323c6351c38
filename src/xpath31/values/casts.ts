// Casts between the primitive types (F&O 3.1 §19). fontoxpath's own take the 30th of February for a day and "1e" for a
// number, and overflow the stack on a long binary value.
import { isBase64Binary, isHexBinary } from '../../xml/binaries.js';
import { normalizeSpace } from '../../xml/characters.js';
import { isDateType, parseDuration } from '../../xml/dates.js';
import { SpecError } from '../error.js';
import { isNumericType } from './arithmetic.js';
import { canonicalDateTime, dateTimeText, readDateTime } from './date-times.js';
import { durationText, isDurationType, readDuration, type DurationType } from './durations.js';
import { isLexicalType, taggedLexical, textOf, type Atomic, type LexicalType } from './items.js';
import { cannotCast, decimalText, doubleText, toDecimal, toDouble, toInteger } from './numbers.js';
import { typeOf, valueOf } from './typed.js';

/** The types that closures can cast to, besides the strings. */
export type CastTarget = LexicalType | 'integer' | 'decimal' | 'double' | 'boolean';

/** Takes and gives values as closures hold them. */
type Caster = (value: never) => unknown;

const HEX_DIGITS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).toUpperCase().padStart(2, '0'));
const BOOLEANS = ['0', 'false', '1', 'true'];

export function isCastTarget(type: string): type is CastTarget {
  return isLexicalType(type) || type === 'integer' || type === 'decimal' || type === 'double' || type === 'boolean';
}

/** Casts a value in the form of `typed.ts`. */
export function castAtomic(atomic: Atomic, to: CastTarget): unknown {
  return casterFor(typeOf(atomic), to)(valueOf(atomic) as never);
}

export function casterFor(from: string, to: CastTarget): Caster {
  if (from === to) return (value) => value;
  if (from === 'string' || from === 'untypedAtomic') return fromText(to);
  const caster = isLexicalType(to) ? betweenLexicalTypes(from, to) : betweenNumbers(from, to);
  if (caster !== null) return caster;
  return () => {
    throw new SpecError('XPTY0004', `An xs:${from} cannot be cast to xs:${to}`);
  };
}

function fromText(type: CastTarget): Caster {
  if (!isLexicalType(type))
    return { double: toDouble, decimal: toDecimal, integer: toInteger, boolean: toBoolean }[type];
  return (text: string) => {
    const canonical = canonicalForm(text, type);
    if (canonical === null) throw cannotCast(text, type);
    return taggedLexical(type, canonical);
  };
}

function toBoolean(text: string): boolean {
  const index = BOOLEANS.indexOf(normalizeSpace(text));
  if (index < 0) throw cannotCast(text, 'boolean');
  return index > 1;
}

function canonicalForm(text: string, type: LexicalType): string | null {
  if (isDateType(type)) return canonicalDateTime(text, type);
  if (isDurationType(type)) return canonicalDuration(normalizeSpace(text), type);
  if (type === 'hexBinary') {
    const digits = normalizeSpace(text);
    return isHexBinary(digits) ? digits.toUpperCase() : null;
  }
  const base64 = text.replace(/[ \t\n\r]+/g, '');
  return isBase64Binary(base64) ? base64 : null;
}

function canonicalDuration(text: string, type: DurationType): string | null {
  const duration = parseDuration(text);
  const hasOtherFields =
    type === 'yearMonthDuration' ? /[DT]/.test(text) : type !== 'duration' && /^[^T]*[YM]/.test(text);
  // XPath wants a digit on either side of the point.
  return duration === null || hasOtherFields || /\D\.|\.S/.test(text) ? null : durationText(duration, type);
}

function betweenLexicalTypes(from: string, to: LexicalType): Caster | null {
  const converter =
    (convert: (text: string) => string): Caster =>
    (value: Atomic) =>
      taggedLexical(to, convert(textOf(value)));
  if (isDateType(to)) {
    const holdsEnough = from === 'dateTime' || (from === 'date' && to !== 'time');
    return holdsEnough ? converter((text) => dateTimeText(readDateTime(text, from), to)) : null;
  }
  if (isDurationType(to))
    return isDurationType(from) ? converter((text) => durationText(readDuration(text), to)) : null;
  return from === 'hexBinary' ? converter(hexToBase64) : from === 'base64Binary' ? converter(base64ToHex) : null;
}

function hexToBase64(hex: string): string {
  const bytes = Array.from({ length: hex.length / 2 }, (_, i) =>
    String.fromCharCode(parseInt(hex.slice(2 * i, 2 * i + 2), 16)),
  );
  return btoa(bytes.join(''));
}

export function base64ToHex(base64: string): string {
  return Array.from(atob(base64), (byte) => HEX_DIGITS[byte.charCodeAt(0)]).join('');
}

function betweenNumbers(from: string, to: 'integer' | 'decimal' | 'double' | 'boolean'): Caster | null {
  if (from === 'boolean') return Number;
  if (!isNumericType(from)) return null;
  if (to === 'boolean') return Boolean;
  if (to === 'double') return (value) => value;
  return (value: number) => {
    if (!Number.isFinite(value)) throw new SpecError('FOCA0002', `Cannot cast ${doubleText(value)} to xs:${to}`);
    return to === 'integer' ? toInteger(decimalText(Math.trunc(value))) : value + 0;
  };
}
