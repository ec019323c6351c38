import { IllegalArgumentException, joinText } from '../../errors.js';
import { unproxied } from '../../model/identity.js';
import { Markup } from '../../model/markup.js';
import { childrenOf, isChildNode, isTextual } from '../../model/navigation.js';
import type { AttributeValues, Node, TextValue } from '../../model/nodes.js';
import { isStored, type StoredChild, type StoredNode } from '../../model/stored.js';
import { isWhitespace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import { splitQualifiedName } from '../../xml/name-rules.js';
import { cloneNode } from '../copy.js';
import { describe } from '../describe.js';
import { attributeEntries } from '../edits/attribute-values.js';
import { checkText } from '../edits/text-rules.js';
import { DefaultText } from '../nodes/character-data.js';
import { compileTemplate, type Slot } from './template-context.js';
import { TemplateMarkup } from './template-markup.js';

/** What the {@link xml} template takes. `null` and `undefined` are nothing. */
export type MarkupValue = TextValue | Node | Markup | null | undefined | readonly MarkupValue[];

/** `Value` if the {@link xml} template takes it, as a {@link MarkupValue} or as a record with some attribute. */
export type MarkupValueOrRecord<Value> = Value extends MarkupValue
  ? Value
  : keyof Value extends never
    ? never
    : Value extends AttributeValues<Value>
      ? Value
      : never;

/** Most values hold nothing to refuse or to escape, which one test can tell. */
const NOT_PLAIN = /[^ !#-%(-;=?-\\^-~\xa0-\u2027\u2029-\ud7ff]/;
// Beside the usual ones: what would join the template's own text into "]]>", and what XML 1.1 would not read as itself.
const IN_CONTENT = /[&<>\r\x7f-\x9f\u2028]|\]$/g;
const IN_ATTRIBUTE = /[&<>"'\t\n\r\x7f-\x9f\u2028]/g;
const NAMED: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/**
 * A template tag for XML in which no value can become markup. A string or number is text, a node is copied in, and
 * markup and arrays nest. A value may stand in content or in a quoted attribute, and a record in a start tag.
 */
export function xml(template: TemplateStringsArray, ...values: MarkupValue[]): Markup;
/** The same, where some values are records of attributes: xml`<a ${{ id, title }}/>`. */
export function xml<Values extends unknown[]>(
  template: TemplateStringsArray,
  ...values: { [I in keyof Values]: MarkupValueOrRecord<Values[I]> }
): Markup;
export function xml(template: TemplateStringsArray, ...values: unknown[]): Markup {
  const { literals, slots, skeleton } = compileTemplate(template);
  const builder = new MarkupBuilder();
  for (let i = 0; i < slots.length; i++) {
    builder.literal(literals[i]);
    builder.value(values[i], slots[i]);
  }
  builder.literal(literals[slots.length]);
  return builder.finish(skeleton);
}

class MarkupBuilder {
  private readonly pieces: (string | StoredChild)[] = [];
  /** The text since the last node. */
  private text = '';
  private skeleton = '';
  /** Whether the skeleton has more than the template's own text. */
  private isNested = false;

  literal(text: string): void {
    this.text = joinText(this.text, text);
    this.skeleton += text;
  }

  value(value: unknown, slot: Slot): void {
    if (value == null) return;
    if (Array.isArray(value)) for (const item of flattened(value)) this.value(item, slot);
    else if (slot === 'attribute value') this.text = joinText(this.text, escaped(value, slot, IN_ATTRIBUTE));
    else if (slot === 'start tag') this.attributes(value);
    else if (value instanceof Markup) this.markup(value);
    else if (isStored(value)) this.copy(unproxied(value));
    else if (typeof value === 'string' && value !== '' && isWhitespace(value)) this.blank(value);
    else this.text = joinText(this.text, escaped(value, 'text', IN_CONTENT));
  }

  /** The template's own skeleton is one string for all its uses, and so is quicker to look up. */
  finish(ownSkeleton: string): Markup {
    this.endText();
    return new TemplateMarkup(this.pieces, this.isNested ? this.skeleton : ownSkeleton);
  }

  private attributes(record: unknown): void {
    this.isNested = true;
    let separator = isWhitespace(this.text.slice(-1)) ? '' : ' ';
    for (const [name, value] of attributeEntries(record, 'A value in a start tag, outside quotes,')) {
      if (value == null) continue;
      splitQualifiedName(name);
      this.literal(`${separator}${name}="`);
      this.text = joinText(this.text, escaped(value, `attribute ${name}`, IN_ATTRIBUTE));
      this.literal('"');
      separator = ' ';
    }
  }

  private markup({ _pieces: pieces, _skeleton: skeleton }: Markup): void {
    this.isNested = true;
    this.skeleton += skeleton;
    for (const piece of pieces) {
      if (typeof piece === 'string') this.text = joinText(this.text, piece);
      else this.node(piece);
    }
  }

  private copy(node: StoredNode): void {
    if (node._kind === Kind.Document) for (const child of childrenOf(node)) this.node(cloneNode(child));
    else if (isChildNode(node)) this.node(cloneNode(node));
    else throw new IllegalArgumentException('ILLEGAL_ARGUMENT', `${describe(node)} cannot stand in content`);
  }

  /** As a node, whitespace cannot be taken for the template's own indentation. */
  private blank(text: string): void {
    this.node(new DefaultText(text));
  }

  private node(node: StoredChild): void {
    this.endText();
    this.pieces.push(node);
  }

  /** A text node that ends in "]" must not join the template's own text into "]]>". */
  private endText(): void {
    const before = this.pieces.at(-1) as StoredChild | undefined;
    const mayJoin = before !== undefined && isTextual(before) && (before._text === '' || before._text.endsWith(']'));
    this.pieces.push(mayJoin ? this.text.replace(/^(\]?)>/, '$1&gt;') : this.text);
    this.text = '';
  }
}

function flattened(values: unknown[]): unknown[] {
  try {
    return values.flat(Infinity);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new IllegalArgumentException('ILLEGAL_ARGUMENT', "A template's array holds itself, or is nested too deeply");
  }
}

function escaped(value: unknown, role: string, special: RegExp): string {
  if (typeof value === 'number') return String(value);
  if (typeof value === 'string' && !NOT_PLAIN.test(value)) return value;
  const text = checkText(value as TextValue, `template's ${role}`, null);
  return text.replace(special, (character) => NAMED[character] ?? `&#${character.charCodeAt(0)};`);
}
