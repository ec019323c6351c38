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
  off?(event: 'error' | 'close', listener: Done): unknown;
}

const watches = new WeakMap<NodeStream, StreamWatch>();

/**
 * The two listeners that all writers on one stream share. They stay between writes, since an error that nobody hears
 * ends the process, and go when a writer has closed the stream.
 */
class StreamWatch {
  failure: { error: unknown } | null = null;
  /** How to fail each writer that is waiting for the stream. A destroyed stream may never call back. */
  readonly waiting = new Set<Done>();

  private constructor(private readonly stream: NodeStream) {
    stream.on('error', this.onError);
    stream.on('close', this.onClose);
    watches.set(stream, this);
  }

  static of(stream: NodeStream): StreamWatch {
    return watches.get(stream) ?? new StreamWatch(stream);
  }

  stop(): void {
    this.stream.off?.('error', this.onError);
    this.stream.off?.('close', this.onClose);
    watches.delete(this.stream);
  }

  private readonly onError: Done = (error) => {
    this.failure ??= { error };
    for (const fail of this.waiting) fail(error);
  };

  private readonly onClose: Done = () => {
    for (const fail of this.waiting) fail(closedEarly(this.stream));
  };
}

/** Sends bytes to a sink in order, and keeps track of what it has yet to accept and of any failure. */
export class SinkChannel {
  private watch: StreamWatch | null;
  private unfinished = 0;
  private readonly waiting: (() => void)[] = [];
  private failure: { error: unknown } | null = null;
  /** The last call to a sink that answers with promises. The next must wait for it, or may overtake it. */
  private lastCall: PromiseLike<unknown> | null = null;

  constructor(private readonly sink: ByteSink) {
    checkSink(sink);
    this.watch = isNodeStream(sink) ? StreamWatch.of(sink) : null;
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
    else if ((this.failure ??= this.watch!.failure) === null) this.end(sink);
    return this.drained().then(() => this.watch?.stop());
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
    if (this.unfinished++ === 0 && isNodeStream(this.sink))
      (this.watch = StreamWatch.of(this.sink)).waiting.add(this.fail);
    return this.finish;
  }

  private readonly finish: Done = (error) => {
    if (error != null) this.fail(error);
    if (--this.unfinished === 0) this.wake();
  };

  private readonly fail: Done = (error) => {
    this.failure ??= { error };
    this.wake();
  };

  private wake(): void {
    this.watch?.waiting.delete(this.fail);
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  private throwFailure(): void {
    this.failure ??= this.watch?.failure ?? null;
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
