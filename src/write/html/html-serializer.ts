import { WriteException, quote } from '../../errors.js';
import { Kind } from '../../model/kind.js';
import { childrenOf, isTextual, parentElement, stringValue } from '../../model/navigation.js';
import type { StoredChild, StoredDocType, StoredElement, StoredLeaf } from '../../model/stored.js';
import { holdsNothing } from '../xml/element-content.js';
import {
  BLOCK,
  EATS_FIRST_LINE_BREAK,
  ENDED_BY_TEXT,
  ONLY_BLOCKS,
  RAW_TEXT,
  VOID,
  WITHOUT_RAW_TEXT,
} from '../../names/html-elements.js';
import { docTypeHead, referenceMarkup } from '../xml/markup.js';
import type { OutputFormat } from '../output-format.js';
import type { Target } from '../target.js';
import { XmlSerializer } from '../xml/xml-serializer.js';

/** The sets of lower-case names that a user can change. */
export interface HtmlRules {
  withoutEndTag: ReadonlySet<string>;
  preformatted: ReadonlySet<string>;
}

/** Turns nodes into HTML or XHTML, from which an HTML parser builds the same elements and text. */
export class HtmlSerializer extends XmlSerializer {
  /** The text written since the last `openTag`; all of it in raw text, where pieces could join into an end tag. */
  private streamedText = '';

  constructor(
    format: OutputFormat,
    target: Target,
    private readonly rules: HtmlRules,
  ) {
    super(format, target);
  }

  override declaration(): void {}

  override openTag(element: StoredElement): void {
    super.openTag(element);
    this.streamedText = '';
  }

  override text(text: string): void {
    const open = this.openElements().at(-1);
    if (open === undefined || this.format.isXHTML()) return super.text(text);
    const isFirst = this.streamedText === '';
    if (isFirst && text.startsWith('\n') && EATS_FIRST_LINE_BREAK.has(nameOf(open))) this.out.put('\n');
    const isRaw = this.holdsRawText(open);
    this.streamedText = isRaw ? this.checkUnescaped(this.streamedText + text, null) : this.streamedText || text;
    if (!isRaw) return super.text(text);
    this.noteText();
    this.out.put(this.tags.escaper.verbatim(text, `text of <${nameOf(open)}>`));
  }

  override open(element: StoredElement): boolean {
    const hasChildren = super.open(element);
    const eatsLineBreak = !this.format.isXHTML() && EATS_FIRST_LINE_BREAK.has(nameOf(element));
    if (hasChildren && eatsLineBreak && leadingText(element).startsWith('\n')) this.out.put('\n');
    return hasChildren;
  }

  protected override mayCopyTape(): boolean {
    return false;
  }

  protected override finishAtOnce(element: StoredElement, isEmpty: boolean): boolean {
    const name = nameOf(element);
    const isXHTML = this.format.isXHTML();
    const hasNoEndTag = this.rules.withoutEndTag.has(name);
    if (hasNoEndTag && holdsNothing(element, true)) this.out.put(isXHTML ? ' />' : '>');
    else if (hasNoEndTag && VOID.has(name) && !isXHTML) throw unwritable(`<${name}> cannot have content in HTML`);
    else if (!isXHTML && this.holdsRawText(element)) this.finishWith(this.rawText(element), element);
    else if (isEmpty) this.finishWith('', element);
    else return false;
    return true;
  }

  protected override endTag(element: StoredElement): void {
    if (this.format.isXHTML() || !this.rules.withoutEndTag.has(nameOf(element))) super.endTag(element);
  }

  protected override canLayOut(element: StoredElement): boolean {
    const isBlock = (node: StoredChild): boolean => node._kind !== Kind.Element || BLOCK.has(nameOf(node));
    return isBlock(element) && childrenOf(element).every(isBlock) && super.canLayOut(element);
  }

  protected override mayHoldLines(element: StoredElement): boolean {
    return ONLY_BLOCKS.has(nameOf(element)) && super.mayHoldLines(element);
  }

  /** An HTML parser would show most of an internal subset as text. */
  protected override docTypeMarkup(docType: StoredDocType): string {
    return this.format.isXHTML() ? super.docTypeMarkup(docType) : `${docTypeHead(docType, this.tags.escaper)}>`;
  }

  protected override keepsSpace(element: StoredElement): boolean {
    return this.rules.preformatted.has(nameOf(element)) || super.keepsSpace(element);
  }

  protected override leafMarkup(leaf: StoredLeaf): string {
    if (leaf._kind === Kind.Entity && !leaf._hasText) return referenceMarkup(leaf, this.tags.escaper);
    const parent = parentElement(leaf);
    // XHTML scripts hide their markup characters from XML parsers in a section.
    const keepsSection =
      leaf._kind === Kind.CDATA && this.format.isXHTML() && parent !== null && this.holdsRawText(parent);
    if (isTextual(leaf) && !keepsSection) return this.tags.escaper.text(leaf._text);
    const endsEarly = leaf._kind === Kind.Comment ? /^-?>/ : leaf._kind === Kind.Instruction ? />/ : null;
    if (endsEarly?.test(leaf._text)) throw unwritable(`${leaf} would end early in HTML`);
    return this.checkUnescaped(super.leafMarkup(leaf), parent);
  }

  private holdsRawText(element: StoredElement): boolean {
    const name = nameOf(element);
    if (!RAW_TEXT.has(name)) return false;
    const hasElements = childrenOf(element).some((child) => child._kind === Kind.Element);
    if (hasElements && (name === 'script' || name === 'style'))
      throw unwritable(`<${name}> cannot hold elements in HTML`);
    return !hasElements && !this.enclosingNames(parentElement(element)).some((outer) => WITHOUT_RAW_TEXT.has(outer));
  }

  private rawText(element: StoredElement): string {
    const parts = childrenOf(element).map((child) =>
      isTextual(child) ? stringValue(child) : super.leafMarkup(child as StoredLeaf),
    );
    return this.checkUnescaped(this.tags.escaper.verbatim(parts.join(''), `text of <${nameOf(element)}>`), element);
  }

  /** Returns text that is written without escaping, unless it would close an element around it. */
  private checkUnescaped(text: string, parent: StoredElement | null): string {
    if (!text.includes('</') && !/<script/i.test(text)) return text;
    const lowerCase = text.toLowerCase();
    for (const name of this.enclosingNames(parent)) {
      // After "<!--" and "<script", a parser skips the real end tag.
      const comment = name === 'script' ? lowerCase.indexOf('<!--') : -1;
      const hidesEnd = comment >= 0 && lowerCase.includes('<script', comment);
      if (hidesEnd || (ENDED_BY_TEXT.has(name) && lowerCase.includes(`</${name}`))) {
        throw unwritable(
          `The text ${quote(text)} would change where <${name}> ends, and HTML has no way to escape it there`,
        );
      }
    }
    return text;
  }

  private enclosingNames(innermost: StoredElement | null): string[] {
    const names = this.openElements().map(nameOf);
    for (let at = innermost; at !== null; at = parentElement(at)) names.push(nameOf(at));
    return names;
  }
}

function nameOf(element: StoredElement): string {
  return element._name._qualified.toLowerCase();
}

function leadingText(element: StoredElement): string {
  let child = element._first;
  while (child !== null && isTextual(child) && child._text === '') child = child._next;
  return child !== null && isTextual(child) ? child._text : '';
}

function unwritable(message: string): WriteException {
  return new WriteException('UNWRITABLE', message);
}
