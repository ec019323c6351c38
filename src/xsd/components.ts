// A schema with its references followed and its derivations applied. Components may refer to themselves.
import type { Element } from '../index.js';
import type { SchemaDocument } from './load.js';
import type { Name } from './names.js';

export interface Schema {
  /** The global components, by expanded name. */
  readonly elements: ReadonlyMap<string, ElementDeclaration>;
  readonly attributes: ReadonlyMap<string, AttributeUse>;
  readonly types: ReadonlyMap<string, Type>;
  /** The global types, less those of the built-in schemas. */
  readonly ownTypes: readonly Type[];
  /** Every element, global or local. */
  readonly declarations: readonly ElementDeclaration[];
  /** The prefix that the schema's files have for each namespace. */
  readonly prefixes: ReadonlyMap<string, string>;
}

export type Type = SimpleType | ComplexType;

interface TypeDefinition {
  readonly name: Name | null;
  readonly documentation: string;
  /** `null` for the types that stand for any content. */
  readonly base: Type | null;
  readonly derivation: 'extension' | 'restriction';
}

export type ValueKind = 'any' | 'string' | 'boolean' | 'decimal' | 'integer' | 'float' | 'qname' | 'list' | 'union';

export interface SimpleType extends TypeDefinition {
  readonly kind: 'simple';
  readonly valueKind: ValueKind;
  /** The nearest built-in type; `null` for one that is built in itself. */
  readonly builtIn: SimpleType | null;
  /** Whether its values can have more digits than a number. */
  readonly isHighPrecision: boolean;
  /** For dates and binary data, which are strings in the data but have a syntax. */
  readonly syntax: { readonly example: string; test(text: string): boolean } | null;
  /** For names, language tags and URIs, whether a text is one. */
  readonly isToken: ((text: string) => boolean) | null;
  /** The one type of a list's items, or the members of a union. */
  readonly innerTypes: readonly SimpleType[];
  /** How many lists and unions lie within one another in it. */
  readonly depth: number;
  readonly facets: Facets;
}

/** They choose the member of a union and the spelling of a number. Values are not otherwise held to them. */
export interface Facets {
  readonly whiteSpace: string;
  /** A text must match one pattern of each list. */
  readonly patterns: readonly (readonly string[])[];
  readonly enumeration?: readonly Literal[];
  readonly limits: Readonly<Partial<Record<Limit, string>>>;
}

export const LIMITS = [
  'minInclusive',
  'maxInclusive',
  'minExclusive',
  'maxExclusive',
  'length',
  'minLength',
  'maxLength',
  'totalDigits',
  'fractionDigits',
] as const;
export type Limit = (typeof LIMITS)[number];

/** A value as the schema spells it, with the element that binds its prefixes. */
export interface Literal {
  readonly text: string;
  readonly at: Element;
}

/** A `default` or `fixed` value. */
export interface ValueConstraint extends Literal {
  readonly isFixed: boolean;
}

export interface ComplexType extends TypeDefinition {
  readonly kind: 'complex';
  readonly isAbstract: boolean;
  readonly isMixed: boolean;
  /** The kinds of derivation that may not stand in for it. */
  readonly blocked: readonly string[];
  /** The type of simple content. */
  readonly text: SimpleType | null;
  readonly particle: Particle | null;
  readonly attributes: readonly AttributeUse[];
  readonly anyAttribute: Wildcard | null;
}

export interface AttributeUse {
  readonly name: Name;
  readonly documentation: string;
  readonly type: SimpleType;
  readonly isRequired: boolean;
  readonly constraint: ValueConstraint | null;
}

export interface ElementDeclaration {
  readonly kind: 'element';
  readonly name: Name;
  readonly documentation: string;
  /** Where it is declared; `null` for what stands for an element that has no declaration. */
  readonly source: { readonly element: Element; readonly document: SchemaDocument; readonly isGlobal: boolean } | null;
  /** Set after the declaration is made, since the type may contain it. */
  type: Type;
  readonly isAbstract: boolean;
  readonly isNillable: boolean;
  readonly blocked: readonly string[];
  readonly constraint: ValueConstraint | null;
}

export interface Wildcard {
  readonly kind: 'wildcard';
  /** The namespaces that it admits, or with `isNegated` those that it does not. */
  readonly uris: ReadonlySet<string>;
  readonly isNegated: boolean;
  /** `processContents="skip"`: what it admits need not fit its declaration. */
  readonly skips: boolean;
  /** For a SOAP-encoded array, the declaration of each child, whatever its name. */
  readonly item?: ElementDeclaration;
}

export interface Group {
  readonly kind: 'sequence' | 'choice' | 'all';
  readonly particles: readonly Particle[];
}

export type Term = ElementDeclaration | Wildcard | Group;

export interface Particle {
  readonly min: number;
  readonly max: number;
  /** The head of a substitution group gives way to a choice of its members, once all are known. */
  term: Term;
}

/** Stands for the declaration of an element that has none. */
export function placeholder(type: Type): ElementDeclaration {
  return {
    kind: 'element',
    name: { uri: '', local: '' },
    documentation: '',
    source: null,
    type,
    isAbstract: false,
    isNillable: true,
    blocked: [],
    constraint: null,
  };
}

export function isGroup(term: Term): term is Group {
  return 'particles' in term;
}

export function admits(wildcard: Wildcard, uri: string): boolean {
  return wildcard.uris.has(uri) !== wildcard.isNegated;
}

/** `anyType`, which says nothing of the content. */
export function isUntyped(type: Type): boolean {
  return type.base === null;
}

/** The types from `type` up to `ancestor`, which is left out; `null` if it is not derived from that. */
export function derivationOf(type: Type, ancestor: Type): Type[] | null {
  const members: readonly Type[] =
    ancestor.kind === 'simple' && ancestor.valueKind === 'union' ? ancestor.innerTypes : [];
  const steps: Type[] = [];
  for (let at: Type | null = type; at !== null; at = at.base) {
    if (at === ancestor || members.includes(at)) return steps;
    steps.push(at);
  }
  return null;
}

export function admitsQNames(type: SimpleType): boolean {
  return type.valueKind === 'qname' || type.innerTypes.some(admitsQNames);
}
