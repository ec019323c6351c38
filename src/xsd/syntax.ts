// How the elements of a schema document are read.
import type { Element } from '../index.js';
import { XS } from '../xml/uris.js';

const VERSIONING = 'http://www.w3.org/2007/XMLSchema-versioning';

/** The children that a processor of XSD 1.0 reads. */
export function childrenOf(element: Element): Element[] {
  return element.elements().filter((child) => child.getNamespaceURI() === XS && !isForLaterVersion(child));
}

/** A schema can mark parts that only later versions of XSD should read. */
export function isForLaterVersion(element: Element): boolean {
  return element
    .attributes()
    .some((it) => it.getNamespaceURI() === VERSIONING && it.getName() === 'minVersion' && Number(it.getValue()) > 1);
}

/** The value of an attribute in no namespace, as it is spelled. */
export function literalOf(element: Element, name: string): string | undefined {
  const attribute = element.attribute(name);
  return attribute?.getNamespaceURI() === '' ? attribute.getValue() : undefined;
}

/** That value without the whitespace around it. */
export function tokenOf(element: Element, name: string): string | undefined {
  return literalOf(element, name)?.trim();
}
