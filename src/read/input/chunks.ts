// Reads any kind of stream as one sequence of chunks.
import { DocumentException, IllegalArgumentException, quote, messageOf } from '../../errors.js';
import { EventedStreamIterator, type EventedStreamLike } from './evented-stream.js';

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

/** The part of a Fetch `Request` that the reader uses. */
export interface RequestLike {
  readonly body: WebStreamLike | null;
  readonly method: string;
  readonly headers: { get(name: string): string | null };
}

/** A Node stream, a web `ReadableStream`, a `Response` or `Request`, a `Blob`, an iterable of chunks, or one whole input. */
export type StreamSource =
  | AsyncIterable<XMLInput>
  | Iterable<XMLInput>
  | EventedStreamLike
  | WebStreamLike
  | ResponseLike
  | RequestLike
  | { stream(): WebStreamLike }
  | XMLInput;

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

/** The last argument of `streamElements`. */
export interface RecordOptions extends StreamOptions {
  /** Puts each record under its own copies of its ancestors, which have their attributes and no other children. */
  ancestors?: boolean;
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

/** @internal A request of a Node server can have these fields too, but has plain headers. */
export function isFetchRequest(source: unknown): source is RequestLike {
  const { method, headers } = Object(source) as Partial<RequestLike>;
  return typeof method === 'string' && typeof headers?.get === 'function' && 'body' in (source as object);
}

/** @internal Pulls only on demand, and closes the source however the loop over it ends. */
export async function* chunksOf(source: StreamSource, options: StreamOptions): AsyncGenerator<string | Uint8Array> {
  const puller = pullerOf(source);
  const { signal } = options;
  let isDone = false;
  let closing: Promise<unknown> | undefined;
  // An abort may come while the loop is busy with a chunk, or never goes on.
  const closeOnce = (): void => void (closing ??= close(puller));
  signal?.addEventListener('abort', closeOnce);
  try {
    while (!isDone) {
      const next = (await guarded(() => puller.next(), options)) as IteratorResult<unknown>;
      isDone = next.done === true;
      // Closing it for an abort may have made it look complete.
      throwIfAborted(options);
      if (!isDone) yield toChunk(next.value) ?? refuse('A stream must give strings or bytes', next.value);
    }
  } finally {
    signal?.removeEventListener('abort', closeOnce);
    if (!isDone) closeOnce();
    // A generator that is still waiting for data cannot close until it gets some.
    if (!signal?.aborted) await closing;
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
  if (isResponse(object) || isFetchRequest(object))
    return 'bodyUsed' in object && object.bodyUsed ? CONSUMED : pullerOf(object.body ?? []);
  if ('getReader' in object) {
    if ('locked' in object && object.locked) return CONSUMED;
    const reader = (object as WebStreamLike).getReader();
    // Cancelling one branch of a tee, as in a cloned response, settles only when the other is done too.
    return { next: () => reader.read(), close: () => void reader.cancel().catch(ignore) };
  }
  const iterable = object as Partial<AsyncIterable<unknown> & Iterable<unknown> & NodeStreamParts>;
  if (iterable.readableEnded && iterable.readableDidRead) return CONSUMED;
  const iterator = iterable[Symbol.asyncIterator]?.() ?? iterable[Symbol.iterator]?.() ?? eventsOf(object);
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
  return refuse('Expected a stream, a Response, a Request, a Blob or an iterable of chunks', source);
}

function eventsOf(source: Partial<EventedStreamLike> & { destroyed?: boolean }): AsyncIterator<unknown> | undefined {
  if (typeof source.on !== 'function') return undefined;
  // No further event would come.
  return source.destroyed
    ? (CONSUMED as AsyncIterator<unknown>)
    : new EventedStreamIterator(source as EventedStreamLike);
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

/** Whether a whole input is one short line with no markup, and so was probably meant as a path or URL. */
export function looksLikePath(source: unknown): boolean {
  return typeof source === 'string' && /^[^<\n]{1,2000}$/.test(source) && source.trim() !== '';
}
