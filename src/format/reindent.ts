import { encodeLike } from '../encoding/encode-like.js';
import { IllegalArgumentException, quote } from '../errors.js';
import { recordOf } from '../lossless/record/source-record.js';
import { rootElementOf } from '../model/navigation.js';
import type { StoredDocument } from '../model/stored.js';
import { isInStylesheet } from '../model/whitespace/vocabularies.js';
import { OutputFormat } from '../model/output-format.js';
import type { Bytes } from '../write/outputs.js';
import { reindented } from './indentation.js';
import { splitSource } from './spans.js';
import type { XMLInput } from '../read/input/chunks.js';
import { SAXReader } from '../read/sax-reader.js';
import type { ReaderSettings } from '../read/settings.js';

/** The options of {@link reindent}. */
export interface ReindentOptions extends Pick<ReaderSettings, 'encoding' | 'entityResolver' | 'limits'> {
  /** One level of indentation, in spaces or tabs; the file's own unless set. */
  indent?: string;
  /** The names of elements whose content is left alone, as in an `OutputFormat`. */
  preservedElements?: Iterable<string>;
  /** Names the source in errors, and is the base of relative system IDs. */
  systemId?: string | null;
}

/**
 * Corrects the indentation of a file that people keep by hand, and drops trailing spaces between markup. It never joins
 * or breaks a line, and changes no text, value, comment or spelling. Text gives text, and bytes give bytes in the same
 * encoding.
 */
export function reindent(source: string, options?: ReindentOptions): string;
export function reindent(source: Exclude<XMLInput, string>, options?: ReindentOptions): Bytes;
export function reindent(source: XMLInput, options?: ReindentOptions): string | Bytes {
  const { indent, preservedElements, systemId, ...settings } = options ?? {};
  if (indent != null && typeof indent !== 'string')
    throw new IllegalArgumentException('ILLEGAL_ARGUMENT', `The indent must be spaces or tabs, not ${quote(indent)}`);
  const format = new OutputFormat({ indent, preservedElements });
  const reader = new SAXReader({ ...settings, preserveFormatting: true, trackLocations: true, ignoreComments: false });
  const document = reader.read(source, systemId) as StoredDocument;
  const spans = splitSource(document.asXML(), document, format.getPreservedElements());
  // Many stylesheets keep their templates at the margin.
  const text = reindented(spans, indent ?? null, isInStylesheet(rootElementOf(document)!));
  const { input } = recordOf(document)!;
  return typeof source === 'string' ? text : (encodeLike(text, input!.bytes, input!.encoding) as Bytes);
}
