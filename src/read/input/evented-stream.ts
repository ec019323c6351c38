/** A Node stream from before async iterators, as JSZip and other older packages make. */
export interface EventedStreamLike {
  on(event: string, listener: (value: unknown) => void): unknown;
  removeListener?(event: string, listener: (value: unknown) => void): unknown;
  pause?(): unknown;
  resume?(): unknown;
  destroy?(): unknown;
}

/** @internal Turns the events of a stream into an iterator. The stream is paused while nobody waits for a chunk. */
export class EventedStreamIterator implements AsyncIterator<unknown> {
  /** A stream may go on for a while after `pause`, or not have that method. */
  private queue: unknown[] = [];
  private taken = 0;
  private ending: { error?: unknown } | null = null;
  private wake: (() => void) | null = null;

  constructor(private readonly stream: EventedStreamLike) {
    // This listener stays, since an error that nobody hears would end the process.
    stream.on('error', (error) => this.end({ error }));
    stream.on('end', this.onEnd);
    // What is not a whole event emitter, such as JSZip's internal stream, may refuse this name.
    if (stream.removeListener !== undefined) stream.on('close', this.onClose);
    stream.on('data', this.onData);
  }

  async next(): Promise<IteratorResult<unknown>> {
    while (this.taken === this.queue.length && this.ending === null) {
      this.queue = [];
      this.taken = 0;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        this.stream.resume?.();
      });
    }
    if (this.taken < this.queue.length) return { done: false, value: this.queue[this.taken++] };
    if ('error' in this.ending!) throw this.ending.error;
    return { done: true, value: undefined };
  }

  return(): Promise<IteratorResult<unknown>> {
    this.end({});
    this.stream.pause?.();
    return Promise.resolve({ done: true, value: undefined });
  }

  private readonly onData = (chunk: unknown): void => {
    this.queue.push(chunk);
    this.stream.pause?.();
    this.wake?.();
  };

  private readonly onEnd = (): void => this.end({});

  private readonly onClose = (): void => this.end({ error: new Error('the stream closed before its end') });

  private end(ending: { error?: unknown }): void {
    this.ending ??= ending;
    this.stream.removeListener?.('data', this.onData);
    this.stream.removeListener?.('end', this.onEnd);
    this.stream.removeListener?.('close', this.onClose);
    this.wake?.();
  }
}
