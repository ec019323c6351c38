/** The zeros that follow the input, so that no look ahead leaves the array. No rule of XML accepts a zero. */
const PADDING = 16;
const EMPTY = /* @__PURE__ */ new Uint8Array(0);

let encoder: InstanceType<typeof TextEncoder> | undefined;

/** The input so far as the scanner needs it: UTF-8 of our own, and then zeros. */
export class Utf8Buffer {
  /** Another array after each growth. */
  bytes: Uint8Array = EMPTY;
  length = 0;

  append(chunk: Uint8Array): void {
    this.grow(chunk.length);
    this.bytes.set(chunk, this.length);
    this.length += chunk.length;
  }

  appendText(text: string): void {
    const isFirst = this.length === 0;
    this.grow(text.length);
    encoder ??= new TextEncoder();
    const { read, written } = encoder.encodeInto(text, this.bytes.subarray(this.length, -PADDING));
    this.length += written;
    if (read === text.length) return;
    const rest = encoder.encode(text.slice(read));
    // The first chunk is mostly the only one.
    if (isFirst) this.reserve(this.length + rest.length);
    this.append(rest);
  }

  /** Makes room for `length` bytes in all. */
  reserve(length: number): void {
    if (length + PADDING > this.bytes.length) this.resize(length);
  }

  /** Gives back the room that was not needed, if that is much. */
  trim(): void {
    if (this.bytes.length > 1.3 * this.length + PADDING) this.resize(this.length);
  }

  clear(): void {
    this.bytes = EMPTY;
    this.length = 0;
  }

  private grow(extra: number): void {
    const needed = this.length + extra;
    if (needed + PADDING > this.bytes.length) this.resize(Math.max(needed, 2 * this.length));
  }

  private resize(capacity: number): void {
    const bytes = new Uint8Array(capacity + PADDING);
    if (this.length > 0) bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
  }
}
