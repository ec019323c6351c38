import type { Place } from '../problems/excerpts.js';

/** The attributes of one start tag as written. It is reused, so only the first `count` entries are meant. */
export class AttributeList {
  readonly names: string[] = [];
  readonly values: string[] = [];
  count = 0;

  add(name: string, value: string): void {
    this.names[this.count] = name;
    this.values[this.count++] = value;
  }

  copy(): AttributeList {
    const copy = new AttributeList();
    for (let i = 0; i < this.count; i++) copy.add(this.names[i], this.values[i]);
    return copy;
  }
}

/** Receives the content of a document or of an entity. Tags arrive balanced. */
export interface TokenHandler {
  startTag(name: string, attributes: AttributeList): void;
  endTag(): void;
  text(text: string): void;
  cdata(text: string): void;
  comment(text: string): void;
  instruction(target: string, text: string): void;
  /** A reference in content to an entity other than the predefined five. */
  reference(name: string): void;
  /** A character reference has been read in content; its character comes with the next `text`. */
  characterReference(): void;
  /** What such an entity stands for in an attribute value. */
  attributeReference(name: string): string;
}

/** What kind of thing the tokenizer is in the middle of. */
export const enum Context {
  Text,
  /** Inside the quotes of an attribute. */
  Value,
  CDATA,
  Comment,
  Instruction,
  /** Outside the root element, or between the attributes of a tag. */
  Space,
  /** A name, a delimiter, the XML declaration or a declaration in the DTD. */
  Markup,
  /** The DOCTYPE, outside its quotes and its internal subset. */
  DocType,
}

/** Receives what only a document can have. */
export interface PrologHandler {
  declaration(version: string, encoding: string | null, standalone: boolean | null): void;
  /** From `<!DOCTYPE` to `>`, or to the end of the input if it is not closed. */
  docType(text: string): void;
}

/**
 * Where the tag, comment or reference that is being handled stands. The two numbers count in the text as `lenient` has
 * repaired it, and places in the text as it came.
 */
export interface Locator {
  readonly itemOffset: number;
  /** Just past the item. */
  readonly position: number;
  itemStart(): Place;
  itemEnd(): Place;
  /** With `trackLocations`, the attributes of the current start tag by name. */
  readonly attributeSpans: Map<string, { start: Place; valueStart: Place; end: number }> | null;
}
