import type { Branch, Document, Element } from '../../../index.js';
import { CONTENT_KEY } from '../../../json/options.js';
import { Building, soleEntry } from '../../../plain-data/building.js';
import { descend, type Descent } from '../../../plain-data/descent.js';
import { show } from '../../../plain-data/errors.js';
import { childKey, type Key } from '../../../plain-data/keys.js';
import { get, isKeyed } from '../../../plain-data/records.js';
import { isNCName } from '../../../xml/name-rules.js';
import { XSI } from '../../../xml/uris.js';
import type { ElementDeclaration } from '../../../xsd/components.js';
import { expanded, type Name } from '../../../xsd/names.js';
import { TEXT_KEY, TYPE_KEY } from '../../conversion/keys.js';
import { Refusal } from '../../conversion/scalars.js';
import { arrange } from '../content/arrange.js';
import { ContentMatcher } from '../content/content-matcher.js';
import type { SchemaBinding } from '../schema-binding.js';
import type { TypeBinding } from '../type-binding.js';
import { declarationAt } from './declaration-paths.js';
import { NamespaceContext, type ElementBuilder } from './prefixes.js';
import { ValueBuilder, type Data } from './value-builder.js';

/** A child that is yet to be written; with no name, it is text. */
interface Item<Named extends Name | null = Name | null> {
  readonly name: Named;
  readonly value: unknown;
  readonly key: Key;
}

/** What a new element goes into. */
interface Parent {
  readonly element: Branch;
  readonly namespaces: NamespaceContext;
}

/** A document for `value`, or an exception with every problem. */
export function build(model: SchemaBinding, value: unknown): Document {
  const building = new Building();
  new Builder(model, building).document(value);
  model.report(building.problems, 'BUILD_FAILED');
  return building.document;
}

/** An element for `value`, by the declaration at `path`. */
export function buildElement(model: SchemaBinding, path: string, value: unknown): Element {
  const declaration = model.byPath.get(path) ?? declarationAt(model, path);
  model.byPath.set(path, declaration);
  const building = new Building();
  new Builder(model, building).root({ name: declaration.name, value, key: '' }, declaration);
  // There is nothing to return if the value is no element at all.
  const element: Element | null = building.document.getRootElement();
  if (element === null) building.finish();
  model.report(building.problems, 'BUILD_FAILED');
  return element!.detach();
}

class Builder {
  private readonly values: ValueBuilder;

  constructor(
    private readonly model: SchemaBinding,
    private readonly building: Building,
  ) {
    this.values = new ValueBuilder(model, building);
  }

  document(whole: unknown): void {
    const { model, building } = this;
    const entry = soleEntry(whole);
    if (entry === null) return void building.expected('an object with one key, the name of the root', whole, '');
    const [name, value, key] = [model.roots.nameOf(entry[0]), entry[1], childKey('', entry[0])];
    const hasType = isKeyed(value) && value[TYPE_KEY] !== undefined;
    const declaration = model.schema.elements.get(expanded(name)) ?? (hasType ? model.undeclared : null);
    if (declaration === null || model.roots.excludes(name)) building.fail('UNEXPECTED', model.roots.noSuchRoot(), key);
    else this.root({ name, value, key }, declaration);
  }

  root(item: Item<Name>, declaration: ElementDeclaration): void {
    const { schema, isQualified } = this.model;
    const namespaces = NamespaceContext.forRoot(schema.prefixes, isQualified ? item.name.uri : '');
    descend(this.element({ element: this.building.document, namespaces }, item, declaration));
  }

  private *element(
    parent: Parent,
    { name, value, key }: Item<Name>,
    declaration: ElementDeclaration,
  ): Descent<unknown> {
    const { building, values, model } = this;
    // Text or null alone stands for an object with nothing else.
    const data = isKeyed(value) ? value : { [TEXT_KEY]: value };
    const textKey = data === value ? childKey(key, TEXT_KEY) : key;
    const text = data[TEXT_KEY];
    const typed = this.typeOf(declaration, data[TYPE_KEY], key);
    if (typed === null) return;
    const { binding, typeName } = typed;
    if (data !== value && value !== null && binding.text === null && !binding.isUntyped) {
      return building.expected('an object', value, key);
    }
    if (text === null && !declaration.isNillable) {
      building.fail('INVALID_VALUE', 'The element is not nillable, so it cannot be null', textKey);
      if (!model.isTolerant) return;
    }
    // A QName can be in no namespace only where there is no default one.
    const hasNoDefault = typeName?.uri === '' || values.hasNameInNoNamespace(binding, data);
    const declared = values.declarations(name, data, key);
    const target = building.attempt(key, () => parent.namespaces.createElement(name, declared, hasNoDefault));
    if (target === null || !building.enter(data, key)) return;
    parent.element.add(target.element);
    if (typeName !== null) {
      building.attempt(childKey(key, TYPE_KEY), () =>
        target.addAttribute({ uri: XSI, local: 'type' }, target.qualify(typeName)),
      );
    }
    values.attributes(target, binding, data, key);
    if (text === null) {
      target.addAttribute({ uri: XSI, local: 'nil' }, 'true');
    } else if (binding.text !== null) {
      values.simpleContent(target, { type: binding.text, constraint: declaration.constraint }, text, textKey);
    } else {
      if (text !== undefined && binding.contentKeys.has(TEXT_KEY)) values.mixedText(target, text, binding, textKey);
      yield this.children(target, binding, data, key);
    }
    building.leave(data);
    return target;
  }

  /** `given` is the value of `@xsi:type`. */
  private typeOf(
    declaration: ElementDeclaration,
    given: unknown,
    key: Key,
  ): { binding: TypeBinding; typeName: Name | null } | null {
    const { model } = this;
    const typeName = typeof given === 'string' ? model.typeName(given) : null;
    const isName = given === undefined || (typeName !== null && isNCName(typeName.local));
    const type = isName
      ? model.typeOf(declaration, typeName)
      : new Refusal(`Expected the name of a type, but found ${show(given)}`);
    if (!(type instanceof Refusal)) return { binding: model.bindingOf(type), typeName };
    this.building.fail('INVALID_VALUE', type.message, given === undefined ? key : childKey(key, TYPE_KEY));
    return model.isTolerant ? { binding: model.bindingOf(declaration.type), typeName: null } : null;
  }

  private *children(target: ElementBuilder, binding: TypeBinding, data: Data, key: Key): Descent<unknown> {
    const { building, model } = this;
    const around = target.element.getNamespaceURI();
    const before = building.problems.count;
    const items = binding.hasContentList
      ? this.listed(binding, data[CONTENT_KEY], around, childKey(key, CONTENT_KEY), binding.isMixed)
      : this.grouped(binding, data, around, key);
    const isWhole = building.problems.count === before;
    const matcher = new ContentMatcher(binding, building.problems, key, null, model.isTolerant);
    for (const item of items) {
      const { name } = item;
      if (name === null) this.values.mixedText(target, item.value, binding, item.key);
      else if (matcher.next(name.uri, name.local, null, item.key) !== null) {
        yield this.element(target, item as Item<Name>, model.declaration(matcher.term, name));
      }
    }
    // A child that was refused for its form is not missing as well.
    if (isWhole) matcher.finish();
    return target;
  }

  private grouped(binding: TypeBinding, data: Data, around: string, parent: Key): Item[] {
    const queues: Item<Name>[][] = [];
    for (const { name, key: own, max } of binding.children.list) {
      const value = get(data, own);
      if (value === undefined) continue;
      const key = childKey(parent, own);
      if (name === null) queues.push(this.listed(binding, value, around, key, false) as Item<Name>[]);
      else if (max === 1) queues.push([{ name, value, key }]);
      else queues.push(this.array(value, key).map((each, index) => ({ name, value: each, key: childKey(key, index) })));
    }
    return arrange(
      queues.filter((queue) => queue.length > 0),
      binding,
    );
  }

  private listed(binding: TypeBinding, list: unknown, around: string, key: Key, hasText: boolean): Item[] {
    return this.array(list === undefined ? [] : list, key).flatMap((item, index): Item | Item[] => {
      const place = childKey(key, index);
      const entry = soleEntry(item);
      if (entry !== null)
        return { name: binding.children.nameOf(entry[0], around), value: entry[1], key: childKey(place, entry[0]) };
      if (hasText && !isKeyed(item)) return { name: null, value: item, key: place };
      const form = 'an object with one key, the name of an element';
      this.building.expected(hasText ? `text, or ${form}` : form, item, place);
      return [];
    });
  }

  private array(value: unknown, key: Key): unknown[] {
    if (Array.isArray(value)) return Array.from(value);
    this.building.expected('an array', value, key);
    return [];
  }
}
