/** A character encoding that dom4ts both reads and writes. There is one object for each. */
export interface Encoding {
  /** The preferred name, fit for an XML declaration. */
  readonly name: string;
  /** Whether every character can be encoded. */
  readonly isUnicode: boolean;
  /** A strict decoder for one input. It passes a byte order mark on as U+FEFF. */
  createDecoder(): Decoder;
  /** Whether this character can be encoded so that it decodes as itself. */
  canEncode(codePoint: number): boolean;
  /** Whether other programs will read its bytes alike. If not, a character reference is the safer spelling. */
  isPortable(codePoint: number): boolean;
  /** Encodes text of which every character passes `canEncode`. It adds no byte order mark. */
  encode(text: string): Uint8Array;
}

/** Turns bytes into text, in chunks that may be cut anywhere. */
export interface Decoder {
  /** Decodes the next chunk; `last` ends the input. After a result that is not `valid`, the decoder is spent. */
  decode(bytes: Uint8Array, last: boolean): Decoded;
}

/** The text of one chunk. If it is not `valid`, the text stops where the first bad byte stands. */
export interface Decoded {
  readonly text: string;
  readonly valid: boolean;
}
