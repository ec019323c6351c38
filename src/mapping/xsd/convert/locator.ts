// Finds the declaration of an element that is read apart from its document, such as a record of `streamElements`.
import { QName, isDocument, isElement, type Branch, type Element } from '../../../index.js';
import { originOf } from '../../../read/index.js';
import { XSI } from '../../conversion/reading.js';
import { groupBy } from '../../conversion/records.js';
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
  /** The records of a stream come by the thousand from one place. */
  private readonly places = new WeakMap<Branch, Map<QName, Declarations>>();

  constructor(private readonly model: Model) {
    this.byName = groupBy(model.schema.declarations, ({ name }) => expanded(name));
  }

  find(element: Element): ElementDeclaration | NotFound {
    const candidates = this.candidates(element);
    const [first] = candidates;
    if (first === undefined) return element.attribute(this.xsiType) ? this.model.undeclared : this.unknown(element);
    if (candidates.every(({ type, preset }) => type === first.type && preset?.text === first.preset?.text)) {
      return candidates.find(({ isNillable }) => isNillable) ?? first;
    }
    const problem = `The schema declares <${element.getName()}> in several places, with different types`;
    return { code: 'AMBIGUOUS', message: `${problem}: parse it while its ancestors tell which` };
  }

  private candidates(element: Element): Declarations {
    const origin = originOf(element);
    // The ancestors of an attached element can change.
    if (origin === null || element.getParent() !== null || element.isRootElement()) return this.byLineage(element);
    const known = this.places.get(origin) ?? new Map<QName, Declarations>();
    const name = element.getQName();
    if (!known.has(name)) this.places.set(origin, known.set(name, this.byLineage(element)));
    return known.get(name)!;
  }

  private byLineage(element: Element): Declarations {
    const lineage: Element[] = [];
    for (let at: Branch | null = element; isElement(at); at = originOf(at)) lineage.push(at);
    let found: Declarations = [];
    for (const at of lineage.reverse()) {
      const origin = originOf(at);
      const name = nameOf(at);
      const global = this.model.schema.elements.get(expanded(name));
      const types = new Set(found.map((declaration) => this.typeOn(origin as Element, declaration)));
      found = [...types]
        .flatMap((type) => [...(this.model.layout(type).children.find(name.uri, name.local)?.terms ?? [])])
        .filter((term) => term.kind === 'element');
      // Nothing tells where a detached element stood. One in a foreign envelope is most likely global.
      if (found.length === 0 && origin !== null && global !== undefined) found = [global];
      if (found.length === 0 && !isDocument(origin)) found = this.byName.get(expanded(name)) ?? [];
    }
    return found;
  }

  private typeOn(element: Element, declaration: ElementDeclaration): Type {
    const name = resolveQName(element.attributeValue(this.xsiType, '').trim(), element);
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
