import { LazyModule } from '../../lazy-module.js';
import { cursorAt, walk, type Cursor, type CursorHandler, type LeafData } from '../../model/cursor.js';
import { documentParts, isTextual, parentElement } from '../../model/navigation.js';
import type { OutputFormat } from '../../model/output-format.js';
import type {
  StoredChild,
  StoredDocType,
  StoredDocument,
  StoredElement,
  StoredNode,
  StoredText,
} from '../../model/stored.js';
import { holdsNothing, type LayoutAllowances } from '../../model/whitespace/element-content.js';
import { PrettyPolicy } from '../../model/whitespace/pretty-printing.js';
import { Signatures } from '../../model/whitespace/signatures.js';
import { trimmedText } from '../../model/whitespace/trimming.js';
import { needsEndTag } from '../../model/whitespace/vocabularies.js';
import { isWhitespace, normalizeSpace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import { declarationName, type Namespace } from '../../xml/namespace.js';
import { PrefixBindings, type OuterScope } from '../../xml/prefix-bindings.js';
import { LineStarts } from '../line-starts.js';
import type { OutputEncoding } from '../output-encoding.js';
import { TextBuffer } from '../sinks/text-buffer.js';
import { enterScopeAt, namespaceDefaultsOf, overridingDefaults, type NamespaceDefaults } from './declarations.js';
import { Escaper } from './escaper.js';
import { docTypeMarkup, leafMarkup, referenceMarkup } from './markup.js';
import { TagWriter, type AttributeOrder, type Wrapping } from './tag-writer.js';
import type { TapeWriter } from './tape-writer.js';

/** Provided with the scanner, without which there is no tape. */
export const tapeWriterClass = new LazyModule<typeof TapeWriter>();

/** Lays out nodes as XML. It keeps its place between calls, so that a document can be written piece by piece. */
export class XmlSerializer implements CursorHandler {
  readonly out = new TextBuffer();
  protected tags: TagWriter;
  private inDocument = false;
  /** Set while a subtree is written in a format that respells nothing, so that what is lazy can come from its tape. */
  private tapeWriter: TapeWriter | null = null;
  private readonly bindings = new PrefixBindings();
  /** The elements begun by `openTag`, and whether each has had markup or text written into it. */
  private readonly openTags: { element: StoredElement; hasMarkup: boolean; hasText: boolean }[] = [];
  private readonly breaksLines: boolean;
  private readonly dropsLayout: boolean;
  private readonly trims: boolean;
  private readonly allowances: LayoutAllowances;
  /** For the subtree being written; `null` in a format that changes no whitespace. */
  private policy: PrettyPolicy | null = null;
  /** Those of the DOCTYPE that has been written. */
  private namespaceDefaults: NamespaceDefaults | null = null;
  private readonly lineStarts: LineStarts;
  private level = 0;
  private needsLineBreak = false;
  /** How many open elements are within content that gains and loses no whitespace; 0 while laying out. */
  private inlineDepth: number;
  /** The same for content that is not trimmed either. */
  private preservedDepth = 0;

  constructor(
    protected readonly format: OutputFormat,
    readonly output: OutputEncoding,
  ) {
    this.tags = new TagWriter(this.out, new Escaper(output), format.getAttributeQuoteCharacter());
    this.breaksLines = format.isNewlines();
    this.lineStarts = new LineStarts(format.getLineSeparator(), format.getIndent());
    this.trims = format.isTrimText();
    this.allowances = {
      carriageReturns: this.trims,
      spaces: format.isSpacesAreLayout() || (this.trims && !format.isPadText()),
    };
    this.dropsLayout = this.breaksLines || this.trims || format.isCompact();
    this.inlineDepth = this.dropsLayout ? 0 : 1;
  }

  /** Applies a writer's own settings from here on. */
  adjust(indentLevel: number, maximum: number, order: AttributeOrder | null): void {
    this.level = indentLevel + this.openTags.length;
    this.tags = new TagWriter(
      this.out,
      new Escaper({ ...this.output, maximum }),
      this.format.getAttributeQuoteCharacter(),
      order,
    );
  }

  /** Writes any node. It yields the buffer, for the caller to empty, whenever that is full and at the end. */
  *write(node: StoredNode): Generator<TextBuffer> {
    this.inDocument = node._kind === Kind.Document;
    if (node._kind === Kind.Document) this.declaration(node);
    for (const part of node._kind === Kind.Document ? documentParts(node) : [node]) {
      if (part._kind === Kind.Element) yield* this.subtree(part);
      else this.single(part);
    }
    this.endTopLevelLine();
    yield this.out;
  }

  /** Takes these namespaces as declared around all that follows. */
  assume(scope: OuterScope): this {
    this.bindings.inherit(scope);
    return this;
  }

  /** Writes the children of `element` as `write` would, were its tags left out. */
  *writeContent(element: StoredElement): Generator<TextBuffer> {
    const parent = this.begin(element);
    if (this.dropsLayout && (this.keepsSpace(parent) || this.inheritsKeptSpace(parent))) this.preservedDepth++;
    if (this.dropsLayout && (this.preservedDepth > 0 || !this.canLayOut(parent))) this.inlineDepth++;
    for (const child = parent.children(); child.next();) {
      for (let at: Cursor | null = child; (at = walk(child, at, this)) !== null;) yield this.out;
      if (this.isFull()) yield this.out;
    }
    yield this.out;
  }

  declaration(document: StoredDocument | null): void {
    const { format, output } = this;
    if (format.isSuppressDeclaration()) return;
    const encoding = format.isOmitEncoding() ? '' : ` encoding="${output.label}"`;
    const standalone = document?._standalone == null ? '' : ` standalone="${document._standalone ? 'yes' : 'no'}"`;
    this.out.put(`<?xml version="${output.xml11 ? '1.1' : '1.0'}"${encoding}${standalone}?>`);
    this.needsLineBreak = true;
    if (format.isNewLineAfterDeclaration()) this.lineBreak();
  }

  /** Writes text that is no part of an element being written. */
  text(text: string): void {
    this.noteText();
    this.tags.text(text);
  }

  lineBreak(): void {
    this.out.put(this.format.getLineSeparator());
    this.needsLineBreak = false;
  }

  /** The elements that `openTag` began and `closeTag` has not ended, outermost first. */
  openElements(): StoredElement[] {
    return this.openTags.map((open) => open.element);
  }

  /** Whether the next child of the innermost open element gets the whitespace of the format. */
  get isLayingOut(): boolean {
    return this.dropsLayout && !this.openTags.at(-1)?.hasText;
  }

  /** The nodes of markup that are to be written next, less the template's own indentation if the format replaces it. */
  withoutLayout(nodes: StoredChild[]): StoredChild[] {
    if (!this.isLayingOut) return nodes;
    const isLayout = (node: StoredChild, i: number): boolean =>
      node._kind === Kind.Text &&
      !node._isValue &&
      isWhitespace(node._text) &&
      (i === 0 || i === nodes.length - 1 || node._text.includes('\n'));
    const kept = nodes.filter((node, i) => !isLayout(node, i));
    if (!kept.some(isTextual)) return kept;
    this.noteText();
    return nodes;
  }

  openTag(element: StoredElement): void {
    const isInline = this.noteMarkup();
    const cursor = this.begin(element);
    this.startTag(cursor, !isInline);
    this.tags.endStartTag();
    this.level++;
    this.openTags.push({
      element,
      hasMarkup: false,
      hasText: isInline || !this.dropsLayout || !this.mayHoldLines(cursor),
    });
  }

  closeTag(): void {
    const open = this.openTags.pop()!;
    this.level--;
    if (open.hasMarkup && !open.hasText) this.startLine();
    this.endTag(cursorAt(open.element));
    this.needsLineBreak = true;
    this.bindings.close();
    this.endTopLevelLine();
  }

  open(element: Cursor): boolean {
    const startsLine = this.inlineDepth === 0;
    if (this.copyFromTape(element, startsLine)) return false;
    if (!this.trims && element.holdsOneText()) return this.textElement(element, startsLine);
    const keepsSpace = this.dropsLayout && (this.preservedDepth > 0 || this.keepsSpace(element));
    const laysOut = startsLine && !keepsSpace && this.canLayOut(element);
    this.startTag(element, startsLine);
    const isCopied = !startsLine && this.tapeWriter?.content(element);
    if (isCopied) this.endTag(element);
    if (isCopied || this.finishAtOnce(element, !laysOut && this.isEmpty(element, keepsSpace))) {
      this.bindings.close();
      return false;
    }
    this.tags.endStartTag();
    if (keepsSpace) this.preservedDepth++;
    if (laysOut) this.level++;
    else this.inlineDepth++;
    return true;
  }

  close(element: Cursor): void {
    if (this.preservedDepth > 0) this.preservedDepth--;
    if (this.inlineDepth > 0) {
      this.inlineDepth--;
    } else {
      this.level--;
      this.startLine();
    }
    this.endTag(element);
    this.bindings.close();
  }

  leaf(leaf: Cursor): void {
    if (leaf.kind !== Kind.Text) {
      if (this.inlineDepth === 0) this.startLine();
      this.out.put(this.leafMarkup(leaf.leaf()));
    } else if (this.inlineDepth > 0) {
      if (!this.trims || this.preservedDepth > 0) this.tags.textAt(leaf);
      else this.tags.text(trimmedText(leaf.node as StoredText, this.format.isPadText()));
    }
  }

  isFull(): boolean {
    return this.out.isFull();
  }

  /** Whether the nodes have to be made, since a cursor on the tape does not tell enough. */
  protected needsNodes(): boolean {
    return this.trims || this.tags.order !== null;
  }

  /** Writes all of the element after its attributes, if that needs no walk through its children; says whether. */
  protected finishAtOnce(element: Cursor, isEmpty: boolean): boolean {
    if (!isEmpty) return false;
    if (this.format.isExpandEmptyElements() || (this.dropsLayout && needsEndTag(element.name())))
      this.finishWith('', element);
    else this.out.put('/>');
    return true;
  }

  protected finishWith(content: string, element: Cursor): void {
    this.tags.endStartTag();
    this.out.put(content);
    this.endTag(element);
  }

  protected endTag(element: Cursor): void {
    this.tags.endTag(element);
  }

  protected canLayOut(element: Cursor): boolean {
    return this.policy!.hasLayout(element, this.allowances);
  }

  /** Whether to lay out the children of an element from `openTag`, which are not known yet. */
  protected mayHoldLines(element: Cursor): boolean {
    return !this.keepsSpace(element) && !this.policy!.vocabularies.isTextElement(element);
  }

  protected keepsSpace(element: Cursor): boolean {
    return this.policy!.isPreserved(element);
  }

  /** Whether the output has nothing that `TapeWriter` does not know of. */
  protected mayCopyTape(top: StoredElement): boolean {
    const { format } = this;
    const tape = top._materializer?.tape;
    if (!tape || !this.tags.isPlain || this.needsNodes()) return false;
    // Alone, an element may need an ancestor's declaration for the value of an `xsi:type`.
    const mayLeaveDeclarations = parentElement(top) !== null && tape.hasTypeAttribute;
    return !format.isExpandEmptyElements() && !format.isRepeatedDeclarations() && !mayLeaveDeclarations;
  }

  protected docTypeMarkup(docType: StoredDocType): string {
    return docTypeMarkup(docType, this.tags.escaper);
  }

  protected defaultsOf(docType: StoredDocType): NamespaceDefaults | null {
    return namespaceDefaultsOf(docType);
  }

  protected leafMarkup(leaf: LeafData): string {
    return leafMarkup(leaf, this.tags.escaper, this.inDocument);
  }

  private *subtree(element: StoredElement): Generator<TextBuffer> {
    const { inlineDepth, preservedDepth } = this;
    if (this.noteMarkup()) this.inlineDepth++;
    const top = this.begin(element);
    if (this.dropsLayout && this.inheritsKeptSpace(top)) this.preservedDepth++;
    const Writer = this.mayCopyTape(element) && tapeWriterClass.get();
    if (Writer)
      this.tapeWriter = new Writer(this.out, this.tags, this.bindings, this.namespaceDefaults, this.dropsLayout);
    for (let at: Cursor | null = top; (at = walk(top, at, this)) !== null;) yield this.out;
    this.tapeWriter = null;
    this.inlineDepth = inlineDepth;
    this.preservedDepth = preservedDepth;
  }

  private begin(top: StoredElement): Cursor {
    if (this.dropsLayout) this.policy = new PrettyPolicy(top, this.format.getPreservedElements(), new Signatures(top));
    return cursorAt(top, this.needsNodes());
  }

  protected inheritsKeptSpace(element: Cursor): boolean {
    return this.policy!.inheritsPreservation(element);
  }

  /** Has the tape writer write a whole element in which nothing is to be laid out, and says whether it did. */
  private copyFromTape(element: Cursor, startsLine: boolean): boolean {
    const { tapeWriter } = this;
    if (tapeWriter === null) return false;
    if (startsLine && (this.format.getAttributeWrapWidth() > 0 || !(element.holdsOneText() || element.isEmpty())))
      return false;
    const entry = tapeWriter.entryOf(element);
    if (entry < 0) return false;
    if (startsLine) this.startLine();
    tapeWriter.element(entry);
    return true;
  }

  /** Writes an element that holds one text. Most do, and no rule of layout has a say in them. */
  private textElement(element: Cursor, startsLine: boolean): false {
    this.startTag(element, startsLine);
    if (!this.finishAtOnce(element, false)) this.finishWithText(element);
    this.bindings.close();
    return false;
  }

  protected finishWithText(element: Cursor): void {
    const text = element.children();
    text.next();
    this.tags.endStartTag();
    this.tags.textAt(text);
    this.endTag(element);
  }

  private single(node: Exclude<StoredNode, StoredElement | StoredDocument>): void {
    const { out, tags } = this;
    if (node._kind === Kind.Text) return this.text(this.trims ? normalizeSpace(node._text) : node._text);
    if (node._kind === Kind.Attribute) return tags.attribute(node._name._qualified, node._text);
    if (node._kind === Kind.Namespace) return tags.attribute(declarationName(node._namespace), node._text);
    if (isTextual(node)) this.noteText();
    else if (!this.noteMarkup()) this.startLine();
    if (node._kind === Kind.DocType) this.namespaceDefaults = this.defaultsOf(node);
    if (node._kind === Kind.DocType) out.put(this.docTypeMarkup(node));
    else if (node._kind === Kind.Entity && this.openTags.length === 0) out.put(referenceMarkup(node, tags.escaper));
    else out.put(this.leafMarkup(node));
  }

  /** No line break may be put next to text. */
  protected noteText(): void {
    const open = this.openTags.at(-1);
    if (open !== undefined) open.hasText = true;
    this.needsLineBreak = false;
  }

  /** Notes markup in the element that `openTag` began, and says whether that element holds text. */
  private noteMarkup(): boolean {
    const open = this.openTags.at(-1);
    if (open !== undefined) open.hasMarkup = true;
    return open?.hasText ?? false;
  }

  private isEmpty(element: Cursor, keepsSpace: boolean): boolean {
    return element.isEmpty() || (this.dropsLayout && holdsNothing(element, this.trims && !keepsSpace));
  }

  private startTag(element: Cursor, startsLine: boolean): void {
    const { bindings, namespaceDefaults: defaults, format, out } = this;
    let declarations = enterScopeAt(bindings, element, format.isRepeatedDeclarations());
    if (defaults !== null)
      declarations = overridingDefaults(declarations, element.name()._qualified, bindings, defaults);
    if (!startsLine || !this.breaksLines) return this.tags.startTag(element, declarations, null);
    this.startLine();
    const start = out.length;
    this.tags.startTag(element, declarations, null);
    if (!this.isTooWide(element, declarations, start)) return;
    out.length = start;
    this.tags.startTag(element, declarations, this.wrapping(element));
  }

  /** Whether the tag that was written from `start` on has several attributes, and passes the width. */
  private isTooWide(element: Cursor, declarations: readonly Namespace[], start: number): boolean {
    const limit = this.format.getAttributeWrapWidth();
    if (limit === 0) return false;
    let count = declarations.length;
    for (let at = element.firstAttribute(); at !== null && count < 2; at = element.nextAttribute(at)) count++;
    if (count < 2) return false;
    const ending = this.isEmpty(element, false) ? '/>' : '>';
    return this.format.getIndent().length * this.level + this.out.textFrom(start).length + ending.length > limit;
  }

  private wrapping(element: Cursor): Wrapping {
    if (!this.format.isAlignAttributes()) {
      const lineStart = this.lineStarts.text(this.level + 1);
      return { first: lineStart, others: lineStart };
    }
    return {
      first: ' ',
      others: this.lineStarts.text(this.level) + ' '.repeat(`<${this.tags.tagName(element)} `.length),
    };
  }

  private startLine(): void {
    if (!this.breaksLines) return;
    if (this.needsLineBreak) this.lineStarts.put(this.out, this.level);
    else this.out.put(this.format.getIndent().repeat(this.level));
    this.needsLineBreak = true;
  }

  private endTopLevelLine(): void {
    if (this.breaksLines && this.needsLineBreak && this.openTags.length === 0) this.lineBreak();
  }
}
