// Describes the data of a model as a JSON Schema (draft 2020-12). The TypeScript types are printed from it.
import { put } from '../../../plain-data/records.js';
import { Refusal } from '../../conversion/scalars.js';
import type { TypeBinding } from '../type-binding.js';
import type { ChildProperty } from '../content/child-properties.js';
import type { SchemaBinding } from '../schema-binding.js';
import { XS } from '../../../xsd/names.js';
import { CONTENT_KEY, TEXT_KEY, TYPE_KEY } from '../keys.js';
import { simpleBuiltIn } from '../../../xsd/built-ins.js';
import {
  isUntyped,
  type ElementDeclaration,
  type Literal,
  type ValueConstraint,
  type SimpleType,
  type Type,
} from '../../../xsd/components.js';
import { isNumeric } from '../values/numbers.js';
import { isComparable, readValue } from '../values/read.js';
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

/** @internal */
export function describe(model: SchemaBinding): JSONSchema {
  return new Describer(model).run();
}

class Describer {
  private readonly names: DefinitionNames;
  /** Each definition is made after it is first referred to, so that nesting needs no recursion. */
  private readonly makers = new Map<string, () => JSONSchema>();
  /** Large schemas repeat one list of inline elements in many types. */
  private readonly contents = new Map<string, JSONSchema>();

  constructor(private readonly model: SchemaBinding) {
    this.names = new DefinitionNames(model.schema);
  }

  run(): JSONSchema {
    const { model } = this;
    const roots = [...model.schema.elements.values()].filter(
      ({ isAbstract, source }) => !isAbstract && !source!.document.isBuiltIn,
    );
    const choices = roots.map((root) => object([[model.rootKey(root.name), this.element(root, ''), true]]));
    for (const type of model.schema.ownTypes) if (type.kind === 'simple' || !type.isAbstract) this.own(type, '');
    const $defs: Record<string, JSONSchema> = {};
    for (const [name, make] of this.makers) put($defs, name, make());
    return { $schema: 'https://json-schema.org/draft/2020-12/schema', ...anyOf(choices), $defs };
  }

  private define(name: string, make: () => JSONSchema): JSONSchema {
    if (!this.makers.has(name)) this.makers.set(name, make);
    return { $ref: `#/$defs/${encodeURIComponent(name)}` };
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
    if (isNillable) choices.push({ type: 'null' });
    if (isNillable && (subtypes.length > 0 || binding.attributes.list.length > 0 || binding.anyAttribute !== null)) {
      choices.push(
        this.define(this.names.variant(type, 'Nil'), () =>
          anyOf([type, ...subtypes].map((each) => this.nil(each, each !== type))),
        ),
      );
    }
    return described(anyOf(choices), documentation);
  }

  private polymorphic(type: Type, subtypes: readonly Type[]): JSONSchema {
    return this.define(this.names.variant(type, 'Any'), () => {
      const tagged = subtypes.map((each): JSONSchema => {
        const tag = this.tag(each, true);
        if (this.model.bindingOf(each).isPlain) return object([...tag, [TEXT_KEY, this.own(each, ''), true]]);
        return { allOf: [this.own(each, ''), { ...object(tag), additionalProperties: {} }] };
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
    const fields = attributes.list.map(({ key, type: simple, constraint, isRequired, documentation }): Property => {
      return [
        key,
        described(this.fixed(simple, constraint) ?? this.own(simple, ''), documentation),
        isRequired || constraint !== null,
      ];
    });
    const schema = object([...this.tag(type, isTagNeeded), ...fields, ...content]);
    if (anyAttribute === null) return schema;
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
    if (binding.hasContentList) return [[CONTENT_KEY, { type: 'array', items: this.item(binding, owner) }, true]];
    const children = binding.children.list.map((property): Property => {
      const min = binding.isOptionalAll ? 0 : property.min;
      const { description = '', ...value } = this.property(property, owner);
      if (property.max === 1 && property.name !== null) return [property.key, described(value, description), min > 0];
      const limits = { ...(min > 0 && { minItems: min }), ...(property.max < Infinity && { maxItems: property.max }) };
      return [
        property.key,
        described({ type: 'array', ...limits, items: value }, description),
        property.name !== null || min > 0,
      ];
    });
    return binding.isMixed ? [...children, [TEXT_KEY, { type: 'string' }, false]] : children;
  }

  private item(binding: TypeBinding, owner: string): JSONSchema {
    const choices = binding.children.list.map((property) => {
      const value = this.property(property, owner);
      return property.name === null ? value : object([[property.key, described(value, ''), true]]);
    });
    const schema = anyOf(binding.isMixed ? [{ type: 'string' }, ...choices] : choices);
    const id = JSON.stringify(schema);
    if (!this.contents.has(id))
      this.contents.set(
        id,
        this.define(this.names.fresh(`${owner}Item`), () => schema),
      );
    return { ...this.contents.get(id) };
  }

  private property({ name, terms }: ChildProperty, owner: string): JSONSchema {
    if (name === null) return { type: 'object', additionalProperties: {}, minProperties: 1, maxProperties: 1 };
    return anyOf([...terms].map((term) => this.element(term as ElementDeclaration, owner)));
  }

  private simple(type: SimpleType): JSONSchema {
    const { valueKind, innerTypes, isHighPrecision, facets } = type;
    if (valueKind === 'list') return { type: 'array', items: this.own(innerTypes[0], '') };
    const listed = facets.enumeration && this.enumerated(type, facets.enumeration);
    if (listed) return listed;
    if (valueKind === 'union') return anyOf(innerTypes.map((inner) => this.own(inner, '')));
    if (valueKind === 'boolean') return { type: 'boolean' };
    if (!isNumeric(valueKind) || (isHighPrecision && this.model.numbers === 'string')) return { type: 'string' };
    return { type: valueKind === 'integer' ? 'integer' : 'number' };
  }

  private fixed(type: SimpleType, constraint: ValueConstraint | null): JSONSchema | null {
    return constraint?.isFixed ? this.enumerated(type, [constraint]) : null;
  }

  /** `null` where one value can show in the data in several ways, or JSON cannot hold it. */
  private enumerated(type: SimpleType, literals: readonly Literal[]): JSONSchema | null {
    const { numbers } = this.model;
    if (!isComparable(type) || (numbers === 'string' && hasHighPrecision(type))) return null;
    const values = literals.map(({ text, at }) => readValue(type, text, at, numbers));
    const isScalar = (value: unknown): value is string | number | boolean =>
      typeof value === 'number' ? Number.isFinite(value) : !Array.isArray(value) && !(value instanceof Refusal);
    if (!values.every(isScalar)) return null;
    const kinds = [...new Set(values.map((value) => typeof value as 'string' | 'number' | 'boolean'))];
    return { ...(kinds.length === 1 && { type: kinds[0] }), enum: [...new Set(values)] };
  }
}

function hasHighPrecision(type: SimpleType): boolean {
  return type.isHighPrecision || type.innerTypes.some(hasHighPrecision);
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
