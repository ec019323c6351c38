import { quote } from '../../errors.js';
import { isSpace } from '../../xml/characters.js';
import { isName, isNameToken } from '../../xml/name-rules.js';
import type { SourceText } from '../problems/excerpts.js';
import type { Locate, Reporter } from '../problems/reporter.js';
import type { EntityRule } from './dtd.js';
import type { Entities } from './entities.js';
import type { ExternalText } from './external-text.js';

/** One text being read: the DOCTYPE, the external subset, or a parameter entity. */
export interface Frame {
  readonly text: string;
  position: number;
  /** `null` for an internal entity, whose faults are shown at its reference. */
  readonly source: SourceText | null;
  readonly entity: EntityRule | null;
  /** Whether this is in or below an external text, where references may stand inside declarations. */
  readonly isExternal: boolean;
  /** Whether it began between declarations, and so must end between them. */
  readonly holdsDeclarations: boolean;
}

const WORD = /[\w.:\x80-\uffff-]*/y;

/** Reads the tokens of a DTD, and follows parameter entities. No token spans two entities. */
export class Scanner {
  frame: Frame;
  /** While the internal subset is being read, the offset in the DOCTYPE of its latest declaration or reference. */
  subsetOffset: number | null = null;
  /** Whether the DOCTYPE ended inside a literal, a comment or an instruction. */
  isUnclosed = false;
  private readonly outer: Frame[] = [];

  constructor(
    source: SourceText,
    readonly entities: Entities,
    readonly reporter: Reporter,
  ) {
    this.frame = { text: source.text, position: 0, source, entity: null, isExternal: false, holdsDeclarations: true };
  }

  /** Whether what is being read comes from anywhere but the internal subset's own text. */
  get isOutside(): boolean {
    return this.outer.length > 0;
  }

  /** How much of the DOCTYPE has been read. */
  get offset(): number {
    return (this.outer[0] ?? this.frame).position;
  }

  /** The base of relative system IDs. */
  get base(): string | null {
    return this.sourceFrame().source!.systemId;
  }

  /** Fixes the present place, for an error now or later. */
  here(): Locate {
    const { source, position } = this.sourceFrame();
    return () => source!.describe(position);
  }

  fail(reason: string, locate = this.here()): never {
    const canBeSkipped =
      this.subsetOffset !== null && !this.isOutside && this.frame.text.includes(']', this.subsetOffset);
    return this.reporter.fatal(
      'NOT_WELL_FORMED',
      canBeSkipped ? this.reporter.repairable(reason, 'skips the internal subset') : reason,
      locate,
    );
  }

  expected(what: string): never {
    const found = this.atEnd() ? `the end of the ${this.frame.entity ? 'entity' : 'input'}` : quote(this.peek());
    return this.fail(`Expected ${what} in the DTD, but found ${found}`);
  }

  atEnd(): boolean {
    return this.frame.position >= this.frame.text.length;
  }

  peek(): string {
    return this.frame.text.charAt(this.frame.position);
  }

  accept(text: string): boolean {
    const isThere = this.frame.text.startsWith(text, this.frame.position);
    if (isThere) this.frame.position += text.length;
    return isThere;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.expected(quote(text));
  }

  /** Takes the next word if it is one of `words`. */
  keyword<Word extends string>(words: readonly Word[]): Word | null {
    const word = this.word();
    return words.includes(word as Word) && this.accept(word) ? (word as Word) : null;
  }

  name(what = 'a name', isLegal = isName): string {
    const word = this.word();
    if (!isLegal(word)) this.expected(what);
    this.frame.position += word.length;
    return word;
  }

  nameToken(): string {
    return this.name('a name token', isNameToken);
  }

  /** The name of an entity, a notation or an instruction. */
  nameWithoutColon(): string {
    const locate = this.here();
    const name = this.name();
    return name.includes(':')
      ? this.reporter.fatal('NAMESPACE_ERROR', `The name ${quote(name)} cannot hold a colon`, locate)
      : name;
  }

  atLiteral(): boolean {
    return this.peek() === '"' || this.peek() === "'";
  }

  literal(): string {
    if (!this.atLiteral()) this.expected('a quoted value');
    const mark = this.peek();
    this.frame.position++;
    return this.until(mark);
  }

  /** The text up to `end`, which is skipped. */
  until(end: string): string {
    const { text, position } = this.frame;
    const at = text.indexOf(end, position);
    this.isUnclosed = at < 0 && !this.isOutside;
    if (at < 0) this.fail(`What begins here is never closed by ${quote(end)}`);
    this.frame.position = at + end.length;
    return text.slice(position, at);
  }

  /** Skips whitespace alone, and says whether there was any. */
  plainSpace(): boolean {
    const frame = this.frame;
    const start = frame.position;
    while (isSpace(frame.text.charCodeAt(frame.position))) frame.position++;
    return frame.position > start;
  }

  /** Skips whitespace inside a declaration, where the start and end of a parameter entity count as whitespace too. */
  space(): boolean {
    for (let skipped = this.plainSpace(); ; skipped = true, this.plainSpace()) {
      if (this.atEnd() && !this.frame.holdsDeclarations) {
        this.pop();
      } else if (this.peek() === '%' && !isSpace(this.frame.text.charCodeAt(this.frame.position + 1))) {
        if (!this.frame.isExternal)
          this.fail('In the internal subset, a parameter entity can stand only between declarations');
        this.followReference(false);
      } else {
        return skipped;
      }
    }
  }

  requireSpace(): void {
    if (!this.space()) this.expected('whitespace');
  }

  /** Reads `%name;` and goes on in that entity. */
  followReference(holdsDeclarations: boolean): void {
    const locate = this.here();
    this.expect('%');
    const name = this.name();
    this.expect(';');
    const found = this.parameterEntity(name, locate, !holdsDeclarations);
    if (found === null) return;
    const { entity, external } = found;
    const text = external?.source.text ?? entity.value!;
    this.entities.enter(entity, text.length, locate);
    const isExternal = this.frame.isExternal || external !== null;
    this.push({
      text,
      position: external?.start ?? 0,
      source: external?.source ?? null,
      entity,
      isExternal,
      holdsDeclarations,
    });
  }

  /** `null` if the entity is not declared or is left unread; the latter is fatal if it `isNeeded` to go on. */
  parameterEntity(
    name: string,
    locate: Locate,
    isNeeded: boolean,
  ): { entity: EntityRule; external: ExternalText | null } | null {
    const { entities } = this;
    const entity = entities.dtd.parameterEntities.get(name);
    entities.dtd.hasParameterReferences = true;
    if (entity === undefined) {
      const reason = `The parameter entity ${quote(name)} is not declared`;
      if (entities.standalone && !this.isOutside) this.reporter.fatal('UNDECLARED_ENTITY', reason, locate);
      if (isNeeded && entities.dtd.isIncomplete)
        entities.notLoaded(`${reason}; it may be in a part of the DTD`, locate);
      this.reporter.invalid(reason, locate);
      return null;
    }
    const external = entity.value === null ? entities.textOf(entity, locate) : null;
    if (entity.value !== null || external !== null) return { entity, external };
    if (isNeeded) entities.notLoaded(`This declaration needs ${entity.systemId}`, locate);
    entities.dtd.isIncomplete = true;
    return null;
  }

  push(frame: Frame): void {
    this.outer.push(this.frame);
    this.frame = frame;
  }

  pop(): void {
    if (this.frame.entity !== null) this.entities.leave(this.frame.entity);
    this.frame = this.outer.pop()!;
  }

  /** A construct that began in `start` must end there to be valid. */
  checkNesting(start: Frame, what: string): void {
    if (this.frame !== start) this.reporter.invalid(`${what} must begin and end in the same entity`, this.here());
  }

  private word(): string {
    WORD.lastIndex = this.frame.position;
    return WORD.exec(this.frame.text)![0];
  }

  private sourceFrame(): Frame {
    return this.frame.source !== null ? this.frame : this.outer.findLast((frame) => frame.source !== null)!;
  }
}
