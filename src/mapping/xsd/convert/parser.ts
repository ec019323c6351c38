import type { Attribute, Element, Hint, Node } from '../../../index.js';
import { isWhitespace } from '../../../xml/characters.js';
import { descend, type Descent } from '../../../plain-data/descent.js';
import { XSI, isNil } from '../../conversion/reading.js';
import { get, put } from '../../../plain-data/records.js';
import { Refusal } from '../../conversion/scalars.js';
import { isLayoutOnly, keepsSpace, partsOf } from '../../../plain-data/text.js';
import { show, type MappingProblemCode } from '../../../plain-data/errors.js';
import { childKey, type Key } from '../../../plain-data/keys.js';
import { Problems, type Failed } from '../../../plain-data/problems.js';
import { Cursor } from '../content/cursor.js';
import type { Layout } from '../content/layout.js';
import type { Model } from '../model.js';
import { CONTENT_KEY, TEXT_KEY, TYPE_KEY, nameOf, resolveQName, tagOf } from '../names.js';
import { admits, type ElementDeclaration, type Preset, type SimpleType, type Type } from '../schema/components.js';
import { breaksFixed, readValue } from '../values/read.js';
import type { NotFound } from './locator.js';

type Parts = readonly (Element | string)[];
type Data = Record<string, unknown>;

// They speak to a processor, and are no data.
const INSTANCE_ATTRIBUTES = ['type', 'nil', 'schemaLocation', 'noNamespaceSchemaLocation'];

/** The value of `element`, or an exception with every problem. */
export function parse(model: Model, element: Element, declaration: ElementDeclaration | NotFound, key: Key): unknown {
  const problems = new Problems();
  const value =
    'kind' in declaration
      ? descend(new Parser(model, problems).element(element, declaration, key))
      : problems.add(declaration.code, declaration.message, key, element);
  problems.throwIfAny('MAPPING_FAILED');
  return value;
}

/** Any problem ends in an exception, so a value that holds `FAILED` never reaches the caller. */
class Parser {
  /** Whether an open element has text or `xml:space="preserve"`, so that a line break below it is no indentation. */
  private isInText = false;

  constructor(
    private readonly model: Model,
    private readonly problems: Problems,
  ) {}

  *element(element: Element, declaration: ElementDeclaration, key: Key): Descent<unknown> {
    const attributes = element.attributes();
    const data: Data = {};
    const type = this.type(element, attributes, declaration, data);
    if (type instanceof Refusal) return this.fail('INVALID_VALUE', type.message, key, element);
    const layout = this.model.layout(type);
    let isBare = this.attributes(element, attributes, layout, data, key) === 0 && !(TYPE_KEY in data);
    const parts = partsOf(element);
    if (attributes.length > 0 && isNil(element)) {
      const isEmpty = parts.every((part) => typeof part === 'string' && isWhitespace(part));
      if (isEmpty && declaration.isNillable) return isBare ? null : { ...data, [TEXT_KEY]: null };
      if (!layout.isUntyped || !this.model.isStandIn(declaration)) {
        const message = `The element has xsi:nil, but ${isEmpty ? 'is not nillable' : 'is not empty'}`;
        return this.fail('INVALID_VALUE', message, key, element);
      }
      // With no declaration to break, it is one more attribute.
      data[layout.attributes.keyOf({ uri: XSI, local: 'nil' }, '')] = 'true';
      isBare = false;
    }
    if (layout.text !== null) {
      if (isBare && layout.isPlain) return this.text(element, parts, layout.text, declaration.preset, key);
      data[TEXT_KEY] = this.text(element, parts, layout.text, declaration.preset, childKey(key, TEXT_KEY));
      return data;
    }
    const content =
      parts.length === 0 && layout.isMixed && declaration.preset?.text ? [declaration.preset.text] : parts;
    if (layout.isUntyped && content.every((part) => typeof part === 'string')) {
      return isBare ? content.join('') : content.length === 0 ? data : { ...data, [TEXT_KEY]: content[0] };
    }
    yield this.children(element, content, layout, data, key);
    return data;
  }

  private type(
    element: Element,
    attributes: readonly Attribute[],
    declaration: ElementDeclaration,
    data: Data,
  ): Type | Refusal {
    const given = attributes.find((each) => each.getName() === 'type' && each.getNamespaceURI() === XSI)?.getValue();
    if (given === undefined) return this.model.typeOf(declaration, null);
    const name = resolveQName(given.trim(), element);
    if (name === null) return new Refusal(`The prefix of the xsi:type ${show(given)} is not bound`);
    const type = this.model.typeOf(declaration, name);
    if (type !== declaration.type || this.model.isTagged(type)) data[TYPE_KEY] = this.model.typeKey(name);
    return type;
  }

  /** Adds the attributes to `data`, and says how many of them the element itself has. */
  private attributes(element: Element, attributes: readonly Attribute[], layout: Layout, data: Data, key: Key): number {
    let count = 0;
    for (const attribute of attributes) {
      const [uri, local] = [attribute.getNamespaceURI(), attribute.getName()];
      if (uri === XSI && INSTANCE_ATTRIBUTES.includes(local)) continue;
      count++;
      const field = layout.attributes.find(uri, local);
      const name = field?.key ?? layout.attributes.keyOf({ uri, local }, '');
      const place = childKey(key, name);
      if (field === undefined && (layout.anyAttribute === null || !admits(layout.anyAttribute, uri))) {
        const message = `The schema has no place for the attribute ${attribute.getQualifiedName()}`;
        this.fail('UNEXPECTED', message, place, attribute);
        continue;
      }
      const use = field ?? this.model.attribute(layout.anyAttribute!, { uri, local });
      const text = attribute.getValue();
      data[name] = use === undefined ? text : this.value(use.type, text, element, use.preset, place, attribute);
    }
    for (const { key: name, type, preset, isRequired } of layout.expectedAttributes) {
      if (name in data) continue;
      const place = childKey(key, name);
      if (isRequired) this.fail('MISSING', `The schema requires the attribute ${name.slice(1)}`, place, element);
      else data[name] = this.value(type, preset!.text, preset!.at, null, place, element);
    }
    return count;
  }

  private text(element: Element, parts: Parts, type: SimpleType, preset: Preset | null, key: Key): unknown {
    if (parts.length === 0 && preset !== null) return this.value(type, preset.text, preset.at, null, key, element);
    const first = parts[0] ?? '';
    if (parts.length <= 1 && typeof first === 'string') return this.value(type, first, element, preset, key, element);
    const child = parts.find((part) => typeof part !== 'string')!;
    const message = `The schema has no place for ${tagOf(nameOf(child))}: expected text alone`;
    return this.fail('UNEXPECTED', message, key, child);
  }

  private value(type: SimpleType, text: string, at: Element, preset: Preset | null, key: Key, node: Node): unknown {
    const value = (preset && breaksFixed(type, preset, { text, at })) ?? readValue(type, text, at, this.model.numbers);
    return value instanceof Refusal ? this.fail('INVALID_VALUE', value.message, key, node) : value;
  }

  private *children(element: Element, parts: Parts, layout: Layout, data: Data, key: Key): Descent<unknown> {
    const cursor = new Cursor(layout, this.problems, key, element);
    const list = layout.isListed ? arrayAt(data, CONTENT_KEY) : null;
    const wasInText = this.isInText;
    this.isInText ||= layout.isMixed && (!isLayoutOnly(parts) || keepsSpace(element));
    const listsText = list !== null && layout.isMixed && (this.isInText || !layout.isUntyped);
    for (const part of parts) {
      if (typeof part === 'string') {
        if (listsText) list.push(part);
        else if (!layout.isMixed && !isWhitespace(part)) {
          this.fail('UNEXPECTED', `The schema has no place for the text ${show(part.trim())}`, key, element);
        }
        continue;
      }
      const itemKey = list && childKey(childKey(key, CONTENT_KEY), list.length);
      const slot = cursor.next(part.getNamespaceURI(), part.getName(), part, itemKey);
      if (slot === null) continue;
      const { term } = cursor;
      const declaration = term.kind === 'element' ? term : this.model.declaration(term, nameOf(part));
      const name = term.kind === 'element' ? slot.key : layout.children.keyOf(nameOf(part), element.getNamespaceURI());
      // In `#content` and `#any`, each value is wrapped in an object that gives its name.
      const isWrapped = list !== null || slot.name === null;
      const array = list ?? (isWrapped || slot.max > 1 ? arrayAt(data, slot.key) : null);
      const position =
        itemKey ?? (array === null ? childKey(key, name) : childKey(childKey(key, slot.key), array.length));
      const place = isWrapped ? childKey(position, name) : position;
      // Most elements are plain leaves, which need no descent.
      const value =
        declaration.type.kind === 'simple' && !declaration.isAbstract && part.attributeCount() === 0
          ? this.text(part, partsOf(part), declaration.type, declaration.preset, place)
          : yield this.element(part, declaration, place);
      if (array === null) put(data, name, value);
      else array.push(isWrapped ? { [name]: value } : value);
    }
    this.isInText = wasInText;
    cursor.finish();
    if (list === null) completeGroups(data, layout, parts);
    return data;
  }

  private fail(code: MappingProblemCode, message: string | Hint, key: Key, node: Node): Failed {
    return this.problems.add(code, message, key, node);
  }
}

/** Adds the empty arrays, and the text of mixed content in one piece. */
function completeGroups(data: Data, { arrayKeys, isMixed }: Layout, parts: Parts): void {
  for (const key of arrayKeys) arrayAt(data, key);
  const text = isMixed ? parts.filter((part) => typeof part === 'string').join('') : '';
  if (text !== '' && (parts.length === 1 || !isWhitespace(text))) data[TEXT_KEY] = text;
}

function arrayAt(data: Data, key: string): unknown[] {
  let array = get(data, key) as unknown[] | undefined;
  if (array === undefined) put<unknown>(data, key, (array = []));
  return array;
}
