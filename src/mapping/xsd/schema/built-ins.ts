// The types that every schema has (XML Schema Part 2, section 3), and the three that 1.1 adds.
import { XS } from '../names.js';
import type { ComplexType, Facets, SimpleType, Type } from './components.js';

const YEAR = '-?(?:[1-9]\\d{4,}|\\d{4})';
const MONTH = '(?:0[1-9]|1[0-2])';
const DAY = '(?:0[1-9]|[12]\\d|3[01])';
const DATE = `${YEAR}-${MONTH}-${DAY}`;
const TIME = '(?:(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?|24:00:00(?:\\.0+)?)';
const ZONE = '(?:Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?';
const DURATION = /^-?P(?!$)(?:\d+Y)?(?:\d+M)?(?:\d+D)?(?:T(?!$)(?:\d+H)?(?:\d+M)?(?:(?:\d+(?:\.\d*)?|\.\d+)S)?)?$/;

let table: ReadonlyMap<string, Type> | undefined;

export function builtInType(local: string): Type | undefined {
  return (table ??= makeTable()).get(local);
}

export function anyType(): ComplexType {
  return builtInType('anyType') as ComplexType;
}

export function simpleBuiltIn(local: string): SimpleType {
  return builtInType(local) as SimpleType;
}

/** `anyType`, or with `skips` its twin for content that is not held against declarations at any depth. */
export function untyped(skips: boolean): ComplexType {
  const wildcard = { kind: 'wildcard', uris: new Set<string>(), isNegated: true, skips } as const;
  return {
    kind: 'complex',
    name: { uri: XS, local: 'anyType' },
    documentation: '',
    base: null,
    derivation: 'restriction',
    isAbstract: false,
    isMixed: true,
    blocked: [],
    text: null,
    particle: { min: 0, max: Infinity, term: wildcard },
    attributes: [],
    anyAttribute: wildcard,
  };
}

function makeTable(): Map<string, Type> {
  const types = new Map<string, Type>([['anyType', untyped(false)]]);
  types.set('anySimpleType', {
    kind: 'simple',
    name: { uri: XS, local: 'anySimpleType' },
    documentation: '',
    base: types.get('anyType')!,
    derivation: 'restriction',
    family: 'any',
    builtIn: null,
    isWide: false,
    syntax: null,
    parts: [],
    depth: 0,
    facets: { whiteSpace: 'preserve', patterns: [], limits: {} },
  });
  const derive = (local: string, from: string, own: Partial<SimpleType> = {}, facets: Partial<Facets> = {}): void => {
    const base = types.get(from) as SimpleType;
    const merged = { ...base.facets, whiteSpace: 'collapse', ...facets };
    types.set(local, { ...base, name: { uri: XS, local }, base, ...own, facets: merged });
  };
  const primitive = (local: string, own: Partial<SimpleType>): void => derive(local, 'anySimpleType', own);
  const spelled = (local: string, example: string, test: (text: string) => boolean): void =>
    primitive(local, { family: 'string', syntax: { example, test } });
  const dated = (local: string, example: string, pattern: string): void => {
    const syntax = new RegExp(`^${pattern}${ZONE}$`);
    spelled(local, example, (text) => syntax.test(text) && isInMonth(text));
  };
  const named = (local: string, from: string, pattern: string): void =>
    derive(local, from, {}, { patterns: [[pattern]] });
  const ranged = (local: string, from: string, min: bigint | null, max: bigint | null, isWide: boolean): void =>
    derive(local, from, { isWide }, { limits: { minInclusive: min?.toString(), maxInclusive: max?.toString() } });

  derive('anyAtomicType', 'anySimpleType', {}, { whiteSpace: 'preserve' });
  derive('string', 'anySimpleType', { family: 'string' }, { whiteSpace: 'preserve' });
  derive('normalizedString', 'string', {}, { whiteSpace: 'replace' });
  derive('token', 'normalizedString');
  named('language', 'token', '[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*');
  named('NMTOKEN', 'token', '\\c+');
  named('Name', 'token', '\\i\\c*');
  named('NCName', 'Name', '[\\i-[:]][\\c-[:]]*');
  for (const local of ['ID', 'IDREF', 'ENTITY']) derive(local, 'NCName');
  for (const [list, item] of [
    ['NMTOKENS', 'NMTOKEN'],
    ['IDREFS', 'IDREF'],
    ['ENTITIES', 'ENTITY'],
  ]) {
    derive(
      list,
      'anySimpleType',
      { family: 'list', parts: [types.get(item) as SimpleType] },
      { limits: { minLength: '1' } },
    );
  }

  primitive('anyURI', { family: 'string' });
  primitive('boolean', { family: 'boolean' });
  for (const local of ['QName', 'NOTATION']) primitive(local, { family: 'qname' });
  spelled('hexBinary', '0FB7', (text) => text.length % 2 === 0 && !/[^\da-f]/i.test(text));
  spelled('base64Binary', 'SGk=', (text) => isBase64(text.replaceAll(' ', '')));

  dated('dateTime', '2024-05-31T09:30:00Z', `${DATE}T${TIME}`);
  dated('date', '2024-05-31', DATE);
  dated('time', '09:30:00', TIME);
  dated('gYearMonth', '2024-05', `${YEAR}-${MONTH}`);
  dated('gYear', '2024', YEAR);
  dated('gMonthDay', '--05-31', `--${MONTH}-${DAY}`);
  // The first edition spelled a month "--05--".
  dated('gMonth', '--05', `--${MONTH}(?:--)?`);
  dated('gDay', '---31', `---${DAY}`);
  spelled('duration', 'P1DT12H', (text) => DURATION.test(text));
  derive('dateTimeStamp', 'dateTime');
  for (const local of ['dayTimeDuration', 'yearMonthDuration']) derive(local, 'duration');

  for (const local of ['float', 'double']) primitive(local, { family: 'float' });
  primitive('decimal', { family: 'decimal', isWide: true });
  derive('integer', 'decimal', { family: 'integer' });
  ranged('nonPositiveInteger', 'integer', null, 0n, true);
  ranged('negativeInteger', 'nonPositiveInteger', null, -1n, true);
  ranged('nonNegativeInteger', 'integer', 0n, null, true);
  ranged('positiveInteger', 'nonNegativeInteger', 1n, null, true);
  const signed = ['integer', 'long', 'int', 'short', 'byte'];
  const unsigned = ['nonNegativeInteger', 'unsignedLong', 'unsignedInt', 'unsignedShort', 'unsignedByte'];
  [64n, 32n, 16n, 8n].forEach((bits, i) => {
    ranged(signed[i + 1], signed[i], -(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n, bits === 64n);
    ranged(unsigned[i + 1], unsigned[i], 0n, 2n ** bits - 1n, bits === 64n);
  });
  return types;
}

function isBase64(text: string): boolean {
  return text.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(text);
}

/** Whether the month has the day, in a text that gives both. */
function isInMonth(text: string): boolean {
  const [, year = '2000', month, day] = /^(?:-?\d*(\d{4})|-)-(\d\d)-(29|3\d)(?!:)/.exec(text) ?? [];
  // Leap years repeat every 400 years.
  return day === undefined || new Date(Date.UTC(2000 + (+year % 400), +month - 1, +day)).getUTCDate() === +day;
}
