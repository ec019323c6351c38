// Decides the encoding and version of one output, so that its declaration and its bytes agree.
import type { Encoding } from '../encoding/encoding.js';
import { findEncoding, notSupported } from '../encoding/encodings.js';
import { UTF_16, UTF_8, isUtf16 } from '../encoding/unicode.js';
import { WriteException } from '../errors.js';
import type { OutputFormat } from '../model/output-format.js';
import type { StoredDocument } from '../model/stored.js';
import type { Repertoire } from './xml/escaper.js';

export interface OutputEncoding extends Repertoire {
  /** The encoding's name for the declaration. */
  readonly label: string;
  /** Whether bytes begin with a byte order mark. */
  readonly needsByteOrderMark: boolean;
}

interface EncodingRequest {
  readonly format: OutputFormat;
  /** The document whose version applies. */
  readonly document: StoredDocument | null;
  /** The encoding to use if the format names none. */
  readonly encoding: string | null;
  /** Whether the output is an XML document, and not a fragment or HTML. */
  readonly isDocument: boolean;
}

export function chooseOutputEncoding({
  format,
  document,
  encoding: fallback,
  isDocument,
}: EncodingRequest): OutputEncoding {
  const given = format.getEncoding() ?? fallback ?? UTF_8.name;
  const encoding = encodingNamed(given);
  const isUndeclared = isDocument && (format.isSuppressDeclaration() || format.isOmitEncoding());
  return {
    // A reader takes undeclared bytes for UTF-8, with which a legacy encoding agrees only on ASCII.
    encoding: isUndeclared && !encoding.isUnicode ? encodingNamed('US-ASCII') : encoding,
    label: labelFor(given, encoding),
    needsByteOrderMark:
      encoding === UTF_8 ? format.isByteOrderMark() : encoding === UTF_16 || (isUndeclared && isUtf16(encoding)),
    xml11: document?._version === '1.1' && !(isDocument && format.isSuppressDeclaration()),
    maximum: Infinity,
  };
}

/** Keeps the caller's letter case, but not an alias that other programs may not know. */
export function labelFor(given: string, encoding: Encoding): string {
  return given.toLowerCase() === encoding.name.toLowerCase() ? given : encoding.name;
}

export function encodingNamed(label: string): Encoding {
  const encoding = findEncoding(label);
  if (encoding !== null) return encoding;
  throw new WriteException(
    'UNSUPPORTED_ENCODING',
    `The document's encoding ${notSupported(label)}: choose another with setXMLEncoding or an OutputFormat`,
  );
}
