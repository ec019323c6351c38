// The SAX features and DTD switches that programs written for dom4j set.
import { IllegalArgumentException, quote } from '../errors.js';
import type { StoredDtd } from '../model/stored.js';
import type { Settings } from './settings.js';

export const Feature = {
  Validation: 'http://xml.org/sax/features/validation',
  DisallowDocType: 'http://apache.org/xml/features/disallow-doctype-decl',
  ExternalDtd: 'http://apache.org/xml/features/nonvalidating/load-external-dtd',
  GeneralEntities: 'http://xml.org/sax/features/external-general-entities',
  ParameterEntities: 'http://xml.org/sax/features/external-parameter-entities',
} as const;

/** These change no result: limits are always in force, names always interned, and dom4j overrides the prefixes. */
const WITHOUT_EFFECT = [
  'http://javax.xml.XMLConstants/feature/secure-processing',
  'http://xml.org/sax/features/string-interning',
  'http://xml.org/sax/features/namespace-prefixes',
];

/** The only value that each of these can have. */
const FIXED: Readonly<Record<string, boolean>> = {
  'http://xml.org/sax/features/namespaces': true,
  'http://apache.org/xml/features/xinclude': false,
  'http://apache.org/xml/features/validation/schema': false,
};

/** Refuses a feature that would not do what it does in Java. */
export function checkFeature(name: string, value: boolean): void {
  const isFixed = Object.hasOwn(FIXED, name);
  if (!isFixed && !WITHOUT_EFFECT.includes(name) && !Object.values<string>(Feature).includes(name))
    throw new IllegalArgumentException('ILLEGAL_ARGUMENT', `The feature ${JSON.stringify(name)} is not known`);
  if (typeof value !== 'boolean')
    throw new IllegalArgumentException(
      'ILLEGAL_ARGUMENT',
      `The feature ${name} must be true or false, not ${quote(value)}`,
    );
  if (isFixed && value !== FIXED[name])
    throw new IllegalArgumentException('UNSUPPORTED_OPERATION', `The feature ${name} is always ${FIXED[name]}`);
}

/** What the DOCTYPE keeps of its DTD. With `preserveFormatting` the DTD stays in the text, and so it stays known. */
export function includedPart(whole: StoredDtd, settings: Settings): StoredDtd {
  if (settings.preserveFormatting) return whole;
  const part = settings.includeExternalDTDDeclarations ? whole : { ...whole, externalDeclarations: [] };
  if (settings.includeInternalDTDDeclarations) return part;
  return {
    ...part,
    internalSubset: null,
    internalDeclarations: [],
    internalEntityNames: new Set(),
    hasParameterReferences: false,
  };
}
