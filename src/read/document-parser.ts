import type { Encoding } from '../encoding/encoding.js';
import type { DocumentCode, Hint } from '../errors.js';
import type { Repair } from '../lossless/record/source-record.js';
import type { StoredDocument } from '../model/stored.js';
import { codePointLabel, findLoneSurrogate } from '../xml/characters.js';
import { ContentReader } from './content/content-reader.js';
import { Tokenizer } from './content/tokenizer.js';
import type { Locator } from './content/tokens.js';
import { TreeBuilder } from './content/tree-builder.js';
import { Dtd } from './dtd/dtd.js';
import { Entities } from './dtd/entities.js';
import { ByteDecoder } from './input/byte-decoder.js';
import { LocationTracker } from './observers/location-tracker.js';
import type { SourceRecorder } from './observers/source-recorder.js';
import { SourceWindow, type Place } from './problems/excerpts.js';
import { Reporter, checkSize } from './problems/reporter.js';
import { RepairedText } from './repairs/repaired-text.js';
import { Repairer } from './repairs/repairer.js';
import type { Settings } from './settings.js';

/** One read of one document, which is pushed in as chunks of text or of bytes. */
export interface DocumentReader {
  /** Says before the first chunk how long the input probably is. */
  expect?(length: number): void;
  write(chunk: string | Uint8Array): void;
  end(): StoredDocument;
}

/** The reader that makes every node at once, with saxes. */
export class DocumentParser implements DocumentReader {
  readonly builder: TreeBuilder;
  readonly entities: Entities;
  /** Hears each piece of the text, decoded and repaired, just before it is read. */
  onText: ((text: string) => void) | null = null;
  /** Hears of each repair by `lenient`, just before `onText` hears its text. */
  onRepair: ((repair: Repair) => void) | null = null;
  private readonly reporter: Reporter;
  private readonly window: SourceWindow;
  private readonly content: ContentReader;
  private readonly tokenizer: Tokenizer;
  private readonly recorder: SourceRecorder | null = null;
  private readonly repairer: Repairer | null = null;
  private decoder: ByteDecoder | null = null;
  private inputLength = 0;
  private hasText = false;
  /** The first half of a surrogate pair that a chunk of text ended in. */
  private heldSurrogate = '';

  constructor(
    readonly settings: Settings,
    systemId: string | null,
  ) {
    const reporter = (this.reporter = new Reporter(settings));
    const builder = (this.builder = new TreeBuilder(settings));
    this.window = new SourceWindow(systemId);
    this.entities = new Entities(new Dtd(), settings, reporter);
    this.content = new ContentReader(builder, this.entities, settings, reporter, (attribute) =>
      this.window.describe(
        attribute === undefined ? this.tokenizer.itemStart() : this.tokenizer.attributeStart(attribute),
      ),
    );
    this.tokenizer = new Tokenizer({
      content: this.content,
      prolog: this.content,
      xml11: false,
      tracksAttributes: settings.trackLocations,
      fail: (reason, place, isRepairable) =>
        this.fail('NOT_WELL_FORMED', isRepairable ? reporter.repairable(reason) : reason, place),
    });
    builder.document._systemId = systemId;
    if (settings.trackLocations) builder.observe(new LocationTracker(this.tokenizer));
    if (settings.preserveFormatting) {
      const recorder = (this.recorder = settings.preserveFormatting(this.tokenizer, builder.document));
      recorder.record.keepsErrors = settings.keepErrors;
      this.onRepair = (repair) => recorder.record.repairs.push(repair);
      builder.observe(recorder);
      this.onText = (text) => recorder.textChunks.push(text);
    }
    if (settings.lenient) {
      const out = new RepairedText(this.tokenizer, this.window, reporter, {
        text: (text) => this.onText?.(text),
        repair: (repair) => this.onRepair?.(repair),
      });
      this.repairer = new Repairer(out, this.tokenizer, this.content, this.entities, settings);
    }
  }

  get locator(): Locator {
    return this.tokenizer;
  }

  /** That of the bytes, once it is known; `null` if any of the input was text. */
  get encoding(): Encoding | null {
    return this.hasText ? null : (this.decoder?.encoding ?? null);
  }

  write(chunk: string | Uint8Array): void {
    if (chunk.length === 0) return;
    checkSize((this.inputLength += chunk.length), this.settings, this.window.systemId);
    this.entities.inputLength += chunk.length;
    this.refusingOversize(() => (typeof chunk === 'string' ? this.writeText(chunk) : this.writeBytes(chunk)));
  }

  end(): StoredDocument {
    const { document } = this.builder;
    this.refusingOversize(() => {
      this.endBytes();
      if (this.heldSurrogate !== '') this.failOnSurrogate(this.heldSurrogate);
      this.repairer?.flush();
      if (this.repairer?.out.firstInvalidByte) this.decoder!.checkStrayBytes();
      this.tokenizer.finish();
      this.content.finish();
      document._encoding = this.decoder?.label ?? document._encoding;
      this.recorder?.finish(this.encoding);
    });
    if (this.settings.trackLocations)
      document._locations = {
        whole: { line: 1, column: 1, start: 0, end: this.tokenizer.itemEnd().offset },
        content: null,
      };
    return document;
  }

  /** Ends the read with an error at `place`, or just after the text read so far. */
  fail(code: DocumentCode, reason: string | Hint, place?: Place): never {
    if (place === undefined) this.repairer?.flush();
    const earlier = code === 'INVALID_BYTES' ? this.repairer?.out.firstInvalidByte : null;
    return this.reporter.fatal(
      code,
      reason,
      () => earlier ?? this.window.describe(place ?? this.tokenizer.nextPlace()),
    );
  }

  private writeBytes(bytes: Uint8Array): void {
    // Bytes that follow text cannot begin with a declaration.
    const afterText = this.hasText ? (this.builder.document._encoding ?? 'UTF-8') : null;
    this.decoder ??= new ByteDecoder(this.settings.encoding ?? afterText, {
      text: (text) => this.feed(text),
      fail: (code, reason) => this.fail(code, reason),
      invalidBytes: this.repairer?.expectInvalidBytes.bind(this.repairer),
    });
    // A copy, since the caller may reuse the buffer.
    this.recorder?.byteChunks.push(new Uint8Array(bytes));
    this.decoder.write(bytes, false);
  }

  private endBytes(): void {
    this.decoder?.write(new Uint8Array(0), true);
  }

  /** saxes does not check surrogates, which only a string can get wrong. */
  private writeText(chunk: string): void {
    this.endBytes();
    this.hasText = true;
    let text = this.heldSurrogate + chunk;
    this.heldSurrogate = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800 ? text.slice(-1) : '';
    if (this.heldSurrogate !== '') text = text.slice(0, -1);
    const lone = findLoneSurrogate(text);
    this.feed(lone < 0 ? text : text.slice(0, lone));
    if (lone >= 0) this.failOnSurrogate(text[lone]);
  }

  private feed(text: string): void {
    if (text === '') return;
    this.window.append(text);
    if (this.repairer !== null) return this.repairer.write(text);
    this.onText?.(text);
    this.tokenizer.feed(text);
  }

  private failOnSurrogate(surrogate: string): never {
    return this.fail(
      'NOT_WELL_FORMED',
      `${codePointLabel(surrogate.charCodeAt(0))}, half of a surrogate pair, is not allowed in XML`,
    );
  }

  private refusingOversize(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof RangeError && /string length/i.test(error.message))) throw error;
      this.fail(
        'LIMIT_EXCEEDED',
        'This text passes the size limit of a JavaScript string; read large documents with streamElements',
      );
    }
  }
}
