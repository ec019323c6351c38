// Reads a document onto a tape, and scans each chunk as it comes, so that a fault does not wait for the end of a stream.
// If the scanner gives up, saxes is given the chunks so far and then the rest. Until then, none of the caller's functions
// has been called.
import { concatBytes } from '../../encoding/chunk-decoder.js';
import { UTF_8 } from '../../encoding/unicode.js';
import { XMLException } from '../../errors.js';
import { preserveSource } from '../../lossless/preserved-source.js';
import { SourceRecord, recordOf } from '../../lossless/record/source-record.js';
import { Utf8Source } from '../../lossless/record/utf8-source.js';
import type { StoredDocument } from '../../model/stored.js';
import { Byte } from '../../tape/layout.js';
import { LineTable } from '../../tape/line-table.js';
import type { Tape } from '../../tape/tape.js';
import { findLoneSurrogate } from '../../xml/characters.js';
import { createDocument } from '../content/tree-builder.js';
import { DocumentParser, type DocumentReader } from '../document-parser.js';
import { ByteDecoder } from '../input/byte-decoder.js';
import { checkSize } from '../problems/reporter.js';
import type { Settings } from '../settings.js';
import { GaveUp, giveUp } from './give-up.js';
import { TapeMaterializer } from './materializer.js';
import { Scanner } from './scanner.js';
import { Utf8Buffer } from './utf8-buffer.js';

/** Up to here, offsets fit 32 bits and any text fits a string. */
const MAX_LENGTH = 500_000_000;
/** A tag or text up to this length that a chunk cuts is scanned again with each chunk. */
const SHORT = 1024;
/** So is anything longer, until this many bytes have been scanned again. */
const FREE_RESCAN = 1 << 19;

export class TapeReader implements DocumentReader {
  private readonly buffer = new Utf8Buffer();
  private readonly scanner: Scanner;
  /** `null` unless the input is bytes. */
  private decoder: ByteDecoder | null = null;
  /** The chunks so far. For one that the buffer holds as it came, this is only its length. */
  private readonly chunks: (string | Uint8Array | number)[] = [];
  private inputLength = 0;
  private scannedLength = 0;
  private rescannedLength = 0;
  /** Up to here, the buffer has been scanned or is known to hold no further ">". */
  private examinedLength = 0;
  private fallback: DocumentParser | null = null;

  constructor(
    private readonly settings: Settings,
    private readonly systemId: string | null,
  ) {
    this.scanner = new Scanner(this.buffer, settings, systemId);
  }

  expect(length: number): void {
    if (length > MAX_LENGTH) this.fallBack();
    else this.buffer.reserve(Math.min(length, this.settings.limits.size));
  }

  write(chunk: string | Uint8Array): void {
    if (this.fallback !== null) return this.fallback.write(chunk);
    if (chunk.length === 0) return;
    checkSize((this.inputLength += chunk.length), this.settings, this.systemId);
    try {
      if (this.inputLength > MAX_LENGTH) giveUp();
      if (typeof chunk === 'string') this.addText(chunk);
      else this.addBytes(chunk);
      if (this.isWorthScanning()) this.scan();
    } catch (error) {
      if (!isRefusal(error)) throw error;
      return this.fallBack().write(chunk);
    }
    if (typeof chunk === 'string') this.chunks.push(chunk);
    // A copy, since the caller may reuse its buffer.
    else this.chunks.push(this.decoder!.encoding === UTF_8 ? chunk.length : new Uint8Array(chunk));
  }

  end(): StoredDocument {
    if (this.fallback !== null) return this.fallback.end();
    let tape: Tape;
    try {
      if (this.decoder?.encoding !== UTF_8) this.decoder?.write(new Uint8Array(0), true);
      if (this.scannedLength < this.buffer.length) this.scan();
      this.buffer.trim();
      tape = this.scanner.finish();
    } catch (error) {
      if (!isRefusal(error)) throw error;
      return this.fallBack().end();
    }
    return this.toDocument(tape);
  }

  private addText(text: string): void {
    if (this.decoder !== null || findLoneSurrogate(text) >= 0) giveUp();
    this.buffer.appendText(text);
  }

  private addBytes(bytes: Uint8Array): void {
    if (typeof this.chunks[0] === 'string') giveUp();
    this.decoder ??= new ByteDecoder(this.settings.encoding, {
      utf8: (utf8) => this.buffer.append(utf8),
      text: (text) => this.buffer.appendText(text),
      fail: () => giveUp(),
    });
    this.decoder.write(bytes, false);
  }

  /** Something long that was cut is tried again when it may have ended, or when it has doubled. */
  private isWorthScanning(): boolean {
    const { buffer, scannedLength } = this;
    const unfinished = scannedLength - this.scanner.offset;
    const isCheap = unfinished <= SHORT || this.rescannedLength + unfinished <= FREE_RESCAN;
    if (isCheap || buffer.length - scannedLength >= unfinished) return buffer.length > scannedLength;
    const added = buffer.bytes.subarray(this.examinedLength, buffer.length);
    this.examinedLength = buffer.length;
    return added.includes(Byte.Greater);
  }

  private scan(): void {
    const { buffer } = this;
    this.rescannedLength += this.scannedLength - this.scanner.offset;
    // Where scanning again would not take linear time, saxes does.
    if (buffer.length > MAX_LENGTH || this.rescannedLength > 4 * buffer.length + 2 * FREE_RESCAN) giveUp();
    this.scannedLength = this.examinedLength = buffer.length;
    this.scanner.scan();
  }

  private fallBack(): DocumentParser {
    const parser = (this.fallback = new DocumentParser(this.settings, this.systemId));
    this.scanner.release();
    for (const chunk of this.takeChunks()) parser.write(chunk);
    this.buffer.clear();
    return parser;
  }

  private takeChunks(): (string | Uint8Array)[] {
    let end = 0;
    return this.chunks.splice(0).map((chunk) => {
      end += typeof chunk === 'number' ? chunk : chunk.length;
      return typeof chunk === 'number' ? this.buffer.bytes.subarray(end - chunk, end) : chunk;
    });
  }

  private toDocument(tape: Tape): StoredDocument {
    const { settings, decoder } = this;
    const { declaration, docType } = this.scanner;
    const document = createDocument(settings);
    document._systemId = this.systemId;
    document._encoding = decoder?.label ?? declaration.encoding;
    document._standalone = declaration.standalone;
    if (settings.preserveFormatting) {
      const record = new SourceRecord(document);
      preserveSource(record);
      const text = (record.text = new Utf8Source(tape));
      record.input = decoder && {
        encoding: decoder.encoding!,
        bytes: decoder.encoding === UTF_8 ? text.utf8 : concatBytes(this.chunks as Uint8Array[]),
      };
      record.encodingLabel = document._encoding;
      record.declaringCount = tape.declarations.size;
    }
    const lines = settings.trackLocations ? new LineTable(tape.bytes) : null;
    new TapeMaterializer(tape, recordOf(document), lines).materializeDocument(document, docType);
    return document;
  }
}

/** Names are checked by `QName` and `Namespace`, and the DOCTYPE by saxes, which have errors of their own. */
function isRefusal(error: unknown): boolean {
  return error instanceof GaveUp || error instanceof XMLException;
}
