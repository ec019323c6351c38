// The policy of pretty-printing, which `reformat` and `ignoreWhitespace` share. It adds and drops whole lines, so it is
// the cautious one: `xml:space="preserve"` protects all below it, and so does any run of inline elements.
import type { QName } from '../../xml/qname.js';
import { attributeValueAt, type Cursor } from '../cursor.js';
import type { StoredNode } from '../stored.js';
import { hasElementContent, type LayoutAllowances } from './element-content.js';
import type { Signatures } from './signatures.js';
import { Vocabularies } from './vocabularies.js';

/** Answers for the elements of one tree, which must not change meanwhile. */
export class PrettyPolicy {
  readonly vocabularies: Vocabularies;

  /** `node` is any node of the tree. All that the `signatures` cover is preserved, as are the elements that are named. */
  constructor(
    node: StoredNode,
    private readonly preservedNames: readonly string[] = [],
    private readonly signatures?: Signatures,
  ) {
    this.vocabularies = new Vocabularies(node);
  }

  /** Whether all in and below `element` stays as it is. */
  isPreserved(element: Cursor): boolean {
    return this.isPreservedByTag(element) || this.signatures?.cover(element) === true;
  }

  /** Whether an ancestor of `element` says so. */
  inheritsPreservation(element: Cursor): boolean {
    for (let at = element.parent(); at !== null; at = at.parent()) if (this.isPreservedByTag(at)) return true;
    return false;
  }

  /** Whether the whitespace between the children is layout, unless `element` or an ancestor is preserved. */
  hasLayout(element: Cursor, allowed?: LayoutAllowances): boolean {
    return hasElementContent(element, allowed) && !this.vocabularies.hasInlineContent(element);
  }

  private isPreservedByTag(element: Cursor): boolean {
    return (
      attributeValueAt(element, 'xml:space') === 'preserve' ||
      this.vocabularies.isVerbatim(element) ||
      isNamedIn(element.name(), this.preservedNames)
    );
  }
}

/** A name without a prefix stands for that local name under any prefix. */
export function isNamedIn(name: QName, names: readonly string[]): boolean {
  return names.length > 0 && (names.includes(name._local) || names.includes(name._qualified));
}
