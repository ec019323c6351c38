// Turns a place in the source into the line, column and excerpt of an error.
import type { DocumentProblem } from '../../errors.js';

export interface Place {
  /** In UTF-16 units, from 0. */
  readonly offset: number;
  readonly line: number;
  /** In characters, from 1. */
  readonly column: number;
}

/** The place just past `text`, which begins at `start`. */
export function placeAfter(start: Place, text: string): Place {
  const lines = text.split(/\r\n?|\n/);
  const column = Array.from(lines.at(-1)!).length + (lines.length === 1 ? start.column : 1);
  return { offset: start.offset + text.length, line: start.line + lines.length - 1, column };
}

const BEFORE = 60;
const AFTER = 30;
const KEPT_LENGTH = 4096;

/** The last stretch of a document that arrives in chunks. */
export class SourceWindow {
  private earlier = '';
  private chunk = '';
  private end = 0;

  constructor(readonly systemId: string | null) {}

  append(chunk: string): void {
    this.earlier = this.chunk.length >= KEPT_LENGTH ? this.chunk : this.earlier.slice(-KEPT_LENGTH) + this.chunk;
    this.chunk = chunk;
    this.end += chunk.length;
  }

  describe({ offset, line, column }: Place): DocumentProblem {
    const inChunk = offset - (this.end - this.chunk.length);
    const inEarlier = inChunk + this.earlier.length;
    let excerpt: string | null = null;
    if (inChunk > BEFORE) excerpt = excerptAt(this.chunk, inChunk);
    else if (inEarlier >= 0) excerpt = excerptAt(this.earlier + this.chunk.slice(0, 2 * BEFORE), inEarlier);
    return { line, column, systemId: this.systemId, excerpt };
  }
}

/** A whole text with normalised line ends: a DOCTYPE, or an external entity. */
export class SourceText {
  private known: Place;

  constructor(
    readonly text: string,
    readonly systemId: string | null,
    private readonly origin = { line: 1, column: 1 },
  ) {
    this.known = { ...origin, offset: 0 };
  }

  describe(offset: number): DocumentProblem {
    const from = this.known.offset <= offset ? this.known : { ...this.origin, offset: 0 };
    const { line, column } = (this.known = placeAfter(from, this.text.slice(from.offset, offset)));
    return { line, column, systemId: this.systemId, excerpt: excerptAt(this.text, offset) };
  }
}

function excerptAt(text: string, offset: number): string {
  const before = /[^\r\n]*$/.exec(text.slice(Math.max(0, offset - BEFORE), offset))![0];
  const after = /^[^\r\n]*/.exec(text.slice(offset, offset + AFTER))![0];
  const lead = printable(before.length === BEFORE ? `…${before}` : before);
  return `${lead}${printable(after)}\n${' '.repeat(Array.from(lead).length)}^`;
}

/** Control characters must not reach a terminal through a message. */
function printable(text: string): string {
  return text
    .replace(/\ufeff/g, '')
    .replace(/\t/g, ' ')
    .replace(/[\0-\x1f\x7f-\x9f\ud800-\udfff]/gu, '\ufffd');
}
