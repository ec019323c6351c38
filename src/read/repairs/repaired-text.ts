import type { DocumentProblem } from '../../errors.js';
import type { Repair } from '../../lossless/record/source-record.js';
import type { Tokenizer } from '../content/tokenizer.js';
import type { Place, SourceWindow } from '../problems/excerpts.js';
import type { Locate, Reporter } from '../problems/reporter.js';

/** Hears the repaired text just before the tokenizer reads it. */
export interface RepairListener {
  text(text: string): void;
  repair(repair: Repair): void;
}

/** The well-formed text that a lenient read gives the tokenizer. Each piece of the input is passed on or replaced. */
export class RepairedText {
  lastCharacter = '';
  /** The place of the first invalid byte that was replaced. */
  firstInvalidByte: DocumentProblem | null = null;
  private length = 0;
  private inputLength = 0;
  /** The offset of each U+FFFD that stands for invalid bytes, in the input that has not been read yet. */
  private readonly invalidBytes = new Set<number>();

  constructor(
    private readonly tokenizer: Tokenizer,
    private readonly window: SourceWindow,
    private readonly reporter: Reporter,
    private readonly listener: RepairListener,
  ) {}

  /** The place where the input goes on. */
  readonly locate: Locate = () => this.window.describe(this.tokenizer.nextPlace());

  /** Notes that the U+FFFD which comes `distance` characters further on stands for invalid bytes. */
  expectInvalidBytes(distance: number): void {
    this.invalidBytes.add(this.inputLength + distance);
  }

  pass(text: string): void {
    if (this.invalidBytes.size === 0) return this.feed(text);
    this.splitAtInvalidBytes(text, (part, isInvalid) => {
      if (!isInvalid) return this.feed(part);
      this.firstInvalidByte ??= this.locate();
      this.warn('A byte that is not valid UTF-8 was read as U+FFFD');
      this.replace(part, part);
    });
  }

  drop(text: string): void {
    this.splitAtInvalidBytes(text, (part) => part !== '' && this.replace(part, ''));
  }

  replace(original: string, wanted: string): void {
    // A carriage return must not join a line feed that did not follow it.
    const replacement = wanted === '' && this.lastCharacter === '\r' ? '\n' : wanted;
    this.listener.repair({ start: this.length, end: this.length + replacement.length, original });
    this.advance(original, replacement);
    this.tokenizer.feedInstead(replacement, original);
  }

  /** Reports a repair, at `place` or else where the input goes on. */
  warn(reason: string, place?: Place): void {
    this.reporter.warning(reason, place ? () => this.window.describe(place) : this.locate, 'REPAIRED');
  }

  private feed(text: string): void {
    if (text === '') return;
    this.advance(text, text);
    this.tokenizer.feed(text);
  }

  private advance(original: string, text: string): void {
    this.inputLength += original.length;
    this.length += text.length;
    this.lastCharacter = text.at(-1) ?? this.lastCharacter;
    this.listener.text(text);
  }

  private splitAtInvalidBytes(text: string, take: (part: string, isInvalid?: boolean) => void): void {
    const start = this.inputLength;
    let done = 0;
    for (let at = text.indexOf('\ufffd'); at >= 0; at = text.indexOf('\ufffd', at + 1)) {
      if (!this.invalidBytes.delete(start + at)) continue;
      take(text.slice(done, at));
      take('\ufffd', true);
      done = at + 1;
    }
    take(text.slice(done));
  }
}
