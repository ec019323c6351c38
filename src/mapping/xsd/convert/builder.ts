import type { Document } from '../../../index.js';
import { Building, soleEntry } from '../../conversion/building.js';
import { descend, type Descent } from '../../conversion/descent.js';
import { XSI } from '../../conversion/reading.js';
import { get, isKeyed } from '../../conversion/records.js';
import { Refusal } from '../../conversion/scalars.js';
import { show } from '../../problems/errors.js';
import { childKey, type Key } from '../../problems/keys.js';
import { arrange } from '../content/arrange.js';
import { Cursor } from '../content/cursor.js';
import type { Layout } from '../content/layout.js';
import type { Slot } from '../content/slots.js';
import type { Model } from '../model.js';
import { ANY_KEY, CONTENT_KEY, TEXT_KEY, TYPE_KEY, expanded, type Name } from '../names.js';
import { simpleBuiltIn } from '../schema/built-ins.js';
import { admits, type ElementDeclaration, type Preset, type SimpleType } from '../schema/components.js';
import { breaksFixed, isNCName, meansTheSame } from '../values/read.js';
import { writeValue } from '../values/write.js';
import { Prefixes, type Target } from './prefixes.js';

type Data = Readonly<Record<string, unknown>>;

/** A child that is yet to be written; with no name, it is text. */
interface Item<Named extends Name | null = Name | null> {
  readonly name: Named;
  readonly value: unknown;
  readonly key: Key;
}

/** A document for `value`, or an exception with every problem. */
export function build(model: Model, value: unknown): Document {
  const building = new Building();
  descend(new Builder(model, building).root(value));
  return building.finish();
}

class Builder {
  constructor(
    private readonly model: Model,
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

  private *element(target: Target, declaration: ElementDeclaration, value: unknown, key: Key): Descent<unknown> {
    const { building } = this;
    // Text or null alone stands for an object with nothing else.
    const data = isKeyed(value) ? value : { [TEXT_KEY]: value };
    const textKey = data === value ? childKey(key, TEXT_KEY) : key;
    const layout = this.layout(target, declaration, data[TYPE_KEY], key);
    if (layout === null) return;
    const text = data[TEXT_KEY];
    if (data !== value && value !== null && layout.text === null && !layout.isUntyped)
      return building.expected('an object', value, key);
    if (text === null && !declaration.isNillable) {
      return building.fail('INVALID_VALUE', 'The element is not nillable, so it cannot be null', textKey);
    }
    if (!building.enter(data, key)) return;
    this.attributes(target, layout, data, key);
    this.checkKeys(layout, data, key);
    if (text === null) target.addAttribute({ uri: XSI, local: 'nil' }, 'true');
    else if (layout.text !== null) this.simpleContent(target, layout.text, text, declaration.preset, textKey);
    else {
      if (text !== undefined && layout.isMixed) this.text(target, text, layout, textKey);
      yield this.children(target, layout, data, key);
    }
    building.leave(data);
    return target;
  }

  private layout(target: Target, declaration: ElementDeclaration, given: unknown, key: Key): Layout | null {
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
    return model.layout(type);
  }

  private attributes(target: Target, layout: Layout, data: Data, key: Key): void {
    for (const { key: name, ...field } of layout.attributes.list) {
      const value = data[name];
      if (value !== undefined) this.attribute(target, field.name, field, value, childKey(key, name));
      else if (field.isRequired) this.building.fail('MISSING', 'The schema requires a value', childKey(key, name));
    }
    const wildcard = layout.anyAttribute;
    for (const other of wildcard === null ? [] : Object.keys(data)) {
      const name = this.wildAttribute(layout, other);
      if (name === null || data[other] === undefined) continue;
      const use = this.model.attribute(wildcard!, name) ?? { type: simpleBuiltIn('anySimpleType'), preset: null };
      this.attribute(target, name, use, data[other], childKey(key, other));
    }
  }

  /** The name of an attribute that only the wildcard admits. Each has one key, so that none overwrites another. */
  private wildAttribute({ attributes, anyAttribute }: Layout, key: string): Name | null {
    if (anyAttribute === null || !key.startsWith('@') || key === TYPE_KEY || attributes.byKey.has(key)) return null;
    const name = attributes.nameOf(key, '');
    return admits(anyAttribute, name.uri) && attributes.keyOf(name, '') === key ? name : null;
  }

  private attribute(
    target: Target,
    name: Name,
    use: { type: SimpleType; preset: Preset | null },
    value: unknown,
    key: Key,
  ): void {
    this.write(target, use.type, value, use.preset, key, (text) => target.addAttribute(name, text));
  }

  private checkKeys(layout: Layout, data: Data, key: Key): void {
    const isNil = data[TEXT_KEY] === null;
    const takesText = isNil || layout.text !== null || layout.isUntyped || (layout.isMixed && !layout.isListed);
    const contentKeys = isNil ? [] : layout.isListed ? [CONTENT_KEY] : layout.children.byKey;
    for (const name of Object.keys(data)) {
      if (name === TYPE_KEY || (name === TEXT_KEY && takesText) || layout.attributes.byKey.has(name)) continue;
      if (Array.isArray(contentKeys) ? contentKeys.includes(name) : contentKeys.has(name)) continue;
      if (data[name] === undefined || this.wildAttribute(layout, name) !== null) continue;
      const known = [
        ...layout.attributes.byKey.keys(),
        ...(takesText ? [TEXT_KEY] : []),
        ...(Array.isArray(contentKeys) ? contentKeys : contentKeys.keys()),
      ];
      this.building.fail('UNEXPECTED', `The schema has no place for this key${among(known)}`, childKey(key, name));
    }
  }

  private simpleContent(target: Target, type: SimpleType, value: unknown, preset: Preset | null, key: Key): void {
    if (value !== undefined)
      this.write(target, type, value, preset, key, (text) => text && target.element.addText(text));
    else if (
      preset === null &&
      writeValue(type, type.family === 'list' ? [] : '', target, 'number') instanceof Refusal
    ) {
      this.building.fail('MISSING', 'The schema requires a value', key);
    }
  }

  private text(target: Target, value: unknown, { isUntyped }: Layout, key: Key): void {
    this.simpleContent(target, simpleBuiltIn(isUntyped ? 'anySimpleType' : 'string'), value ?? null, null, key);
  }

  private write(
    target: Target,
    type: SimpleType,
    value: unknown,
    preset: Preset | null,
    key: Key,
    add: (text: string) => unknown,
  ): void {
    this.building.attempt(key, () => {
      const text = writeValue(type, value, target, this.model.numbers);
      const spelled = text instanceof Refusal || preset === null ? text : withPreset(type, text, preset, target);
      if (spelled instanceof Refusal) this.building.fail('INVALID_VALUE', spelled.message, key);
      else add(spelled);
    });
  }

  private *children(target: Target, layout: Layout, data: Data, key: Key): Descent<unknown> {
    const { building } = this;
    const around = target.element.getNamespaceURI();
    const before = building.problems.count;
    const items = layout.isListed
      ? this.listed(layout, data[CONTENT_KEY], around, childKey(key, CONTENT_KEY), layout.isMixed)
      : arrange(
          layout.children.list
            .map((slot) => this.grouped(layout, slot, data, around, key))
            .filter((queue) => queue.length > 0),
          layout,
        );
    const isWhole = building.problems.count === before;
    const cursor = new Cursor(layout, building.problems, key, null);
    for (const { name, value, key: place } of items) {
      if (name === null) this.text(target, value, layout, place);
      else if (cursor.next(name.uri, name.local, null, place) !== null) {
        const child = building.attempt(place, () => target.addChild(name));
        if (child !== null) yield this.element(child, this.model.declaration(cursor.term, name), value, place);
      }
    }
    // A child that was refused for its form is not missing as well.
    if (isWhole) cursor.finish();
    return target;
  }

  private grouped(
    layout: Layout,
    { name, key: own, max }: Slot,
    data: Data,
    around: string,
    parent: Key,
  ): Item<Name>[] {
    const value = get(data, own);
    if (value === undefined) return [];
    const key = childKey(parent, own);
    if (name === null) return this.listed(layout, value, around, childKey(parent, ANY_KEY), false) as Item<Name>[];
    if (max === 1) return [{ name, value, key }];
    return this.array(value, key).map((each, index) => ({ name, value: each, key: childKey(key, index) }));
  }

  private listed(layout: Layout, list: unknown, around: string, key: Key, hasText: boolean): Item[] {
    return this.array(list === undefined ? [] : list, key).flatMap((item, index): Item | Item[] => {
      const place = childKey(key, index);
      const entry = soleEntry(item);
      if (entry !== null)
        return { name: layout.children.nameOf(entry[0], around), value: entry[1], key: childKey(place, entry[0]) };
      if (hasText && !isKeyed(item)) return { name: null, value: item, key: place };
      this.building.expected(
        `${hasText ? 'text, or ' : ''}an object with one key, the name of an element`,
        item,
        place,
      );
      return [];
    });
  }

  private array(value: unknown, key: Key): unknown[] {
    if (Array.isArray(value)) return Array.from(value);
    this.building.expected('an array', value, key);
    return [];
  }
}

/** Some validators compare a fixed value letter by letter, so the schema's own spelling is the safest. */
function withPreset(type: SimpleType, text: string, preset: Preset, { element: at }: Target): string | Refusal {
  const isSame =
    preset.isFixed && !preset.text.includes(':') && type.family !== 'qname' && meansTheSame(type, preset, { text, at });
  return breaksFixed(type, preset, { text, at }) ?? (isSame ? preset.text : text);
}

function among(keys: readonly string[]): string {
  const shown = keys.length > 12 ? [...keys.slice(0, 12), '…'] : keys;
  return keys.length === 0 ? '' : `: it has ${shown.join(', ')}`;
}
