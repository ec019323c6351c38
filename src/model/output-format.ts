import { illegalArgument, knownOptions } from '../arguments.js';
import { checkEncodingName } from '../encoding/encodings.js';
import { splitQualifiedName } from '../xml/name-rules.js';

const MAX_INDENT_SIZE = 1_000_000;

/** The settings of an {@link OutputFormat}. Its setters say more about each. */
export interface OutputSettings {
  /** The encoding of bytes; the document's own unless set. */
  encoding?: string | null;
  /** One level of indentation, which shows with `newlines`. */
  indent?: string | boolean | null;
  /** The same, as a number of spaces. */
  indentSize?: number;
  /** Puts each child of element-only content on its own line. */
  newlines?: boolean;
  /** Drops the whitespace in element-only content. */
  compact?: boolean;
  /** The names of elements whose content is never laid out or trimmed. */
  preservedElements?: Iterable<string>;
  /** Ends the lines that the writer adds. */
  lineSeparator?: string;
  /** Trims text, and turns inner whitespace into single spaces. */
  trimText?: boolean;
  /** With `trimText`, keeps one space beside markup. */
  padText?: boolean;
  /** Writes `<a></a>` in place of `<a/>`. */
  expandEmptyElements?: boolean;
  /** Keeps a namespace declaration that repeats an ancestor's. */
  repeatedDeclarations?: boolean;
  /** Leaves out the XML declaration. */
  suppressDeclaration?: boolean;
  /** Leaves the encoding out of the declaration. */
  omitEncoding?: boolean;
  /** Whether a line break follows the declaration; on unless set. */
  newLineAfterDeclaration?: boolean;
  /** The quote around attribute values. */
  attributeQuoteCharacter?: '"' | "'";
  /** The column past which a start tag gets one attribute on each line. */
  attributeWrapWidth?: number;
  /** A wrapped tag keeps its first attribute on its line, and the others stand under that. */
  alignAttributes?: boolean;
  /** In an element that holds only elements, a space between two of them is layout too. */
  spacesAreLayout?: boolean;
  /** Bytes in UTF-8 begin with a byte order mark. */
  byteOrderMark?: boolean;
  /** Makes `HTMLWriter` write XHTML. */
  xhtml?: boolean;
}

const SETTERS: Readonly<Record<keyof OutputSettings, keyof OutputFormat>> = {
  encoding: 'setEncoding',
  indent: 'setIndent',
  indentSize: 'setIndentSize',
  newlines: 'setNewlines',
  compact: 'setCompact',
  preservedElements: 'setPreservedElements',
  lineSeparator: 'setLineSeparator',
  trimText: 'setTrimText',
  padText: 'setPadText',
  expandEmptyElements: 'setExpandEmptyElements',
  repeatedDeclarations: 'setRepeatedDeclarations',
  suppressDeclaration: 'setSuppressDeclaration',
  omitEncoding: 'setOmitEncoding',
  newLineAfterDeclaration: 'setNewLineAfterDeclaration',
  attributeQuoteCharacter: 'setAttributeQuoteCharacter',
  attributeWrapWidth: 'setAttributeWrapWidth',
  alignAttributes: 'setAlignAttributes',
  spacesAreLayout: 'setSpacesAreLayout',
  byteOrderMark: 'setByteOrderMark',
  xhtml: 'setXHTML',
};

/** How to write XML. A new format writes the tree as it is; see `createPrettyPrint` and `createCompactFormat`. */
export class OutputFormat {
  private encoding: string | null = null;
  private indent = '';
  private newlines = false;
  private compact = false;
  private preservedElements: readonly string[] = [];
  private lineSeparator = '\n';
  private trimText = false;
  private padText = false;
  private expandEmptyElements = false;
  private repeatedDeclarations = false;
  private suppressDeclaration = false;
  private omitEncoding = false;
  private newLineAfterDeclaration = true;
  private attributeQuoteCharacter: '"' | "'" = '"';
  private attributeWrapWidth = 0;
  private alignAttributes = false;
  private spacesAreLayout = false;
  private byteOrderMark = false;
  private xhtml = false;

  constructor(settings?: OutputSettings);
  constructor(indent: string, newlines?: boolean, encoding?: string);
  constructor(first: OutputSettings | string = {}, newlines?: boolean, encoding?: string) {
    this.apply(typeof first === 'string' ? { indent: first, newlines, encoding } : first);
  }

  private apply(settings: OutputSettings | undefined): this {
    const given = Object.entries(settings ?? {}).map(([key, value]) => [key === 'XHTML' ? 'xhtml' : key, value]);
    const names = Object.keys(SETTERS) as (keyof OutputSettings)[];
    knownOptions<OutputSettings>('OutputFormat', Object.fromEntries(given), names);
    for (const [name, value] of given as [keyof OutputSettings, unknown][]) {
      if (value !== undefined) (this[SETTERS[name]] as (value: unknown) => this)(value);
    }
    return this;
  }

  /**
   * One element on each line, indented by two spaces. It changes only the whitespace between elements. Any `settings`
   * are applied on top of that.
   */
  static createPrettyPrint(settings?: OutputSettings): OutputFormat {
    return new OutputFormat({ indentSize: 2, newlines: true, padText: true }).apply(settings);
  }

  /** Drops the whitespace between elements that pretty-printing would replace. */
  static createCompactFormat(): OutputFormat {
    return new OutputFormat({ compact: true });
  }

  /** The encoding, or `null` for the document's own. */
  getEncoding(): string | null {
    return this.encoding;
  }

  /** Sets the encoding. Characters that it lacks are written as references. */
  setEncoding(encoding: string | null): this {
    this.encoding = encoding === null ? null : checkEncodingName(encoding);
    return this;
  }

  /** One level of indentation. */
  getIndent(): string {
    return this.indent;
  }

  /** Sets one level of indentation, which shows with `setNewlines(true)`. `true` is two spaces. */
  setIndent(indent: string | boolean | null): this {
    const text = indent === true ? '  ' : indent || '';
    if (typeof text !== 'string' || !/^[ \t]*$/.test(text))
      throw illegalArgument('The indent', 'spaces or tabs', indent);
    this.indent = text;
    return this;
  }

  /** The length of one level of indentation. */
  getIndentSize(): number {
    return this.indent.length;
  }

  /** Indents by this many spaces. */
  setIndentSize(size: number): this {
    if (checkCount('indent size', size) > MAX_INDENT_SIZE)
      throw illegalArgument('The indent size', `at most ${MAX_INDENT_SIZE}`, size);
    return this.setIndent(' '.repeat(size));
  }

  /** Whether element-only content is laid out on lines. */
  isNewlines(): boolean {
    return this.newlines;
  }

  /** Lays out element-only content with one child on each line. Text is never changed by this. */
  setNewlines(newlines: boolean): this {
    this.newlines = newlines;
    return this;
  }

  /** Whether the whitespace in element-only content is dropped. */
  isCompact(): boolean {
    return this.compact;
  }

  /** Drops the whitespace in element-only content, which `setNewlines(true)` does anyway. */
  setCompact(compact: boolean): this {
    this.compact = compact;
    return this;
  }

  /** The names of the elements whose content is left alone. */
  getPreservedElements(): string[] {
    return [...this.preservedElements];
  }

  /**
   * Leaves all in these elements as it is, as `xml:space="preserve"` would. A name without a prefix matches under any
   * prefix. Those in which XHTML, SVG, XLIFF and other known vocabularies hold text need not be named.
   */
  setPreservedElements(names: Iterable<string>): this {
    if (typeof names !== 'object' || typeof names?.[Symbol.iterator] !== 'function')
      throw illegalArgument('The preserved elements', 'a list of names', names);
    const list = [...names];
    list.forEach(splitQualifiedName);
    this.preservedElements = list;
    return this;
  }

  /** What ends the lines that the writer adds. */
  getLineSeparator(): string {
    return this.lineSeparator;
  }

  /** Sets what ends the lines that the writer adds; `'\n'` unless set. */
  setLineSeparator(separator: string): this {
    if (!/^[\r\n]*$/.test(separator)) throw illegalArgument('The line separator', 'line breaks', separator);
    this.lineSeparator = separator;
    return this;
  }

  /** Whether text is trimmed. */
  isTrimText(): boolean {
    return this.trimText;
  }

  /** Trims text and turns inner whitespace into single spaces, as dom4j does. It spares `xml:space="preserve"`. */
  setTrimText(trimText: boolean): this {
    this.trimText = trimText;
    return this;
  }

  /** Whether trimmed text keeps a space beside markup. */
  isPadText(): boolean {
    return this.padText;
  }

  /** With `setTrimText(true)`, keeps one space where text had whitespace next to a sibling. */
  setPadText(padText: boolean): this {
    this.padText = padText;
    return this;
  }

  /** Whether an empty element is written as `<a></a>`. */
  isExpandEmptyElements(): boolean {
    return this.expandEmptyElements;
  }

  /** Writes `<a></a>` in place of `<a/>`. */
  setExpandEmptyElements(expand: boolean): this {
    this.expandEmptyElements = expand;
    return this;
  }

  /** Whether a namespace declaration that repeats an ancestor's is written. */
  isRepeatedDeclarations(): boolean {
    return this.repeatedDeclarations;
  }

  /** Writes every namespace declaration that an element has, even one that an ancestor has made already. */
  setRepeatedDeclarations(keep: boolean): this {
    this.repeatedDeclarations = keep;
    return this;
  }

  /** Whether the XML declaration is left out. */
  isSuppressDeclaration(): boolean {
    return this.suppressDeclaration;
  }

  /** Leaves out the XML declaration. A document in a legacy encoding is then kept to ASCII, so that it stays readable. */
  setSuppressDeclaration(suppress: boolean): this {
    this.suppressDeclaration = suppress;
    return this;
  }

  /** Whether the declaration leaves out the encoding. */
  isOmitEncoding(): boolean {
    return this.omitEncoding;
  }

  /** Leaves the encoding out of the declaration. A document in a legacy encoding is then kept to ASCII. */
  setOmitEncoding(omit: boolean): this {
    this.omitEncoding = omit;
    return this;
  }

  /** Whether a line break follows the declaration. */
  isNewLineAfterDeclaration(): boolean {
    return this.newLineAfterDeclaration;
  }

  /** Sets whether a line break follows the declaration. With `setNewlines(true)` there is always exactly one. */
  setNewLineAfterDeclaration(newLine: boolean): this {
    this.newLineAfterDeclaration = newLine;
    return this;
  }

  /** The quote around attribute values. */
  getAttributeQuoteCharacter(): '"' | "'" {
    return this.attributeQuoteCharacter;
  }

  /** Sets the quote around attribute values. */
  setAttributeQuoteCharacter(character: '"' | "'"): this {
    if (character !== '"' && character !== "'") throw illegalArgument('The attribute quote', `" or '`, character);
    this.attributeQuoteCharacter = character;
    return this;
  }

  /** The width past which attributes are wrapped, or 0 for never. */
  getAttributeWrapWidth(): number {
    return this.attributeWrapWidth;
  }

  /** With `setNewlines(true)`, puts each attribute on its own line when a start tag with several passes this column. */
  setAttributeWrapWidth(width: number): this {
    this.attributeWrapWidth = width === Infinity ? 0 : checkCount('attribute wrap width', width);
    return this;
  }

  /** Whether wrapped attributes stand under the first. */
  isAlignAttributes(): boolean {
    return this.alignAttributes;
  }

  /** Keeps the first attribute of a wrapped tag on its line, and puts the others under it. */
  setAlignAttributes(align: boolean): this {
    this.alignAttributes = align;
    return this;
  }

  /** Whether a space between two elements is layout. */
  isSpacesAreLayout(): boolean {
    return this.spacesAreLayout;
  }

  /**
   * Takes a space between two elements for layout, as in `<list><a/> <b/></list>`. Text, `xml:space`, the preserved
   * elements and the known vocabularies still protect it.
   */
  setSpacesAreLayout(areLayout: boolean): this {
    this.spacesAreLayout = areLayout;
    return this;
  }

  /** Whether bytes in UTF-8 begin with a byte order mark. */
  isByteOrderMark(): boolean {
    return this.byteOrderMark;
  }

  /** Begins bytes in UTF-8 with a byte order mark, which some Windows programs want. A string never gets one. */
  setByteOrderMark(mark: boolean): this {
    this.byteOrderMark = mark;
    return this;
  }

  /** Whether `HTMLWriter` writes XHTML. */
  isXHTML(): boolean {
    return this.xhtml;
  }

  /** Makes `HTMLWriter` write XHTML, which is well-formed XML. */
  setXHTML(xhtml: boolean): this {
    this.xhtml = xhtml;
    return this;
  }
}

/** @internal */
export function checkCount(what: string, count: number): number {
  if (!Number.isInteger(count) || count < 0) throw illegalArgument(`The ${what}`, 'a whole number, 0 or more', count);
  return count;
}
