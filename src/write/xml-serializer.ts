import { Kind } from '../model/kind.js';
import { attributesOf, documentParts, isTextual, previousSibling } from '../model/navigation.js';
import type {
  StoredChild,
  StoredDocument,
  StoredElement,
  StoredLeaf,
  StoredNode,
  StoredText,
} from '../model/stored.js';
import { isSpace, normalizeSpace } from '../names/characters.js';
import { declarationName, type Namespace } from '../names/namespace.js';
import { PrefixBindings } from '../names/prefix-bindings.js';
import { enterScope } from './declarations.js';
import { hasElementContent, holdsNothing, inheritsPreservedSpace, preservesSpace } from './element-content.js';
import { Escaper } from './escaper.js';
import { docTypeMarkup, leafMarkup, referenceMarkup } from './markup.js';
import type { OutputFormat } from './output-format.js';
import type { Target } from './target.js';
import { walkTree, type TreeHandler } from './tree-walk.js';

const CHUNK_LENGTH = 1 << 15;

/** Turns nodes into XML text. It keeps its place between calls, so that a document can be written piece by piece. */
export class XmlSerializer implements TreeHandler {
  /** The depth of indentation. */
  level = 0;
  escaper: Escaper;
  protected out = '';
  protected inDocument = false;
  private readonly bindings = new PrefixBindings();
  /** The elements begun by `openTag`, and whether each has had markup or text written into it. */
  private readonly openTags: { element: StoredElement; hasMarkup: boolean; hasText: boolean }[] = [];
  private readonly quote: '"' | "'";
  private readonly breaksLines: boolean;
  private readonly dropsLayout: boolean;
  private readonly trims: boolean;
  private readonly lineStarts: string[] = [];
  private atLineStart = true;
  /** How many open elements are within content that gains and loses no whitespace; 0 while laying out. */
  private inlineDepth: number;
  /** The same for content that is not trimmed either. */
  private preservedDepth = 0;

  constructor(
    protected readonly format: OutputFormat,
    readonly target: Target,
  ) {
    this.escaper = new Escaper(target);
    this.quote = format.getAttributeQuoteCharacter();
    this.breaksLines = format.isNewlines();
    this.trims = format.isTrimText();
    this.dropsLayout = this.breaksLines || this.trims || format.isCompact();
    this.inlineDepth = this.dropsLayout ? 0 : 1;
  }

  /** The text of any node, in pieces. */
  *chunks(node: StoredNode): Generator<string> {
    this.inDocument = node._kind === Kind.Document;
    if (node._kind === Kind.Document) this.declaration(node);
    for (const part of node._kind === Kind.Document ? documentParts(node) : [node]) {
      if (part._kind === Kind.Element) yield* this.subtree(part);
      else this.single(part);
    }
    this.endTopLevelLine();
    yield this.take();
  }

  /** What has been written since the last call. */
  take(): string {
    const text = this.out;
    this.out = '';
    return text;
  }

  declaration(document: StoredDocument | null): void {
    const { format, target } = this;
    if (format.isSuppressDeclaration()) return;
    const encoding = format.isOmitEncoding() ? '' : ` encoding="${target.label}"`;
    const standalone = document?._standalone == null ? '' : ` standalone="${document._standalone ? 'yes' : 'no'}"`;
    this.out += `<?xml version="${target.xml11 ? '1.1' : '1.0'}"${encoding}${standalone}?>`;
    this.atLineStart = false;
    if (format.isNewLineAfterDeclaration()) this.lineBreak();
  }

  /** Writes text that is no node of a tree. */
  text(text: string): void {
    this.inline(this.escaper.text(text));
  }

  lineBreak(): void {
    this.out += this.format.getLineSeparator();
    this.atLineStart = true;
  }

  /** The elements that `openTag` began and `closeTag` has not ended, outermost first. */
  openElements(): StoredElement[] {
    return this.openTags.map((open) => open.element);
  }

  openTag(element: StoredElement): void {
    const isInline = this.noteMarkup();
    if (!isInline) this.startLine();
    this.out += `${this.startTag(element, !isInline)}>`;
    this.atLineStart = false;
    this.level++;
    this.openTags.push({ element, hasMarkup: false, hasText: isInline || this.keepsSpace(element) });
  }

  closeTag(): void {
    const open = this.openTags.pop()!;
    this.level--;
    if (open.hasMarkup && !open.hasText) this.startLine();
    this.out += this.endTag(open.element);
    this.atLineStart = false;
    this.bindings.close();
    this.endTopLevelLine();
  }

  open(element: StoredElement): boolean {
    const startsLine = this.inlineDepth === 0;
    if (startsLine) this.startLine();
    const tag = this.startTag(element, startsLine);
    const isPreserved = this.dropsLayout && (this.preservedDepth > 0 || this.keepsSpace(element));
    const ending = this.endingInOnePiece(element, isPreserved);
    if (ending !== null) {
      this.out += tag + ending;
      this.bindings.close();
      return false;
    }
    this.out += `${tag}>`;
    if (isPreserved) this.preservedDepth++;
    if (startsLine && !isPreserved && this.canLayOut(element)) this.level++;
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
    this.out += this.endTag(element);
    this.bindings.close();
  }

  leaf(leaf: StoredLeaf): void {
    if (leaf._kind !== Kind.Text) {
      if (this.inlineDepth === 0) this.startLine();
      this.out += this.leafMarkup(leaf);
    } else if (this.inlineDepth > 0) {
      this.out += this.escaper.text(this.trims && this.preservedDepth === 0 ? this.trimmed(leaf) : leaf._text);
    }
  }

  isFull(): boolean {
    return this.out.length >= CHUNK_LENGTH;
  }

  /** All of the element after its attributes, if that needs no walk through its children; else `null`. */
  protected endingInOnePiece(element: StoredElement, isPreserved: boolean): string | null {
    if (element._first !== null && !(this.dropsLayout && holdsNothing(element, this.trims && !isPreserved)))
      return null;
    return this.format.isExpandEmptyElements() ? `>${this.endTag(element)}` : '/>';
  }

  protected endTag(element: StoredElement): string {
    return `</${element._name._qualified}>`;
  }

  protected canLayOut(element: StoredElement): boolean {
    return hasElementContent(element, !this.trims ? 'none' : this.format.isPadText() ? 'padded' : 'full');
  }

  protected keepsSpace(element: StoredElement): boolean {
    return preservesSpace(element);
  }

  protected leafMarkup(leaf: StoredLeaf): string {
    return leafMarkup(leaf, this.escaper, this.inDocument);
  }

  private *subtree(element: StoredElement): Generator<string> {
    const isPreserved = this.dropsLayout && inheritsPreservedSpace(element);
    const outer = { inlineDepth: this.inlineDepth, preservedDepth: this.preservedDepth };
    if (this.noteMarkup()) this.inlineDepth++;
    if (isPreserved) this.preservedDepth++;
    let at: StoredChild | null = element;
    while ((at = walkTree(element, at, this)) !== null) yield this.take();
    Object.assign(this, outer);
    this.atLineStart = false;
  }

  private single(node: Exclude<StoredNode, StoredElement | StoredDocument>): void {
    if (node._kind === Kind.Attribute) return this.inline(this.attribute(node._name._qualified, node._text));
    if (node._kind === Kind.Namespace) return this.inline(this.attribute(declarationName(node._namespace), node._text));
    if (node._kind === Kind.Entity && this.openTags.length === 0)
      return this.inline(referenceMarkup(node, this.escaper));
    if (node._kind === Kind.Text) return this.text(this.trims ? normalizeSpace(node._text) : node._text);
    if (isTextual(node)) return this.inline(this.leafMarkup(node));
    if (!this.noteMarkup()) this.startLine();
    this.out += node._kind === Kind.DocType ? docTypeMarkup(node, this.escaper) : this.leafMarkup(node);
    this.atLineStart = false;
  }

  /** Writes what must have no line break put next to it. */
  private inline(markup: string): void {
    const open = this.openTags.at(-1);
    if (open !== undefined) open.hasText = true;
    this.out += markup;
    this.atLineStart = true;
  }

  /** Notes markup in the element that `openTag` began, and says whether that element holds text. */
  private noteMarkup(): boolean {
    const open = this.openTags.at(-1);
    if (open !== undefined) open.hasMarkup = true;
    return open?.hasText ?? false;
  }

  private startLine(): void {
    if (!this.breaksLines) return;
    this.out += this.atLineStart ? this.indentation(this.level) : this.lineStart(this.level);
    this.atLineStart = false;
  }

  private endTopLevelLine(): void {
    if (this.breaksLines && !this.atLineStart && this.openTags.length === 0) this.lineBreak();
  }

  private indentation(level: number): string {
    return this.format.getIndent().repeat(level);
  }

  private lineStart(level: number): string {
    return (this.lineStarts[level] ??= this.format.getLineSeparator() + this.indentation(level));
  }

  /** Up to the `>`. */
  private startTag(element: StoredElement, startsLine: boolean): string {
    const declarations = enterScope(this.bindings, element);
    const name = `<${this.escaper.verbatim(element._name._qualified, 'name')}`;
    const tag = name + this.attributes(element, declarations, ' ');
    if (!startsLine || !this.breaksLines || !this.isTooWide(tag, element, declarations)) return tag;
    return name + this.attributes(element, declarations, this.lineStart(this.level + 1));
  }

  private isTooWide(tag: string, element: StoredElement, declarations: readonly Namespace[]): boolean {
    const width = this.format.getAttributeWrapWidth();
    if (width === 0) return false;
    const length =
      this.indentation(this.level).length + tag.length + (holdsNothing(element, this.trims) ? '/>' : '>').length;
    return length > width && declarations.length + attributesOf(element).length > 1;
  }

  private attributes(element: StoredElement, declarations: readonly Namespace[], separator: string): string {
    let text = '';
    for (const each of declarations) text += separator + this.attribute(declarationName(each), each._uri);
    for (let attribute = element._firstAttribute; attribute !== null; attribute = attribute._next) {
      text += separator + this.attribute(attribute._name._qualified, attribute._text);
    }
    return text;
  }

  private attribute(name: string, value: string): string {
    const { escaper, quote } = this;
    return `${escaper.verbatim(name, 'name')}=${quote}${escaper.attribute(value, quote)}${quote}`;
  }

  /** A run of adjacent text nodes is trimmed as one, and written at its first node. */
  private trimmed(first: StoredText): string {
    const before = previousSibling(first);
    if (before?._kind === Kind.Text) return '';
    let text = '';
    let after: StoredChild | null = first;
    for (; after?._kind === Kind.Text; after = after._next) text += after._text;
    const words = normalizeSpace(text);
    if (!this.format.isPadText()) return words;
    const left = before !== null && isSpace(text.charCodeAt(0)) ? ' ' : '';
    const right = after !== null && isSpace(text.charCodeAt(text.length - 1)) ? ' ' : '';
    return words === '' ? left && right : left + words + right;
  }
}
