// Finds the declaration of an element that is read apart from its document, such as a record of `streamElements`.
import { isDocument, isElement, type Branch, type Element } from '../../../index.js';
import { sourceParentOf } from '../../../model/navigation.js';
import { actualType, allowedChildren, instanceTypeOf } from '../../../xsd/instances.js';
import { groupBy } from '../../../plain-data/records.js';
import type { SchemaBinding } from '../schema-binding.js';
import { expanded, nameOf, namespaceHint, tagOf } from '../../../xsd/names.js';
import type { ElementDeclaration } from '../../../xsd/components.js';

type Declarations = readonly ElementDeclaration[];

export interface NotFound {
  readonly code: 'UNEXPECTED' | 'AMBIGUOUS';
  readonly message: string;
}

export class DeclarationFinder {
  private readonly byName: ReadonlyMap<string, Declarations>;

  constructor(private readonly model: SchemaBinding) {
    this.byName = groupBy(model.schema.declarations, ({ name }) => expanded(name));
  }

  find(element: Element): ElementDeclaration | NotFound {
    const candidates = this.byAncestors(element);
    const [first] = candidates;
    if (first === undefined)
      return instanceTypeOf(element) !== undefined ? this.model.undeclared : this.unknown(element);
    if (
      candidates.every(({ type, constraint }) => type === first.type && constraint?.text === first.constraint?.text)
    ) {
      return candidates.find(({ isNillable }) => isNillable) ?? first;
    }
    const problem = `The schema declares <${element.getName()}> in several places, with different types`;
    return { code: 'AMBIGUOUS', message: `${problem}: parse it while its ancestors tell which` };
  }

  private byAncestors(element: Element): Declarations {
    const path: Element[] = [];
    for (let at: Branch | null = element; isElement(at); at = sourceParentOf(at)) path.push(at);
    return path.reduceRight<Declarations>((parents, at) => this.below(parents, at), []);
  }

  /** The declarations that `element` can have, if its parent has one of `parents`. */
  private below(parents: Declarations, element: Element): Declarations {
    const origin = sourceParentOf(element);
    const name = nameOf(element);
    const found: ElementDeclaration[] = [];
    for (const parent of parents) {
      const { declared } = allowedChildren(actualType(this.model.schema, origin as Element, parent.type));
      for (const each of declared.get(expanded(name)) ?? []) if (!found.includes(each)) found.push(each);
    }
    if (found.length > 0) return found;
    // Nothing tells where a detached element stood. One in a foreign envelope is most likely global.
    const global = origin && this.model.schema.elements.get(expanded(name));
    return global ? [global] : isDocument(origin) ? [] : (this.byName.get(expanded(name)) ?? []);
  }

  private unknown(element: Element): NotFound {
    const name = nameOf(element);
    const similar = this.model.schema.declarations.find(
      (each) => each.name.local === name.local && each.name.uri !== name.uri,
    )?.name;
    const where = isDocument(sourceParentOf(element)) ? ' as a root' : '';
    const advice = similar === undefined ? '' : namespaceHint(similar);
    return { code: 'UNEXPECTED', message: `The schema has no place for ${tagOf(name)}${where}${advice}` };
  }
}
