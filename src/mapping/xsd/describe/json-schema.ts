// Describes the data of a model as a JSON Schema (draft 2020-12). The TypeScript types are printed from it.
import { CONTENT_KEY } from '../../../json/options.js';
import { put } from '../../../plain-data/records.js';
import { XS } from '../../../xml/uris.js';
import { simpleBuiltIn } from '../../../xsd/built-ins.js';
import {
  isUntyped,
  type AttributeUse,
  type ElementDeclaration,
  type Literal,
  type ValueConstraint,
  type SimpleType,
  type Type,
  type Wildcard,
} from '../../../xsd/components.js';
import { TEXT_KEY, TYPE_KEY } from '../../conversion/keys.js';
import { Refusal } from '../../conversion/scalars.js';
import type { ChildProperty } from '../content/child-properties.js';
import type { SchemaBinding } from '../schema-binding.js';
import type { TypeBinding } from '../type-binding.js';
import { isNumeric } from '../values/numbers.js';
import { atomicTypes, isComparable, keepsDigits, numbersWithin, readValue, type Numbers } from '../values/read.js';
import { DefinitionNames } from './definition-names.js';

/** The part of JSON Schema that {@link XSDMapping.toJSONSchema} uses. */
export interface JSONSchema {
  $schema?: string;
  $ref?: string;
  $defs?: Record<string, JSONSchema>;
  description?: string;
  type?: 'string' | 'number' | 'integer' | 'boolean' | 'null' | 'array' | 'object';
  enum?: (string | number | boolean)[];
  anyOf?: JSONSchema[];
  allOf?: JSONSchema[];
  not?: JSONSchema;
  items?: JSONSchema;
  minItems?: number;
  maxItems?: number;
  properties?: Record<string, JSONSchema>;
  patternProperties?: Record<string, JSONSchema>;
  required?: string[];
  additionalProperties?: JSONSchema | false;
  minProperties?: number;
  maxProperties?: number;
}

type Property = readonly [key: string, schema: JSONSchema, isRequired: boolean];

/** @internal Matches the keys that the option `declarations` adds. */
export const DECLARATION_KEYS = '^@(xmlns(:|$)|xsi:(schemaLocation|noNamespaceSchemaLocation)$)';

/** JSON has no `bigint`. What `build` takes is only printed as TypeScript, where this is the type of that name. */
const BIGINT: JSONSchema = { $ref: referenceTo('bigint') };

/** @internal With `isInput`, it describes what `build` takes, and otherwise what `parse` gives. */
export function describe(model: SchemaBinding, names = new DefinitionNames(model), isInput = false): JSONSchema {
  return new Describer(model, names, isInput).run();
}

class Describer {
  /** Each definition is made after it is first referred to, so that nesting needs no recursion. */
  private readonly makers = new Map<string, () => JSONSchema>();

  constructor(
    private readonly model: SchemaBinding,
    private readonly names: DefinitionNames,
    private readonly isInput: boolean,
  ) {}

  run(): JSONSchema {
    const { roots, schema } = this.model;
    const usable = roots.list.filter(({ isAbstract }) => !isAbstract);
    const choices = usable.map((root) => object([[roots.keyOf(root.name), this.element(root, ''), true]]));
    const others = roots.isChosen || this.isInput ? [] : schema.ownTypes;
    for (const type of others) if (type.kind === 'simple' || !type.isAbstract) this.own(type, '');
    const $defs: Record<string, JSONSchema> = {};
    for (const [name, make] of this.makers) put($defs, name, make());
    return { $schema: 'https://json-schema.org/draft/2020-12/schema', ...anyOf(choices), $defs };
  }

  /** One definition for all equal schemas, such as a list of inline elements that many types repeat. */
  private shared(schema: JSONSchema, wanted: string): JSONSchema {
    return this.define(
      this.names.shared(JSON.stringify(schema), this.isInput ? `${wanted}Input` : wanted),
      () => schema,
    );
  }

  private define(name: string, make: () => JSONSchema): JSONSchema {
    if (!this.makers.has(name)) this.makers.set(name, make);
    return { $ref: referenceTo(name) };
  }

  /** The value of an element, with all that `xsi:type` and `xsi:nil` can make of it. */
  private element(declaration: ElementDeclaration, owner: string): JSONSchema {
    const { type, constraint, isNillable, documentation } = declaration;
    if (isUntyped(type) || type === simpleBuiltIn('anySimpleType')) return described({}, documentation);
    const binding = this.model.bindingOf(type);
    if (type.name === null && (type.kind === 'complex' || owner === ''))
      this.names.suggest(type, declaration.name.local, owner);
    const fixed = binding.isPlain ? this.fixed(binding.text!, constraint) : null;
    const isBuiltIn = type.name?.uri === XS;
    const subtypes = isBuiltIn ? [] : this.model.subtypes(type);
    const choices = [subtypes.length > 0 ? this.polymorphic(type, subtypes) : (fixed ?? this.own(type, owner))];
    if (binding.text !== null && !(type.kind === 'complex' && type.isAbstract)) {
      choices.push(...this.otherFormsOfText(declaration, binding.text, fixed, owner));
    }
    if (isNillable) choices.push({ type: 'null' });
    const hasAttributes = binding.attributes.list.length > 0 || binding.anyAttribute !== null;
    if (isNillable && (subtypes.length > 0 || hasAttributes || this.model.options.declarations)) {
      choices.push(
        subtypes.length === 0 && !hasAttributes
          ? this.nil(type, false)
          : this.define(this.names.variant(type, 'Nil'), () =>
              anyOf([type, ...subtypes].map((each) => this.nil(each, each !== type))),
            ),
      );
    }
    return described(anyOf(choices), documentation);
  }

  /** What the options, or the freedom of `build`, add to an element of simple content. */
  private otherFormsOfText(
    { type, constraint }: ElementDeclaration,
    text: SimpleType,
    fixed: JSONSchema | null,
    owner: string,
  ): JSONSchema[] {
    const { defaults, declarations } = this.model.options;
    const { isPlain, attributes } = this.model.bindingOf(type);
    const empty: JSONSchema[] = constraint !== null && !defaults ? [{ type: 'string', enum: [''] }] : [];
    const withText = (value: JSONSchema): JSONSchema => this.withAttributes(type, false, [[TEXT_KEY, value, true]]);
    if (!isPlain) {
      const canBeBare = this.isInput && !attributes.list.some((use) => this.isRequired(use));
      return [...empty.map(withText), ...(canBeBare ? [this.own(text, owner), ...empty] : [])];
    }
    if (!declarations) return empty;
    const name = (type.name ?? text.builtIn!.name!).local;
    return [...empty, this.shared(withText(anyOf([fixed ?? this.own(type, owner), ...empty])), `Declaring-${name}`)];
  }

  private isRequired({ isRequired, constraint }: AttributeUse): boolean {
    const { defaults } = this.model.options;
    if (this.isInput) return isRequired && !(defaults && constraint?.isFixed);
    return isRequired || (defaults && constraint !== null);
  }

  private polymorphic(type: Type, subtypes: readonly Type[]): JSONSchema {
    return this.define(this.names.variant(type, 'Any'), () => {
      const tagged = subtypes.map((each): JSONSchema => {
        if (this.model.bindingOf(each).isPlain)
          return this.withAttributes(each, true, [[TEXT_KEY, this.own(each, ''), true]]);
        return { allOf: [this.own(each, ''), { ...object(this.tag(each, true)), additionalProperties: {} }] };
      });
      return anyOf(type.kind === 'complex' && type.isAbstract ? tagged : [this.own(type, ''), ...tagged]);
    });
  }

  private nil(type: Type, isTagNeeded: boolean): JSONSchema {
    return this.withAttributes(type, isTagNeeded, [[TEXT_KEY, { type: 'null' }, true]]);
  }

  /** The value of an element that has exactly this type. */
  private own(type: Type, owner: string): JSONSchema {
    const isInline =
      type.name === null
        ? type.kind === 'simple' && !this.names.has(type)
        : type.name.uri === XS && !this.names.has(type);
    if (isInline) return this.simple(type as SimpleType);
    const name = this.names.of(type, owner);
    return this.define(name, () =>
      described(type.kind === 'simple' ? this.simple(type) : this.complex(type, name), type.documentation),
    );
  }

  private complex(type: Type, name: string): JSONSchema {
    const binding = this.model.bindingOf(type);
    if (binding.isPlain) return this.own(binding.text!, name);
    return this.withAttributes(type, false, this.content(binding, name));
  }

  private withAttributes(type: Type, isTagNeeded: boolean, content: readonly Property[]): JSONSchema {
    const { attributes, anyAttribute } = this.model.bindingOf(type);
    const fields = attributes.list.map((use): Property => {
      const value = this.fixed(use.type, use.constraint) ?? this.own(use.type, '');
      return [use.key, described(value, use.documentation), this.isRequired(use)];
    });
    const schema = object([...this.tag(type, isTagNeeded), ...fields, ...content]);
    if (anyAttribute === null) {
      if (!this.model.options.declarations) return schema;
      return { ...schema, patternProperties: { [DECLARATION_KEYS]: { type: 'string' } } };
    }
    // Strict validators refuse a pattern that a listed property matches too.
    const listed = Object.keys(schema.properties!).filter((key) => key.startsWith('@'));
    const others = listed.map((key) => `(?!${key.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')}$)`).join('');
    return { ...schema, patternProperties: { [`^${others}@`]: {} } };
  }

  private tag(type: Type, isNeeded: boolean): Property[] {
    const isDerived = type.base !== null && type.base.name?.uri !== XS;
    if (type.name === null || !(isNeeded || isDerived || this.model.keepsTypeName(type))) return [];
    return [[TYPE_KEY, { type: 'string', enum: [this.model.typeKey(type.name)] }, isNeeded]];
  }

  private content(binding: TypeBinding, owner: string): Property[] {
    if (binding.text !== null) return [[TEXT_KEY, this.own(binding.text, owner), true]];
    if (binding.hasContentList) {
      const isRequired = !this.isInput || !binding.automaton.start.canEnd;
      return [[CONTENT_KEY, { type: 'array', items: this.item(binding, owner) }, isRequired]];
    }
    const children = binding.children.list.map((property): Property => {
      const min = binding.isOptionalAll ? 0 : property.min;
      const { description = '', ...value } = this.property(property, owner);
      if (property.max === 1 && property.name !== null) return [property.key, described(value, description), min > 0];
      const limits = { ...(min > 0 && { minItems: min }), ...(property.max < Infinity && { maxItems: property.max }) };
      return [
        property.key,
        described({ type: 'array', ...limits, items: value }, description),
        (property.name !== null && !this.isInput) || min > 0,
      ];
    });
    return binding.isMixed ? [...children, [TEXT_KEY, { type: 'string' }, false]] : children;
  }

  private item(binding: TypeBinding, owner: string): JSONSchema {
    const choices = binding.children.list.map((property) => {
      const value = this.property(property, owner);
      return property.name === null ? value : object([[property.key, described(value, ''), true]]);
    });
    return this.shared(anyOf(binding.isMixed ? [{ type: 'string' }, ...choices] : choices), `${owner}Item`);
  }

  private property({ name, terms }: ChildProperty, owner: string): JSONSchema {
    if (name === null) {
      const { item } = [...terms][0] as Wildcard;
      return {
        type: 'object',
        additionalProperties: item ? this.element(item, owner) : {},
        minProperties: 1,
        maxProperties: 1,
      };
    }
    return anyOf([...terms].map((term) => this.element(term as ElementDeclaration, owner)));
  }

  private simple(type: SimpleType, outer: Numbers = this.model.options.numbers): JSONSchema {
    const { valueKind, innerTypes, isHighPrecision, facets } = type;
    const numbers = numbersWithin(type, outer);
    // A member's own definition has numbers where this union has strings.
    const inner = (each: SimpleType): JSONSchema =>
      numbers === 'allStrings' ? this.simple(each, numbers) : this.own(each, '');
    if (valueKind === 'list') return { type: 'array', items: inner(innerTypes[0]) };
    const listed = facets.enumeration && this.enumerated(type, facets.enumeration, numbers);
    if (listed) return listed;
    if (valueKind === 'union') return anyOf(innerTypes.map(inner));
    if (valueKind === 'boolean') return { type: 'boolean' };
    if (!isNumeric(valueKind)) return { type: 'string' };
    const isString = keepsDigits(type, numbers);
    if (this.isInput && (isString || isHighPrecision)) return anyOf([{ type: 'number' }, { type: 'string' }, BIGINT]);
    return { type: isString ? 'string' : valueKind === 'integer' ? 'integer' : 'number' };
  }

  private fixed(type: SimpleType, constraint: ValueConstraint | null): JSONSchema | null {
    return constraint?.isFixed
      ? this.enumerated(type, [constraint], numbersWithin(type, this.model.options.numbers))
      : null;
  }

  /** `null` where one value can show in the data in several ways, or JSON cannot hold it. */
  private enumerated(type: SimpleType, literals: readonly Literal[], numbers: Numbers): JSONSchema | null {
    if (!isComparable(type) || atomicTypes(type).some((each) => keepsDigits(each, numbers))) return null;
    const values = literals.map(({ text, at }) => readValue(type, text, at, numbers));
    const isScalar = (value: unknown): value is string | number | boolean =>
      typeof value === 'number' ? Number.isFinite(value) : !Array.isArray(value) && !(value instanceof Refusal);
    if (!values.every(isScalar)) return null;
    const kinds = [...new Set(values.map((value) => typeof value as 'string' | 'number' | 'boolean'))];
    return { ...(kinds.length === 1 && { type: kinds[0] }), enum: [...new Set(values)] };
  }
}

/** @internal */
export function referenceTo(name: string): string {
  return `#/$defs/${encodeURIComponent(name)}`;
}

/** @internal */
export function referredName(reference: string): string {
  return decodeURIComponent(reference.slice('#/$defs/'.length));
}

function object(properties: readonly Property[]): JSONSchema {
  const required = properties.filter(([, , isRequired]) => isRequired).map(([key]) => key);
  return {
    type: 'object',
    properties: Object.fromEntries(properties.map(([key, schema]) => [key, schema])),
    ...(required.length > 0 && { required }),
    additionalProperties: false,
  };
}

/** With no choices, nothing fits. */
function anyOf(choices: readonly JSONSchema[]): JSONSchema {
  const distinct =
    choices.length === 1 ? choices : [...new Map(choices.map((each) => [JSON.stringify(each), each])).values()];
  return distinct.length === 1 ? distinct[0] : distinct.length === 0 ? { not: {} } : { anyOf: [...distinct] };
}

function described(schema: JSONSchema, description: string): JSONSchema {
  const copy: JSONSchema = { ...schema, description };
  if (description === '') delete copy.description;
  return copy;
}
