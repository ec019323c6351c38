// Just enough of a schema's types to tell the type of each value. Within one type an element's name decides its type,
// wherever it stands, so no content model is needed.
import type { Element } from '../../index.js';
import { commonRole, keyOf, type ValueType } from '../language.js';
import { childrenOf, namesIn, type Components, type Part } from './components.js';
import type { Unit } from './imports.js';

export const XSD = 'http://www.w3.org/2001/XMLSchema';

/** Whether a wildcard has the names in this namespace checked by their top-level declarations. */
type Wildcard = (uri: string) => boolean;

/** The elements or the attributes that a type allows. */
export interface Members {
  readonly declared: Map<string, Part>;
  readonly wildcards: Wildcard[];
}

export interface Type {
  /** `null` unless it is simple or has simple content. */
  readonly value: ValueType | null;
  readonly elements: Members;
  readonly attributes: Members;
}

const BUILT_IN = keyOf(XSD, '');
const TEXT = /^(string|normalizedString|anySimpleType)$/;

export class Types {
  private readonly known = new Map<Unit, Map<Element, Type>>();
  private readonly builtIn = new Map<string, Type>();
  readonly any: Type = { value: null, elements: anyMembers(), attributes: anyMembers() };

  constructor(private readonly components: Components) {}

  /** The type that a declaration gives, or that a definition is. */
  of(part: Part): Type {
    const inUnit = this.known.get(part.unit) ?? this.known.set(part.unit, new Map()).get(part.unit)!;
    return inUnit.get(part.node) ?? inUnit.set(part.node, this.make(part)).get(part.node)!;
  }

  named(name: string, definition = this.components.get('type', name)): Type {
    if (!name.startsWith(BUILT_IN)) return definition === undefined ? this.any : this.of(definition);
    const local = name.slice(BUILT_IN.length);
    if (local === 'anyType') return this.any;
    const role = local === 'ID' ? 'ID' : /^IDREFS?$/.test(local) ? 'IDREF' : null;
    if (!this.builtIn.has(local)) this.builtIn.set(local, simple({ collapses: !TEXT.test(local), role }));
    return this.builtIn.get(local)!;
  }

  private make(part: Part): Type {
    const kind = part.node.getName();
    if (kind === 'simpleType') return simple(this.valueOf(part));
    if (kind === 'complexType') return this.complex(part);
    const [name] = namesIn(part, 'type');
    if (name !== undefined) return this.named(name);
    const [head] = namesIn(part, 'substitutionGroup');
    const source = childrenOf(part, 'simpleType', 'complexType').at(0) ?? this.components.get('element', head);
    return source === undefined ? this.any : this.of(source);
  }

  private valueOf(simpleType: Part): ValueType {
    const [derivation] = childrenOf(simpleType, 'restriction', 'list', 'union');
    const sources = this.sourcesOf(derivation);
    const role = sources[0]?.value?.role ?? null;
    switch (derivation.node.getName()) {
      case 'list':
        return { collapses: true, role };
      case 'union':
        return { collapses: false, role: commonRole(sources.map(({ value }) => value?.role ?? null)) };
      default:
        return sources[0]?.value ?? { collapses: false, role };
    }
  }

  /** The types that a derivation holds, and then those that it names. */
  private sourcesOf(derivation: Part): Type[] {
    const names = ['base', 'itemType', 'memberTypes'].flatMap((attribute) => namesIn(derivation, attribute));
    return [
      ...childrenOf(derivation, 'simpleType').map((inner) => this.of(inner)),
      ...names.map((name) => this.named(name, this.components.getFrom(derivation, 'type', name))),
    ];
  }

  private complex(definition: Part): Type {
    const [content] = childrenOf(definition, 'simpleContent', 'complexContent');
    const [derivation] = content === undefined ? [] : childrenOf(content, 'extension', 'restriction');
    const sources = derivation === undefined ? [] : this.sourcesOf(derivation);
    const base = sources.at(-1);
    const extended = derivation?.node.getName() === 'extension' ? base : undefined;
    const type = {
      value: sources[0]?.value ?? null,
      elements: {
        declared: new Map(extended?.elements.declared),
        wildcards: [...(extended?.elements.wildcards ?? [])],
      },
      attributes: {
        declared: new Map(base?.attributes.declared),
        wildcards: [...(extended?.attributes.wildcards ?? [])],
      },
    };
    this.addMembers(derivation ?? definition, type);
    return type;
  }

  private addMembers(top: Part, { elements, attributes }: Type): void {
    const containers = new Set([top]);
    for (const container of containers) {
      for (const part of childrenOf(container)) {
        const kind = part.node.getName();
        const [reference] = namesIn(part, 'ref');
        if (kind === 'element' || kind === 'attribute') {
          const declaration = reference === undefined ? part : this.components.get(kind, reference);
          const { declared } = kind === 'element' ? elements : attributes;
          if (declaration !== undefined) declared.set(reference ?? localName(part, kind), declaration);
        } else if (kind === 'any' || kind === 'anyAttribute') {
          (kind === 'any' ? elements : attributes).wildcards.push(wildcardOf(part));
        } else if (kind === 'group' || kind === 'attributeGroup') {
          const group = this.components.getFrom(part, kind, reference);
          if (group !== undefined) containers.add(group);
        } else if (kind === 'sequence' || kind === 'choice' || kind === 'all') {
          containers.add(part);
        }
      }
    }
  }
}

function simple(value: ValueType): Type {
  const none = { declared: new Map(), wildcards: [] };
  return { value, elements: none, attributes: none };
}

function anyMembers(): Members {
  return { declared: new Map(), wildcards: [() => true] };
}

function localName({ node, unit }: Part, kind: 'element' | 'attribute'): string {
  const form = node.attributeValue('form') ?? unit.root.attributeValue(`${kind}FormDefault`);
  return keyOf(form?.trim() === 'qualified' ? unit.namespace : '', node.attributeValue('name')!.trim());
}

function wildcardOf({ node, unit }: Part): Wildcard {
  if (node.attributeValue('processContents')?.trim() === 'skip') return () => false;
  const listed: string[] = (node.attributeValue('namespace') ?? '##any').match(/\S+/g) ?? [];
  return (uri) => {
    const alias = uri === unit.namespace ? '##targetNamespace' : uri === '' ? '##local' : '##other';
    return ['##any', alias, uri || '##local'].some((each) => listed.includes(each));
  };
}
