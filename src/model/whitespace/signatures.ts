// A digest covers whitespace like any other text, so no layout may change in what an XML signature signs.
import { Kind } from '../../xml/kind.js';
import { percentDecoded } from '../../xml/percent-encoding.js';
import { QName } from '../../xml/qname.js';
import { attributeValueAt, cursorAt, type Cursor } from '../cursor.js';
import { descendantsOf, isBranchNode, nextBelow, nextOutside } from '../navigation.js';
import type { StoredChild, StoredElement, StoredNode } from '../stored.js';

export const XML_SIGNATURE = 'http://www.w3.org/2000/09/xmldsig#';
const WHOLE_DOCUMENT = ['', '#xpointer(/)'];
const BY_ID = /^#(?:xpointer\(id\(["'](.*)["']\)\)|(.*))$/;
/** With no schema, an ID is known by its name: `Id`, `wsu:Id`, `xml:id`, `AssertionID`. */
const ID_NAME = /id$/i;

let signatureName: QName | undefined;

/** Finds the signatures at and below one node, and tells which elements they cover. */
export class Signatures {
  private exist = false;
  private coverAll = false;
  /** The entry of the last signature that was found on the tape, so that each of its ancestors need not search again. */
  private lastFound = -1;
  private readonly ids = new Set<string>();

  constructor(top: StoredNode) {
    if (!isBranchNode(top)) return;
    let node: StoredChild | null = top._kind === Kind.Element ? top : top._first;
    while (node !== null) {
      if (node._kind === Kind.Element && isSignature(node._name)) this.add(node);
      node = node._kind === Kind.Element && this.mayHoldOne(node) ? nextBelow(node, top) : nextOutside(node, top);
    }
  }

  /** Whether a reference names the element, or it holds a signature, as that of an enveloped one does. */
  cover(element: Cursor): boolean {
    if (!this.exist) return false;
    if (this.coverAll) return true;
    for (let at = element.firstAttribute(); at !== null; at = element.nextAttribute(at)) {
      if (ID_NAME.test(element.attributeName(at)._local) && this.ids.has(element.attributeValue(at))) return true;
    }
    for (const child = element.children(); child.next();) {
      if (child.kind === Kind.Element && isSignature(child.name())) return true;
    }
    return false;
  }

  /** What is lazy is searched on the tape. A signature is not searched again, since `add` has seen all of it. */
  private mayHoldOne(element: StoredElement): boolean {
    const entry = element._children;
    if (typeof entry !== 'number') return !isSignature(element._name);
    const tape = element._materializer!.tape!;
    const end = tape.next(entry);
    if (entry < this.lastFound && this.lastFound < end) return true;
    const found = tape.findElement(entry + 1, end, (signatureName ??= QName.get('Signature', XML_SIGNATURE)));
    if (found < end) this.lastFound = found;
    return found < end;
  }

  /** Notes what the references name in the same document (XML Signature 1.1 §4.4.3.3). */
  private add(signature: StoredElement): void {
    this.exist = true;
    for (const element of descendantsOf(signature)) {
      const uri = element._name._local === 'Reference' ? attributeValueAt(cursorAt(element), 'URI') : null;
      if (uri === null) continue;
      this.coverAll ||= WHOLE_DOCUMENT.includes(uri);
      const match = BY_ID.exec(percentDecoded(uri));
      if (match !== null) this.ids.add(match[1] ?? match[2]);
    }
  }
}

function isSignature(name: QName): boolean {
  return name._local === 'Signature' && name._namespace._uri === XML_SIGNATURE;
}
