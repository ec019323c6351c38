import { attributesOf } from '../../model/navigation.js';
import type { StoredElement } from '../../model/stored.js';
import { declarationName, type Namespace } from '../../xml/namespace.js';
import type { Escaper } from './escaper.js';
import { Stop, type TextBuffer } from '../sinks/text-buffer.js';

const enum Code {
  Space = 0x20,
  Slash = 0x2f,
  Less = 0x3c,
  Equals = 0x3d,
  Greater = 0x3e,
}

/** Puts tags and text into a buffer. What needs no reference, as most does, is copied without asking the escaper. */
export class TagWriter {
  private readonly quoteCode: number;
  private readonly beyondAscii: Stop;

  constructor(
    protected readonly out: TextBuffer,
    readonly escaper: Escaper,
    private readonly quote: '"' | "'",
  ) {
    this.quoteCode = quote.charCodeAt(0);
    this.beyondAscii = escaper.isLimited || escaper.repertoire.maximum < Infinity ? Stop.BeyondAscii : Stop.Never;
  }

  /** Whether values go in double quotes, and all characters beyond ASCII are written as they are. */
  get isPlain(): boolean {
    return this.quote === '"' && this.beyondAscii === Stop.Never;
  }

  /** All but the closing ">". A `separator` stands before each attribute in place of a space. */
  startTag(element: StoredElement, declarations: readonly Namespace[], separator: string | null): void {
    this.out.putCode(Code.Less);
    this.name(element._name._qualified);
    for (let i = 0; i < declarations.length; i++) {
      this.separate(separator);
      this.attribute(declarationName(declarations[i]), declarations[i]._uri);
    }
    for (let attribute = element._firstAttribute; attribute !== null; attribute = attribute._next) {
      this.separate(separator);
      this.attribute(attribute._name._qualified, attribute._text);
    }
  }

  /** The number of characters that `startTag` would put on one line; 0 if there is nothing to wrap. */
  wrappableWidth(element: StoredElement, declarations: readonly Namespace[]): number {
    const pairs = [
      ...declarations.map((each) => [declarationName(each), each._uri]),
      ...attributesOf(element).map((each) => [each._name._qualified, each._text]),
    ];
    const attributes = pairs.map(([name, value]) => ` ${name}="${this.escaper.attribute(value, this.quote)}"`);
    return pairs.length > 1 ? `<${element._name._qualified}${attributes.join('')}`.length : 0;
  }

  endStartTag(): void {
    this.out.putCode(Code.Greater);
  }

  endTag(element: StoredElement): void {
    const { out } = this;
    out.putCode(Code.Less);
    out.putCode(Code.Slash);
    out.put(element._name._qualified);
    out.putCode(Code.Greater);
  }

  attribute(name: string, value: string): void {
    const { out } = this;
    this.name(name);
    out.putCode(Code.Equals);
    out.putCode(this.quoteCode);
    if (!out.putUnless(value, Stop.InAttribute | this.beyondAscii)) out.put(this.escaper.attribute(value, this.quote));
    out.putCode(this.quoteCode);
  }

  text(text: string): void {
    if (!this.out.putUnless(text, Stop.InText | this.beyondAscii)) this.out.put(this.escaper.text(text));
  }

  protected name(name: string): void {
    if (!this.out.putUnless(name, this.beyondAscii)) this.out.put(this.escaper.verbatim(name, 'name'));
  }

  protected separate(separator: string | null): void {
    if (separator === null) this.out.putCode(Code.Space);
    else this.out.put(separator);
  }
}
