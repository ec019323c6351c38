import type { Attribute, Element, Hint, Node } from '../../../index.js';
import { descend, type Descent } from '../../conversion/descent.js';
import { XSI, isNil } from '../../conversion/reading.js';
import { get, put } from '../../conversion/records.js';
import { Refusal } from '../../conversion/scalars.js';
import { isBlank, isLayoutOnly, partsOf } from '../../conversion/text.js';
import { show, type MappingProblemCode } from '../../problems/errors.js';
import { childKey, type Key } from '../../problems/keys.js';
import { Problems, type Failed } from '../../problems/problems.js';
import { Cursor } from '../content/cursor.js';
import type { Layout } from '../content/layout.js';
import type { Model } from '../model.js';
import { ANY_KEY, CONTENT_KEY, TEXT_KEY, TYPE_KEY, nameOf, resolveQName, tagOf } from '../names.js';
import { admits, type ElementDeclaration, type Preset, type SimpleType, type Type } from '../schema/components.js';
import { breaksFixed, readValue } from '../values/read.js';

type Parts = readonly (Element | string)[];
type Data = Record<string, unknown>;

// They speak to a processor, and are no data.
const INSTANCE_ATTRIBUTES = ['type', 'nil', 'schemaLocation', 'noNamespaceSchemaLocation'];

/** The value of `element`, or an exception with every problem. */
export function parse(model: Model, element: Element, declaration: ElementDeclaration | Refusal, key: Key): unknown {
  const problems = new Problems();
  const value =
    declaration instanceof Refusal
      ? problems.add(
          typeof declaration.message === 'string' ? 'UNEXPECTED' : 'AMBIGUOUS',
          declaration.message,
          key,
          element,
        )
      : descend(new Parser(model, problems).element(element, declaration, key));
  problems.throwIfAny('MAPPING_FAILED');
  return value;
}

/** Any problem ends in an exception, so a value that holds `FAILED` never reaches the caller. */
class Parser {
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
    const isBare = this.attributes(element, attributes, layout, data, key) === 0 && !(TYPE_KEY in data);
    const parts = partsOf(element);
    if (attributes.length > 0 && isNil(element)) {
      if (!declaration.isNillable)
        this.fail('INVALID_VALUE', 'The element has xsi:nil, but is not nillable', key, element);
      else if (!parts.every((part) => typeof part === 'string' && isBlank(part)))
        this.fail('UNEXPECTED', 'The element has xsi:nil, and yet has content', key, element);
      return isBare ? null : { ...data, [TEXT_KEY]: null };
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
        this.fail(
          'UNEXPECTED',
          `The schema has no place for the attribute ${attribute.getQualifiedName()}`,
          place,
          attribute,
        );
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
    return this.fail(
      'UNEXPECTED',
      `The schema has no place for ${tagOf(nameOf(child))}: expected text alone`,
      key,
      child,
    );
  }

  private value(type: SimpleType, text: string, at: Element, preset: Preset | null, key: Key, node: Node): unknown {
    const value = (preset && breaksFixed(type, preset, { text, at })) ?? readValue(type, text, at, this.model.numbers);
    return value instanceof Refusal ? this.fail('INVALID_VALUE', value.message, key, node) : value;
  }

  private *children(element: Element, parts: Parts, layout: Layout, data: Data, key: Key): Descent<unknown> {
    const cursor = new Cursor(layout, this.problems, key, element);
    const around = element.getNamespaceURI();
    const listKey = childKey(key, CONTENT_KEY);
    const list: unknown[] | null = layout.isListed ? (data[CONTENT_KEY] = []) : null;
    const keepsText = layout.isMixed && !(layout.isUntyped && isLayoutOnly(parts));
    let text = '';
    for (const part of parts) {
      if (typeof part === 'string') {
        if (!keepsText && !isBlank(part))
          this.fail('UNEXPECTED', `The schema has no place for the text ${show(part.trim())}`, key, element);
        else if (keepsText && list !== null) list.push(part);
        else if (keepsText) text += part;
        continue;
      }
      const itemKey = list && childKey(listKey, list.length);
      const slot = cursor.next(part.getNamespaceURI(), part.getName(), part, itemKey);
      if (slot === null) continue;
      const { term } = cursor;
      const declaration = term.kind === 'element' ? term : this.model.declaration(term, nameOf(part));
      const name = term.kind === 'element' ? slot.key : layout.children.keyOf(nameOf(part), around);
      const isTagged = list !== null || slot.key === ANY_KEY;
      const array = list ?? (isTagged || slot.max > 1 ? arrayAt(data, slot.key) : null);
      const position =
        itemKey ?? (array === null ? childKey(key, name) : childKey(childKey(key, slot.key), array.length));
      const place = isTagged ? childKey(position, name) : position;
      // Most elements are plain leaves, which need no descent.
      const value =
        declaration.type.kind === 'simple' && !declaration.isAbstract && part.attributeCount() === 0
          ? this.text(part, partsOf(part), declaration.type, declaration.preset, place)
          : yield this.element(part, declaration, place);
      if (array === null) put(data, name, value);
      else array.push(isTagged ? { [name]: value } : value);
    }
    cursor.finish();
    if (list === null) for (const name of layout.arrayKeys) arrayAt(data, name);
    if (layout.isMixed && list === null && text.length > 0 && (parts.length === 1 || !isBlank(text)))
      data[TEXT_KEY] = text;
    return data;
  }

  private fail(code: MappingProblemCode, message: string | Hint, key: Key, node: Node): Failed {
    return this.problems.add(code, message, key, node);
  }
}

function arrayAt(data: Data, key: string): unknown[] {
  let array = get(data, key) as unknown[] | undefined;
  if (array === undefined) put<unknown>(data, key, (array = []));
  return array;
}
