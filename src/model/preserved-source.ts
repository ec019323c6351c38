// All that the tree and the writers know of `preserveFormatting`. The reader leaves these objects on the nodes, and
// lossless/ implements them, so a program that never reads with that setting has none of its code.
import { Kind } from '../xml/kind.js';
import type { StoredDtd, StoredBranch, StoredChild, StoredElement, StoredText } from './stored.js';

/** The source text that a document was read from, or the excerpt of it that a copied or detached element took along. */
export interface PreservedSource {
  /** Gives an excerpt to `element`, which is about to leave its parent. */
  willDetach(element: StoredElement): void;
  /** Gives `copy`, which has all its nodes, the sources of `original` and of what is below it. */
  didCopy(original: StoredBranch, copy: StoredBranch): void;
  /** Gives the `copies` of an element's children the spelling of its texts. */
  didCopyChildren(original: StoredElement, copies: readonly StoredChild[]): void;
}

/** The source of a whole document. */
export interface DocumentSource extends PreservedSource {
  /** The source with the edits that the document has had. */
  toText(): string;
  toBytes(): Uint8Array;
  /** Drops the indentation among the children of `holder`, which are to join those of `parent`, or to replace them. */
  willPaste(holder: StoredElement, parent: StoredElement, replaces: boolean): void;
  /** Tells that `text` was read from markup for this document, where its part `value` was written as `source`. */
  didReadText(text: StoredText, value: string, source: string): void;
}

/** What the prolog of a file declares, and the spelling of the rest relies on. Its copies and excerpts share it. */
export interface Prolog {
  readonly dtd: StoredDtd | null;
  readonly version: string;
}

/** How a text was written that is in no source, because it was pasted, or copied without its element. */
export interface TextSpelling {
  readonly value: string;
  /** What was written for `value`, with line feeds for all line ends. */
  readonly source: string;
  readonly prolog: Prolog;
}

/** The source that `branch` itself carries. */
export function ownSource(branch: StoredBranch): PreservedSource | null {
  return branch._kind === Kind.Document ? branch._source : (branch._extras?.excerpt ?? null);
}

/** The source that `branch` carries, or else its nearest ancestor that has one. */
export function nearestSource(branch: StoredBranch | null): PreservedSource | null {
  for (let at = branch; at !== null; at = at._parent) {
    const source = ownSource(at);
    if (source !== null) return source;
  }
  return null;
}
