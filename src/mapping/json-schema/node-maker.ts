import { QName, XMLException, isElement, type Branch, type Document, type Element } from '../../index.js';
import { show } from '../../plain-data/errors.js';
import type { Scope } from '../../plain-data/scope.js';
import { qualifiedName, type XMLLocation } from './compiled-schema.js';

/** A branch that is being filled. */
export interface Parent {
  readonly branch: Branch;
  /** Kept here, because asking the tree would climb it for every element. */
  readonly defaultURI: string;
  /** The child elements by name, where several paths can lead through one. */
  children?: Map<QName, Parent[]>;
}

/** Makes the elements, attributes and text of one document. */
export class NodeMaker {
  readonly top: Parent;

  constructor(
    document: Document,
    private readonly root: XMLLocation,
    private readonly namespaces: Scope,
    /** Whether paths can lead to a node that is already there. */
    private readonly shares: boolean,
  ) {
    this.top = { branch: document, defaultURI: namespaces.get('') ?? '' };
  }

  /** The element at `place` that has `index` others of its name before it. */
  child(parent: Parent, place: XMLLocation, index: number): Parent {
    const name = this.nameOf(parent === this.top ? this.root : place, parent.branch, parent.defaultURI);
    const named = parent.children?.get(name) ?? [];
    if (index < named.length) return named[index];
    const branch = parent.branch.addElement(name);
    const child = { branch, defaultURI: name.getNamespacePrefix() === '' ? name.getNamespaceURI() : parent.defaultURI };
    if (this.shares) {
      named.push(child);
      (parent.children ??= new Map()).set(name, named);
    }
    return child;
  }

  /** Writes an attribute, or else the text. Returns `false` if another value is there. */
  write({ branch }: Parent, place: XMLLocation, text: string, isCDATA: boolean): boolean {
    const element = branch as Element;
    if (place.kind === 'attribute') {
      const name = this.attributeName(place, element);
      if ((element.attribute(name)?.getValue() ?? text) !== text) return false;
      element.addAttribute(name, text);
      return true;
    }
    const before = this.shares ? element.getText() : '';
    if (before !== '') return before === text;
    if (isCDATA) element.addCDATA(text);
    else if (text !== '') element.addText(text);
    return true;
  }

  private nameOf(place: XMLLocation, scope: Branch, defaultURI: string): QName {
    const name = qualifiedName(place);
    const uri = place.namespace ?? (place.prefix === '' ? defaultURI : this.namespaces.get(place.prefix));
    if (uri !== undefined) return QName.get(name, uri);
    const inScope = isElement(scope) ? scope.getNamespaceForPrefix(place.prefix) : null;
    if (inScope !== null) return QName.get(place.local, inScope);
    const advice = 'add xml.namespace to its schema, or pass build the option namespaces';
    throw new XMLException('UNBOUND_PREFIX', `The prefix of ${show(name)} is not bound: ${advice}`);
  }

  /** An attribute is in a namespace only through a prefix, so one is found or made up if the schema gives none. */
  private attributeName(place: XMLLocation, owner: Element): QName {
    if (!place.namespace || place.prefix !== '') return this.nameOf(place, owner, '');
    const inScope = owner.getNamespacesForURI(place.namespace).find((each) => each.getPrefix() !== '');
    if (inScope !== undefined) return QName.get(place.local, inScope);
    let count = 1;
    while (owner.getNamespaceForPrefix(`ns${count}`) !== null) count++;
    return QName.get(place.local, `ns${count}`, place.namespace);
  }
}
