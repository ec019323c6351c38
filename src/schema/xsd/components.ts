import type { Element } from '../../index.js';
import { partsOf, resolveName } from '../language.js';
import { componentKey, declarationsIn, targetOf, type ComponentKind, type Unit } from './imports.js';

/** An element of a schema, with what it needs to resolve names. */
export interface Part {
  readonly node: Element;
  readonly unit: Unit;
  /** The key of the top-level declaration that holds it. */
  readonly owner: string;
  /** What that declaration redefines. */
  readonly original: Part | undefined;
}

/** The top-level declarations of a schema. */
export class Components {
  private readonly byKey = new Map<string, Part>();

  constructor(units: readonly Unit[]) {
    for (const unit of units) {
      for (const node of [unit.root, ...partsOf(unit.root, 'redefine')].flatMap(declarationsIn)) {
        const owner = componentKey(node, unit);
        this.byKey.set(owner, { node, unit, owner, original: this.byKey.get(owner) });
      }
    }
  }

  get(kind: ComponentKind, name: string): Part | undefined {
    return this.byKey.get(`${kind} ${name}`);
  }

  /** As `get`, for a base type or a group, by which a redefinition means what it redefines. */
  getFrom(from: Part, kind: ComponentKind, name: string): Part | undefined {
    return from.owner === `${kind} ${name}` ? from.original : this.get(kind, name);
  }
}

export function childrenOf(part: Part, ...names: string[]): Part[] {
  return partsOf(part.node, ...names).map((node) => ({ ...part, node }));
}

/** The keys of the names in an attribute. In a file with no namespace, plain names are those of the file's includer. */
export function namesIn({ node, unit }: Part, attribute: string): string[] {
  const unprefixed = node.getNamespaceForPrefix('')?.getURI() || (targetOf(unit.root) === '' ? unit.namespace : '');
  return (node.attributeValue(attribute)?.match(/\S+/g) ?? []).map((name) => resolveName(name, node, unprefixed));
}
