// Finds the declaration of an element that is read apart from its document, such as a record of `streamElements`.
import { QName, isDocument, isElement, type Branch, type Element } from '../../../index.js';
import { originOf } from '../../../model/navigation.js';
import { XSI } from '../../conversion/reading.js';
import { groupBy } from '../../../plain-data/records.js';
import type { Model } from '../model.js';
import { expanded, nameOf, pointTo, resolveQName, tagOf } from '../names.js';
import type { ElementDeclaration, Type } from '../schema/components.js';

type Declarations = readonly ElementDeclaration[];

export interface NotFound {
  readonly code: 'UNEXPECTED' | 'AMBIGUOUS';
  readonly message: string;
}

export class Locator {
  private readonly byName: ReadonlyMap<string, Declarations>;
  private readonly xsiType = QName.get('type', 'xsi', XSI);

  constructor(private readonly model: Model) {
    this.byName = groupBy(model.schema.declarations, ({ name }) => expanded(name));
  }

  find(element: Element): ElementDeclaration | NotFound {
    const candidates = this.byLineage(element);
    const [first] = candidates;
    if (first === undefined) return element.attribute(this.xsiType) ? this.model.undeclared : this.unknown(element);
    if (candidates.every(({ type, preset }) => type === first.type && preset?.text === first.preset?.text)) {
      return candidates.find(({ isNillable }) => isNillable) ?? first;
    }
    const problem = `The schema declares <${element.getName()}> in several places, with different types`;
    return { code: 'AMBIGUOUS', message: `${problem}: parse it while its ancestors tell which` };
  }

  private byLineage(element: Element): Declarations {
    const lineage: Element[] = [];
    for (let at: Branch | null = element; isElement(at); at = originOf(at)) lineage.push(at);
    return lineage.reduceRight<Declarations>((parents, at) => this.below(parents, at), []);
  }

  /** The declarations that `element` can have, if its parent has one of `parents`. */
  private below(parents: Declarations, element: Element): Declarations {
    const origin = originOf(element);
    const name = nameOf(element);
    const found: ElementDeclaration[] = [];
    for (const parent of parents) {
      const slot = this.model.layout(this.typeOn(origin as Element, parent)).children.find(name.uri, name.local);
      for (const term of slot?.terms ?? []) if (term.kind === 'element' && !found.includes(term)) found.push(term);
    }
    if (found.length > 0) return found;
    // Nothing tells where a detached element stood. One in a foreign envelope is most likely global.
    const global = origin && this.model.schema.elements.get(expanded(name));
    return global ? [global] : isDocument(origin) ? [] : (this.byName.get(expanded(name)) ?? []);
  }

  private typeOn(element: Element, declaration: ElementDeclaration): Type {
    const given = element.attributeValue(this.xsiType);
    const name = given === null ? null : resolveQName(given.trim(), element);
    return (name && this.model.namedType(name)) ?? declaration.type;
  }

  private unknown(element: Element): NotFound {
    const name = nameOf(element);
    const namesake = this.model.schema.declarations.find(
      (each) => each.name.local === name.local && each.name.uri !== name.uri,
    )?.name;
    const where = isDocument(originOf(element)) ? ' as a root' : '';
    const advice = namesake === undefined ? '' : pointTo(namesake);
    return { code: 'UNEXPECTED', message: `The schema has no place for ${tagOf(name)}${where}${advice}` };
  }
}
