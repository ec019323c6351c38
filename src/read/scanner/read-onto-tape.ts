import type { Encoding } from '../../encoding/encoding.js';
import { UTF_8 } from '../../encoding/unicode.js';
import { XMLException } from '../../errors.js';
import { SourceRecord, recordOf } from '../../lossless/record/source-record.js';
import type { StoredDocType, StoredDocument } from '../../model/stored.js';
import { findLoneSurrogate } from '../../xml/characters.js';
import { DocumentFactory } from '../../tree/document-factory.js';
import { createDocument } from '../content/tree-builder.js';
import { DocumentParser } from '../document-parser.js';
import { ByteDecoder } from '../input/byte-decoder.js';
import type { Settings } from '../settings.js';
import { readDeclaration, type XmlDeclaration } from './declaration.js';
import { GAVE_UP, giveUp } from './give-up.js';
import { Byte } from '../../tape/layout.js';
import { TapeMaterializer } from './materializer.js';
import { PADDING, Scanner, type DocTypeReader } from './scanner.js';
import { Utf8Source } from '../../lossless/record/utf8-source.js';

/** Up to here, offsets fit 32 bits and any text fits a string. */
export const MAX_TAPE_INPUT = 500_000_000;

/** A whole input as the scanner needs it: UTF-8 of our own, padded. */
interface Input {
  readonly utf8: Uint8Array;
  readonly declaration: XmlDeclaration;
  /** `null` for text. */
  readonly encoding: Encoding | null;
  readonly label: string | null;
}

/** Whether a tree read with these settings may be lazy, and has a node for all that the source holds. */
export function suitsTape(settings: Settings): boolean {
  const { documentFactory, validating, trackLocations, stripWhitespaceText, ignoreComments } = settings;
  const needsEveryNode = documentFactory !== DocumentFactory.getInstance() || validating || trackLocations;
  return !needsEveryNode && !stripWhitespaceText && !ignoreComments;
}

/** The document, or `null` if saxes has to read it. Either way, none of the caller's functions has been called. */
export function readOntoTape(
  source: string | Uint8Array,
  settings: Settings,
  systemId: string | null,
): StoredDocument | null {
  if (source.length > MAX_TAPE_INPUT) return null;
  try {
    return read(source, settings, systemId);
  } catch (error) {
    if (error === GAVE_UP || error instanceof XMLException) return null;
    throw error;
  }
}

function read(source: string | Uint8Array, settings: Settings, systemId: string | null): StoredDocument {
  const { utf8, declaration, encoding, label } =
    typeof source === 'string' ? fromText(source) : fromBytes(source, settings);
  let docType: StoredDocType | null = null;
  const readDocType: DocTypeReader = (start) => {
    const { parser, end } = parseProlog(utf8, start, settings, systemId);
    docType = parser.builder.document._docType;
    return { end, entities: parser.entities };
  };
  const tape = new Scanner(utf8, settings.limits).document(declaration.end, readDocType);
  const document = createDocument(settings);
  document._systemId = systemId;
  document._encoding = label;
  document._standalone = declaration.standalone;
  if (settings.preserveFormatting) {
    const record = new SourceRecord(document);
    settings.preserveFormatting(record);
    const text = (record.text = new Utf8Source(tape));
    record.input = encoding && {
      encoding,
      bytes: encoding === UTF_8 ? text.utf8 : new Uint8Array(source as Uint8Array),
    };
    record.encodingLabel = label;
    record.declaringCount = tape.declarations.size;
  }
  new TapeMaterializer(tape, recordOf(document)).materializeDocument(document, docType);
  return document;
}

function fromText(text: string): Input {
  if (findLoneSurrogate(text) >= 0) giveUp();
  const encoder = new TextEncoder();
  let utf8: Uint8Array = new Uint8Array(text.length + PADDING);
  const { read, written } = encoder.encodeInto(text, utf8.subarray(0, text.length));
  if (read < text.length) utf8 = padded(utf8.subarray(0, written), encoder.encode(text.slice(read)));
  const declaration = readDeclaration(utf8);
  return { utf8, declaration, encoding: null, label: declaration.encoding };
}

function fromBytes(bytes: Uint8Array, settings: Settings): Input {
  // UTF-16 begins with a byte order mark of its own, or has a zero among its first two bytes.
  if (settings.encoding === null && bytes[0] < 0xfe && bytes[0] !== 0 && bytes[1] !== 0) {
    const declaration = readDeclaration(bytes);
    const label = declaration.encoding ?? UTF_8.name;
    if (label.toUpperCase() === UTF_8.name) return { utf8: padded(bytes), declaration, encoding: UTF_8, label };
  }
  const pieces: string[] = [];
  const decoder = new ByteDecoder(settings.encoding, { text: (piece) => pieces.push(piece), fail: giveUp });
  decoder.write(bytes, true);
  return { ...fromText(pieces.join('')), encoding: decoder.encoding, label: decoder.label };
}

function padded(head: Uint8Array, tail?: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(head.length + (tail?.length ?? 0) + PADDING);
  bytes.set(head);
  if (tail !== undefined) bytes.set(tail, head.length);
  return bytes;
}

/** Has saxes read up to the end of the DOCTYPE at `start`. What would call the caller's functions gives up. */
function parseProlog(
  utf8: Uint8Array,
  start: number,
  settings: Settings,
  systemId: string | null,
): { parser: DocumentParser; end: number } {
  const parser = new DocumentParser(
    {
      ...settings,
      encoding: UTF_8.name,
      entityResolver: settings.entityResolver && giveUp,
      errorHandler: settings.errorHandler?.warning ? { warning: giveUp } : null,
    },
    systemId,
  );
  let end = 0;
  while (parser.builder.document._docType === null) {
    const next = utf8.indexOf(Byte.Greater, Math.max(start, end)) + 1 || giveUp();
    parser.write(utf8.subarray(end, next));
    end = next;
  }
  return { parser, end };
}
