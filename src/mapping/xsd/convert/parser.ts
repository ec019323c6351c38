import type { Attribute, Document, Element, Hint, Node } from '../../../index.js';
import { CONTENT_KEY } from '../../../json/options.js';
import { cursorAt } from '../../../model/cursor.js';
import type { StoredElement } from '../../../model/stored.js';
import { PrettyPolicy } from '../../../model/whitespace/pretty-printing.js';
import { rootOf } from '../../../peers/plain-xml.js';
import { descend, type Descent } from '../../../plain-data/descent.js';
import { show, type MappingProblemCode } from '../../../plain-data/errors.js';
import { childKey, type Key } from '../../../plain-data/keys.js';
import { Problems } from '../../../plain-data/problems.js';
import { get, put } from '../../../plain-data/records.js';
import { outermostScope, prefixesAdded, scopeAt, scopeInside, type Scope } from '../../../plain-data/scope.js';
import { holdsRunningText, elementsAndText } from '../../../plain-data/text.js';
import { isWhitespace } from '../../../xml/characters.js';
import { XSI } from '../../../xml/uris.js';
import {
  admits,
  type ElementDeclaration,
  type ValueConstraint,
  type SimpleType,
  type Type,
} from '../../../xsd/components.js';
import { instanceTypeOf } from '../../../xsd/instances.js';
import { nameOf, resolveQName, tagOf } from '../../../xsd/names.js';
import { LOCATION_HINTS, TEXT_KEY, TYPE_KEY, declarationKey } from '../../conversion/keys.js';
import { isNil } from '../../conversion/reading.js';
import { Refusal } from '../../conversion/scalars.js';
import { ContentMatcher } from '../content/content-matcher.js';
import type { SchemaBinding } from '../schema-binding.js';
import type { TypeBinding } from '../type-binding.js';
import { breaksBuiltIn, breaksFixed, readValue } from '../values/read.js';

type Content = readonly (Element | string)[];
type Data = Record<string, unknown>;

/** The data in a document or the value of an element, or else an exception with every problem. */
export function parse(model: SchemaBinding, node: Document | Element): unknown {
  const element = rootOf(node, 'argument of parse');
  const problems = new Problems();
  const parser = new Parser(model, problems, element);
  const value = element === node ? parser.top('') : parser.document();
  model.report(problems, 'MAPPING_FAILED');
  return value;
}

class Parser {
  /** Whether an open element has text or `xml:space="preserve"`, so that a line break below it is no indentation. */
  private isInText = false;
  private readonly policy: PrettyPolicy;
  /** The namespaces around the element that is being read, with the option `declarations`. */
  private scope: Scope | null;

  constructor(
    private readonly model: SchemaBinding,
    private readonly problems: Problems,
    private readonly topElement: Element,
  ) {
    this.policy = new PrettyPolicy(topElement as StoredElement);
    this.scope = model.options.declarations ? outermostScope() : null;
  }

  document(): Data {
    const { roots } = this.model;
    const name = nameOf(this.topElement);
    const own = roots.keyOf(name);
    const key = childKey('', own);
    const value = roots.excludes(name)
      ? this.fail('UNEXPECTED', roots.noSuchRoot(), key, this.topElement)
      : this.top(key);
    return value === undefined ? {} : { [own]: value };
  }

  /** `undefined` if the schema has no declaration for the element. */
  top(key: Key): unknown {
    const { model, topElement } = this;
    const found = model.finder.find(topElement);
    if ('kind' in found) return descend(this.element(topElement, found, key));
    const isTyped = found.code === 'UNEXPECTED' && instanceTypeOf(topElement) !== undefined;
    if (isTyped) return descend(this.element(topElement, model.undeclared, key));
    return this.fail(found.code, found.message, key, topElement);
  }

  private *element(element: Element, declaration: ElementDeclaration, key: Key): Descent<unknown> {
    const { model } = this;
    const attributes = element.attributes();
    const data: Data = {};
    const outer = this.scope;
    const scope = outer && this.declarations(element, outer, data);
    const type = this.type(element, declaration, data, key);
    if (type === undefined) return undefined;
    const binding = model.bindingOf(type);
    let isBare =
      this.attributes(element, attributes, binding, data, key) === 0 && !(TYPE_KEY in data) && scope === outer;
    const parts = elementsAndText(element);
    if (attributes.length > 0 && isNil(element)) {
      const isEmpty = parts.every((part) => typeof part === 'string' && isWhitespace(part));
      const nil = isBare ? null : { ...data, [TEXT_KEY]: null };
      if (isEmpty && declaration.isNillable) return nil;
      if (binding.isUntyped && model.isPlaceholder(declaration)) {
        // With no declaration to break, it is one more attribute.
        data[binding.attributes.keyOf({ uri: XSI, local: 'nil' }, '')] = 'true';
        isBare = false;
      } else {
        const message = `The element has xsi:nil, but ${isEmpty ? 'is not nillable' : 'is not empty'}`;
        this.fail('INVALID_VALUE', message, key, element);
        if (isEmpty || !model.isTolerant) return nil;
      }
    }
    if (binding.text !== null) {
      if (isBare && binding.isPlain) return this.text(element, parts, binding.text, declaration.constraint, key);
      data[TEXT_KEY] = this.text(element, parts, binding.text, declaration.constraint, childKey(key, TEXT_KEY));
      return data;
    }
    const fallback = binding.isMixed && model.options.defaults ? declaration.constraint?.text : undefined;
    const content = parts.length === 0 && fallback ? [fallback] : parts;
    if (binding.isUntyped && content.every((part) => typeof part === 'string')) {
      return isBare ? content.join('') : content.length === 0 ? data : { ...data, [TEXT_KEY]: content[0] };
    }
    this.scope = scope;
    yield this.children(element, content, binding, data, key);
    this.scope = outer;
    return data;
  }

  /** Adds the element's namespace declarations to `data`, and returns its scope. The top one brings its ancestors'. */
  private declarations(element: Element, outer: Scope, data: Data): Scope {
    const scope = element === this.topElement ? scopeAt(element) : scopeInside(element, outer);
    if (scope === outer) return outer;
    // The element's own come in the order of its tag.
    const own = element.declaredNamespaces().map((each) => each.getPrefix());
    const prefixes = new Set([...own, ...prefixesAdded(scope, outer)]);
    const added = [...prefixes].filter((prefix) => outer.get(prefix) !== scope.get(prefix));
    for (const prefix of added) data[declarationKey(prefix)] = scope.get(prefix);
    return added.length === 0 ? outer : scope;
  }

  /** `undefined` if there is no point in reading the element. */
  private type(element: Element, declaration: ElementDeclaration, data: Data, key: Key): Type | undefined {
    const { model } = this;
    const given = instanceTypeOf(element);
    const name = given === undefined ? null : resolveQName(given.trim(), element);
    const type =
      given !== undefined && name === null
        ? new Refusal(`The prefix of the xsi:type ${show(given)} is not bound`)
        : model.typeOf(declaration, name);
    if (type instanceof Refusal) {
      this.fail('INVALID_VALUE', type.message, key, element);
      return model.isTolerant ? declaration.type : undefined;
    }
    if (name !== null && (type !== declaration.type || model.keepsTypeName(type))) data[TYPE_KEY] = model.typeKey(name);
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
      // These speak to a processor, and are no data.
      const isHint = uri === XSI && LOCATION_HINTS.includes(local);
      if (isHint ? this.scope === null : uri === XSI && (local === 'type' || local === 'nil')) continue;
      if (isHint) {
        data[`@xsi:${local}`] = attribute.getValue();
        count++;
        continue;
      }
      const field = binding.attributes.find(uri, local);
      const name = field?.key ?? binding.attributes.keyOf({ uri, local }, '');
      const place = childKey(key, name);
      if (field === undefined && (binding.anyAttribute === null || !admits(binding.anyAttribute, uri))) {
        const message = `The schema has no place for the attribute ${attribute.getQualifiedName()}`;
        this.fail('UNEXPECTED', message, place, attribute);
        continue;
      }
      count++;
      const use = field ?? this.model.attribute(binding.anyAttribute!, { uri, local });
      const text = attribute.getValue();
      data[name] = use === undefined ? text : this.value(use.type, text, element, use.constraint, place, attribute);
    }
    for (const { key: name, type, constraint, isRequired } of binding.expectedAttributes) {
      if (name in data) continue;
      const place = childKey(key, name);
      if (isRequired) this.fail('MISSING', `The schema requires the attribute ${name.slice(1)}`, place, element);
      else if (this.model.options.defaults)
        data[name] = this.value(type, constraint!.text, constraint!.at, null, place, element);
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
    const { defaults } = this.model.options;
    if (parts.length === 0 && constraint !== null) {
      return defaults ? this.value(type, constraint.text, constraint.at, null, key, element) : '';
    }
    const first = parts[0] ?? '';
    if (parts.length <= 1 && typeof first === 'string') {
      const value = this.value(type, first, element, constraint, key, element);
      // A blank text must not pass for an empty element, which has the default.
      return value === '' && constraint !== null && !defaults ? ' ' : value;
    }
    for (const child of parts.filter((part) => typeof part !== 'string')) {
      this.fail('UNEXPECTED', `The schema has no place for ${tagOf(nameOf(child))}: expected text alone`, key, child);
      if (!this.model.isTolerant) return undefined;
    }
    const text = parts.filter((part) => typeof part === 'string').join('');
    return this.value(type, text, element, constraint, key, element);
  }

  /** After a problem, it gives the text as it is. */
  private value(
    type: SimpleType,
    text: string,
    at: Element,
    constraint: ValueConstraint | null,
    key: Key,
    node: Node,
  ): unknown {
    const value = readValue(type, text, at, this.model.options.numbers);
    const isRefused = value instanceof Refusal;
    const refusal =
      (constraint && breaksFixed(type, constraint, { text, at })) ??
      (isRefused ? value : this.model.isTolerant ? breaksBuiltIn(type, text, at) : null);
    if (refusal !== null) this.fail('INVALID_VALUE', refusal.message, key, node);
    return isRefused ? text : value;
  }

  private *children(element: Element, parts: Content, binding: TypeBinding, data: Data, key: Key): Descent<unknown> {
    const matcher = new ContentMatcher(binding, this.problems, key, element, this.model.isTolerant);
    const list = binding.hasContentList ? arrayAt(data, CONTENT_KEY) : null;
    const wasInText = this.isInText;
    this.isInText ||= binding.isMixed && holdsRunningText(cursorAt(element as StoredElement), this.policy);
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
        declaration.type.kind === 'simple' &&
        !declaration.isAbstract &&
        part.attributeCount() === 0 &&
        this.scope === null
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

  private fail(code: MappingProblemCode, message: string | Hint, key: Key, node: Node): undefined {
    this.problems.add(code, message, key, node);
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
