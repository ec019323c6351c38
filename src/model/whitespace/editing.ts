// The policy of lossless edits and `reindent`, which work on lines that a file already has. Drawing programs and .resx
// files put `xml:space="preserve"` around markup that they indent all the same, so there it protects only the text.
import { Kind } from '../../xml/kind.js';
import { childrenOf, parentElement, preservesSpace } from '../navigation.js';
import type { StoredElement } from '../stored.js';
import { SVG, isTextElement, isVerbatim } from './vocabularies.js';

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
  private isResourceFile: boolean | undefined;

  /** `outer` is the answer for the element's parent. */
  within(element: StoredElement, outer: SpaceMode): SpaceMode {
    if (outer === SpaceMode.Preserved || isVerbatim(element)) return SpaceMode.Preserved;
    if (outer === SpaceMode.Layout && !preservesSpace(element)) return SpaceMode.Layout;
    const uri = element._name._namespace._uri;
    const isTextOnly =
      uri === SVG
        ? !isTextElement(element) && element._name._local !== 'foreignObject'
        : (outer === SpaceMode.PreservedInText && DRAWING_METADATA.test(uri)) || this.isResourceEntry(element);
    return isTextOnly ? SpaceMode.PreservedInText : SpaceMode.Preserved;
  }

  /** A .resx file has no namespace, and is known by its header. */
  private isResourceEntry(element: StoredElement): boolean {
    const root = parentElement(element);
    if (!/^(?:meta)?data$/.test(element._name._qualified) || root?._parent?._kind !== Kind.Document) return false;
    return (this.isResourceFile ??=
      root._name._qualified === 'root' &&
      childrenOf(root).some((child) => child._kind === Kind.Element && child._name._qualified === 'resheader'));
  }
}
