import { isAttribute, type Attribute, type Element } from '../index.js';
import type { Adaptations } from '../peers/plain-xml.js';
import type { SchemaProblem } from './errors.js';
import type { ErrorDetail } from './libxml2.js';

const STEP = /^([^[]+)(?:\[(\d+)\])?$/;
const XSD_ATTRIBUTE = /^Element '[^']*', attribute '(?:\{([^}]*)\})?([^']+)'/;
const RELAX_NG_ATTRIBUTE = /^Invalid attribute (\S+) for element/;

/** Finds our node for each of libxml2's reports. */
export class ProblemLocator {
  /** The children of each element by the name that libxml2's paths give them. */
  private readonly children = new Map<Element, Map<string, readonly Element[]>>();

  /** `adaptations` are those that the tree was written with. */
  constructor(private readonly adaptations: Adaptations = {}) {}

  problem(top: Element, { message, xpath = '' }: Pick<ErrorDetail, 'message' | 'xpath'>): SchemaProblem {
    const element = this.follow(top, xpath);
    return problemAt(attributeIn(message, element) ?? element, message.trim());
  }

  /** These paths are not XPath: a prefix is compared as written, and `*` is an element in a default namespace. */
  private follow(top: Element, path: string): Element {
    let element = top;
    for (const step of path.split('/').slice(2)) {
      const [, name = '', position = '1'] = STEP.exec(step) ?? [];
      const child = this.childrenOf(element).get(name)?.[Number(position) - 1];
      if (child === undefined) break;
      element = child;
    }
    return element;
  }

  private childrenOf(parent: Element): Map<string, readonly Element[]> {
    const known = this.children.get(parent);
    if (known !== undefined) return known;
    const { substitutes, prepended } = this.adaptations;
    const all = [...(prepended?.get(parent) ?? []), ...parent.elements()].filter(
      (child) => substitutes?.get(child) !== null,
    );
    const named = new Map([['*', all]]);
    for (const child of all) {
      if (child.getNamespacePrefix() === '' && child.getNamespaceURI() !== '') continue;
      const name = child.getQualifiedName();
      if (!named.get(name)?.push(child)) named.set(name, [child]);
    }
    this.children.set(parent, named);
    return named;
  }
}

export function problemAt(node: Element | Attribute, message: string): SchemaProblem {
  const owner = isAttribute(node) ? node.getParent() : null;
  const { line = null, column = null } = node.getLocation() ?? owner?.getLocation() ?? {};
  return { message, node, line, column };
}

/** libxml2 reports an attribute's fault at its element, and names the attribute only in the message. */
function attributeIn(message: string, element: Element): Attribute | null {
  const [, uri = '', name] = XSD_ATTRIBUTE.exec(message) ?? [];
  const local = name ?? RELAX_NG_ATTRIBUTE.exec(message)?.[1];
  const candidates = element
    .attributes()
    .filter((each) => each.getName() === local && (name === undefined || each.getNamespaceURI() === uri));
  return candidates.length === 1 ? candidates[0] : null;
}
