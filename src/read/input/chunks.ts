// Reads any kind of stream as one sequence of chunks.
import { DocumentException, IllegalArgumentException, quote, messageOf } from '../../errors.js';

/** Text, or bytes in any of their usual containers. */
export type XMLInput = string | ArrayBufferView | ArrayBufferLike;

/** The part of a web `ReadableStream` that the reader uses. */
export interface WebStreamLike {
  getReader(): {
    read(): Promise<{ done: boolean; value?: XMLInput }>;
    cancel(): Promise<unknown>;
  };
}

/** The part of a `fetch` `Response` that the reader uses. */
export interface ResponseLike {
  readonly body: WebStreamLike | null;
  readonly status: number;
  readonly statusText: string;
  readonly url: string;
  readonly headers: { get(name: string): string | null };
}

/** A Node stream, a web `ReadableStream`, a `Response`, a `Blob`, an iterable of chunks, or one whole input. */
export type StreamSource =
  AsyncIterable<XMLInput> | Iterable<XMLInput> | WebStreamLike | ResponseLike | { stream(): WebStreamLike } | XMLInput;

/** The part of an `AbortSignal` that the reader uses. */
export interface AbortSignalLike {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
}

/** The last argument of the reader's asynchronous methods. */
export interface StreamOptions {
  /** Aborting it closes the source and rejects with the code `ABORTED`. */
  signal?: AbortSignalLike | null;
  /** Names the input in errors, and is the base of relative system IDs. */
  systemId?: string | null;
}

interface Puller {
  next(): unknown;
  /** Returns a promise only if it is worth waiting for. */
  close(): unknown;
}

interface NodeStreamParts {
  readonly readableEnded: boolean;
  readonly readableDidRead: boolean;
  on(event: 'error', listener: () => void): void;
  destroy(): void;
}

const ignore = (): void => {};

const CONSUMED: Puller = {
  next: () => Promise.reject(new Error('it has already been read, or something else is reading it')),
  close: ignore,
};

/** @internal Text or bytes; `null` for anything else. */
export function toChunk(input: unknown): string | Uint8Array | null {
  if (typeof input === 'string' || input instanceof Uint8Array) return input;
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  return /ArrayBuffer\]$/.test(Object.prototype.toString.call(input)) ? new Uint8Array(input as ArrayBuffer) : null;
}

/** @internal */
export function isResponse(source: unknown): source is ResponseLike {
  return typeof source === 'object' && source !== null && 'body' in source && 'status' in source && 'headers' in source;
}

/** @internal Pulls only on demand, and closes the source however the loop over it ends. */
export async function* chunksOf(source: StreamSource, options: StreamOptions): AsyncGenerator<string | Uint8Array> {
  const puller = pullerOf(source);
  let isDone = false;
  try {
    while (!isDone) {
      const next = (await guarded(() => puller.next(), options)) as IteratorResult<unknown>;
      isDone = next.done === true;
      if (!isDone) yield toChunk(next.value) ?? refuse('A stream must give strings or bytes', next.value);
    }
  } finally {
    if (!isDone) {
      const closing = close(puller);
      // A generator that is still waiting for data cannot close until it gets some.
      if (!options.signal?.aborted) await closing;
    }
  }
}

/** @internal Closes a source that will not be read. */
export function discard(source: StreamSource): void {
  void close(pullerOf(source));
}

// How much input a streaming call reads before it hands over what it has found.
const PIECE_LENGTH = 1 << 16;

/** @internal The chunks in pieces of a bounded length, and then `null`. */
export async function* piecesOf(
  chunks: AsyncIterable<string | Uint8Array>,
): AsyncGenerator<string | Uint8Array | null> {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += PIECE_LENGTH) yield chunk.slice(at, at + PIECE_LENGTH);
  }
  yield null;
}

/** @internal Waits for `start()`, or until the signal aborts. A failure becomes a `DocumentException`. */
export async function guarded<T>(start: () => T | PromiseLike<T>, options: StreamOptions): Promise<T> {
  try {
    return await untilAborted(start, options);
  } catch (cause) {
    throwIfAborted(options);
    throw readFailed(cause, options.systemId ?? null);
  }
}

/** @internal Waits for `start()`, whose own failure passes through, or until the signal aborts. */
export async function untilAborted<T>(start: () => T | PromiseLike<T>, options: StreamOptions): Promise<T> {
  const { signal } = options;
  throwIfAborted(options);
  let onAbort = ignore;
  try {
    return await new Promise<T>((resolve, reject) => {
      signal?.addEventListener('abort', (onAbort = reject));
      Promise.resolve(start()).then(resolve, reject);
    });
  } catch (cause) {
    throwIfAborted(options);
    throw cause;
  } finally {
    signal?.removeEventListener('abort', onAbort);
  }
}

/** @internal */
export function throwIfAborted({ signal, systemId }: StreamOptions): void {
  if (!signal?.aborted) return;
  const error = new DocumentException('ABORTED', 'Reading was aborted', { systemId, cause: signal.reason });
  // The name by which callers tell any aborted operation.
  error.name = 'AbortError';
  throw error;
}

/** @internal */
export function readFailed(cause: unknown, systemId: string | null): DocumentException {
  const inner = cause instanceof Error && cause.cause instanceof Error ? `: ${cause.cause.message}` : '';
  const reason = messageOf(cause) + inner;
  return new DocumentException('READ_FAILED', `Cannot read the input: ${reason}`, { systemId, cause });
}

/** A failure to close must not hide the reason for closing. */
function close(puller: Puller): Promise<unknown> {
  return new Promise((resolve) => resolve(puller.close())).catch(ignore);
}

function pullerOf(source: StreamSource): Puller {
  if (toChunk(source) !== null) return pullerOf([source as XMLInput]);
  const object = Object(source) as object;
  if (isResponse(object)) return 'bodyUsed' in object && object.bodyUsed ? CONSUMED : pullerOf(object.body ?? []);
  if ('getReader' in object) {
    if ('locked' in object && object.locked) return CONSUMED;
    const reader = (object as WebStreamLike).getReader();
    // Cancelling one branch of a tee, as in a cloned response, settles only when the other is done too.
    return { next: () => reader.read(), close: () => void reader.cancel().catch(ignore) };
  }
  const iterable = object as Partial<AsyncIterable<unknown> & Iterable<unknown> & NodeStreamParts>;
  if (iterable.readableEnded && iterable.readableDidRead) return CONSUMED;
  const iterator = iterable[Symbol.asyncIterator]?.() ?? iterable[Symbol.iterator]?.();
  if (iterator !== undefined) {
    const end = (): unknown => {
      // Destroying it would cut the connection before the server can answer.
      if (isServerRequest(object)) return void drain(iterator).catch(ignore);
      // A stream that was never pulled has no listener yet, and a file that fails to open would end the process.
      iterable.on?.('error', ignore);
      iterable.destroy?.();
      return iterator.return?.();
    };
    return { next: () => iterator.next(), close: end };
  }
  if ('stream' in object) return pullerOf((object as { stream(): WebStreamLike }).stream());
  return refuse('Expected a stream, a Response, a Blob or an iterable of chunks', source);
}

/** A request of `node:http` or `node:http2`, or a server's HTTP/2 stream. A client's response has no method. */
function isServerRequest(stream: { httpVersion?: unknown; method?: unknown; respond?: unknown }): boolean {
  return Boolean(stream.httpVersion && stream.method) || typeof stream.respond === 'function';
}

/** Many clients send all of a request before they listen for the answer. */
async function drain(iterator: AsyncIterator<unknown> | Iterator<unknown>): Promise<void> {
  while (!(await iterator.next()).done);
}

function refuse(expectation: string, value: unknown): never {
  throw new IllegalArgumentException('ILLEGAL_ARGUMENT', `${expectation}, but got ${quote(value)}`);
}
