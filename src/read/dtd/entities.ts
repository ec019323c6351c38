import { quote, type Hint } from '../../errors.js';
import { NOT_IN_CORE } from '../../lazy-module.js';
import { PREDEFINED_ENTITIES, referencedCharacter } from '../../xml/characters.js';
import { declaresHtmlEntities, htmlEntityText } from '../../xml/html-entities.js';
import { isName } from '../../xml/name-rules.js';
import { Feature } from '../features.js';
import type { Locate, Reporter } from '../problems/reporter.js';
import type { Settings } from '../settings.js';
import type { Dtd, EntityRule } from './dtd.js';
import { loadExternalText, type ExternalText } from './external-text.js';

// Remembering every name would let a stream of new ones fill the memory.
const MAX_REPORTED = 10_000;

/** The warning for a name that `lenient` has looked up in HTML's table. */
export function readAsHtml(name: string): string {
  return `The entity ${quote(name)} is not declared, and was read as in HTML`;
}

/** Finds, loads and expands the entities of one document, within the limits. */
export class Entities {
  xml11 = false;
  standalone = false;
  /** The characters of the document and its external parts that are known so far. */
  inputLength = 0;
  /** The characters that expansion has added. */
  expandedLength = 0;
  private readonly expanding = new Set<EntityRule>();
  private readonly loaded = new Map<EntityRule, ExternalText | null>();
  private readonly reported = new Set<string>();

  constructor(
    readonly dtd: Dtd,
    private readonly settings: Settings,
    private readonly reporter: Reporter,
  ) {}

  /** Whether XML makes a reference an error unless the document itself declares its entity. */
  needsInternalDeclarations(): boolean {
    return this.standalone || (this.dtd.systemId === null && !this.dtd.hasParameterReferences);
  }

  /** Whether the DTD was left unread, and is known to declare HTML's names. */
  hasHtmlDtd(): boolean {
    return this.dtd.isIncomplete && declaresHtmlEntities(this.dtd.publicId);
  }

  /** The parsed general entity `name`, or `null` if it is not declared and XML lets that pass. */
  general(name: string, locate: Locate, isReferenceOutside = false): EntityRule | null {
    const { dtd, reporter } = this;
    const entity = dtd.generalEntities.get(name);
    const mustBeInternal = !isReferenceOutside && this.needsInternalDeclarations();
    if (entity === undefined) {
      const reason = `The entity ${quote(name)} is not declared`;
      if (mustBeInternal) {
        const problem = `${reason}; XML predefines only amp, lt, gt, quot and apos`;
        // What a DTD says is never repaired.
        reporter.fatal('UNDECLARED_ENTITY', this.expanding.size === 0 ? reporter.repairable(problem) : problem, locate);
      }
      if (name.includes(':'))
        reporter.fatal('NAMESPACE_ERROR', `The entity name ${quote(name)} cannot hold a colon`, locate);
      reporter.invalid(reason, locate);
      return null;
    }
    if (mustBeInternal && entity.declaredOutside) {
      reporter.fatal(
        'UNDECLARED_ENTITY',
        `A standalone document must itself declare the entity ${quote(name)}`,
        locate,
      );
    }
    if (entity.notation !== null)
      reporter.fatal('NOT_WELL_FORMED', `The entity ${quote(name)} is unparsed, and cannot be referred to`, locate);
    return entity;
  }

  /** The text of an external entity, fetched once; `null` if it is left unread. */
  textOf(entity: EntityRule, locate: Locate): ExternalText | null {
    if (!this.loaded.has(entity))
      this.loaded.set(entity, this.load(entity.publicId, entity.systemId!, locate, this.featureFor(entity)));
    return this.loaded.get(entity)!;
  }

  /** `feature` is the one that governs this kind of external part. */
  load(
    publicId: string | null,
    systemId: string,
    locate: Locate,
    feature: string = Feature.ExternalDtd,
  ): ExternalText | null {
    const { settings, reporter, xml11 } = this;
    // As in Java, validation reads the external subset whatever its feature says.
    const isWanted = (feature === Feature.ExternalDtd && settings.validating) || settings.features[feature];
    const resolver = isWanted === false ? null : settings.entityResolver;
    const text =
      resolver &&
      loadExternalText({ resolver, publicId, systemId, xml11, sizeLimit: settings.limits.size, reporter, locate });
    if (text === null && settings.validating) this.notLoaded(`Validation needs ${systemId}`, locate, feature);
    if (isWanted && resolver === null) this.notLoaded(`The feature ${feature} asks for ${systemId}`, locate, feature);
    this.inputLength += text?.source.text.length ?? 0;
    return text;
  }

  notLoaded(need: string, locate: Locate, feature: string = Feature.ParameterEntities): never {
    return this.reporter.fatal('ENTITY_NOT_LOADED', this.howToLoad(`${need}, which was not loaded`, feature), locate);
  }

  /** The text of a reference in content that cannot be expanded, if HTML gives one. Without, it gets a warning. */
  unexpanded(name: string, locate: Locate): string | null {
    const entity = this.dtd.generalEntities.get(name);
    const text = entity === undefined ? this.htmlFallback(name, locate) : null;
    if (text !== null || this.settings.validating || this.reported.has(name)) return text;
    if (this.reported.size >= MAX_REPORTED) this.reported.clear();
    this.reported.add(name);
    const feature = entity === undefined ? Feature.ExternalDtd : Feature.GeneralEntities;
    const reason =
      entity === undefined && !this.dtd.isIncomplete
        ? `The entity ${quote(name)} is not declared, so its text is missing`
        : {
            ...this.howToLoad(`The entity ${quote(name)} was not loaded, so its text is missing`, feature),
            subject: name,
          };
    this.reporter.warning(reason, locate, 'ENTITY_NOT_LOADED');
    return null;
  }

  /** What `&name;` stands for in HTML, or `null`. */
  htmlText(name: string, locate: Locate): string | null {
    const text = htmlEntityText(name);
    if (text !== undefined) return text;
    const reason = `The entity ${quote(name)} needs HTML's table of names, which is ${NOT_IN_CORE}`;
    return this.reporter.fatal('ENTITY_NOT_LOADED', reason, locate);
  }

  /** Begins to expand an entity whose replacement text has `length` characters. */
  enter(entity: EntityRule, length: number, locate: Locate): void {
    if (this.expanding.has(entity))
      this.reporter.fatal('NOT_WELL_FORMED', `The entity ${quote(entity.name)} refers to itself`, locate);
    if (this.expanding.size >= this.settings.limits.entityDepth)
      this.reporter.overLimit('entityDepth', 'The nesting of entities', locate);
    this.expanding.add(entity);
    this.count(length, locate);
  }

  leave(entity: EntityRule): void {
    this.expanding.delete(entity);
  }

  count(length: number, locate: Locate): void {
    const { entityExpansion, entityExpansionRatio } = this.settings.limits;
    this.expandedLength += length;
    if (this.expandedLength > entityExpansion && this.expandedLength > entityExpansionRatio * this.inputLength) {
      const what = `Entity expansion, at over ${entityExpansionRatio} times the input (limits.entityExpansionRatio),`;
      this.reporter.overLimit('entityExpansion', what, locate);
    }
  }

  /** What the reference `&body;` stands for in an attribute value. */
  attributeReference(body: string, locate: Locate, isReferenceOutside = false): string {
    const known = PREDEFINED_ENTITIES.get(body) ?? referencedCharacter(body, this.xml11);
    if (known !== null) return known;
    if (!isName(body)) this.reporter.fatal('NOT_WELL_FORMED', `${quote(`&${body};`)} is not a legal reference`, locate);
    const entity = this.general(body, locate, isReferenceOutside);
    if (entity === null) return this.undeclaredInAttribute(body, locate);
    if (entity.value === null) {
      return this.reporter.fatal(
        'NOT_WELL_FORMED',
        `An attribute value cannot refer to the external entity ${quote(body)}`,
        locate,
      );
    }
    this.enter(entity, entity.value.length, locate);
    const value = this.attributeValue(entity.value, locate, isReferenceOutside || entity.declaredOutside);
    this.leave(entity);
    return value;
  }

  /** Normalises the text of an attribute value, or of an entity within one. */
  attributeValue(text: string, locate: Locate, isReferenceOutside: boolean): string {
    return text.replace(/[\t\n\r]|&([^&;]*);|[&<]/g, (match, body?: string) => {
      if (body !== undefined) return this.attributeReference(body, locate, isReferenceOutside);
      if (match !== '&' && match !== '<') return ' ';
      return this.reporter.fatal(
        'NOT_WELL_FORMED',
        `An attribute value cannot hold a bare "${match}", even through an entity`,
        locate,
      );
    });
  }

  private featureFor(entity: EntityRule): string {
    return this.dtd.generalEntities.get(entity.name) === entity ? Feature.GeneralEntities : Feature.ParameterEntities;
  }

  private howToLoad(problem: string, feature: string): Hint {
    const { entityResolver, features, validating } = this.settings;
    if (entityResolver === null)
      return { problem, advice: 'give the reader an entityResolver', option: 'entityResolver' };
    if (features[feature] === false && !(feature === Feature.ExternalDtd && validating))
      return { problem, advice: `turn on the feature ${feature}`, option: 'features' };
    return { problem, advice: 'the entityResolver did not supply it', option: 'entityResolver' };
  }

  /** HTML's text for an undeclared entity, where an unread DTD is known to have it or `lenient` assumes so. */
  private htmlFallback(name: string, locate: Locate): string | null {
    const isDeclared = this.hasHtmlDtd();
    const text = isDeclared || this.settings.lenient ? this.htmlText(name, locate) : null;
    if (text === null) return null;
    if (isDeclared) this.dtd.htmlEntities.set(name, text);
    else this.reporter.warning(readAsHtml(name), locate, 'REPAIRED');
    return text;
  }

  /** With the whole DTD read, XML makes this a validity error only, so the reference stays as it was written. */
  private undeclaredInAttribute(name: string, locate: Locate): string {
    const text = this.htmlFallback(name, locate);
    if (text !== null) return text.replace(/[\t\n]/, ' ');
    if (this.dtd.isIncomplete) {
      const problem = `The entity ${quote(name)} in this attribute value needs a part of the DTD, which was not loaded`;
      const hint = this.howToLoad(problem, Feature.ExternalDtd);
      const advice = htmlEntityText(name) ? `${hint.advice}, or use the lenient setting` : hint.advice;
      this.reporter.fatal('ENTITY_NOT_LOADED', { ...hint, advice }, locate);
    }
    this.reporter.warning(
      `The entity ${quote(name)} is not declared, and stays in the attribute value as text`,
      locate,
    );
    return `&${name};`;
  }
}
