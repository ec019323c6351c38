// The types that every schema has (XML Schema Part 2, section 3), and the three that 1.1 adds.
import { isBase64Binary, isHexBinary } from '../xml/binaries.js';
import { parseDate, parseDuration, type DateType } from '../xml/dates.js';
import { isName, isNameToken, isNCName } from '../xml/name-rules.js';
import { XS } from '../xml/uris.js';
import type { ComplexType, Facets, SimpleType, Type } from './components.js';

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
    valueKind: 'any',
    builtIn: null,
    isHighPrecision: false,
    syntax: null,
    isToken: null,
    innerTypes: [],
    depth: 0,
    facets: { whiteSpace: 'preserve', patterns: [], limits: {} },
  });
  const derive = (local: string, from: string, own: Partial<SimpleType> = {}, facets: Partial<Facets> = {}): void => {
    const base = types.get(from) as SimpleType;
    const merged = { ...base.facets, whiteSpace: 'collapse', ...facets };
    types.set(local, { ...base, name: { uri: XS, local }, base, ...own, facets: merged });
  };
  const primitive = (local: string, own: Partial<SimpleType>): void => derive(local, 'anySimpleType', own);
  const lexical = (local: string, example: string, test: (text: string) => boolean): void =>
    primitive(local, { valueKind: 'string', syntax: { example, test } });
  const dated = (local: DateType, example: string): void => lexical(local, example, (text) => isDateOf10(text, local));
  const ranged = (
    local: string,
    from: string,
    min: bigint | null,
    max: bigint | null,
    isHighPrecision: boolean,
  ): void =>
    derive(
      local,
      from,
      { isHighPrecision },
      { limits: { minInclusive: min?.toString(), maxInclusive: max?.toString() } },
    );

  derive('anyAtomicType', 'anySimpleType', {}, { whiteSpace: 'preserve' });
  derive('string', 'anySimpleType', { valueKind: 'string' }, { whiteSpace: 'preserve' });
  derive('normalizedString', 'string', {}, { whiteSpace: 'replace' });
  derive('token', 'normalizedString');
  derive('language', 'token', { isToken: isLanguageTag });
  derive('NMTOKEN', 'token', { isToken: isNameToken });
  derive('Name', 'token', { isToken: isName });
  derive('NCName', 'Name', { isToken: isNCName });
  for (const local of ['ID', 'IDREF', 'ENTITY']) derive(local, 'NCName');
  for (const [list, item] of [
    ['NMTOKENS', 'NMTOKEN'],
    ['IDREFS', 'IDREF'],
    ['ENTITIES', 'ENTITY'],
  ]) {
    derive(
      list,
      'anySimpleType',
      { valueKind: 'list', innerTypes: [types.get(item) as SimpleType] },
      { limits: { minLength: '1' } },
    );
  }

  // Other characters are escaped before a URI is used, but not these.
  primitive('anyURI', { valueKind: 'string', isToken: (text) => !/%(?![\da-f]{2})|#.*#/i.test(text) });
  primitive('boolean', { valueKind: 'boolean' });
  for (const local of ['QName', 'NOTATION']) primitive(local, { valueKind: 'qname' });
  lexical('hexBinary', '0FB7', isHexBinary);
  lexical('base64Binary', 'SGk=', (text) => isBase64Binary(text.replaceAll(' ', '')));

  dated('dateTime', '2024-05-31T09:30:00Z');
  dated('date', '2024-05-31');
  dated('time', '09:30:00');
  dated('gYearMonth', '2024-05');
  dated('gYear', '2024');
  dated('gMonthDay', '--05-31');
  dated('gMonth', '--05');
  dated('gDay', '---31');
  // XSD 1.0 wants a digit on both sides of the point of the seconds.
  lexical('duration', 'P1DT12H', (text) => parseDuration(text) !== null && !/\.S|\D\.\d/.test(text));
  derive('dateTimeStamp', 'dateTime');
  for (const local of ['dayTimeDuration', 'yearMonthDuration']) derive(local, 'duration');

  for (const local of ['float', 'double']) primitive(local, { valueKind: 'float' });
  primitive('decimal', { valueKind: 'decimal', isHighPrecision: true });
  derive('integer', 'decimal', { valueKind: 'integer' });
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

function isLanguageTag(text: string): boolean {
  return text.split('-').every((subtag, i) => (i === 0 ? /^[a-z]{1,8}$/i : /^[a-z\d]{1,8}$/i).test(subtag));
}

/** XSD 1.1 adds the year 0000, and an erratum took away the month `--05--`. */
function isDateOf10(text: string, type: DateType): boolean {
  const fields = parseDate(text, type);
  return fields !== null && fields.year !== 0 && !(type === 'gMonth' && text.startsWith('--', '--05'.length));
}
