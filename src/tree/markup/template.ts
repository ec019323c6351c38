import { IllegalArgumentException, quote } from '../../errors.js';
import { Kind } from '../../xml/kind.js';
import { childrenOf, isChildNode } from '../../model/navigation.js';
import { unproxied } from '../../model/identity.js';
import { Markup } from '../../model/markup.js';
import type { Node, TextValue } from '../../model/nodes.js';
import { isStored, type StoredChild } from '../../model/stored.js';
import { isWhitespace } from '../../xml/characters.js';
import { cloneNode } from '../copy.js';
import { describe } from '../describe.js';
import { checkText } from '../edits/text-rules.js';
import { DefaultText } from '../nodes/character-data.js';
import { TemplateMarkup } from './markup.js';
import { MarkupContext } from './template-context.js';

/** What the {@link xml} template takes. `null` and `undefined` are nothing. */
export type MarkupValue = TextValue | Node | Markup | null | undefined | readonly MarkupValue[];

// Beside the usual ones: what would join the template's own text into "]]>", and what XML 1.1 would not read as itself.
const IN_CONTENT = /[&<>\r\x7f-\x9f\u2028]|\]$/g;
const IN_ATTRIBUTE = /[&<>"'\t\n\r\x7f-\x9f\u2028]/g;
const NAMED: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/**
 * A template tag for XML in which no value can become markup. A string or number is text, a node is copied in, and
 * markup and arrays nest. A value may stand only in content or in a quoted attribute.
 */
export function xml(template: TemplateStringsArray, ...values: MarkupValue[]): Markup {
  if (!Array.isArray(template?.raw)) throw refusal('xml is a template tag: write xml`<a>${text}</a>`, not xml(text)');
  const context = new MarkupContext();
  const pieces: (string | StoredChild)[] = [];
  template.forEach((given, i) => {
    if (given === undefined) throw refusal(`The template's text ${quote(template.raw[i])} has a bad escape`);
    const literal = given.replace(/\r\n?/g, '\n');
    context.read(literal);
    pieces.push(literal);
    const place = context.place();
    if (place === 'content') return flattened(values[i]).forEach((value) => addContent(pieces, value));
    const after = quote(literal.slice(-30));
    if (i === template.length - 1) throw refusal(`The template ends inside ${place}, after ${after}`);
    if (place !== 'an attribute value')
      throw refusal(
        `A value can stand only in content or a quoted attribute, but the one after ${after} is in ${place}`,
      );
    for (const value of flattened(values[i])) pieces.push(escaped(textOf(value, 'attribute value'), IN_ATTRIBUTE));
  });
  return new TemplateMarkup(pieces);
}

function flattened(value: unknown): unknown[] {
  return [value].flat(Infinity).filter((each) => each != null);
}

function addContent(pieces: (string | StoredChild)[], value: unknown): void {
  if (value instanceof Markup) {
    for (const piece of value._pieces) pieces.push(piece);
  } else if (!isStored(value)) {
    const text = textOf(value, 'text');
    // As a node, whitespace cannot be taken for the template's own indentation.
    pieces.push(text !== '' && isWhitespace(text) ? new DefaultText(text) : escaped(text, IN_CONTENT));
  } else if (value._kind === Kind.Document) {
    for (const child of childrenOf(unproxied(value))) pieces.push(cloneNode(child));
  } else if (isChildNode(value)) {
    pieces.push(cloneNode(unproxied(value)));
  } else {
    throw refusal(`${describe(value)} cannot stand in content`);
  }
}

function textOf(value: unknown, role: string): string {
  return checkText(value as TextValue, `template's ${role}`, null);
}

function escaped(text: string, special: RegExp): string {
  return text.replace(special, (character) => NAMED[character] ?? `&#${character.charCodeAt(0)};`);
}

function refusal(message: string): IllegalArgumentException {
  return new IllegalArgumentException('ILLEGAL_ARGUMENT', message);
}
