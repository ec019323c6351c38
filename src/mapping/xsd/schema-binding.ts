import { show } from '../../plain-data/errors.js';
import type { Problems } from '../../plain-data/problems.js';
import { groupBy } from '../../plain-data/records.js';
import { XS } from '../../xml/uris.js';
import { anyType, untyped } from '../../xsd/built-ins.js';
import {
  derivationOf,
  isUntyped,
  placeholder,
  type AttributeUse,
  type ElementDeclaration,
  type Schema,
  type Type,
  type Wildcard,
} from '../../xsd/components.js';
import { DeclarationFinder } from '../../xsd/declaration-finder.js';
import { namedType } from '../../xsd/instances.js';
import { expanded, nameFrom, type Name } from '../../xsd/names.js';
import { isBlocked } from '../../xsd/substitution.js';
import { Refusal } from '../conversion/scalars.js';
import type { XSDOptions } from './options.js';
import { Roots } from './roots.js';
import { TypeBinding } from './type-binding.js';

/** A schema under one set of options: what reading, writing and describing must agree on. */
export class SchemaBinding {
  /** Stands for the declaration of an element that has none. */
  readonly undeclared = placeholder(anyType());
  /** Whether every element has a namespace, so that a default one saves prefixes. */
  readonly isQualified: boolean;
  readonly roots: Roots;
  readonly finder: DeclarationFinder;
  /** The declaration for each path that `buildElement` has had. */
  readonly byPath = new Map<string, ElementDeclaration>();
  /** Whether the result counts after a problem, so that it must hold all that can be saved. */
  readonly isTolerant: boolean;
  private readonly skipped = placeholder(untyped(true));
  private readonly bindings = new Map<Type, TypeBinding>();
  private readonly typesByLocal: ReadonlyMap<string, readonly Type[]>;
  private readonly derivedByBase = new Map<Type | null, Type[]>();

  constructor(
    readonly schema: Schema,
    readonly options: Required<XSDOptions>,
  ) {
    this.typesByLocal = groupBy(schema.types.values(), (type) => type.name!.local);
    this.roots = new Roots(schema, options.root);
    this.finder = new DeclarationFinder(schema);
    this.isTolerant = options.onProblem !== null;
    this.isQualified = schema.declarations.every(({ name }) => name.uri !== '');
    const seen = new Set<Type>();
    for (const named of schema.types.values()) {
      // A redefined or anonymous type can stand between two named ones.
      for (let type: Type | null = named; type !== null && !seen.has(type); type = type.base) {
        seen.add(type);
        if (!this.derivedByBase.has(type.base)) this.derivedByBase.set(type.base, []);
        this.derivedByBase.get(type.base)!.push(type);
      }
    }
  }

  bindingOf(type: Type): TypeBinding {
    let binding = this.bindings.get(type);
    if (binding === undefined) this.bindings.set(type, (binding = new TypeBinding(type, this.options.ordered)));
    return binding;
  }

  /** Ends a `parse` or `build`. */
  report(problems: Problems, code: 'MAPPING_FAILED' | 'BUILD_FAILED'): void {
    const { onProblem } = this.options;
    if (onProblem === null) problems.throwIfAny(code);
    else for (const problem of problems.found) onProblem(problem);
  }

  /** The declaration of an element that `term` has taken. */
  declaration(term: ElementDeclaration | Wildcard, name: Name): ElementDeclaration {
    if (term.kind === 'element') return term;
    if (term.item !== undefined) return term.item;
    return term.skips ? this.skipped : (this.schema.elements.get(expanded(name)) ?? this.undeclared);
  }

  isPlaceholder(declaration: ElementDeclaration): boolean {
    return declaration === this.undeclared || declaration === this.skipped;
  }

  /** The declaration of an attribute that a wildcard has taken. */
  attribute(wildcard: Wildcard, name: Name): AttributeUse | undefined {
    return wildcard.skips ? undefined : this.schema.attributes.get(expanded(name));
  }

  /** The type of an element whose `xsi:type`, if it has one, is `named`. */
  typeOf(declaration: ElementDeclaration, named: Name | null): Type | Refusal {
    const declared = declaration.type;
    if (declaration.isAbstract) {
      return new Refusal(`<${declaration.name.local}> is abstract: a member of its substitution group must stand here`);
    }
    const type = named === null || declaration === this.skipped ? declared : namedType(this.schema, named);
    if (type === undefined) {
      return isUntyped(declared) ? declared : new Refusal(`The schema has no type ${show(this.typeKey(named!))}`);
    }
    if (type !== declared && !canReplace(type, declared)) {
      return new Refusal(`The type ${show(this.typeKey(named!))} is not derived from the declared type of the element`);
    }
    if (type !== declared && isBlocked(type, declaration)) {
      return new Refusal(`The schema blocks the type ${show(this.typeKey(named!))} in this place`);
    }
    if (type.kind === 'simple' || !type.isAbstract) return type;
    const choices = this.subtypes(declared).map((each) => this.typeKey(each.name!));
    const advice = choices.length === 0 ? 'the schema has none' : `such as ${choices.slice(0, 5).join(', ')}`;
    return new Refusal(`The type is abstract, so xsi:type must name one that is derived from it: ${advice}`);
  }

  /** The value of `@xsi:type`. */
  typeKey(name: Name): string {
    if (name.uri === XS) return `xs:${name.local}`;
    return this.typesByLocal.get(name.local)?.[0].name!.uri === name.uri ? name.local : expanded(name);
  }

  typeName(key: string): Name {
    if (key.startsWith('xs:')) return { uri: XS, local: key.slice('xs:'.length) };
    return this.typesByLocal.get(key)?.[0].name ?? nameFrom(key, '');
  }

  /** The other types of the schema that `xsi:type` can name in place of `type`. */
  subtypes(type: Type): Type[] {
    const all = new Set([type]);
    for (const each of all) for (const derived of this.derivedByBase.get(each) ?? []) all.add(derived);
    return [...all].filter(
      (each) =>
        each !== type &&
        each.name !== null &&
        namedType(this.schema, each.name) === each &&
        !(each.kind === 'complex' && each.isAbstract),
    );
  }

  /**
   * Whether an `xsi:type` that only repeats the declared type is kept: it is where it tells objects of several types
   * apart.
   */
  keepsTypeName(type: Type): boolean {
    return isUntyped(type) || (!this.bindingOf(type).isPlain && this.derivedByBase.has(type));
  }
}

/** A union has lost track of the unions among its members, so any union may replace it. */
function canReplace(type: Type, declared: Type): boolean {
  const isUnion = (each: Type): boolean => each.kind === 'simple' && each.valueKind === 'union';
  return derivationOf(type, declared) !== null || (isUnion(declared) && isUnion(type));
}
