// The policy of lossless edits and `reindent`, which work on lines that a file already has. Drawing programs and .resx
// files put `xml:space="preserve"` around markup that they indent all the same, so there it protects only the text.
import { Kind } from '../../xml/kind.js';
import { attributeValueAt, type Cursor } from '../cursor.js';
import type { StoredNode } from '../stored.js';
import type { Signatures } from './signatures.js';
import { SVG, Vocabularies } from './vocabularies.js';

/** What drawing programs keep beside the picture. */
const DRAWING_METADATA =
  /^http:\/\/(?:sodipodi\.sourceforge\.net|www\.inkscape\.org|www\.w3\.org\/1999\/02\/22-rdf|creativecommons\.org|purl\.org\/dc)/;

/** What whitespace between an element's children is, by `xml:space` and the vocabulary. */
export const enum SpaceMode {
  Layout,
  /** Layout, though `xml:space="preserve"` is in force for the text further down. */
  PreservedInText,
  /** Text, here and in all below. */
  Preserved,
}

/** Follows `xml:space` down one tree, which must not change meanwhile. */
export class EditingPolicy {
  readonly vocabularies: Vocabularies;
  private isResourceFile: boolean | undefined;

  /** `node` is any node of the tree. All that the `signatures` cover is preserved. */
  constructor(
    node: StoredNode,
    private readonly signatures?: Signatures,
  ) {
    this.vocabularies = new Vocabularies(node);
  }

  /** `outer` is the answer for the element's parent. */
  within(element: Cursor, outer: SpaceMode): SpaceMode {
    if (outer === SpaceMode.Preserved || this.vocabularies.isVerbatim(element) || this.signatures?.cover(element))
      return SpaceMode.Preserved;
    if (outer === SpaceMode.Layout && attributeValueAt(element, 'xml:space') !== 'preserve') return SpaceMode.Layout;
    const name = element.name();
    const uri = name._namespace._uri;
    const isOnlyInText =
      uri === SVG
        ? !this.vocabularies.isTextElement(element) && name._local !== 'foreignObject'
        : (outer === SpaceMode.PreservedInText && DRAWING_METADATA.test(uri)) || this.isResourceEntry(element);
    return isOnlyInText ? SpaceMode.PreservedInText : SpaceMode.Preserved;
  }

  /** A .resx file has no namespace, and is known by its header. */
  private isResourceEntry(element: Cursor): boolean {
    const root = element.parent();
    if (!/^(?:meta)?data$/.test(element.name()._qualified) || root === null || root.parent() !== null) return false;
    return (this.isResourceFile ??= root.name()._qualified === 'root' && hasChildNamed(root, 'resheader'));
  }
}

function hasChildNamed(element: Cursor, name: string): boolean {
  for (const child = element.children(); child.next();) {
    if (child.kind === Kind.Element && child.name()._qualified === name) return true;
  }
  return false;
}
