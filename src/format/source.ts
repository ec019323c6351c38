// What a formatter works on: the input as UTF-8, checked by the reader, and a way to give the result the input's form.
import { encodeLike } from '../encoding/encode-like.js';
import type { Encoding } from '../encoding/encoding.js';
import { findEncoding } from '../encoding/encodings.js';
import { UTF_8 } from '../encoding/unicode.js';
import { DocumentException } from '../errors.js';
import { rootElementOf } from '../model/navigation.js';
import type { StoredDocument } from '../model/stored.js';
import { ByteDecoder } from '../read/input/byte-decoder.js';
import { toChunk, type XMLInput } from '../read/input/chunks.js';
import { SAXReader } from '../read/sax-reader.js';
import { LineTable } from '../tape/line-table.js';
import type { Tape } from '../tape/tape.js';
import { toBytes, type Bytes } from '../write/outputs.js';
import { TextBuffer } from '../write/sinks/text-buffer.js';
import type { Reading } from './options.js';
import type { Spans } from './spans.js';

const LINE_ENDS_OF_1_1 = /\r?\x85|\u2028/g;

export interface Formatted {
  /** Bytes may be a part of a larger buffer. */
  readonly output: string | Uint8Array;
  /** The first element that a space between two of its children kept from being formatted. */
  readonly frozenBySpace: { readonly line: number; readonly column: number } | null;
}

/** The output as a caller gets it. */
export function ownOutput({ output }: Formatted): string | Bytes {
  return typeof output === 'string' ? output : output.slice();
}

export class Source {
  /** Each node has its location, unless there is a `tape`. */
  readonly document: StoredDocument;
  /** `null` if saxes read the input. */
  readonly tape: Tape | null;
  /** With any byte order mark. */
  readonly utf8: Uint8Array;
  /** `null` for text. */
  readonly encoding: Encoding | null = null;
  private readonly input: string | Uint8Array;

  /** With `normalizes`, the line ends that only XML 1.1 has become line feeds (§2.11). */
  constructor(given: XMLInput, reading: Reading, normalizes = false) {
    const { settings, systemId } = reading;
    const input = settings.lenient ? repaired(given, reading) : given;
    const reader = new SAXReader({
      ...settings,
      ...(settings.lenient && { lenient: false, errorHandler: null }),
      trackLocations: true,
      ignoreComments: false,
      stripWhitespaceText: false,
    });
    this.document = reader.read(input, systemId) as StoredDocument;
    this.input = toChunk(input)!;
    const tape = (this.tape = rootElementOf(this.document)!._materializer?.tape ?? null);
    let text = '';
    if (typeof this.input === 'string') {
      text = this.input;
    } else if (findEncoding(this.document._encoding ?? UTF_8.name) === UTF_8 && tape !== null) {
      this.encoding = UTF_8;
    } else {
      const decoder = new ByteDecoder(reader.getEncoding(), { text: (piece) => (text += piece), fail: unreadable });
      decoder.write(this.input, true);
      this.encoding = decoder.encoding;
    }
    if (normalizes && this.document._version === '1.1' && text.search(LINE_ENDS_OF_1_1) >= 0) {
      text = text.replace(LINE_ENDS_OF_1_1, '\n');
      this.document = reader.read(text, systemId) as StoredDocument;
    }
    this.utf8 = tape?.bytes.subarray(0, tape.end(0)) ?? UTF_8.encode(text);
  }

  /** Gives what `write` writes the form of the input: text, or bytes in the same encoding. */
  rewrite(spans: Spans, write: (out: TextBuffer) => void): Formatted {
    // Room that is never written to takes no memory, and growing would take twice as much.
    const out = new TextBuffer(2 * this.utf8.length);
    write(out);
    return {
      output: this.encode(out),
      frozenBySpace: spans.frozenBySpace < 0 ? null : new LineTable(this.utf8).positionOf(spans.frozenBySpace),
    };
  }

  private encode(out: TextBuffer): string | Uint8Array {
    const { input, encoding } = this;
    if (typeof input === 'string') return out.takeText();
    return encoding === UTF_8 ? out.take() : encodeLike(out.takeText(), input, encoding!);
  }
}

/** Spans can be found only in what is well-formed. */
function repaired(input: XMLInput, { settings, systemId }: Reading): string | Uint8Array {
  const document = new SAXReader({ ...settings, preserveFormatting: true }).read(input, systemId);
  return typeof input === 'string' ? document.asXML() : toBytes(document);
}

/** The reader has decoded the same bytes, so this is not called unless they have changed since. */
function unreadable(): never {
  throw new DocumentException('INVALID_BYTES', 'The input changed while it was being formatted');
}
