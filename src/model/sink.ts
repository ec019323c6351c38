import { joinText } from '../errors.js';

/** Collects written XML as a string. */
export class StringWriter {
  private text = '';

  /** Appends text. */
  write(text: string): void {
    this.text = joinText(this.text, text);
  }

  /** All that has been written. */
  toString(): string {
    return this.text;
  }
}

/** Takes encoded bytes: a Node stream, the writer of a web stream, or any object with such a method. */
export interface ByteSink {
  /** If this returns a promise, the writer's `flush` and `close` wait for it. */
  write(bytes: Uint8Array): unknown;
}

/** Where a writer puts its output. Only a {@link StringWriter} receives text. */
export type Sink = StringWriter | ByteSink;
