import { quote } from '../../errors.js';
import {
  AttributeDecl,
  ElementDecl,
  ExternalEntityDecl,
  InternalEntityDecl,
  NotationDecl,
  type Declaration,
} from '../../model/declarations.js';
import { isQualifiedName } from '../../xml/name-rules.js';
import type { Locate } from '../problems/reporter.js';
import type { Settings } from '../settings.js';
import { parseAttributeRule, typeText } from './attribute-declaration.js';
import type { Dtd } from './dtd.js';
import { modelText, parseContentRule } from './element-declaration.js';
import { resolveSystemId } from './external-text.js';
import { parseEntityValue, parseExternalId } from './literals.js';
import type { Frame, Scanner } from './scanner.js';

const SECTION_MARK = /<!\[|\]\]>/g;

/** Reads a whole `<!DOCTYPE …>`, and its external subset if that can be loaded, into the scanner's `entities.dtd`. */
export class DtdParser {
  private readonly dtd: Dtd;
  /** Of the declaration being read: its place, and where it began. */
  private locate: Locate;
  private declaredOutside = false;
  private isExternal = false;
  private base: string | null = null;

  constructor(
    private readonly scanner: Scanner,
    private readonly settings: Settings,
    /** For a trial on text whose comments are still to be repaired. */
    private readonly options = { allowsDoubleHyphens: false },
  ) {
    this.dtd = scanner.entities.dtd;
    this.locate = scanner.here();
  }

  docType(): void {
    const { scanner, dtd, locate } = this;
    scanner.expect('<!DOCTYPE');
    scanner.requireSpace();
    dtd.rootName = scanner.name('the name of the root element', isQualifiedName);
    if (scanner.space()) Object.assign(dtd, parseExternalId(scanner));
    scanner.space();
    if (scanner.accept('[')) {
      const start = scanner.frame.position;
      this.subset();
      dtd.internalSubset = scanner.frame.text.slice(start, scanner.frame.position);
      scanner.expect(']');
      scanner.subsetOffset = null;
      scanner.space();
    }
    scanner.expect('>');
    if (dtd.systemId === null) return;
    const external = scanner.entities.load(dtd.publicId, resolveSystemId(dtd.systemId, scanner.base), locate);
    if (external === null) {
      dtd.isIncomplete = true;
      return;
    }
    const { source, start } = external;
    scanner.push({
      text: source.text,
      position: start,
      source,
      entity: null,
      isExternal: true,
      holdsDeclarations: true,
    });
    this.subset();
  }

  /** Reads declarations to the end of the present text, or to the "]" of the internal subset. */
  private subset(): void {
    const { scanner } = this;
    const own = scanner.frame;
    // For each open INCLUDE section, the text in which it began.
    const sections: Frame[] = [];
    for (;;) {
      scanner.plainSpace();
      const frame = scanner.frame;
      if (!scanner.isOutside) scanner.subsetOffset = frame.position;
      if (scanner.atEnd()) {
        if (frame.holdsDeclarations && (frame === own ? sections.length > 0 : sections.at(-1) === frame))
          scanner.expected('"]]>"');
        if (frame === own) return;
        scanner.pop();
      } else if (scanner.peek() === '%') {
        scanner.followReference(true);
      } else if (frame === own && !own.isExternal && scanner.peek() === ']') {
        return;
      } else if (sections.length > 0 && scanner.accept(']]>')) {
        const start = sections.pop()!;
        if (start !== frame && frame.holdsDeclarations && start.holdsDeclarations)
          scanner.fail('This section began in another entity');
        scanner.checkNesting(start, 'A conditional section');
      } else if (frame.isExternal && scanner.accept('<![')) {
        if (this.conditionalSection(frame)) sections.push(frame);
      } else {
        this.markup();
      }
    }
  }

  /** Reads the head of a section, and says whether it is included. One that is not is skipped. */
  private conditionalSection(start: Frame): boolean {
    const { scanner } = this;
    scanner.space();
    const keyword = scanner.keyword(['INCLUDE', 'IGNORE']) ?? scanner.expected('INCLUDE or IGNORE');
    scanner.space();
    scanner.expect('[');
    scanner.checkNesting(start, 'A conditional section');
    for (let depth = keyword === 'IGNORE' ? 1 : 0; depth > 0;) {
      SECTION_MARK.lastIndex = scanner.frame.position;
      const mark = SECTION_MARK.exec(scanner.frame.text);
      if (mark !== null) {
        depth += mark[0] === ']]>' ? -1 : 1;
        scanner.frame.position = SECTION_MARK.lastIndex;
      } else if (scanner.frame.holdsDeclarations) {
        scanner.fail('This ignored section is never closed by "]]>"');
      } else {
        scanner.pop();
      }
    }
    return keyword === 'INCLUDE';
  }

  private markup(): void {
    const { scanner } = this;
    const start = scanner.frame;
    this.locate = scanner.here();
    if (scanner.accept('<!--')) return this.comment();
    if (scanner.accept('<?')) return this.instruction();
    this.declaredOutside = scanner.isOutside;
    this.isExternal = start.isExternal;
    this.base = scanner.base;
    const keyword = scanner.accept('<!') ? scanner.keyword(['ELEMENT', 'ATTLIST', 'ENTITY', 'NOTATION']) : null;
    if (keyword === null) return scanner.expected('a declaration');
    scanner.requireSpace();
    if (keyword === 'ELEMENT') this.element();
    else if (keyword === 'ATTLIST') this.attributeList();
    else if (keyword === 'ENTITY') this.entity();
    else this.notation();
    scanner.space();
    scanner.expect('>');
    scanner.checkNesting(start, 'A declaration');
  }

  private comment(): void {
    if (this.options.allowsDoubleHyphens && !this.scanner.isOutside) return void this.scanner.until('-->');
    this.scanner.until('--');
    if (!this.scanner.accept('>')) this.scanner.fail('A comment cannot hold "--"');
  }

  private instruction(): void {
    const { scanner } = this;
    if (scanner.nameWithoutColon().toLowerCase() === 'xml') {
      scanner.fail('An XML declaration can stand only at the very start of a file', this.locate);
    }
    if (scanner.plainSpace()) scanner.until('?>');
    else scanner.expect('?>');
  }

  private element(): void {
    const { scanner, dtd, locate, declaredOutside } = this;
    const name = scanner.name();
    scanner.requireSpace();
    const content = parseContentRule(scanner, this.settings.limits.contentModelDepth);
    const model = modelText(content);
    if (dtd.elements.has(name)) scanner.reporter.invalid(`The element ${quote(name)} is declared twice`, locate);
    else dtd.elements.set(name, { name, content, model, declaredOutside, locate });
    this.record(new ElementDecl(name, model));
  }

  private attributeList(): void {
    const { scanner, dtd } = this;
    const elementName = scanner.name();
    while (scanner.space() && scanner.peek() !== '>') {
      const rule = parseAttributeRule(scanner, this.declaredOutside, this.counts());
      if (!this.counts()) continue;
      if (dtd.addAttribute(elementName, rule))
        this.record(new AttributeDecl(elementName, rule.name, typeText(rule), rule.mode, rule.value));
      else
        scanner.reporter.warning(
          `The attribute ${quote(rule.name)} of ${quote(elementName)} is declared twice; the first holds`,
          rule.locate,
        );
    }
  }

  private entity(): void {
    const { scanner, dtd, locate, declaredOutside } = this;
    const isParameter = scanner.accept('%');
    if (isParameter) scanner.requireSpace();
    const name = scanner.nameWithoutColon();
    scanner.requireSpace();
    const id = parseExternalId(scanner);
    const value = id === null ? parseEntityValue(scanner) : null;
    let notation: string | null = null;
    if (id !== null && !isParameter && scanner.space() && scanner.keyword(['NDATA']) !== null) {
      scanner.requireSpace();
      notation = scanner.name();
    }
    if (!this.counts()) return;
    const declared = isParameter ? dtd.parameterEntities : dtd.generalEntities;
    const label = isParameter ? `%${name}` : name;
    if (declared.has(name))
      return scanner.reporter.warning(`The entity ${quote(label)} is declared twice; the first holds`, locate);
    const systemId = id && resolveSystemId(id.systemId!, this.base);
    declared.set(name, { name, value, publicId: id?.publicId ?? null, systemId, notation, declaredOutside, locate });
    this.record(
      id === null
        ? new InternalEntityDecl(label, value!)
        : new ExternalEntityDecl(label, id.publicId, id.systemId!, notation),
    );
  }

  private notation(): void {
    const { scanner, dtd } = this;
    const name = scanner.nameWithoutColon();
    scanner.requireSpace();
    const id = parseExternalId(scanner, true) ?? scanner.expected('SYSTEM or PUBLIC');
    if (dtd.notations.has(name)) scanner.reporter.invalid(`The notation ${quote(name)} is declared twice`, this.locate);
    dtd.notations.add(name);
    this.record(new NotationDecl(name, id.publicId, id.systemId));
  }

  /** An unread parameter entity may have declared the same names first, so XML says to ignore what follows it. */
  private counts(): boolean {
    return !this.dtd.isIncomplete || this.scanner.entities.standalone;
  }

  private record(declaration: Declaration): void {
    (this.isExternal ? this.dtd.externalDeclarations : this.dtd.internalDeclarations).push(declaration);
  }
}
