import type { Declaration } from '../../model/declarations.js';
import type { StoredDtd } from '../../model/stored.js';
import type { Locate } from '../problems/reporter.js';

/** `declaredOutside` means in the external subset or a parameter entity, which a standalone document may not rely on. */
interface Rule {
  readonly name: string;
  readonly declaredOutside: boolean;
  readonly locate: Locate;
}

export interface EntityRule extends Rule {
  /** `null` for an external entity. */
  readonly value: string | null;
  readonly publicId: string | null;
  /** Resolved against the text that declares it. */
  readonly systemId: string | null;
  readonly notation: string | null;
}

export type Repeat = '' | '?' | '*' | '+';

export type Particle =
  | { readonly kind: 'name'; readonly name: string; readonly repeat: Repeat }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Particle[]; readonly repeat: Repeat };

export type ContentRule =
  | { readonly kind: 'EMPTY' | 'ANY' }
  | { readonly kind: 'mixed'; readonly names: ReadonlySet<string> }
  | { readonly kind: 'children'; readonly particle: Particle };

export interface ElementRule extends Rule {
  readonly content: ContentRule;
  /** The content model as text. */
  readonly model: string;
}

export const ATTRIBUTE_TYPES = [
  'CDATA',
  'ID',
  'IDREF',
  'IDREFS',
  'ENTITY',
  'ENTITIES',
  'NMTOKEN',
  'NMTOKENS',
  'NOTATION',
] as const;

export interface AttributeRule extends Rule {
  readonly type: (typeof ATTRIBUTE_TYPES)[number] | 'enumeration';
  readonly choices: ReadonlySet<string> | null;
  readonly mode: '#REQUIRED' | '#IMPLIED' | '#FIXED' | null;
  readonly value: string | null;
}

/** The attributes declared for one element. */
export interface AttributeRules {
  readonly byName: Map<string, AttributeRule>;
  readonly withDefault: AttributeRule[];
  readonly required: AttributeRule[];
}

/** All that a document's DTD declares, as far as it has been read. */
export class Dtd {
  rootName: string | null = null;
  publicId: string | null = null;
  systemId: string | null = null;
  internalSubset: string | null = null;
  hasParameterReferences = false;
  /** Whether an external part was left unread, so that declarations may be missing. */
  isIncomplete = false;
  readonly generalEntities = new Map<string, EntityRule>();
  readonly parameterEntities = new Map<string, EntityRule>();
  /** Those in use; it grows as the content is read. */
  readonly htmlEntities = new Map<string, string>();
  readonly elements = new Map<string, ElementRule>();
  readonly attributes = new Map<string, AttributeRules>();
  readonly notations = new Set<string>();
  readonly internalDeclarations: Declaration[] = [];
  readonly externalDeclarations: Declaration[] = [];

  /** Returns `false` if the attribute was declared before; the first declaration holds. */
  addAttribute(elementName: string, rule: AttributeRule): boolean {
    let rules = this.attributes.get(elementName);
    if (rules === undefined)
      this.attributes.set(elementName, (rules = { byName: new Map(), withDefault: [], required: [] }));
    if (rules.byName.has(rule.name)) return false;
    rules.byName.set(rule.name, rule);
    if (rule.value !== null) rules.withDefault.push(rule);
    if (rule.mode === '#REQUIRED') rules.required.push(rule);
    return true;
  }

  /** By element, the rules that can change a start tag: defaults, and types other than CDATA. `null` for none. */
  rulesWithEffect(): ReadonlyMap<string, AttributeRules> | null {
    const effective = [...this.attributes].filter(
      ([, rules]) => rules.withDefault.length > 0 || [...rules.byName.values()].some((rule) => rule.type !== 'CDATA'),
    );
    return effective.length > 0 ? new Map(effective) : null;
  }

  /** The part that stays with the document. */
  toStored(): StoredDtd {
    const idAttributes = new Map<string, string[]>();
    for (const [element, { byName }] of this.attributes) {
      const names = [...byName.values()].filter((rule) => rule.type === 'ID').map((rule) => rule.name);
      if (names.length > 0) idAttributes.set(element, names);
    }
    const parsed = [...this.generalEntities.values()].filter(
      (entity) => !entity.declaredOutside && entity.notation === null,
    );
    const { internalSubset, internalDeclarations, externalDeclarations, hasParameterReferences } = this;
    const mixed = [...this.elements.values()].filter((element) => element.content.kind === 'mixed');
    const internalEntityNames = new Set(parsed.map((entity) => entity.name));
    return {
      internalSubset,
      internalDeclarations,
      externalDeclarations,
      hasParameterReferences,
      idAttributes,
      mixedElements: new Set(mixed.map((element) => element.name)),
      internalEntityNames,
      htmlEntities: this.htmlEntities,
    };
  }
}
