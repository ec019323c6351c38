import type { StoredElement } from '../model/stored.js';

/** XHTML, SVG and MathML, whose elements an HTML parser knows only without a prefix. */
const KNOWN = /^http:\/\/www\.w3\.org\/(?:1999\/xhtml|2000\/svg|1998\/Math\/MathML)$/;

export function isKnownNamespace(uri: string): boolean {
  return KNOWN.test(uri);
}

/** The element's name in HTML. */
export function tagNameOf({ _name: name }: StoredElement): string {
  return name._namespace._prefix !== '' && isKnownNamespace(name._namespace._uri) ? name._local : name._qualified;
}

/** The name by which HTML's rules know the element. */
export function nameOf(element: StoredElement): string {
  return tagNameOf(element).toLowerCase();
}

/** The value of the attribute with this lower-case name, in whichever case it is written. */
export function attributeOf(element: StoredElement, name: string): string | null {
  for (let attribute = element._firstAttribute; attribute !== null; attribute = attribute._next) {
    if (attribute._name._qualified.toLowerCase() === name) return attribute._text;
  }
  return null;
}
