import { concatBytes } from '../../encoding/chunk-decoder.js';
import { encodeLike } from '../../encoding/encode-like.js';
import type { Encoding } from '../../encoding/encoding.js';
import { standsAlone } from '../../encoding/legacy.js';
import { UTF_16 } from '../../encoding/unicode.js';
import { WriteException } from '../../errors.js';
import { codePointLabel } from '../../xml/characters.js';

/**
 * The output of a rewrite. Unicode text gives its bytes back. A legacy encoding may spell a character in two ways, so
 * there the input's own bytes are passed on: the characters that stand alone in them show where a piece of text ends.
 */
export class RewrittenBytes {
  /** The bytes that have not been passed or replaced; `null` if they are not needed, or no longer match the text. */
  private input: Uint8Array[] | null = [];
  private readonly pieces: Uint8Array[] = [];
  private text = '';
  private ending = '';
  private isAtStart = true;

  constructor(private readonly encoding: () => Encoding) {}

  addInput(bytes: Uint8Array): void {
    this.input?.push(new Uint8Array(bytes));
  }

  /** From now on, all is encoded from its text. */
  dropInput(): void {
    this.input = null;
  }

  /** Writes `text` for the next piece of the input, `source`. A piece ends beside markup or whitespace. */
  put(source: string, text = source): void {
    const joined = this.join(text);
    if (this.input === null) return void (this.text += joined);
    const bytes = this.takeInput(source, this.input);
    this.pieces.push(joined === source ? bytes : encodeLike(joined, bytes, this.encoding()));
  }

  /** What has been written since the last call. */
  take(): Uint8Array {
    if (this.text !== '') this.pieces.push(this.encode(this.text));
    this.text = '';
    return this.pieces.length === 1 ? this.pieces.pop()! : concatBytes(this.pieces.splice(0));
  }

  /** The texts on both sides of a removed element must not join into "]]>" or into one line break. */
  private join(text: string): string {
    let joined = this.ending.endsWith('\r') && text.startsWith('\n') ? `\r${text}` : text;
    if ((this.ending + text.slice(0, 2)).includes(']]>')) joined = joined.replace('>', '&gt;');
    this.ending = (this.ending + joined.slice(-2)).slice(-2);
    return joined;
  }

  private takeInput(source: string, input: Uint8Array[]): Uint8Array {
    if (source === '') return new Uint8Array(0);
    if (input.length > 1) input.push(concatBytes(input.splice(0)));
    const [bytes] = input;
    let end = 0;
    for (let i = 0; i < source.length; i++) {
      if (!standsAlone(source.charCodeAt(i))) continue;
      while (end < bytes.length && !standsAlone(bytes[end])) end++;
      end++;
    }
    if (!standsAlone(source.charCodeAt(source.length - 1)))
      while (end < bytes.length && !standsAlone(bytes[end])) end++;
    input[0] = bytes.subarray(end);
    return bytes.subarray(0, end);
  }

  private encode(text: string): Uint8Array {
    const encoding = this.encoding();
    const needsMark = this.isAtStart && encoding === UTF_16;
    const body = this.isAtStart && (needsMark || !encoding.isUnicode) ? text.replace(/^\ufeff/, '') : text;
    this.isAtStart = false;
    if (!encoding.isUnicode) {
      for (const [character] of body.matchAll(/[^\0-\x7f]/gu)) {
        const code = character.codePointAt(0)!;
        if (!encoding.canEncode(code))
          throw new WriteException(
            'UNENCODABLE',
            `The input holds ${codePointLabel(code)}, which its encoding ${encoding.name} lacks`,
          );
      }
    }
    return encoding.encode(needsMark ? `\ufeff${body}` : body);
  }
}
