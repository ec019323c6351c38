// Finds the declaration of an element that is read apart from its document, such as a record of `streamElements`.
import { isDocument, isElement, type Branch, type Element } from '../index.js';
import { sourceParentOf } from '../model/navigation.js';
import { groupBy } from '../plain-data/records.js';
import type { ElementDeclaration, Schema } from './components.js';
import { actualType, allowedChildren } from './instances.js';
import { expanded, nameOf, namespaceHint, tagOf } from './names.js';

type Declarations = readonly ElementDeclaration[];

export interface NotFound {
  readonly code: 'UNEXPECTED' | 'AMBIGUOUS';
  readonly message: string;
}

export class DeclarationFinder {
  private readonly byName: ReadonlyMap<string, Declarations>;

  constructor(private readonly schema: Schema) {
    this.byName = groupBy(schema.declarations, ({ name }) => expanded(name));
  }

  find(element: Element): ElementDeclaration | NotFound {
    const candidates = this.byAncestors(element);
    if (candidates.length === 0) return this.unknown(element);
    const problem = `The schema declares <${element.getName()}> in several places, with different types`;
    const advice = 'use it while its ancestors tell which';
    return representative(candidates) ?? { code: 'AMBIGUOUS', message: `${problem}: ${advice}` };
  }

  private byAncestors(element: Element): Declarations {
    const path: Element[] = [];
    for (let at: Branch | null = element; isElement(at); at = sourceParentOf(at)) path.push(at);
    return path.reduceRight<Declarations>((parents, at) => this.below(parents, at), []);
  }

  /** The declarations that `element` can have, if its parent has one of `parents`. */
  private below(parents: Declarations, element: Element): Declarations {
    const origin = sourceParentOf(element);
    const name = expanded(nameOf(element));
    const found = parents.flatMap(
      ({ type }) => allowedChildren(actualType(this.schema, origin as Element, type)).declared.get(name) ?? [],
    );
    if (found.length > 0) return [...new Set(found)];
    // Nothing tells where a detached element stood. One in a foreign envelope is most likely global.
    const global = origin && this.schema.elements.get(name);
    return global ? [global] : isDocument(origin) ? [] : (this.byName.get(name) ?? []);
  }

  private unknown(element: Element): NotFound {
    const name = nameOf(element);
    const similar = this.schema.declarations.find(
      (each) => each.name.local === name.local && each.name.uri !== name.uri,
    );
    const where = isDocument(sourceParentOf(element)) ? ' as a root' : '';
    const advice = similar === undefined ? '' : namespaceHint(similar.name);
    return { code: 'UNEXPECTED', message: `The schema has no place for ${tagOf(name)}${where}${advice}` };
  }
}

/** One of the declarations that can stand for them all, if they agree in their name, type and default. */
export function representative(candidates: Declarations): ElementDeclaration | undefined {
  const [first] = candidates;
  const agree = candidates.every(
    ({ name, type, constraint }) =>
      name.uri === first.name.uri && type === first.type && constraint?.text === first.constraint?.text,
  );
  return agree ? (candidates.find(({ isNillable }) => isNillable) ?? first) : undefined;
}
