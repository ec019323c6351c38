import { IllegalArgumentException, WriteException, quote } from '../../errors.js';
import type { ByteSink } from '../../model/sink.js';

type Done = (error?: unknown) => void;

interface NodeStream {
  readonly writableEnded: boolean;
  readonly writableFinished?: boolean;
  readonly destroyed?: boolean;
  readonly errored?: unknown;
  /** What an HTTP/2 response writes to. The response itself does not say when that is gone. */
  readonly stream?: { readonly destroyed?: boolean };
  write(bytes: Uint8Array, done: Done): unknown;
  end(done: Done): unknown;
  on(event: 'error' | 'close', listener: Done): unknown;
}

/** Sends bytes to a sink in order, and keeps track of what it has yet to accept and of any failure. */
export class SinkChannel {
  private unfinished = 0;
  private readonly waiting: (() => void)[] = [];
  private failure: { error: unknown } | null = null;
  /** The last call to a sink that answers with promises. The next must wait for it, or may overtake it. */
  private lastCall: PromiseLike<unknown> | null = null;

  constructor(private readonly sink: ByteSink) {
    checkSink(sink);
    if (!isNodeStream(sink)) return;
    // With no listener, the error would end the process. And a destroyed stream may never call back.
    sink.on('error', (error) => this.fail(error));
    sink.on('close', () => {
      if (this.unfinished > 0) this.fail(closedEarly(sink));
    });
  }

  send(bytes: Uint8Array): void {
    this.throwFailure();
    const sink = this.sink;
    if (isNodeStream(sink)) sink.write(bytes, this.begin());
    else this.inTurn(() => sink.write(bytes));
  }

  /** Settles once the sink has accepted everything, or has failed. */
  async drained(): Promise<void> {
    if (this.unfinished > 0 && this.failure === null) await new Promise<void>((resolve) => this.waiting.push(resolve));
    this.throwFailure();
  }

  close(): Promise<void> {
    const sink = this.sink as ByteSink & { close?(): unknown; end?(): unknown };
    if (!isNodeStream(sink)) this.inTurn(() => (sink.close ?? sink.end)?.call(sink));
    else if (this.failure === null) this.end(sink);
    return this.drained();
  }

  private end(stream: NodeStream): void {
    if (stream.writableEnded && stream.writableFinished) return;
    if (isGone(stream)) this.fail(closedEarly(stream));
    else stream.end(this.begin());
  }

  private inTurn(call: () => unknown): void {
    const result = this.unfinished > 0 ? this.lastCall!.then(call) : call();
    if (typeof (result as PromiseLike<unknown> | null)?.then !== 'function') return;
    const done = this.begin();
    this.lastCall = result as PromiseLike<unknown>;
    // A web stream that is aborted with no reason rejects with none.
    this.lastCall.then(
      () => done(),
      (error) => done(error ?? closedEarly()),
    );
  }

  private begin(): Done {
    this.unfinished++;
    return this.finish;
  }

  private readonly finish: Done = (error) => {
    if (error != null) this.fail(error);
    if (--this.unfinished === 0) this.wake();
  };

  private fail(error: unknown): void {
    this.failure ??= { error };
    this.wake();
  }

  private wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }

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

function isGone(stream: NodeStream): boolean {
  return Boolean(stream.destroyed ?? stream.stream?.destroyed);
}

function closedEarly(stream?: NodeStream): unknown {
  return stream?.errored ?? new WriteException('WRITE_FAILED', 'The stream closed before it had taken all output');
}
