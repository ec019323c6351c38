import { UTF_8 } from '../encoding/unicode.js';
import { quote } from '../errors.js';
import type { Cursor } from '../model/cursor.js';
import { ancestorsOf, childrenOf, isTextual, stringValue } from '../model/navigation.js';
import type { OutputFormat } from '../model/output-format.js';
import type { StoredChild, StoredDocType, StoredElement, StoredLeaf, StoredNode } from '../model/stored.js';
import { holdsNothing } from '../model/whitespace/element-content.js';
import type { OutputEncoding } from '../write/output-encoding.js';
import type { TextBuffer } from '../write/sinks/text-buffer.js';
import type { NamespaceDefaults } from '../write/xml/declarations.js';
import { docTypeHead, referenceMarkup } from '../write/xml/markup.js';
import type { AttributeOrder } from '../write/xml/tag-writer.js';
import { XmlSerializer } from '../write/xml/xml-serializer.js';
import { BLOCK, EATS_FIRST_LINE_BREAK, ONLY_BLOCKS, VOID } from '../xml/html-elements.js';
import { Kind } from '../xml/kind.js';
import { escapeControl } from './charset.js';
import { HtmlTagWriter } from './html-tag-writer.js';
import { nameOf } from './names.js';
import { ParserState } from './parser-state.js';
import { UnescapedText, unwritable } from './unescaped-text.js';

/** The sets of lower-case names that a user can change. */
export interface HtmlRules {
  withoutEndTag: ReadonlySet<string>;
  preformatted: ReadonlySet<string>;
}

/** Turns nodes into HTML or XHTML, from which an HTML parser builds the same elements and text. */
export class HtmlSerializer extends XmlSerializer {
  private readonly state = new ParserState();
  /** Set while the innermost element from `openTag` holds raw text, whose pieces could join into an end tag. */
  private streamed: UnescapedText | null = null;
  private followsOpenTag = false;

  constructor(
    format: OutputFormat,
    output: OutputEncoding,
    private readonly rules: HtmlRules,
    private readonly isBytes: boolean,
  ) {
    const encoding = isBytes ? output.encoding : UTF_8;
    super(format, format.isXHTML() ? output : { ...output, escapeControl: (code) => escapeControl(code, encoding) });
  }

  override adjust(indentLevel: number, maximum: number, order: AttributeOrder | null): void {
    super.adjust(indentLevel, maximum, order);
    this.tags = new HtmlTagWriter(this.out, this.tags.escaper, this.format, order, this.isBytes);
  }

  /** A node that is written alone is presumably bound for a place like its own. */
  override *write(node: StoredNode): Generator<TextBuffer> {
    const ancestors = this.openElements().length === 0 ? ancestorsOf(node) : [];
    for (const ancestor of ancestors.reverse()) this.state.enter(ancestor);
    yield* super.write(node);
    ancestors.forEach(() => this.state.leave());
  }

  override declaration(): void {}

  override openTag(element: StoredElement): void {
    this.enter(element);
    super.openTag(element);
    this.streamed = !this.format.isXHTML() && this.holdsRawText(element) ? new UnescapedText(this.state) : null;
    this.followsOpenTag = true;
  }

  override closeTag(): void {
    super.closeTag();
    this.state.leave();
    this.streamed = null;
    this.followsOpenTag = false;
  }

  override text(text: string): void {
    if (this.followsOpenTag) this.keepFirstLineBreak(text);
    this.followsOpenTag &&= text === '';
    if (this.streamed === null) return super.text(text);
    this.noteText();
    this.out.put(this.raw(text, this.streamed));
  }

  override open(element: Cursor): boolean {
    this.enter(nodeAt(element));
    const hasChildren = super.open(element);
    if (hasChildren) this.keepFirstLineBreak(leadingText(nodeAt(element)));
    else this.state.leave();
    return hasChildren;
  }

  override close(element: Cursor): void {
    super.close(element);
    this.state.leave();
  }

  protected override needsNodes(): boolean {
    return true;
  }

  protected override finishWithText(element: Cursor): void {
    const text = leadingText(nodeAt(element));
    this.tags.endStartTag();
    this.keepFirstLineBreak(text);
    this.tags.text(text);
    this.endTag(element);
  }

  protected override finishAtOnce(element: Cursor, isEmpty: boolean): boolean {
    const { name } = this.state.current;
    const isXHTML = this.format.isXHTML();
    const hasNoEndTag = this.hasNoEndTag();
    if (hasNoEndTag && holdsNothing(element, true)) this.out.put(isXHTML ? ' />' : '>');
    else if (hasNoEndTag && VOID.has(name) && !isXHTML) throw unwritable(`<${name}> cannot have content in HTML`);
    else if (!isXHTML && this.holdsRawText(nodeAt(element))) this.finishWith(this.rawText(nodeAt(element)), element);
    else if (isEmpty) this.finishWith('', element);
    else return false;
    return true;
  }

  protected override endTag(element: Cursor): void {
    if (this.format.isXHTML() || !this.hasNoEndTag()) super.endTag(element);
  }

  protected override canLayOut(element: Cursor): boolean {
    const isBlock = (node: StoredChild): boolean => node._kind !== Kind.Element || BLOCK.has(nameOf(node));
    return isBlock(nodeAt(element)) && childrenOf(nodeAt(element)).every(isBlock) && super.canLayOut(element);
  }

  protected override mayHoldLines(element: Cursor): boolean {
    return ONLY_BLOCKS.has(nameOf(nodeAt(element))) && super.mayHoldLines(element);
  }

  /** An HTML parser would show most of an internal subset as text. */
  protected override docTypeMarkup(docType: StoredDocType): string {
    if (docType._systemId?.includes('>'))
      throw unwritable(
        `The system ID ${quote(docType._systemId)} would end the DOCTYPE early in HTML: write ">" as %3E`,
      );
    return this.format.isXHTML() ? super.docTypeMarkup(docType) : `${docTypeHead(docType, this.tags.escaper)}>`;
  }

  protected override defaultsOf(docType: StoredDocType): NamespaceDefaults | null {
    return this.format.isXHTML() ? super.defaultsOf(docType) : null;
  }

  protected override keepsSpace(element: Cursor): boolean {
    return this.isPreformatted(nodeAt(element)) || super.keepsSpace(element);
  }

  protected override inheritsKeptSpace(element: Cursor): boolean {
    return ancestorsOf(nodeAt(element)).some((each) => this.isPreformatted(each)) || super.inheritsKeptSpace(element);
  }

  protected override leafMarkup(leaf: StoredLeaf): string {
    const { streamed, state } = this;
    this.followsOpenTag = false;
    if (streamed !== null) return this.raw(this.rawPart(leaf), streamed);
    if (leaf._kind === Kind.Entity && !leaf._hasText) return referenceMarkup(leaf, this.tags.escaper);
    // XHTML scripts hide their markup characters from XML parsers in a section.
    const keepsSection =
      leaf._kind === Kind.CDATA && this.format.isXHTML() && state.readsRaw() && !state.mayReadMarkup();
    if (isTextual(leaf) && !keepsSection) return this.tags.escaper.text(leaf._text);
    const endsEarly = leaf._kind === Kind.Comment ? /^-?>/ : leaf._kind === Kind.Instruction ? />/ : null;
    if (endsEarly?.test(leaf._text)) throw unwritable(`${leaf} would end early in HTML`);
    return new UnescapedText(state).checked(super.leafMarkup(leaf));
  }

  private enter(element: StoredElement): void {
    if (this.streamed !== null) this.checkHoldsElements();
    this.streamed = null;
    this.followsOpenTag = false;
    this.state.enter(element);
  }

  private isPreformatted(element: StoredElement): boolean {
    return this.rules.preformatted.has(nameOf(element));
  }

  private hasNoEndTag(): boolean {
    return this.state.isHtml() && this.rules.withoutEndTag.has(this.state.current.name);
  }

  private keepFirstLineBreak(text: string): void {
    const isEaten = !this.format.isXHTML() && this.state.isHtml() && EATS_FIRST_LINE_BREAK.has(this.state.current.name);
    if (isEaten && text.startsWith('\n')) this.out.put('\n');
  }

  private holdsRawText(element: StoredElement): boolean {
    if (!this.state.readsRaw()) return false;
    const hasElements = childrenOf(element).some((child) => child._kind === Kind.Element);
    if (hasElements) this.checkHoldsElements();
    return !hasElements;
  }

  /** The others with raw text, such as `iframe`, often hold markup for browsers that do not know them. */
  private checkHoldsElements(): void {
    const { name } = this.state.current;
    if (name === 'script' || name === 'style') throw unwritable(`<${name}> cannot hold elements in HTML`);
  }

  private rawText(element: StoredElement): string {
    const parts = childrenOf(element).map((child) => this.rawPart(child as StoredLeaf));
    return this.raw(parts.join(''), new UnescapedText(this.state));
  }

  private rawPart(leaf: StoredLeaf): string {
    return isTextual(leaf) ? stringValue(leaf) : super.leafMarkup(leaf);
  }

  private raw(text: string, checker: UnescapedText): string {
    // This refuses the controls that would be read as other characters.
    for (const [control] of text.matchAll(/[\x80-\x9f]/g)) this.output.escapeControl!(control.charCodeAt(0));
    return checker.checked(this.tags.escaper.verbatim(text, `text of <${this.state.current.name}>`));
  }
}

function nodeAt(element: Cursor): StoredElement {
  return element.node as StoredElement;
}

function leadingText(element: StoredElement): string {
  let child = element._first;
  while (child !== null && isTextual(child) && child._text === '') child = child._next;
  return child !== null && isTextual(child) ? child._text : '';
}
