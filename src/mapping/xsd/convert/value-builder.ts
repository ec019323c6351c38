import type { Building } from '../../../plain-data/building.js';
import { childKey, type Key } from '../../../plain-data/keys.js';
import type { Scope } from '../../../plain-data/scope.js';
import { XSI } from '../../../xml/uris.js';
import { simpleBuiltIn } from '../../../xsd/built-ins.js';
import {
  admits,
  admitsQNames,
  type AttributeUse,
  type SimpleType,
  type ValueConstraint,
} from '../../../xsd/components.js';
import { nameFrom, type Name } from '../../../xsd/names.js';
import { LOCATION_HINTS, TEXT_KEY, TYPE_KEY, declaredPrefix } from '../../conversion/keys.js';
import { Refusal } from '../../conversion/scalars.js';
import { among } from '../roots.js';
import type { SchemaBinding } from '../schema-binding.js';
import type { TypeBinding } from '../type-binding.js';
import { fits, readValue } from '../values/read.js';
import { writeConstrained } from '../values/write.js';
import { NO_DECLARATIONS, type ElementBuilder } from './prefixes.js';

export type Data = Readonly<Record<string, unknown>>;

/** What an attribute or a text must be. */
interface ValueDeclaration {
  readonly type: SimpleType;
  readonly constraint: ValueConstraint | null;
}

/** Writes the attributes and the text of elements. */
export class ValueBuilder {
  constructor(
    private readonly model: SchemaBinding,
    private readonly building: Building,
  ) {}

  /** The namespaces that the keys of `data` declare. */
  declarations(element: Name, data: Data, key: Key): Scope {
    if (!this.model.options.declarations) return NO_DECLARATIONS;
    const declared = new Map<string, string>();
    for (const [name, uri] of Object.entries(data)) {
      const prefix = declaredPrefix(name);
      if (prefix === null || uri === undefined) continue;
      const place = childKey(key, name);
      if (typeof uri !== 'string') this.building.expected('a namespace URI', uri, place);
      else if (prefix !== '' || uri === '' || element.uri !== '') declared.set(prefix, uri);
      else
        this.building.fail(
          'INVALID_VALUE',
          'The schema has the element in no namespace, so it cannot have a default one',
          place,
        );
    }
    return declared;
  }

  /** Whether an attribute or the text may be a QName that is in no namespace. */
  hasNameInNoNamespace(binding: TypeBinding, data: Data): boolean {
    if (!binding.canHoldQNames) return false;
    const isOne = (type: SimpleType | null | undefined, value: unknown): boolean =>
      type != null &&
      admitsQNames(type) &&
      [value].flat().some((each) => typeof each === 'string' && nameFrom(each, '').uri === '');
    return (
      isOne(binding.text, data[TEXT_KEY]) ||
      binding.attributes.list.some((use) => isOne(use.type, this.valueFor(use, data[use.key]))) ||
      Object.keys(data).some((key) => isOne(this.wildcardAttribute(binding, key)?.type, data[key]))
    );
  }

  /** Also refuses the keys that the type has no place for. */
  attributes(target: ElementBuilder, binding: TypeBinding, data: Data, key: Key): void {
    for (const use of binding.attributes.list) {
      const value = this.valueFor(use, data[use.key]);
      if (value !== undefined) this.write(target, use.name, use, value, childKey(key, use.key));
      else if (use.isRequired) this.building.fail('MISSING', 'The schema requires a value', childKey(key, use.key));
    }
    const contentKeys = data[TEXT_KEY] === null ? new Set([TEXT_KEY]) : binding.contentKeys;
    for (const other of Object.keys(data)) {
      if (contentKeys.has(other) || binding.attributes.byKey.has(other)) continue;
      if (other === TYPE_KEY || data[other] === undefined) continue;
      const place = childKey(key, other);
      const hint = LOCATION_HINTS.find((local) => other === `@xsi:${local}`);
      if (hint !== undefined || declaredPrefix(other) !== null) {
        if (!this.model.options.declarations) this.refuseDeclaration(place);
        else if (hint !== undefined)
          this.write(target, { uri: XSI, local: hint }, builtInValue('string'), data[other], place);
        continue;
      }
      const use = this.wildcardAttribute(binding, other);
      if (use !== null) this.write(target, use.name, use, data[other], place);
      else this.refuseKey([...binding.attributes.byKey.keys(), ...contentKeys], place);
    }
  }

  /** With no value, the element stays empty if its type or its default allows that. */
  simpleContent(target: ElementBuilder, declaration: ValueDeclaration, value: unknown, key: Key): void {
    const { type, constraint } = declaration;
    // Without defaults, '' is how the data has an element that leaves its value to the schema.
    if (value === '' && constraint !== null && !this.model.options.defaults) return;
    if (value !== undefined) this.write(target, null, declaration, value, key);
    else if (constraint === null && !fits(type, '', target.element)) {
      this.building.fail('MISSING', 'The schema requires a value', key);
    }
  }

  mixedText(target: ElementBuilder, value: unknown, { isUntyped }: TypeBinding, key: Key): void {
    this.write(target, null, builtInValue(isUntyped ? 'anySimpleType' : 'string'), value, key);
  }

  /** `given`, or else the fixed value of a required attribute. */
  private valueFor({ type, constraint, isRequired }: AttributeUse, given: unknown): unknown {
    const { defaults, numbers } = this.model.options;
    if (given !== undefined || !isRequired || !defaults || !constraint?.isFixed) return given;
    return readValue(type, constraint.text, constraint.at, numbers);
  }

  /** An attribute that only the wildcard admits. Each has one key, so that none overwrites another. */
  private wildcardAttribute(binding: TypeBinding, key: string): (ValueDeclaration & { name: Name }) | null {
    const { attributes, anyAttribute } = binding;
    if (anyAttribute === null || !key.startsWith('@') || attributes.byKey.has(key)) return null;
    const name = attributes.nameOf(key, '');
    if (!admits(anyAttribute, name.uri) || attributes.keyOf(name, '') !== key) return null;
    return this.model.attribute(anyAttribute, name) ?? { name, ...builtInValue('anySimpleType') };
  }

  /** Writes an attribute, or with no name the element's text. */
  private write(
    target: ElementBuilder,
    name: Name | null,
    { type, constraint }: ValueDeclaration,
    value: unknown,
    key: Key,
  ): void {
    const { building, model } = this;
    building.attempt(key, () => {
      let text = writeConstrained(type, value, constraint, target, model.options.numbers);
      if (text instanceof Refusal) {
        building.fail('INVALID_VALUE', text.message, key);
        if (!model.isTolerant || !['string', 'number', 'boolean', 'bigint'].includes(typeof value)) return;
        text = String(value);
      }
      if (name !== null) target.addAttribute(name, text);
      else if (text !== '') target.element.addText(text);
      // An empty element would stand for its default.
      else if (constraint?.text && type.facets.whiteSpace === 'collapse') target.element.addText(' ');
    });
  }

  private refuseKey(known: readonly string[], key: Key): void {
    this.building.fail('UNEXPECTED', `The schema has no place for this key${among(known)}`, key);
  }

  private refuseDeclaration(key: Key): void {
    const advice = 'set the option declarations to write it';
    this.building.fail(
      'UNEXPECTED',
      { problem: 'The schema has no place for this key', advice, option: 'declarations' },
      key,
    );
  }
}

function builtInValue(builtIn: string): ValueDeclaration {
  return { type: simpleBuiltIn(builtIn), constraint: null };
}
