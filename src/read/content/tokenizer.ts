// The one module that knows saxes. It overrides some private methods, which is why the version is pinned.
import { SaxesParser } from 'saxes';
import { quote } from '../../errors.js';
import { PREDEFINED_ENTITIES, codePointLabel, referencedCharacter, referencedCodePoint } from '../../xml/characters.js';
import { isName } from '../../xml/name-rules.js';
import { placeAfter, type Place } from '../problems/excerpts.js';
import { isDroppedReference, isStrayControl, joinedSurrogates } from './repairable-characters.js';
import { AttributeList, Context, type Locator, type PrologHandler, type TokenHandler } from './tokens.js';

/** saxes's numbers for the states that matter here. */
const enum State {
  DocType = 2,
  Subset = 4,
  SubsetComment = 8,
  SubsetCommentEnding = 9,
  SubsetInstruction = 11,
  SubsetInstructionEnding = 12,
  Text = 13,
  Reference = 14,
  MarkupStart = 15,
  Comment = 17,
  CommentEnding = 18,
  CDATA = 20,
  CDATASecondBracket = 22,
  InstructionBody = 25,
  InstructionEnding = 26,
  TagName = 34,
  BeforeAttribute = 36,
  AttributeName = 37,
  AttributeValue = 40,
  AfterAttribute = 41,
}

const END_OF_CHUNK = -1;

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- it only gives the base class a type
declare class Saxes {
  constructor(options: { fragment: boolean });
  line: number;
  /** Of the character last read, from 1. */
  column: number;
  get position(): number;
  write(chunk: string | null): void;
  protected state: number;
  protected entityReturnState: number;
  protected chunk: string;
  protected i: number;
  protected prevI: number;
  protected text: string;
  protected name: string;
  protected entity: string;
  protected sawRoot: boolean;
  protected closedRoot: boolean;
  protected carriedFromPrevious: string | undefined;
  protected tag: { name: string };
  protected tags: { name: string }[];
  protected getCode: () => number;
  protected textHandler: (text: string) => void;
  protected cdataHandler: (text: string) => void;
  protected commentHandler: (text: string) => void;
  protected piHandler: (instruction: { target: string; body: string }) => void;
  protected doctypeHandler: (text: string) => void;
  protected xmldeclHandler: (declaration: { version: string; encoding?: string; standalone?: string }) => void;
  protected closeTagHandler: () => void;
  protected fail(message: string): void;
  protected end(): void;
  protected setXMLVersion(version: string): void;
  protected getCodeNorm(): number;
  protected parseEntity(name: string): string;
  protected pushAttribPlain(name: string, value: string): void;
  protected processAttribsPlain(): void;
  protected closeTag(): void;
  protected skipSpaces(): number;
  protected handleTextOutsideRoot(): void;
  protected sBeginWhitespace(): void;
  protected sOpenWaka(): void;
  protected sEntity(): void;
  protected sAttrib(): void;
  protected sAttribValue(): void;
  protected sCommentEnded(): void;
  protected sPIRest(): void;
  protected sPIEnding(): void;
  protected sDTDPIEnding(): void;
}

interface TokenizerOptions {
  readonly content: TokenHandler;
  /** `null` for the replacement text of an entity, whose characters and line ends have been dealt with. */
  readonly prolog: PrologHandler | null;
  readonly xml11: boolean;
  readonly tracksAttributes: boolean;
  /** `isRepairable` says that `lenient` would repair the fault. */
  readonly fail: (reason: string, place: Place, isRepairable?: boolean) => never;
}

const LATE_DECLARATION = 'an XML declaration must be at the start of the document.';
const STRAY_CDATA = 'text data outside of root node.';
const SECOND_ROOT = 'documents may contain only one root.';
const DOUBLE_HYPHEN = 'malformed comment.';
const CLEARER: Readonly<Record<string, string>> = {
  [STRAY_CDATA]: 'A CDATA section cannot stand outside the root element',
  [SECOND_ROOT]: 'A document can have only one root element',
  [LATE_DECLARATION]:
    'The XML declaration must be the very first thing in the document, with not even whitespace before it',
  [DOUBLE_HYPHEN]: 'A comment cannot hold "--"',
  'incorrect syntax.': 'Expected a comment, a CDATA section or a DOCTYPE after "<!"',
  'disallowed character in tag name': '"<" must begin a tag; write "&lt;" for the character itself',
};
const STRAY_AMPERSAND = '"&" must begin a reference such as "&name;"; write "&amp;" for the character itself';

/** Splits XML text into tokens, and checks all that needs no DTD and no namespaces. */
export class Tokenizer extends (SaxesParser as unknown as typeof Saxes) implements Locator {
  itemOffset = 0;
  readonly attributeSpans: Locator['attributeSpans'];
  /** How much longer the input so far is than the text that was fed, after repairs. */
  private inputShift = 0;
  private itemInputOffset = 0;
  private itemLine = 1;
  private itemColumn = 1;
  private referenceStart: Place = { offset: 0, line: 1, column: 1 };
  /** The offset, line and column of each attribute that is written in the present tag. */
  private readonly attributePlaces: number[] = [];
  private writtenAttributes = 0;
  private valueStart = this.referenceStart;
  private readonly content: TokenHandler;
  private readonly attributes = new AttributeList();
  private xml11: boolean;
  private firstMarkupOffset = -1;
  private rootName: string | null = null;
  private comment = '';
  private targetEndedInQuestionMark = false;
  /** How many entries at the bottom of `tags` stand for no tag. */
  private readonly outerTags: number;

  constructor(private readonly options: TokenizerOptions) {
    super({ fragment: options.prolog === null });
    const { content, prolog } = options;
    this.content = content;
    this.xml11 = options.xml11;
    this.attributeSpans = options.tracksAttributes ? new Map() : null;
    this.outerTags = prolog === null ? 1 : 0;
    this.textHandler = (text) => content.text(text);
    this.cdataHandler = (text) => content.cdata(text);
    this.commentHandler = (text) => (this.comment = text);
    this.piHandler = ({ target, body }) => content.instruction(target, body);
    this.closeTagHandler = () => content.endTag();
    this.doctypeHandler = (text) => prolog!.docType(`<!DOCTYPE${text}>`);
    this.xmldeclHandler = ({ version, encoding, standalone }) => {
      this.xml11 = version === '1.1';
      prolog!.declaration(version, encoding ?? null, standalone === undefined ? null : standalone === 'yes');
    };
    if (prolog === null) {
      // saxes checks text fully only inside an element.
      this.tags.push({ name: '' });
      this.getCode = this.getLiteralCode;
    }
  }

  /** Reads the next chunk, which must not hold half of a surrogate pair except at its ends. */
  feed(chunk: string): void {
    // saxes counts a byte order mark as a column.
    if (this.position === 0 && chunk.startsWith('\ufeff')) this.column = -1;
    this.write(chunk);
    // saxes's position counts the chunk twice until the next one begins.
    this.i = 0;
    const openReference = this.state === State.Reference && this.entity !== '' ? chunk.slice(-this.entity.length) : '';
    if (/[\s<&]/.test(openReference)) this.failOnAmpersand();
  }

  /** Reads `replacement` in place of `input`, by which places go on counting. It must complete a pending CR. */
  feedInstead(replacement: string, input: string): void {
    const end = placeAfter(this.nextPlace(), input);
    this.feed(replacement);
    this.inputShift = end.offset - this.position;
    this.line = end.line;
    this.column = end.column - 1;
  }

  /** Where the next chunk begins. saxes holds back a carriage return at the end of one. */
  nextPlace(): Place {
    return placeAfter(this.itemEnd(), this.carriedFromPrevious ?? '');
  }

  context(): Context {
    const { state } = this;
    if (state === State.Text) return this.tags.length > 0 ? Context.Text : Context.Space;
    if (state === State.AttributeValue) return Context.Value;
    if (state >= State.CDATA && state <= State.CDATASecondBracket) return Context.CDATA;
    if (state === State.Comment || state === State.CommentEnding) return Context.Comment;
    if (state === State.SubsetComment || state === State.SubsetCommentEnding) return Context.Comment;
    if (state === State.DocType) return Context.DocType;
    if (state === State.InstructionBody || (state === State.InstructionEnding && !this.targetEndedInQuestionMark))
      return Context.Instruction;
    const isSpace = state < State.DocType || state === State.BeforeAttribute || state === State.AfterAttribute;
    return isSpace ? Context.Space : Context.Markup;
  }

  /** The start tag that is being read, if it could end here. */
  unfinishedStartTag(): { name: string; attributes: AttributeList } | null {
    const { state, attributes } = this;
    if (state === State.TagName) return { name: this.name, attributes };
    return state === State.BeforeAttribute || state === State.AfterAttribute
      ? { name: this.tag.name, attributes }
      : null;
  }

  /** The DOCTYPE that is being read, so far. */
  unfinishedDocType(): string {
    return `<!DOCTYPE${this.text}${this.carriedFromPrevious ?? ''}`;
  }

  hasClosedRoot(): boolean {
    return this.closedRoot;
  }

  finish(): void {
    this.write(null);
  }

  itemStart(): Place {
    return { offset: this.itemInputOffset, line: this.itemLine, column: this.itemColumn };
  }

  itemEnd(): Place {
    return { offset: this.position + this.inputShift, line: this.line, column: this.column + 1 };
  }

  /** An attribute that came from the DTD or from an entity has the place of its tag or reference. */
  attributeStart(index: number): Place {
    if (index >= this.writtenAttributes) return this.itemStart();
    const [offset, line, column] = this.attributePlaces.slice(3 * index, 3 * index + 3);
    return { offset, line, column };
  }

  protected override fail(message: string): never {
    if (message === 'empty entity name.') this.failOnAmpersand();
    const place = {
      offset: Math.max(this.position - 1, 0) + this.inputShift,
      line: this.line,
      column: Math.max(this.column, 1),
    };
    if (message === 'disallowed character.') {
      if (this.state === State.Reference) this.failOnAmpersand();
      const code = this.chunk.charCodeAt(this.prevI);
      const reason =
        code === 0x3c
          ? 'An attribute value cannot hold "<"; write "&lt;"'
          : `${codePointLabel(code)} is not allowed in XML`;
      return this.options.fail(reason, place, isStrayControl(code, this.xml11) && this.context() < Context.Markup);
    }
    const reason = CLEARER[message] ?? message[0].toUpperCase() + message.slice(1).replace(/\.$/, '');
    if (message === LATE_DECLARATION)
      this.options.fail(reason, this.itemStart(), this.itemOffset === this.firstMarkupOffset);
    const isExcess = this.closedRoot && !(message === SECOND_ROOT && this.tag.name === this.rootName);
    const isRepairable = this.options.prolog !== null && (isExcess || message === DOUBLE_HYPHEN);
    const isAtItem = message === SECOND_ROOT || message === STRAY_CDATA;
    return this.options.fail(reason, isAtItem ? this.itemStart() : place, isRepairable);
  }

  protected override end(): void {
    const { state, options } = this;
    this.i = 0;
    if (state === State.Reference) this.failOnAmpersand();
    // The DTD parser can say better what is wrong with a DOCTYPE that never closes.
    if (state >= State.DocType && state <= State.SubsetInstructionEnding)
      options.prolog!.docType(`<!DOCTYPE${this.text}`);
    if (state > State.Reference) options.fail('The input ends before this markup is closed', this.itemStart());
    if (this.tags.length > this.outerTags) {
      options.fail(`The input ends before the element ${quote(this.tags.at(-1)!.name)} is closed`, this.itemEnd());
    }
    if (!this.sawRoot) options.fail('The document has no root element', this.itemEnd());
    if (this.text !== '') this.content.text(this.text);
  }

  /** saxes takes every version but 1.0 for 1.1; the specification says to read them as 1.0. */
  protected override setXMLVersion(version: string): void {
    super.setXMLVersion(version === '1.1' ? version : '1.0');
  }

  /** saxes would complain of stray text only at its end, which depends on where chunks are cut. */
  protected override handleTextOutsideRoot(): void {
    const code = this.skipSpaces();
    if (code === 0x3c) this.state = State.MarkupStart;
    else if (code !== END_OF_CHUNK) this.fail('text cannot stand outside the root element');
  }

  protected override sBeginWhitespace(): void {
    super.sBeginWhitespace();
    if (this.state === State.MarkupStart) this.firstMarkupOffset = this.position - 1;
  }

  protected override sOpenWaka(): void {
    this.itemOffset = this.position - 1;
    this.itemInputOffset = this.itemOffset + this.inputShift;
    this.itemLine = this.line;
    this.itemColumn = this.column;
    super.sOpenWaka();
  }

  protected override sAttrib(): void {
    super.sAttrib();
    if (this.state !== State.AttributeName) return;
    const at = 3 * this.writtenAttributes++;
    this.attributePlaces[at] = this.position + this.inputShift;
    this.attributePlaces[at + 1] = this.line;
    this.attributePlaces[at + 2] = this.column + 1;
  }

  protected override sAttribValue(): void {
    super.sAttribValue();
    if (this.attributeSpans !== null) this.valueStart = this.itemEnd();
  }

  protected override pushAttribPlain(name: string, value: string): void {
    this.attributes.add(name, value);
    this.attributeSpans?.set(name, {
      start: this.attributeStart(this.writtenAttributes - 1),
      valueStart: this.valueStart,
      end: this.position + this.inputShift,
    });
  }

  protected override processAttribsPlain(): void {
    this.rootName ??= this.tag.name;
    this.content.startTag(this.tag.name, this.attributes);
    this.attributes.count = this.writtenAttributes = 0;
    this.attributeSpans?.clear();
  }

  /** saxes would report the end of the open element before it complains. */
  protected override closeTag(): void {
    const { tags, name } = this;
    const open = tags.length > this.outerTags ? tags[tags.length - 1].name : null;
    if (open !== name) {
      const expected = open === null ? 'no element is open' : `expected </${open}>`;
      this.options.fail(`The end tag </${name}> does not match: ${expected}`, this.itemStart());
    }
    super.closeTag();
  }

  /** saxes reports a comment before it has seen the ">". */
  protected override sCommentEnded(): void {
    super.sCommentEnded();
    this.content.comment(this.comment);
  }

  protected override sEntity(): void {
    if (this.entity === '')
      this.referenceStart = { offset: this.position - 1 + this.inputShift, line: this.line, column: this.column };
    super.sEntity();
  }

  protected override parseEntity(name: string): string {
    const predefined = PREDEFINED_ENTITIES.get(name);
    if (predefined !== undefined) return predefined;
    const inContent = this.entityReturnState === State.Text;
    if (/^#\w*$/.test(name)) {
      if (inContent) this.content.characterReference();
      return referencedCharacter(name, this.xml11) ?? this.failOnCharacter(name);
    }
    if (!isName(name)) this.failOnAmpersand();
    const tagStart = this.itemStart();
    this.moveItem(this.referenceStart);
    if (!inContent) {
      const value = this.content.attributeReference(name);
      this.moveItem(tagStart);
      return value;
    }
    if (this.text !== '') this.content.text(this.text);
    this.text = '';
    this.itemOffset = this.referenceStart.offset - this.inputShift;
    this.content.reference(name);
    return '';
  }

  /** saxes accepts `<?target?text?>`. */
  protected override sPIRest(): void {
    super.sPIRest();
    this.targetEndedInQuestionMark = this.state === State.InstructionEnding;
  }

  protected override sPIEnding(): void {
    if (this.targetEndedInQuestionMark && this.chunk[this.i] !== '>')
      this.fail("expected a space after the instruction's target");
    super.sPIEnding();
  }

  /** saxes ends an instruction in a DTD at the first ">" that comes anywhere after a "?". */
  protected override sDTDPIEnding(): void {
    const character = String.fromCodePoint(this.getCodeNorm());
    this.text += character;
    if (character !== '?') this.state = character === '>' ? State.Subset : State.SubsetInstruction;
  }

  private failOnAmpersand(): never {
    return this.options.fail(STRAY_AMPERSAND, this.referenceStart, true);
  }

  private failOnCharacter(name: string): never {
    const code = referencedCodePoint(name);
    const isRepairable =
      code === null ||
      isDroppedReference(code, this.xml11) ||
      joinedSurrogates(code, this.chunk.slice(this.i)) !== null;
    return this.options.fail(`&${name}; is not a character that XML allows`, this.referenceStart, isRepairable);
  }

  private moveItem({ offset, line, column }: Place): void {
    this.itemInputOffset = offset;
    this.itemLine = line;
    this.itemColumn = column;
  }

  /** A carriage return in replacement text came from a reference and stays. Calling it a line feed tells saxes so. */
  private getLiteralCode(): number {
    this.prevI = this.i;
    const code = this.chunk.codePointAt(this.i) ?? END_OF_CHUNK;
    this.i += code > 0xffff ? 2 : 1;
    return code === 0x0d ? 0x0a : code;
  }
}
