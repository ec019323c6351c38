import type { Document } from '../../../index.js';
import { isNCName } from '../../../xml/name-rules.js';
import { Building, soleEntry } from '../../../plain-data/building.js';
import { descend, type Descent } from '../../../plain-data/descent.js';
import { get, isKeyed } from '../../../plain-data/records.js';
import { Refusal } from '../../conversion/scalars.js';
import { show } from '../../../plain-data/errors.js';
import { childKey, type Key } from '../../../plain-data/keys.js';
import { arrange } from '../content/arrange.js';
import { ContentMatcher } from '../content/content-matcher.js';
import type { TypeBinding } from '../type-binding.js';
import type { SchemaBinding } from '../schema-binding.js';
import { expanded, type Name, XSI } from '../../../xsd/names.js';
import { CONTENT_KEY, TEXT_KEY, TYPE_KEY } from '../keys.js';
import { simpleBuiltIn } from '../../../xsd/built-ins.js';
import { admits, type ElementDeclaration, type ValueConstraint, type SimpleType } from '../../../xsd/components.js';
import { fits, readValue } from '../values/read.js';
import { writeConstrained } from '../values/write.js';
import { Prefixes, type ElementBuilder } from './prefixes.js';

type Data = Readonly<Record<string, unknown>>;

/** What an attribute or a text must be. */
interface ValueDeclaration {
  readonly type: SimpleType;
  readonly constraint: ValueConstraint | null;
}

/** A child that is yet to be written; with no name, it is text. */
interface Item<Named extends Name | null = Name | null> {
  readonly name: Named;
  readonly value: unknown;
  readonly key: Key;
}

/** A document for `value`, or an exception with every problem. */
export function build(model: SchemaBinding, value: unknown): Document {
  const building = new Building();
  descend(new Builder(model, building).root(value));
  return building.finish();
}

class Builder {
  constructor(
    private readonly model: SchemaBinding,
    private readonly building: Building,
  ) {}

  *root(whole: unknown): Descent<unknown> {
    const { model, building } = this;
    const entry = soleEntry(whole);
    if (entry === null) return building.expected('an object with one key, the name of the root', whole, '');
    const [name, value, key] = [model.rootName(entry[0]), entry[1], childKey('', entry[0])];
    const hasType = isKeyed(value) && value[TYPE_KEY] !== undefined;
    const declaration = model.schema.elements.get(expanded(name)) ?? (hasType ? model.undeclared : null);
    if (declaration === null) {
      const roots = [...model.schema.elements.values()].map((each) => model.rootKey(each.name));
      return building.fail('UNEXPECTED', `The schema has no such root${among(roots)}`, key);
    }
    const prefixes = new Prefixes(model.schema.prefixes);
    const target = building.attempt(key, () => prefixes.addRoot(building.document, name, model.isQualified));
    return target && (yield this.element(target, declaration, value, key));
  }

  private *element(
    target: ElementBuilder,
    declaration: ElementDeclaration,
    value: unknown,
    key: Key,
  ): Descent<unknown> {
    const { building } = this;
    // Text or null alone stands for an object with nothing else.
    const data = isKeyed(value) ? value : { [TEXT_KEY]: value };
    const textKey = data === value ? childKey(key, TEXT_KEY) : key;
    const binding = this.bindingOf(target, declaration, data[TYPE_KEY], key);
    if (binding === null) return;
    const text = data[TEXT_KEY];
    if (data !== value && value !== null && binding.text === null && !binding.isUntyped)
      return building.expected('an object', value, key);
    if (text === null && !declaration.isNillable) {
      return building.fail('INVALID_VALUE', 'The element is not nillable, so it cannot be null', textKey);
    }
    if (!building.enter(data, key)) return;
    this.attributes(target, binding, data, key);
    this.otherKeys(target, binding, data, key);
    if (text === null) target.addAttribute({ uri: XSI, local: 'nil' }, 'true');
    else if (binding.text !== null)
      this.simpleContent(target, { type: binding.text, constraint: declaration.constraint }, text, textKey);
    else {
      if (text !== undefined && binding.contentKeys.has(TEXT_KEY)) this.text(target, text, binding, textKey);
      yield this.children(target, binding, data, key);
    }
    building.leave(data);
    return target;
  }

  private bindingOf(
    target: ElementBuilder,
    declaration: ElementDeclaration,
    given: unknown,
    key: Key,
  ): TypeBinding | null {
    const { model, building } = this;
    const place = given === undefined ? key : childKey(key, TYPE_KEY);
    const name = typeof given === 'string' ? model.typeName(given) : null;
    const isName = given === undefined || (name !== null && isNCName(name.local));
    const type = isName
      ? model.typeOf(declaration, name)
      : new Refusal(`Expected the name of a type, but found ${show(given)}`);
    if (type instanceof Refusal) {
      building.fail('INVALID_VALUE', type.message, place);
      return null;
    }
    if (name !== null)
      building.attempt(place, () => target.addAttribute({ uri: XSI, local: 'type' }, target.qualify(name)));
    return model.bindingOf(type);
  }

  private attributes(target: ElementBuilder, binding: TypeBinding, data: Data, key: Key): void {
    for (const field of binding.attributes.list) {
      const value = data[field.key] === undefined && field.isRequired ? this.fixedValue(field) : data[field.key];
      if (value !== undefined) this.write(target, field.name, field, value, childKey(key, field.key));
      else if (field.isRequired) this.building.fail('MISSING', 'The schema requires a value', childKey(key, field.key));
    }
  }

  private fixedValue({ type, constraint }: ValueDeclaration): unknown {
    return constraint?.isFixed ? readValue(type, constraint.text, constraint.at, this.model.numbers) : undefined;
  }

  /** Writes the attributes that only a wildcard admits, and refuses the keys that nothing does. */
  private otherKeys(target: ElementBuilder, binding: TypeBinding, data: Data, key: Key): void {
    const contentKeys = data[TEXT_KEY] === null ? new Set([TEXT_KEY]) : binding.contentKeys;
    for (const other of Object.keys(data)) {
      if (contentKeys.has(other) || binding.attributes.byKey.has(other)) continue;
      if (other === TYPE_KEY || data[other] === undefined) continue;
      const name = wildAttribute(binding, other);
      if (name === null) {
        const known = [...binding.attributes.byKey.keys(), ...contentKeys];
        const message = `The schema has no place for this key${among(known)}`;
        this.building.fail('UNEXPECTED', message, childKey(key, other));
      } else {
        const use = this.model.attribute(binding.anyAttribute!, name) ?? builtInValue('anySimpleType');
        this.write(target, name, use, data[other], childKey(key, other));
      }
    }
  }

  /** With no value, the element stays empty if its type or its default allows that. */
  private simpleContent(
    target: ElementBuilder,
    { type, constraint }: ValueDeclaration,
    value: unknown,
    key: Key,
  ): void {
    if (value !== undefined) this.write(target, null, { type, constraint }, value, key);
    else if (constraint === null && !fits(type, '', target.element))
      this.building.fail('MISSING', 'The schema requires a value', key);
  }

  private text(target: ElementBuilder, value: unknown, { isUntyped }: TypeBinding, key: Key): void {
    this.write(target, null, builtInValue(isUntyped ? 'anySimpleType' : 'string'), value, key);
  }

  /** Writes an attribute, or with no name the element's text. */
  private write(
    target: ElementBuilder,
    name: Name | null,
    { type, constraint }: ValueDeclaration,
    value: unknown,
    key: Key,
  ): void {
    this.building.attempt(key, () => {
      const text = writeConstrained(type, value, constraint, target, this.model.numbers);
      if (text instanceof Refusal) this.building.fail('INVALID_VALUE', text.message, key);
      else if (name !== null) target.addAttribute(name, text);
      else if (text !== '') target.element.addText(text);
      // An empty element would stand for its default.
      else if (constraint?.text && type.facets.whiteSpace === 'collapse') target.element.addText(' ');
    });
  }

  private *children(target: ElementBuilder, binding: TypeBinding, data: Data, key: Key): Descent<unknown> {
    const { building } = this;
    const around = target.element.getNamespaceURI();
    const before = building.problems.count;
    const items = binding.hasContentList
      ? this.listed(binding, data[CONTENT_KEY], around, childKey(key, CONTENT_KEY), binding.isMixed)
      : this.grouped(binding, data, around, key);
    const isWhole = building.problems.count === before;
    const matcher = new ContentMatcher(binding, building.problems, key, null);
    for (const { name, value, key: place } of items) {
      if (name === null) this.text(target, value, binding, place);
      else if (matcher.next(name.uri, name.local, null, place) !== null) {
        const child = building.attempt(place, () => target.addChild(name));
        if (child !== null) yield this.element(child, this.model.declaration(matcher.term, name), value, place);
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

/** The name of an attribute that only the wildcard admits. Each has one key, so that none overwrites another. */
function wildAttribute({ attributes, anyAttribute }: TypeBinding, key: string): Name | null {
  if (anyAttribute === null || !key.startsWith('@')) return null;
  const name = attributes.nameOf(key, '');
  return admits(anyAttribute, name.uri) && attributes.keyOf(name, '') === key ? name : null;
}

function builtInValue(builtIn: string): ValueDeclaration {
  return { type: simpleBuiltIn(builtIn), constraint: null };
}

function among(keys: readonly string[]): string {
  const shown = keys.length > 12 ? [...keys.slice(0, 12), '…'] : keys;
  return keys.length === 0 ? '' : `: it has ${shown.join(', ')}`;
}
