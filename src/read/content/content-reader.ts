import { quote, type Hint } from '../../errors.js';
import type { NodeFactory } from '../../model/node-factory.js';
import type { StoredDocType, StoredLeaf } from '../../model/stored.js';
import { findIllegalCharacter, collapseSpaces } from '../../xml/characters.js';
import type { OuterScope } from '../../xml/prefix-bindings.js';
import { checkDtd } from '../dtd/dtd-checks.js';
import { DtdParser } from '../dtd/dtd-parser.js';
import type { AttributeRules } from '../dtd/dtd.js';
import type { Entities } from '../dtd/entities.js';
import { Scanner } from '../dtd/scanner.js';
import { Validator } from '../dtd/validator.js';
import { Feature, includedPart } from '../features.js';
import { SourceText } from '../problems/excerpts.js';
import type { LocateToken, Reporter } from '../problems/reporter.js';
import type { Settings } from '../settings.js';
import { ElementMaker } from './element-maker.js';
import { EntityExpander } from './entity-expander.js';
import { ownCopy } from './strings.js';
import type { AttributeList, PrologHandler, TokenHandler } from './tokens.js';
import type { TreeBuilder } from './tree-builder.js';

const NO_DOCTYPE: Hint = {
  problem: 'The document has no DOCTYPE to be validated against',
  advice: 'turn validating off, or check it with dom4ts/schema',
  option: 'validating',
};

/** Gives tokens their meaning under the DTD, and passes the result to the builder. */
export class ContentReader implements TokenHandler, PrologHandler {
  private readonly factory: NodeFactory;
  private readonly elements: ElementMaker;
  private readonly expander: EntityExpander;
  private attributeRules: ReadonlyMap<string, AttributeRules> | null = null;
  private validator: Validator | null = null;
  private expansionDepth = 0;

  constructor(
    private readonly builder: TreeBuilder,
    private readonly entities: Entities,
    private readonly settings: Settings,
    private readonly reporter: Reporter,
    private readonly locate: LocateToken,
  ) {
    this.factory = settings.documentFactory;
    this.elements = new ElementMaker(this.factory, reporter, locate);
    this.expander = new EntityExpander(entities, reporter, locate);
  }

  declaration(version: string, encoding: string | null, standalone: boolean | null): void {
    const { document } = this.builder;
    document._version = version;
    document._encoding = encoding && ownCopy(encoding);
    document._standalone = standalone;
    this.entities.xml11 = this.elements.xml11 = version === '1.1';
    this.entities.standalone = standalone === true;
  }

  docType(text: string): void {
    const { entities, settings, reporter } = this;
    const { dtd } = entities;
    if (settings.features[Feature.DisallowDocType])
      reporter.fatal(
        'DOCTYPE_NOT_ALLOWED',
        `A DOCTYPE is not allowed, by the feature ${Feature.DisallowDocType}`,
        this.locate,
      );
    const { line, column, systemId = null } = this.locate();
    const source = new SourceText(ownCopy(text), systemId, { line: line!, column: column! });
    new DtdParser(new Scanner(source, entities, reporter), settings).docType();
    const docType = this.factory.createDocType(dtd.rootName!, dtd.publicId, dtd.systemId) as StoredDocType;
    docType._dtd = includedPart(dtd.toStored(), settings);
    this.builder.docType(docType);
    this.attributeRules = dtd.rulesWithEffect();
    if (!settings.validating) return;
    checkDtd(dtd, reporter);
    this.validator = new Validator(dtd, entities.standalone, reporter, this.locate);
  }

  /** For content that stands in an element which is not being read. */
  inherit(scope: OuterScope): void {
    this.elements.bindings.inherit(scope);
  }

  /** The prefixes in a start tag that neither it, its defaults nor its ancestors declare. */
  undeclaredPrefixes(name: string, { names, count }: AttributeList): string[] {
    const written = names.slice(0, count);
    const missing = new Set<string>();
    for (const each of [name, ...written]) {
      const prefix = each.slice(0, Math.max(each.indexOf(':'), 0));
      if (prefix !== '' && prefix !== 'xmlns' && !this.elements.bindings.get(prefix)?._uri) missing.add(prefix);
    }
    if (missing.size === 0) return [];
    const defaulted = this.attributeRules?.get(name)?.withDefault.map((rule) => rule.name) ?? [];
    for (const each of [...written, ...defaulted])
      if (each.startsWith('xmlns:')) missing.delete(each.slice('xmlns:'.length));
    return [...missing];
  }

  startTag(name: string, attributes: AttributeList): void {
    const depth = this.builder.openElements.length;
    if (depth >= this.settings.limits.depth) this.reporter.overLimit('depth', 'The depth of elements', this.locate);
    if (depth === 0 && this.validator === null) this.reporter.invalid(NO_DOCTYPE, this.locate);
    const rules = this.attributeRules?.get(name);
    if (rules !== undefined) this.applyRules(rules, attributes);
    const element = this.elements.enter(name, attributes, this.expansionDepth > 0);
    this.validator?.startElement(name, attributes);
    this.builder.startElement(element);
  }

  endTag(): void {
    this.validator?.endElement();
    this.builder.endElement();
    this.elements.leave();
  }

  text(text: string): void {
    this.validator?.text(text);
    this.builder.text(text);
  }

  cdata(text: string): void {
    this.validator?.characterData('a CDATA section');
    this.builder.leaf(this.factory._cdata(ownCopy(text)));
  }

  comment(text: string): void {
    this.validator?.other('a comment');
    this.checkLiteral(text);
    if (!this.settings.ignoreComments) this.builder.leaf(this.factory.createComment(ownCopy(text)) as StoredLeaf);
  }

  instruction(target: string, text: string): void {
    if (target.includes(':'))
      this.reporter.fatal(
        'NAMESPACE_ERROR',
        `The instruction target ${quote(target)} cannot hold a colon`,
        this.locate,
      );
    this.validator?.other('an instruction');
    this.checkLiteral(text);
    this.builder.leaf(this.factory.createProcessingInstruction(ownCopy(target), ownCopy(text)) as StoredLeaf);
  }

  characterReference(): void {
    this.validator?.characterData('a character reference');
  }

  reference(name: string): void {
    this.validator?.other('an entity reference');
    const replacement = this.expander.find(name);
    if (replacement === null) return this.unexpanded(ownCopy(name));
    if (this.expansionDepth++ === 0) this.builder.expansion('expansionStarted');
    this.expander.replay(replacement, this);
    if (--this.expansionDepth === 0) this.builder.expansion('expansionEnded');
  }

  attributeReference(name: string): string {
    return this.entities.attributeReference(name, this.locate);
  }

  finish(): void {
    this.validator?.finish();
  }

  private unexpanded(name: string): void {
    this.builder.leaf(this.factory.createEntity(name, this.entities.unexpanded(name, this.locate)) as StoredLeaf);
  }

  /** In XML 1.1, an entity's value can bring a control character to where no reference could write it again. */
  private checkLiteral(text: string): void {
    if (this.expansionDepth === 0 || findIllegalCharacter(text) < 0) return;
    this.reporter.fatal('NOT_WELL_FORMED', 'A comment or instruction cannot hold a control character', this.locate);
  }

  private applyRules({ byName, withDefault }: AttributeRules, attributes: AttributeList): void {
    const { names, values, count } = attributes;
    for (let i = 0; i < count; i++) {
      const rule = byName.get(names[i]);
      if (rule === undefined || rule.type === 'CDATA') continue;
      const value = collapseSpaces(values[i]);
      if (value !== values[i]) this.validator?.reliesOn(rule, i);
      values[i] = value;
    }
    if (withDefault.length === 0) return;
    const written = new Set(names.slice(0, count));
    for (const rule of withDefault) {
      if (written.has(rule.name)) continue;
      // Defaults can inflate a document just as entities can.
      this.entities.count(` ${rule.name}=""`.length + rule.value!.length, this.locate);
      this.validator?.reliesOn(rule);
      attributes.add(rule.name, rule.value!);
    }
  }
}
