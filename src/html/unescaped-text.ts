import { WriteException, quote } from '../errors.js';
import type { ParserState } from './parser-state.js';

/** More than the longest sequence that is looked for, `</noframes`. */
const OVERLAP = 16;

/** Checks the text of one element or comment that is written without escaping. It may come in pieces. */
export class UnescapedText {
  private tail = '';
  private hasComment = false;

  constructor(private readonly state: ParserState) {}

  /** Returns `text`, unless it would close an element around it. */
  checked(text: string): string {
    const joined = this.tail + text.toLowerCase();
    this.tail = joined.slice(-OVERLAP);
    for (const name of this.state.current.endedByText) {
      if (joined.includes(`</${name}`) || (name === 'script' && this.hidesEnd(joined))) {
        throw unwritable(
          `The text ${quote(text)} would change where <${name}> ends, and HTML has no way to escape it there`,
        );
      }
    }
    if (this.state.mayReadMarkup() && this.state.readsRaw() && /<[a-z/!?]/.test(joined)) {
      throw unwritable(
        `The text ${quote(text)} could be read as markup, since the elements around it are misnested for HTML`,
      );
    }
    return text;
  }

  /** After `<!--` and `<script`, a parser skips the real end tag. */
  private hidesEnd(text: string): boolean {
    const comment = text.indexOf('<!--');
    this.hasComment ||= comment >= 0;
    return this.hasComment && text.includes('<script', Math.max(comment, 0));
  }
}

export function unwritable(message: string): WriteException {
  return new WriteException('UNWRITABLE', message);
}
