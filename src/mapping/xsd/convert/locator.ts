// Finds the declaration of an element that is read apart from its document, such as a record of `streamElements`.
import { QName, type Element, type Hint } from '../../../index.js';
import { XSI } from '../../conversion/reading.js';
import { groupBy } from '../../conversion/records.js';
import { lineageOf } from '../../conversion/scope.js';
import { illegalArgument, show } from '../../problems/errors.js';
import type { Model } from '../model.js';
import { expanded, nameOf, pointTo, resolveQName, splitQName, tagOf } from '../names.js';
import type { ElementDeclaration, Type } from '../schema/components.js';

type Declarations = readonly ElementDeclaration[];

export interface NotFound {
  readonly code: 'UNEXPECTED' | 'AMBIGUOUS';
  readonly message: string | Hint;
}

export class Locator {
  private readonly byName: ReadonlyMap<string, Declarations>;
  private readonly xsiType = QName.get('type', 'xsi', XSI);
  /** A stream asks for one path again and again. */
  private last: { path: string; found: Declarations } | null = null;

  constructor(private readonly model: Model) {
    this.byName = groupBy(model.schema.declarations, ({ name }) => expanded(name));
  }

  find(element: Element, path: string | undefined): ElementDeclaration | NotFound {
    const name = nameOf(element);
    const candidates =
      path === undefined ? this.byLineage(element) : this.byPath(path).filter((each) => isNamed(each, element));
    const [first] = candidates;
    if (first === undefined)
      return path === undefined && element.attribute(this.xsiType) !== null
        ? this.model.undeclared
        : this.unknown(element, path);
    if (candidates.every(({ type, preset }) => type === first.type && preset?.text === first.preset?.text)) {
      return candidates.find(({ isNillable }) => isNillable) ?? first;
    }
    const problem = `The schema declares <${name.local}> in several places, with different types`;
    const advice = "say which with the option path of parse, such as '/orders/order'";
    return { code: 'AMBIGUOUS', message: { problem, advice, option: 'path' } };
  }

  private byLineage(element: Element): Declarations {
    let found: Declarations = [];
    let parent: Element | null = null;
    for (const at of lineageOf(element)) {
      const id = expanded(nameOf(at));
      const global = this.model.schema.elements.get(id);
      const types = found.map((declaration) => this.typeOn(parent!, declaration));
      found = [...new Set(types)].flatMap((type) => this.childrenOf(type)).filter((each) => isNamed(each, at));
      // Nothing tells where a detached element stood. One in a foreign envelope is most likely global.
      const isDetached = parent === null && !at.isRootElement();
      if (found.length === 0 && !isDetached && global !== undefined) found = [global];
      if (found.length === 0 && !at.isRootElement()) found = this.byName.get(id) ?? [];
      parent = at;
    }
    return found;
  }

  private byPath(path: string): Declarations {
    if (this.last?.path === path) return this.last.found;
    if (typeof path !== 'string' || !/^(\/\/?[^/[\]@()\s]+)+$/.test(path)) {
      throw illegalArgument('The option path', 'an element path such as "/a/b" or "//b"', path);
    }
    const { elements, declarations } = this.model.schema;
    let found: Declarations | null = null;
    for (const [, slashes, step] of path.matchAll(/(\/\/?)([^/]+)/g)) {
      const isDeep = slashes === '//';
      const reached: Declarations =
        found === null ? (isDeep ? declarations : [...elements.values()]) : this.below(found, isDeep);
      found = reached.filter(({ name }) => step === '*' || name.local === splitQName(step)[1]);
    }
    this.last = { path, found: found! };
    return found!;
  }

  private below(parents: Declarations, isDeep: boolean): Declarations {
    const found = new Set<ElementDeclaration>();
    const types = new Set(parents.map(({ type }) => type));
    for (const type of types) {
      const own = this.childrenOf(type);
      const { children, isUntyped } = this.model.layout(type);
      const added = isUntyped ? [] : this.model.subtypes(type).flatMap((each) => this.childrenOf(each));
      const hasWildcard = children.list.some(({ name }) => name === null);
      const others = [...added, ...(hasWildcard ? this.model.schema.elements.values() : [])];
      for (const child of [...own, ...others.filter(({ name }) => children.find(name.uri, name.local) === undefined)]) {
        found.add(child);
        if (isDeep) types.add(child.type);
      }
    }
    return [...found];
  }

  private childrenOf(type: Type): Declarations {
    return this.model
      .layout(type)
      .children.list.flatMap(({ terms }) => [...terms].filter((term) => term.kind === 'element'));
  }

  private typeOn(element: Element, declaration: ElementDeclaration): Type {
    const name = resolveQName(element.attributeValue(this.xsiType, '').trim(), element);
    return (name && this.model.namedType(name)) ?? declaration.type;
  }

  private unknown(element: Element, path: string | undefined): NotFound {
    const name = nameOf(element);
    const namesake = this.model.schema.declarations.find(
      (each) => each.name.local === name.local && each.name.uri !== name.uri,
    )?.name;
    const where = path !== undefined ? ` at ${show(path)}` : element.isRootElement() ? ' as a root' : '';
    const advice = namesake === undefined ? '' : pointTo(namesake);
    return { code: 'UNEXPECTED', message: `The schema has no place for ${tagOf(name)}${where}${advice}` };
  }
}

function isNamed({ name }: ElementDeclaration, element: Element): boolean {
  return name.local === element.getName() && name.uri === element.getNamespaceURI();
}
