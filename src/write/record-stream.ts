import { illegalArgument } from '../arguments.js';
import { isElement } from '../model/guards.js';
import type { Markup } from '../model/markup.js';
import type { Element, Node } from '../model/nodes.js';
import type { OutputFormat } from '../model/output-format.js';
import { stored, type StoredElement } from '../model/stored.js';
import type { ByteStream } from './outputs.js';
import { RecordSerializer } from './record-serializer.js';

/** How long finished records wait for more to fill their chunk, in milliseconds. */
const LONGEST_WAIT = 10;

/**
 * A web stream of the whole tree that `parent` is in, with `records` as the last children of `parent`. The tree does not
 * change, and no record is kept. Records are pulled as the stream is read, and cancelling it closes their source. An error
 * in the source or in a record fails the stream. Leave the tree unchanged until the stream ends.
 */
export function toRecordStream(
  parent: Element,
  records: Iterable<Node | Markup> | AsyncIterable<Node | Markup>,
  format?: OutputFormat,
): ByteStream {
  if (!isElement(parent)) throw illegalArgument('The parent of the records', 'an element', parent);
  if (typeof records !== 'object' || !(Symbol.asyncIterator in Object(records) || Symbol.iterator in Object(records))) {
    throw illegalArgument('The records', 'an iterable, such as an array or what a generator function returns', records);
  }
  const source = new RecordSource(stored(parent) as StoredElement, new RecordIterator(records), format);
  return new ReadableStream<Uint8Array>(source, { highWaterMark: 0 }) as ByteStream;
}

class RecordSource {
  private readonly serializer: RecordSerializer;
  private controller!: ReadableStreamDefaultController<Uint8Array>;
  private state: 'new' | 'open' | 'cancelled' = 'new';
  /** Whether the present pull has had its chunk. */
  private hasSent = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    parent: StoredElement,
    private readonly records: RecordIterator,
    format: OutputFormat | undefined,
  ) {
    this.serializer = new RecordSerializer(parent, format, (chunk) => {
      this.hasSent = true;
      this.controller.enqueue(chunk);
    });
  }

  start(controller: ReadableStreamDefaultController<Uint8Array>): void {
    this.controller = controller;
  }

  async pull(): Promise<void> {
    try {
      await this.fillChunk();
    } catch (error) {
      this.stopTimer();
      // The first error is the one to tell.
      await this.records.close().catch(() => {});
      throw error;
    }
  }

  cancel(): Promise<void> {
    this.state = 'cancelled';
    this.stopTimer();
    return this.records.close();
  }

  private async fillChunk(): Promise<void> {
    const { serializer, records } = this;
    this.hasSent = false;
    if (this.state === 'new') serializer.begin();
    this.state = 'open';
    while (!this.hasSent) {
      let next = records.next();
      if ('then' in next) {
        if (this.timer === undefined && serializer.hasUnsentBytes) this.startTimer();
        records.isWaiting = true;
        next = await next;
        records.isWaiting = false;
        if (this.state !== 'open') return;
      }
      if (next.done) return this.finish();
      serializer.record(next.value);
    }
    this.stopTimer();
  }

  private finish(): void {
    this.stopTimer();
    this.serializer.end();
    this.controller.close();
  }

  /** Sends what there is while a slow source keeps the next record waiting. */
  private startTimer(): void {
    this.timer = setTimeout(() => this.serializer.flush(), LONGEST_WAIT);
  }

  private stopTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}

type Step = IteratorResult<unknown>;

interface AnyIterator {
  next(): Step | Promise<Step>;
  return?(): unknown;
}

/** Takes no promise for each record of a plain iterable, as `for await` would. */
class RecordIterator {
  /** Whether `next` has been called and has not answered. */
  isWaiting = false;
  private iterator: AnyIterator | undefined;

  constructor(private readonly records: Iterable<unknown> | AsyncIterable<unknown>) {}

  next(): Step | Promise<Step> {
    return this.open().next();
  }

  /** A generator takes `return` only after it has answered, which may be never, so that is not awaited. */
  async close(): Promise<void> {
    // The iterator of a Node stream closes it only between two items.
    (this.records as { destroy?(): void }).destroy?.();
    const closing = Promise.resolve(this.open().return?.());
    if (this.isWaiting) closing.catch(() => {});
    else await closing;
  }

  private open(): AnyIterator {
    return (this.iterator ??= iteratorOf(this.records));
  }
}

function iteratorOf(records: Iterable<unknown> | AsyncIterable<unknown>): AnyIterator {
  // A web stream's reader can cancel it while a read waits, which its iterator cannot.
  const reader = (records as Partial<ReadableStream>).getReader?.();
  if (reader !== undefined) return { next: () => reader.read() as Promise<Step>, return: () => reader.cancel() };
  return Symbol.asyncIterator in records ? records[Symbol.asyncIterator]() : records[Symbol.iterator]();
}
