// A JSON file as people save it: in UTF-8 or UTF-16, with or without a byte order mark.
import type { Flags } from '../flags.js';
import { LocatedError } from '../output/failures.js';
import type { Place } from '../output/terminal.js';
import { JSONError, offsetsOf, parseJSON } from './json-parser.js';

export class JSONFile {
  private known = { offset: 0, line: 1, lineStart: 0 };

  private constructor(
    private readonly name: string,
    private readonly text: string,
  ) {}

  /** Only a byte order mark counts for more than the `flags` of an input. */
  static async decode(bytes: Buffer, name: string, flags?: Flags): Promise<JSONFile> {
    // Node's own decoder reads windows-1252 wrongly in some releases.
    const { TextDecoder } = await import('@exodus/bytes/encoding.js');
    const label = encodingOf(bytes, flags?.encoding, name);
    try {
      return new JSONFile(name, new TextDecoder(label, { fatal: true }).decode(bytes));
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
      const text = new TextDecoder(label).decode(bytes);
      const advice = `save the file as UTF-8${flags ? ', or name its encoding with --encoding, such as windows-1252' : ''}`;
      const place = new JSONFile(name, text).placeAt(text.indexOf('\ufffd'));
      throw new LocatedError(`The bytes here are not valid ${label}: ${advice}`, place);
    }
  }

  /** `what` names the file in a message, and `number` makes a number's value from its spelling. */
  parse(what: string, number: (spelling: string) => unknown): unknown {
    try {
      return parseJSON(this.text, { number });
    } catch (error) {
      if (!(error instanceof JSONError)) throw error;
      throw new LocatedError(`${what} is not JSON. ${error.message}`, this.placeAt(error.offset));
    }
  }

  /** The places of values by keys such as `order.line[0]["@sku"]`. What is absent is placed at what should hold it. */
  placesOf(keys: readonly string[]): Place[] {
    return offsetsOf(this.text, keys.map(stepsOf)).map((offset) => this.placeAt(offset));
  }

  /** Counts on from the last place, since faults mostly come in order. */
  private placeAt(offset: number): Place {
    const from = this.known.offset <= offset ? this.known : { offset: 0, line: 1, lineStart: 0 };
    const lines = this.text.slice(from.offset, offset).split(/\r\n?|\n/);
    const lineStart = lines.length === 1 ? from.lineStart : offset - lines.at(-1)!.length;
    this.known = { offset, line: from.line + lines.length - 1, lineStart };
    return { file: this.name, line: this.known.line, column: offset - lineStart + 1 };
  }
}

/** JSON begins with an ASCII character, so a zero among the first bytes shows a wider encoding. */
function encodingOf(bytes: Buffer, given: string | undefined, file: string): string {
  const head = bytes.toString('latin1', 0, 4);
  if (/^(?:\0\0|\xff\xfe\0\0|[^\0]\0\0\0)/.test(head)) {
    throw new LocatedError('The encoding UTF-32 is not supported: save the file as UTF-8', { file });
  }
  if (/^(?:\xff\xfe|[^\0]\0)/.test(head)) return 'UTF-16LE';
  if (/^(?:\xfe\xff|\0)/.test(head)) return 'UTF-16BE';
  return head.startsWith('\xef\xbb\xbf') ? 'UTF-8' : (given ?? 'UTF-8');
}

function stepsOf(key: string): string[] {
  return Array.from(key.matchAll(/\[("(?:[^"\\]|\\.)*")\]|[^.[\]]+/g), ([step, quoted]) =>
    quoted === undefined ? step : (JSON.parse(quoted) as string),
  );
}
