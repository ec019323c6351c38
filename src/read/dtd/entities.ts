import { quote } from '../../errors.js';
import { PREDEFINED_ENTITIES, referencedCharacter } from '../../names/characters.js';
import { isName } from '../../names/name-rules.js';
import type { Locate, Reporter } from '../problems/reporter.js';
import type { Settings } from '../settings.js';
import type { Dtd, EntityRule } from './dtd.js';
import { loadExternalText, type ExternalText } from './external-text.js';

/** Finds, loads and expands the entities of one document, within the limits. */
export class Entities {
  xml11 = false;
  standalone = false;
  /** The characters of the document and its external parts that are known so far. */
  inputLength = 0;
  /** The characters that expansion has added. */
  expandedLength = 0;
  private readonly open = new Set<EntityRule>();
  private readonly loaded = new Map<EntityRule, ExternalText | null>();

  constructor(
    readonly dtd: Dtd,
    private readonly settings: Settings,
    private readonly reporter: Reporter,
  ) {}

  /** The parsed general entity `name`, or `null` if it is not declared and XML lets that pass. */
  general(name: string, locate: Locate, isReferenceOutside = false): EntityRule | null {
    const { dtd, reporter } = this;
    const entity = dtd.generalEntities.get(name);
    const mustBeInternal =
      !isReferenceOutside && (this.standalone || (dtd.systemId === null && !dtd.hasParameterReferences));
    if (entity === undefined) {
      const reason = `The entity ${quote(name)} is not declared`;
      if (mustBeInternal)
        reporter.fatal('UNDECLARED_ENTITY', `${reason}; XML predefines only amp, lt, gt, quot and apos`, locate);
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
    if (!this.loaded.has(entity)) this.loaded.set(entity, this.load(entity.publicId, entity.systemId!, locate));
    return this.loaded.get(entity)!;
  }

  load(publicId: string | null, systemId: string, locate: Locate): ExternalText | null {
    const { settings, reporter, xml11 } = this;
    const resolver = settings.entityResolver;
    const text = resolver && loadExternalText({ resolver, publicId, systemId, xml11, reporter, locate });
    if (text === null && settings.validating) this.notLoaded(`Validation needs ${systemId}`, locate);
    this.inputLength += text?.source.text.length ?? 0;
    return text;
  }

  notLoaded(need: string, locate: Locate): never {
    const advice = this.settings.entityResolver
      ? 'the entityResolver did not supply it'
      : 'give the reader an entityResolver';
    const problem = `${need}, which was not loaded`;
    return this.reporter.fatal('ENTITY_NOT_LOADED', { problem, advice, option: 'entityResolver' }, locate);
  }

  /** Begins to expand an entity whose replacement text has `length` characters. */
  enter(entity: EntityRule, length: number, locate: Locate): void {
    if (this.open.has(entity))
      this.reporter.fatal('NOT_WELL_FORMED', `The entity ${quote(entity.name)} refers to itself`, locate);
    if (this.open.size >= this.settings.limits.entityDepth)
      this.reporter.overLimit('entityDepth', 'The nesting of entities', locate);
    this.open.add(entity);
    this.count(length, locate);
  }

  leave(entity: EntityRule): void {
    this.open.delete(entity);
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

  /** With the whole DTD read, XML makes this a validity error only, so the reference stays as it was written. */
  private undeclaredInAttribute(name: string, locate: Locate): string {
    if (this.dtd.isIncomplete)
      this.notLoaded(`The entity ${quote(name)} in this attribute value needs a part of the DTD`, locate);
    this.reporter.warning(
      `The entity ${quote(name)} is not declared, and stays in the attribute value as text`,
      locate,
    );
    return `&${name};`;
  }
}
