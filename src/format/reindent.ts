import type { Cursor } from '../model/cursor.js';
import { EditingPolicy, SpaceMode } from '../model/whitespace/editing.js';
import { hasElementContent } from '../model/whitespace/element-content.js';
import { isNamedIn } from '../model/whitespace/pretty-printing.js';
import { Signatures } from '../model/whitespace/signatures.js';
import type { XMLInput } from '../read/input/chunks.js';
import type { Bytes } from '../write/outputs.js';
import { writeReindented } from './indentation.js';
import { sharedOptions, type ReindentOptions } from './options.js';
import { Source, ownOutput, type Formatted } from './source.js';
import { findSpans } from './spans.js';

/**
 * Corrects the indentation of a file that people keep by hand, and drops trailing spaces between markup. It never joins
 * or breaks a line, and changes no text, value, comment or spelling. Text gives text, and bytes give bytes in the same
 * encoding.
 */
export function reindent(source: string, options?: ReindentOptions): string;
export function reindent(source: Exclude<XMLInput, string>, options?: ReindentOptions): Bytes;
export function reindent(source: XMLInput, options?: ReindentOptions): string | Bytes {
  return ownOutput(reindented(source, options ?? {}));
}

/** @internal */
export function reindented(input: XMLInput, options: ReindentOptions): Formatted {
  const { format, reading } = sharedOptions(options);
  const source = new Source(input, reading);
  const policy = new EditingPolicy(source.document, new Signatures(source.document));
  const preservedNames = format.getPreservedElements();
  const modes: SpaceMode[] = [];
  const hasLayout = (element: Cursor, depth: number, spaces: boolean): boolean =>
    hasElementContent(element, { spaces, commentLines: true }) &&
    (modes[depth] = policy.within(element, depth === 0 ? SpaceMode.Layout : modes[depth - 1])) !==
      SpaceMode.Preserved &&
    !policy.vocabularies.isTextElement(element) &&
    !isNamedIn(element.name(), preservedNames);
  const spans = findSpans(source, hasLayout, format.isSpacesAreLayout());
  return source.rewrite(spans, (out) => writeReindented(spans, options.indent ?? null, out));
}
