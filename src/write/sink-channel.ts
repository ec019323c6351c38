import { IllegalArgumentException, quote } from '../errors.js';
import type { ByteSink } from './sink.js';

type Done = (error?: unknown) => void;

interface NodeStream {
  write(bytes: Uint8Array, done: Done): unknown;
  end(done: Done): unknown;
  on(event: 'error', listener: Done): unknown;
}

/** Sends bytes to a sink, and keeps track of what it has yet to accept and of any failure that it reports later. */
export class SinkChannel {
  private unfinished = 0;
  private waiting: (() => void)[] = [];
  private failure: { error: unknown } | null = null;

  constructor(private readonly sink: ByteSink) {
    checkSink(sink);
    // With no listener, a Node stream's error would end the process instead of reaching the caller.
    if (isNodeStream(sink)) sink.on('error', (error) => (this.failure ??= { error }));
  }

  send(bytes: Uint8Array): void {
    this.throwFailure();
    const sink = this.sink;
    if (isNodeStream(sink)) sink.write(bytes, this.begin());
    else this.follow(sink.write(bytes));
  }

  /** Settles once the sink has accepted everything. */
  async drained(): Promise<void> {
    if (this.unfinished > 0) await new Promise<void>((resolve) => this.waiting.push(resolve));
    this.throwFailure();
  }

  close(): Promise<void> {
    const sink = this.sink as ByteSink & { close?(): unknown; end?(): unknown };
    if (isNodeStream(sink)) {
      if (this.failure === null) sink.end(this.begin());
      return this.drained();
    }
    const finish = (): unknown => (sink.close ?? sink.end)?.call(sink);
    if (this.unfinished > 0)
      return this.drained()
        .then(finish)
        .then(() => {});
    this.follow(finish());
    return this.drained();
  }

  private follow(result: unknown): void {
    if (typeof (result as PromiseLike<unknown> | null)?.then !== 'function') return;
    const done = this.begin();
    (result as PromiseLike<unknown>).then(() => done(), done);
  }

  private begin(): Done {
    this.unfinished++;
    return this.finish;
  }

  private readonly finish: Done = (error) => {
    if (error != null) this.failure ??= { error };
    if (--this.unfinished === 0) for (const resolve of this.waiting.splice(0)) resolve();
  };

  private throwFailure(): void {
    if (this.failure !== null) throw this.failure.error;
  }
}

export function checkSink(sink: ByteSink): void {
  if (typeof sink?.write !== 'function') {
    throw new IllegalArgumentException('ILLEGAL_ARGUMENT', `A sink needs a write method, but got ${quote(sink)}`);
  }
}

function isNodeStream(sink: object): sink is NodeStream {
  return 'writableEnded' in sink && 'on' in sink;
}
