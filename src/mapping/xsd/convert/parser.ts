import type { Attribute, Element, Hint, Node } from '../../../index.js';
import { isWhitespace } from '../../../xml/characters.js';
import { descend, type Descent } from '../../../plain-data/descent.js';
import { isNil } from '../../conversion/reading.js';
import { get, put } from '../../../plain-data/records.js';
import { Refusal } from '../../conversion/scalars.js';
import { isLayoutOnly, keepsSpace, elementsAndText } from '../../../plain-data/text.js';
import { show, type MappingProblemCode } from '../../../plain-data/errors.js';
import { childKey, type Key } from '../../../plain-data/keys.js';
import { Problems, type Failed } from '../../../plain-data/problems.js';
import { ContentMatcher } from '../content/content-matcher.js';
import type { TypeBinding } from '../type-binding.js';
import type { SchemaBinding } from '../schema-binding.js';
import { nameOf, resolveQName, tagOf, XSI } from '../../../xsd/names.js';
import { CONTENT_KEY, TEXT_KEY, TYPE_KEY } from '../keys.js';
import {
  admits,
  type ElementDeclaration,
  type ValueConstraint,
  type SimpleType,
  type Type,
} from '../../../xsd/components.js';
import { breaksFixed, readValue } from '../values/read.js';
import type { NotFound } from '../../../xsd/declaration-finder.js';

type Content = readonly (Element | string)[];
type Data = Record<string, unknown>;

// They speak to a processor, and are no data.
const INSTANCE_ATTRIBUTES = ['type', 'nil', 'schemaLocation', 'noNamespaceSchemaLocation'];

/** The value of `element`, or an exception with every problem. */
export function parse(
  model: SchemaBinding,
  element: Element,
  declaration: ElementDeclaration | NotFound,
  key: Key,
): unknown {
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
    private readonly model: SchemaBinding,
    private readonly problems: Problems,
  ) {}

  *element(element: Element, declaration: ElementDeclaration, key: Key): Descent<unknown> {
    const attributes = element.attributes();
    const data: Data = {};
    const type = this.type(element, attributes, declaration, data);
    if (type instanceof Refusal) return this.fail('INVALID_VALUE', type.message, key, element);
    const binding = this.model.bindingOf(type);
    let isBare = this.attributes(element, attributes, binding, data, key) === 0 && !(TYPE_KEY in data);
    const parts = elementsAndText(element);
    if (attributes.length > 0 && isNil(element)) {
      const isEmpty = parts.every((part) => typeof part === 'string' && isWhitespace(part));
      if (isEmpty && declaration.isNillable) return isBare ? null : { ...data, [TEXT_KEY]: null };
      if (!binding.isUntyped || !this.model.isPlaceholder(declaration)) {
        const message = `The element has xsi:nil, but ${isEmpty ? 'is not nillable' : 'is not empty'}`;
        return this.fail('INVALID_VALUE', message, key, element);
      }
      // With no declaration to break, it is one more attribute.
      data[binding.attributes.keyOf({ uri: XSI, local: 'nil' }, '')] = 'true';
      isBare = false;
    }
    if (binding.text !== null) {
      if (isBare && binding.isPlain) return this.text(element, parts, binding.text, declaration.constraint, key);
      data[TEXT_KEY] = this.text(element, parts, binding.text, declaration.constraint, childKey(key, TEXT_KEY));
      return data;
    }
    const content =
      parts.length === 0 && binding.isMixed && declaration.constraint?.text ? [declaration.constraint.text] : parts;
    if (binding.isUntyped && content.every((part) => typeof part === 'string')) {
      return isBare ? content.join('') : content.length === 0 ? data : { ...data, [TEXT_KEY]: content[0] };
    }
    yield this.children(element, content, binding, data, key);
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
    if (type !== declaration.type || this.model.keepsTypeName(type)) data[TYPE_KEY] = this.model.typeKey(name);
    return type;
  }

  /** Adds the attributes to `data`, and says how many of them the element itself has. */
  private attributes(
    element: Element,
    attributes: readonly Attribute[],
    binding: TypeBinding,
    data: Data,
    key: Key,
  ): number {
    let count = 0;
    for (const attribute of attributes) {
      const [uri, local] = [attribute.getNamespaceURI(), attribute.getName()];
      if (uri === XSI && INSTANCE_ATTRIBUTES.includes(local)) continue;
      count++;
      const field = binding.attributes.find(uri, local);
      const name = field?.key ?? binding.attributes.keyOf({ uri, local }, '');
      const place = childKey(key, name);
      if (field === undefined && (binding.anyAttribute === null || !admits(binding.anyAttribute, uri))) {
        const message = `The schema has no place for the attribute ${attribute.getQualifiedName()}`;
        this.fail('UNEXPECTED', message, place, attribute);
        continue;
      }
      const use = field ?? this.model.attribute(binding.anyAttribute!, { uri, local });
      const text = attribute.getValue();
      data[name] = use === undefined ? text : this.value(use.type, text, element, use.constraint, place, attribute);
    }
    for (const { key: name, type, constraint, isRequired } of binding.expectedAttributes) {
      if (name in data) continue;
      const place = childKey(key, name);
      if (isRequired) this.fail('MISSING', `The schema requires the attribute ${name.slice(1)}`, place, element);
      else data[name] = this.value(type, constraint!.text, constraint!.at, null, place, element);
    }
    return count;
  }

  private text(
    element: Element,
    parts: Content,
    type: SimpleType,
    constraint: ValueConstraint | null,
    key: Key,
  ): unknown {
    if (parts.length === 0 && constraint !== null)
      return this.value(type, constraint.text, constraint.at, null, key, element);
    const first = parts[0] ?? '';
    if (parts.length <= 1 && typeof first === 'string')
      return this.value(type, first, element, constraint, key, element);
    const child = parts.find((part) => typeof part !== 'string')!;
    const message = `The schema has no place for ${tagOf(nameOf(child))}: expected text alone`;
    return this.fail('UNEXPECTED', message, key, child);
  }

  private value(
    type: SimpleType,
    text: string,
    at: Element,
    constraint: ValueConstraint | null,
    key: Key,
    node: Node,
  ): unknown {
    const value =
      (constraint && breaksFixed(type, constraint, { text, at })) ?? readValue(type, text, at, this.model.numbers);
    return value instanceof Refusal ? this.fail('INVALID_VALUE', value.message, key, node) : value;
  }

  private *children(element: Element, parts: Content, binding: TypeBinding, data: Data, key: Key): Descent<unknown> {
    const matcher = new ContentMatcher(binding, this.problems, key, element);
    const list = binding.hasContentList ? arrayAt(data, CONTENT_KEY) : null;
    const wasInText = this.isInText;
    this.isInText ||= binding.isMixed && (!isLayoutOnly(parts) || keepsSpace(element));
    const listsText = list !== null && binding.isMixed && (this.isInText || !binding.isUntyped);
    for (const part of parts) {
      if (typeof part === 'string') {
        if (listsText) list.push(part);
        else if (!binding.isMixed && !isWhitespace(part)) {
          this.fail('UNEXPECTED', `The schema has no place for the text ${show(part.trim())}`, key, element);
        }
        continue;
      }
      const itemKey = list && childKey(childKey(key, CONTENT_KEY), list.length);
      const property = matcher.next(part.getNamespaceURI(), part.getName(), part, itemKey);
      if (property === null) continue;
      const { term } = matcher;
      const declaration = term.kind === 'element' ? term : this.model.declaration(term, nameOf(part));
      const name =
        term.kind === 'element' ? property.key : binding.children.keyOf(nameOf(part), element.getNamespaceURI());
      // In `#content` and `#any`, each value is wrapped in an object that gives its name.
      const isWrapped = list !== null || property.name === null;
      const array = list ?? (isWrapped || property.max > 1 ? arrayAt(data, property.key) : null);
      const position =
        itemKey ?? (array === null ? childKey(key, name) : childKey(childKey(key, property.key), array.length));
      const place = isWrapped ? childKey(position, name) : position;
      // Most elements are plain leaves, which need no descent.
      const value =
        declaration.type.kind === 'simple' && !declaration.isAbstract && part.attributeCount() === 0
          ? this.text(part, elementsAndText(part), declaration.type, declaration.constraint, place)
          : yield this.element(part, declaration, place);
      if (array === null) put(data, name, value);
      else array.push(isWrapped ? { [name]: value } : value);
    }
    this.isInText = wasInText;
    matcher.finish();
    if (list === null) completeGroups(data, binding, parts);
    return data;
  }

  private fail(code: MappingProblemCode, message: string | Hint, key: Key, node: Node): Failed {
    return this.problems.add(code, message, key, node);
  }
}

/** Adds the empty arrays, and the text of mixed content in one piece. */
function completeGroups(data: Data, { arrayKeys, isMixed }: TypeBinding, parts: Content): void {
  for (const key of arrayKeys) arrayAt(data, key);
  const text = isMixed ? parts.filter((part) => typeof part === 'string').join('') : '';
  if (text !== '' && (parts.length === 1 || !isWhitespace(text))) data[TEXT_KEY] = text;
}

function arrayAt(data: Data, key: string): unknown[] {
  let array = get(data, key) as unknown[] | undefined;
  if (array === undefined) put<unknown>(data, key, (array = []));
  return array;
}
