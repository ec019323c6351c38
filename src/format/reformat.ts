import { illegalArgument, knownOptions } from '../arguments.js';
import { findEncoding } from '../encoding/encodings.js';
import { UTF_8, isUtf16 } from '../encoding/unicode.js';
import type { Cursor } from '../model/cursor.js';
import { PrettyPolicy } from '../model/whitespace/pretty-printing.js';
import { Signatures } from '../model/whitespace/signatures.js';
import type { XMLInput } from '../read/input/chunks.js';
import { decode } from '../tape/values.js';
import type { Bytes } from '../write/outputs.js';
import { declaredEncoding, declaringEncoding } from '../write/xml/xml-declaration.js';
import { LineBreaker } from './line-breaking.js';
import { EMPTY_ELEMENTS, sharedOptions, type ReformatOptions } from './options.js';
import { Source, ownOutput, type Formatted } from './source.js';
import { findSpans, markLength } from './spans.js';

const OPTIONS: readonly (keyof ReformatOptions)[] = [
  'indent',
  'preservedElements',
  'spacesAreLayout',
  'emptyElements',
  'attributeWrapWidth',
  'alignAttributes',
  'compact',
  'systemId',
  'encoding',
  'entityResolver',
  'errorHandler',
  'lenient',
  'limits',
];

/**
 * Pretty-prints a file, and keeps what a tree forgets: its references, its declaration and DOCTYPE, the lines of a
 * value, its line ends and its encoding. Text gives text, and bytes give bytes.
 */
export function reformat(source: string, options?: ReformatOptions): string;
export function reformat(source: Exclude<XMLInput, string>, options?: ReformatOptions): Bytes;
export function reformat(source: XMLInput, options?: ReformatOptions): string | Bytes {
  return ownOutput(reformatted(source, knownOptions('reformat', options, OPTIONS)));
}

/** @internal */
export function reformatted(input: XMLInput, options: ReformatOptions): Formatted {
  const {
    emptyElements = 'tight',
    attributeWrapWidth = 0,
    alignAttributes = false,
    compact = false,
    ...shared
  } = options;
  if (!EMPTY_ELEMENTS.includes(emptyElements))
    throw illegalArgument('emptyElements', `one of ${EMPTY_ELEMENTS.join(', ')}`, emptyElements);
  const { format, reading } = sharedOptions(shared);
  format.setAttributeWrapWidth(attributeWrapWidth).setAlignAttributes(alignAttributes).setCompact(compact);
  const source = new Source(input, reading, true);
  const policy = new PrettyPolicy(source.document, format.getPreservedElements(), new Signatures(source.document));
  const hasLayout = (element: Cursor, _depth: number, spaces: boolean): boolean =>
    policy.hasLayout(element, { spaces }) && !policy.isPreserved(element);
  const spans = findSpans(source, hasLayout, format.isSpacesAreLayout());
  const declaration = declarationFor(source, decode(source.utf8, markLength(source.utf8), spans.end(0)));
  return source.rewrite(spans, (out) => new LineBreaker(spans, format, emptyElements, out).write(declaration));
}

/** Bytes that were read in another encoding than they declare get a declaration that says so. */
function declarationFor({ encoding }: Source, declaration: string): string {
  if (encoding === null || isUtf16(encoding)) return declaration;
  const isTrue = findEncoding(declaredEncoding(declaration) ?? UTF_8.name) === encoding;
  return isTrue ? declaration : declaringEncoding(declaration, encoding.name, '');
}
