import type { AttributeRef, Cursor } from '../../model/cursor.js';
import { attributesOf } from '../../model/navigation.js';
import type { Attribute } from '../../model/nodes.js';
import type { StoredElement } from '../../model/stored.js';
import { Byte } from '../../tape/layout.js';
import { declarationName, type Namespace } from '../../xml/namespace.js';
import { Stop, type TextBuffer } from '../sinks/text-buffer.js';
import type { Escaper } from './escaper.js';

/** Sorts the attributes of a start tag, as the argument of `Array.sort` does. */
export type AttributeOrder = (a: Attribute, b: Attribute) => number;

/** What stands before the first attribute of a wrapped tag, and before each of the others. */
export interface Wrapping {
  readonly first: string;
  readonly others: string;
}

/** Puts tags and text into a buffer. What needs no reference, as most does, is copied without asking the escaper. */
export class TagWriter {
  private readonly quoteCode: number;
  private readonly beyondAscii: Stop;
  /** Whether values go in double quotes, and all characters beyond ASCII are written as they are. */
  readonly isPlain: boolean;
  private wrapping: Wrapping | null = null;
  private hasAttribute = false;

  constructor(
    protected readonly out: TextBuffer,
    readonly escaper: Escaper,
    private readonly quote: '"' | "'",
    /** With one, elements must come as nodes. */
    readonly order: AttributeOrder | null = null,
  ) {
    this.quoteCode = quote.charCodeAt(0);
    this.beyondAscii = escaper.isLimited || escaper.repertoire.maximum < Infinity ? Stop.BeyondAscii : Stop.Never;
    this.isPlain = quote === '"' && this.beyondAscii === Stop.Never;
  }

  /** All but the closing ">". */
  startTag(element: Cursor, declarations: readonly Namespace[], wrapping: Wrapping | null): void {
    this.wrapping = wrapping;
    this.hasAttribute = false;
    this.out.putCode(Byte.Less);
    this.name(this.tagName(element));
    for (let i = 0; i < declarations.length; i++) this.declaration(declarations[i]);
    if (this.order === null) {
      for (let at = element.firstAttribute(); at !== null; at = element.nextAttribute(at))
        this.attributeAt(element, at);
    } else {
      for (const each of attributesOf(element.node as StoredElement).sort(this.order)) this.attributeAt(element, each);
    }
  }

  tagName(element: Cursor): string {
    return element.name()._qualified;
  }

  endStartTag(): void {
    this.out.putCode(Byte.Greater);
  }

  endTag(element: Cursor): void {
    const { out } = this;
    out.putCode(Byte.Less);
    out.putCode(Byte.Slash);
    out.put(this.tagName(element));
    out.putCode(Byte.Greater);
  }

  attribute(name: string, value: string): void {
    const { out } = this;
    this.name(name);
    out.putCode(Byte.Equals);
    out.putCode(this.quoteCode);
    if (!out.putUnless(value, Stop.InAttribute | this.beyondAscii)) out.put(this.escaper.attribute(value, this.quote));
    out.putCode(this.quoteCode);
  }

  textAt(text: Cursor): void {
    if (this.beyondAscii !== Stop.Never || !text.copyText(this.out)) this.text(text.text());
  }

  text(text: string): void {
    if (!this.out.putUnless(text, Stop.InText | this.beyondAscii)) this.out.put(this.escaper.text(text));
  }

  protected declaration(namespace: Namespace): void {
    this.separate();
    this.attribute(declarationName(namespace), namespace._uri);
  }

  protected attributeAt(element: Cursor, attribute: AttributeRef): void {
    this.separate();
    if (this.isPlain && element.copyAttribute(attribute, this.out)) return;
    this.attribute(element.attributeName(attribute)._qualified, element.attributeValue(attribute));
  }

  protected separate(): void {
    const { wrapping } = this;
    if (wrapping === null) return this.out.putCode(Byte.Space);
    this.out.put(this.hasAttribute ? wrapping.others : wrapping.first);
    this.hasAttribute = true;
  }

  private name(name: string): void {
    if (!this.out.putUnless(name, this.beyondAscii)) this.out.put(this.escaper.verbatim(name, 'name'));
  }
}
