import { Kind } from '../../xml/kind.js';
import { ancestorsOf, documentParts, isTextual, parentElement } from '../../model/navigation.js';
import type {
  StoredChild,
  StoredDocType,
  StoredDocument,
  StoredElement,
  StoredLeaf,
  StoredNode,
} from '../../model/stored.js';
import { isTextElement, needsEndTag } from '../../model/whitespace/vocabularies.js';
import { normalizeSpace } from '../../xml/characters.js';
import { declarationName, type Namespace } from '../../xml/namespace.js';
import { PrefixBindings } from '../../xml/prefix-bindings.js';
import { enterScope } from './declarations.js';
import { holdsNothing } from '../../model/whitespace/element-content.js';
import { hasLayout, isPreserved } from '../../model/whitespace/pretty-printing.js';
import { Escaper } from './escaper.js';
import { docTypeMarkup, leafMarkup, referenceMarkup } from './markup.js';
import type { OutputFormat } from '../../model/output-format.js';
import { TagWriter } from './tag-writer.js';
import { TapeWriter } from './tape-writer.js';
import type { OutputEncoding } from '../output-encoding.js';
import { TextBuffer } from '../sinks/text-buffer.js';
import { walkTree, type TreeHandler } from '../tree-walk.js';
import { trimmedText } from '../../model/whitespace/trimming.js';

const CHUNK_SIZE = 1 << 16;

/** Lays out nodes as XML. It keeps its place between calls, so that a document can be written piece by piece. */
export class XmlSerializer implements TreeHandler {
  readonly out = new TextBuffer();
  protected tags: TagWriter;
  private inDocument = false;
  /** Set while a subtree is written just as it is, so that what is lazy can come from its tape. */
  private tapeWriter: TapeWriter | null = null;
  private readonly bindings = new PrefixBindings();
  /** The elements begun by `openTag`, and whether each has had markup or text written into it. */
  private readonly openTags: { element: StoredElement; hasMarkup: boolean; hasText: boolean }[] = [];
  private readonly breaksLines: boolean;
  private readonly dropsLayout: boolean;
  private readonly trims: boolean;
  private readonly preservedNames: readonly string[];
  private readonly lineStarts: string[] = [];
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
    this.trims = format.isTrimText();
    this.preservedNames = format.getPreservedElements();
    this.dropsLayout = this.breaksLines || this.trims || format.isCompact();
    this.inlineDepth = this.dropsLayout ? 0 : 1;
  }

  /** Applies a writer's own settings from here on. */
  adjust(indentLevel: number, maximum: number): void {
    this.level = indentLevel + this.openTags.length;
    this.tags = new TagWriter(
      this.out,
      new Escaper({ ...this.output, maximum }),
      this.format.getAttributeQuoteCharacter(),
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
  assume(namespaces: readonly Namespace[]): this {
    for (const namespace of namespaces) this.bindings.bind(namespace);
    return this;
  }

  /** Writes the children of `element` as `write` would, were its tags left out. */
  *writeContent(element: StoredElement): Generator<TextBuffer> {
    if (this.dropsLayout && (this.keepsSpace(element) || this.inheritsKeptSpace(element))) this.preservedDepth++;
    if (this.dropsLayout && (this.preservedDepth > 0 || !this.canLayOut(element))) this.inlineDepth++;
    for (let child = element._first; child !== null; child = child._next) {
      let at: StoredChild | null = child;
      while ((at = walkTree(child, at, this)) !== null) yield this.out;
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

  openTag(element: StoredElement): void {
    const isInline = this.noteMarkup();
    this.startTag(element, !isInline);
    this.tags.endStartTag();
    this.level++;
    this.openTags.push({ element, hasMarkup: false, hasText: isInline || !this.mayHoldLines(element) });
  }

  closeTag(): void {
    const open = this.openTags.pop()!;
    this.level--;
    if (open.hasMarkup && !open.hasText) this.startLine();
    this.endTag(open.element);
    this.needsLineBreak = true;
    this.bindings.close();
    this.endTopLevelLine();
  }

  open(element: StoredElement): boolean {
    if (this.tapeWriter?.element(element)) return false;
    const startsLine = this.inlineDepth === 0;
    const keepsSpace = this.dropsLayout && (this.preservedDepth > 0 || this.keepsSpace(element));
    this.startTag(element, startsLine);
    const isCopied = this.tapeWriter?.content(element);
    if (isCopied) this.endTag(element);
    if (isCopied || this.finishAtOnce(element, this.isEmpty(element, keepsSpace))) {
      this.bindings.close();
      return false;
    }
    this.tags.endStartTag();
    if (keepsSpace) this.preservedDepth++;
    if (startsLine && !keepsSpace && this.canLayOut(element)) this.level++;
    else this.inlineDepth++;
    return true;
  }

  close(element: StoredElement): void {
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

  leaf(leaf: StoredLeaf): void {
    if (leaf._kind !== Kind.Text) {
      if (this.inlineDepth === 0) this.startLine();
      this.out.put(this.leafMarkup(leaf));
    } else if (this.inlineDepth > 0) {
      this.tags.text(this.trims && this.preservedDepth === 0 ? trimmedText(leaf, this.format.isPadText()) : leaf._text);
    }
  }

  isFull(): boolean {
    return this.out.length >= CHUNK_SIZE;
  }

  /** Writes all of the element after its attributes, if that needs no walk through its children; says whether. */
  protected finishAtOnce(element: StoredElement, isEmpty: boolean): boolean {
    if (!isEmpty) return false;
    if (this.format.isExpandEmptyElements() || (this.dropsLayout && needsEndTag(element))) this.finishWith('', element);
    else this.out.put('/>');
    return true;
  }

  protected finishWith(content: string, element: StoredElement): void {
    this.tags.endStartTag();
    this.out.put(content);
    this.endTag(element);
  }

  protected endTag(element: StoredElement): void {
    this.tags.endTag(element);
  }

  protected canLayOut(element: StoredElement): boolean {
    return hasLayout(element, this.trims ? { carriageReturns: true, spaces: !this.format.isPadText() } : undefined);
  }

  /** Whether to lay out the children of an element from `openTag`, which are not known yet. */
  protected mayHoldLines(element: StoredElement): boolean {
    return !this.keepsSpace(element) && !isTextElement(element);
  }

  protected keepsSpace(element: StoredElement): boolean {
    return isPreserved(element, this.preservedNames);
  }

  /** Whether the output has nothing that `TapeWriter` does not know of. */
  protected mayCopyTape(top: StoredElement): boolean {
    const { format } = this;
    const tape = top._materializer?.tape;
    if (!tape || this.dropsLayout || !this.tags.isPlain) return false;
    // Alone, an element may need an ancestor's declaration for the value of an `xsi:type`.
    const mayLeaveDeclarations = parentElement(top) !== null && tape.hasTypeAttribute;
    return !format.isExpandEmptyElements() && !format.isRepeatedDeclarations() && !mayLeaveDeclarations;
  }

  protected docTypeMarkup(docType: StoredDocType): string {
    return docTypeMarkup(docType, this.tags.escaper);
  }

  protected leafMarkup(leaf: StoredLeaf): string {
    return leafMarkup(leaf, this.tags.escaper, this.inDocument);
  }

  private *subtree(element: StoredElement): Generator<TextBuffer> {
    const { inlineDepth, preservedDepth } = this;
    if (this.noteMarkup()) this.inlineDepth++;
    if (this.dropsLayout && this.inheritsKeptSpace(element)) this.preservedDepth++;
    this.tapeWriter = this.mayCopyTape(element) ? new TapeWriter(this.out, this.tags, this.bindings) : null;
    let at: StoredChild | null = element;
    while ((at = walkTree(element, at, this)) !== null) yield this.out;
    this.tapeWriter = null;
    this.inlineDepth = inlineDepth;
    this.preservedDepth = preservedDepth;
  }

  private inheritsKeptSpace(element: StoredElement): boolean {
    return ancestorsOf(element).some((ancestor) => this.keepsSpace(ancestor));
  }

  private single(node: Exclude<StoredNode, StoredElement | StoredDocument>): void {
    const { out, tags } = this;
    if (node._kind === Kind.Text) return this.text(this.trims ? normalizeSpace(node._text) : node._text);
    if (node._kind === Kind.Attribute) return tags.attribute(node._name._qualified, node._text);
    if (node._kind === Kind.Namespace) return tags.attribute(declarationName(node._namespace), node._text);
    if (isTextual(node)) this.noteText();
    else if (!this.noteMarkup()) this.startLine();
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

  private isEmpty(element: StoredElement, keepsSpace: boolean): boolean {
    return element._first === null || (this.dropsLayout && holdsNothing(element, this.trims && !keepsSpace));
  }

  private startTag(element: StoredElement, startsLine: boolean): void {
    const declarations = enterScope(this.bindings, element, this.format.isRepeatedDeclarations());
    if (!startsLine || !this.breaksLines) return this.tags.startTag(element, declarations, null);
    this.startLine();
    const limit = this.format.getAttributeWrapWidth();
    const width = limit === 0 ? 0 : this.tags.wrappableWidth(element, declarations);
    const ending = width > 0 && this.isEmpty(element, false) ? '/>' : '>';
    const wraps = width > 0 && this.format.getIndent().length * this.level + width + ending.length > limit;
    this.tags.startTag(element, declarations, wraps ? this.lineStart(this.level + 1) : null);
  }

  private startLine(): void {
    if (!this.breaksLines) return;
    this.out.put(this.needsLineBreak ? this.lineStart(this.level) : this.format.getIndent().repeat(this.level));
    this.needsLineBreak = true;
  }

  private endTopLevelLine(): void {
    if (this.breaksLines && this.needsLineBreak && this.openTags.length === 0) this.lineBreak();
  }

  private lineStart(level: number): string {
    return (this.lineStarts[level] ??= this.format.getLineSeparator() + this.format.getIndent().repeat(level));
  }
}
