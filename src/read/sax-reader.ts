import { IllegalArgumentException, quote } from '../errors.js';
import { toFileURL, toPath, type FilePath } from '../files/paths.js';
import { readChunks, readChunksSync, readWhole, readWholeSync } from '../files/read-file.js';
import type { Element, ParsedDocument } from '../model/nodes.js';
import { DocumentFactory } from '../tree/document-factory.js';
import { DocumentParser } from './document-parser.js';
import { Feature } from './features.js';
import { HandlerDispatch, type ElementHandler, type HandlerTable } from './observers/element-handlers.js';
import {
  chunksOf,
  guarded,
  isResponse,
  piecesOf,
  readFailed,
  throwIfAborted,
  type AbortSignalLike,
  type StreamOptions,
  type StreamSource,
  type XMLInput,
} from './input/chunks.js';
import { checkMessage, fetchXML } from './input/http.js';
import { PathPattern } from './observers/path-pattern.js';
import { RecordCollector } from './observers/record-collector.js';
import { readAtOnce, tapeFor } from './drivers/at-once.js';
import type { ElementChange } from './rewrite/replacement.js';
import { REWRITING, Rewriter } from './rewrite/rewriter.js';
import {
  defaultSettings,
  withSettings,
  type EntityResolver,
  type ErrorHandler,
  type Limits,
  type ReaderSettings,
  type Settings,
} from './settings.js';

/** Reads XML into a tree. One reader can be used for many documents, also at the same time. */
export class SAXReader {
  private settings = defaultSettings();
  private readonly handlers: HandlerTable = new Map();
  private defaultHandler: ElementHandler | null = null;

  constructor(settings?: ReaderSettings);
  constructor(validating: boolean);
  constructor(factory: DocumentFactory, validating?: boolean);
  constructor(first?: ReaderSettings | DocumentFactory | boolean, validating?: boolean) {
    if (first instanceof DocumentFactory) this.configure({ documentFactory: first, validating });
    else if (first != null) this.configure(typeof first === 'boolean' ? { validating: first } : first);
  }

  /** As in dom4j, a reader that loads no external DTD or entity, even with a resolver, until a feature allows it. */
  static createDefault(): SAXReader {
    return new SAXReader()
      .setFeature(Feature.ExternalDtd, false)
      .setFeature(Feature.GeneralEntities, false)
      .setFeature(Feature.ParameterEntities, false);
  }

  /** Reads XML text or bytes. `systemId` names the input in errors, and is the base of relative system IDs. */
  read(source: XMLInput, systemId?: string | null): ParsedDocument {
    const watched = this.hasHandlers() ? this.createParser(this.settings, systemId ?? null) : null;
    return readAtOnce(source, this.settings, systemId, watched);
  }

  /** Reads a file. */
  async readFile(path: FilePath, options?: StreamOptions | AbortSignalLike): Promise<ParsedDocument> {
    const given = toOptions(options);
    const [file, { settings }] = [toPath(path), this];
    const located = { ...given, systemId: given.systemId ?? toFileURL(path) };
    const tape = this.tape();
    if (tape === null) return this.readStream(readChunks(file), located);
    const parser = this.createParser(settings, located.systemId);
    const bytes = await guarded(() => readWhole(file, tape.MAX_TAPE_INPUT), located);
    return (
      (bytes && tape.readOntoTape(bytes, settings, located.systemId)) ??
      parseAll(parser, chunksOf(readChunks(file), located))
    );
  }

  /** The synchronous form of {@link SAXReader.readFile}. */
  readFileSync(path: FilePath): ParsedDocument {
    const systemId = toFileURL(path);
    const tape = this.tape();
    const bytes = tape && readWholeSync(toPath(path), tape.MAX_TAPE_INPUT);
    const scanned = bytes && tape.readOntoTape(bytes, this.settings, systemId);
    if (scanned !== null) return scanned;
    const parser = this.createParser(this.settings, systemId);
    for (const chunk of fileChunks(toPath(path), systemId)) parser.write(chunk);
    return parser.end();
  }

  /** Reads a `file:`, `http:` or `https:` URL. It follows redirects, and honours the charset of the Content-Type. */
  async readURL(
    url: string | { readonly href: string },
    options?: StreamOptions | AbortSignalLike,
  ): Promise<ParsedDocument> {
    const href = typeof url === 'string' ? url : url.href;
    const given = toOptions(options);
    if (/^file:/i.test(href)) return this.readFile({ href }, given);
    return this.readStream(await fetchXML(href, given), given);
  }

  /** Reads a stream to its end. If reading fails, the stream is closed; a server's request stays open for an answer. */
  async readStream(source: StreamSource, options?: StreamOptions | AbortSignalLike): Promise<ParsedDocument> {
    const { parser, chunks } = this.openStream(this.settings, source, toOptions(options));
    return parseAll(parser, chunks);
  }

  /**
   * Yields each element on `path` (such as `/a/b` or `//b`) as soon as it is complete: detached, with the namespaces of
   * its ancestors declared on it. Nothing else is kept, input is read only on demand, and `break` closes the source.
   */
  async *streamElements(
    source: StreamSource,
    path: string,
    options?: StreamOptions | AbortSignalLike,
  ): AsyncIterableIterator<Element> {
    const pattern = new PathPattern(path);
    const given = toOptions(options);
    const { parser, chunks } = this.openStream({ ...this.settings, preserveFormatting: false }, source, given);
    const collector = new RecordCollector(parser.builder, pattern);
    parser.builder.observe(collector);
    for await (const piece of piecesOf(chunks)) {
      try {
        if (piece === null) parser.end();
        else parser.write(piece);
      } finally {
        // The records before a fault are good, and are handed over before it is thrown.
        for (const record of collector.finished.splice(0)) {
          throwIfAborted(given);
          yield record;
        }
      }
    }
  }

  /**
   * Edits a document of any size, and yields its bytes. `change` is called for each element on `path`. It may edit the
   * element, and may return nodes to stand in its place, or `null` to remove it. All else passes through byte for byte.
   * Input is read only on demand, and `break` closes the source. Element handlers are not called.
   */
  async *rewriteElements(
    source: StreamSource,
    path: string,
    change: ElementChange,
    options?: StreamOptions | AbortSignalLike,
  ): AsyncIterableIterator<Uint8Array> {
    const pattern = new PathPattern(path);
    if (typeof change !== 'function')
      throw new IllegalArgumentException('ILLEGAL_ARGUMENT', `The change must be a function, not ${quote(change)}`);
    const given = toOptions(options);
    const settings = { ...this.settings, ...REWRITING };
    // A reader without handlers, whose edits would not be noticed.
    const { parser, chunks } = new SAXReader().openStream(settings, source, given);
    const rewriter = new Rewriter(parser, pattern, change, settings, given);
    for await (const piece of piecesOf(chunks)) yield* rewriter.step(piece);
  }

  /** Calls `handler` for each element on `path`, such as `/a/b` or `//b`, replacing any handler for that path. */
  addHandler(path: string, handler: ElementHandler): this {
    this.handlers.set(path, { pattern: new PathPattern(path), handler });
    return this;
  }

  /** Removes the handler for `path`. */
  removeHandler(path: string): this {
    this.handlers.delete(path);
    return this;
  }

  /** Sets the handler for the elements that are neither on a handled path nor below one. */
  setDefaultHandler(handler: ElementHandler | null): this {
    this.defaultHandler = handler;
    return this;
  }

  /** Removes all element handlers. */
  resetHandlers(): this {
    this.handlers.clear();
    return this.setDefaultHandler(null);
  }

  /** Whether documents are checked against their DTD. */
  isValidating(): boolean {
    return this.settings.validating;
  }

  /** Checks documents against their DTD. */
  setValidating(validating: boolean): this {
    return this.configure({ validating });
  }

  /** dom4j's name for {@link SAXReader.setValidating}. */
  setValidation(validating: boolean): this {
    return this.setValidating(validating);
  }

  /** Whether slips such as a bare `&` are repaired. */
  isLenient(): boolean {
    return this.settings.lenient;
  }

  /** Repairs HTML's named characters, a bare `&`, whitespace before the declaration, and control characters. */
  setLenient(lenient: boolean): this {
    return this.configure({ lenient });
  }

  /** Sets a SAX feature by its URI. Those on DOCTYPEs, external parts and validation apply; an unknown one is refused. */
  setFeature(name: string, value: boolean): this {
    return this.configure({ features: { [name]: value } });
  }

  /** Always `true`. */
  isMergeAdjacentText(): boolean {
    return true;
  }

  /** Changes nothing: adjacent text is always one node, as dom4j may give it under either value. */
  setMergeAdjacentText(_merge: boolean): this {
    return this;
  }

  /** Whether the DOCTYPE keeps its internal subset. */
  isIncludeInternalDTDDeclarations(): boolean {
    return this.settings.includeInternalDTDDeclarations;
  }

  /** With `false`, the internal subset is applied, but neither listed nor written. */
  setIncludeInternalDTDDeclarations(includeInternalDTDDeclarations: boolean): this {
    return this.configure({ includeInternalDTDDeclarations });
  }

  /** Whether the DOCTYPE lists the declarations of the external parts that were read. */
  isIncludeExternalDTDDeclarations(): boolean {
    return this.settings.includeExternalDTDDeclarations;
  }

  /** With `false`, the declarations of external parts are applied, but not listed. */
  setIncludeExternalDTDDeclarations(includeExternalDTDDeclarations: boolean): this {
    return this.configure({ includeExternalDTDDeclarations });
  }

  /** The factory that makes the nodes. */
  getDocumentFactory(): DocumentFactory {
    return this.settings.documentFactory;
  }

  /** Sets the factory that makes the nodes. */
  setDocumentFactory(documentFactory: DocumentFactory): this {
    return this.configure({ documentFactory });
  }

  /** The error handler, or `null`. */
  getErrorHandler(): ErrorHandler | null {
    return this.settings.errorHandler;
  }

  /** Sets who hears of warnings and validity errors. */
  setErrorHandler(errorHandler: ErrorHandler | null): this {
    return this.configure({ errorHandler });
  }

  /** The entity resolver, or `null`. */
  getEntityResolver(): EntityResolver | null {
    return this.settings.entityResolver;
  }

  /** Sets how external DTDs and entities are loaded. Without a resolver, none is. */
  setEntityResolver(entityResolver: EntityResolver | null): this {
    return this.configure({ entityResolver });
  }

  /** The encoding that overrides what bytes declare, or `null`. */
  getEncoding(): string | null {
    return this.settings.encoding;
  }

  /** Sets the encoding of bytes, whatever they declare. Only a byte order mark counts for more. */
  setEncoding(encoding: string | null): this {
    return this.configure({ encoding });
  }

  /** Whether text that is only whitespace is dropped. */
  isStripWhitespaceText(): boolean {
    return this.settings.stripWhitespaceText;
  }

  /** Drops text that is only whitespace, except under `xml:space="preserve"`. */
  setStripWhitespaceText(stripWhitespaceText: boolean): this {
    return this.configure({ stripWhitespaceText });
  }

  /** Whether comments are dropped. */
  isIgnoreComments(): boolean {
    return this.settings.ignoreComments;
  }

  /** Drops comments. */
  setIgnoreComments(ignoreComments: boolean): this {
    return this.configure({ ignoreComments });
  }

  /** Whether nodes learn where they stood. */
  isTrackLocations(): boolean {
    return this.settings.trackLocations;
  }

  /** Makes `getLocation()` work on every node. */
  setTrackLocations(trackLocations: boolean): this {
    return this.configure({ trackLocations });
  }

  /** Whether documents remember their spelling. */
  isPreserveFormatting(): boolean {
    return this.settings.preserveFormatting;
  }

  /** Remembers the source, so that writing with no format changes only what was edited. */
  setPreserveFormatting(preserveFormatting: boolean): this {
    return this.configure({ preserveFormatting });
  }

  /** The limits in force. */
  getLimits(): Required<Limits> {
    return { ...this.settings.limits };
  }

  /** Changes the limits that are given, and keeps the others. */
  setLimits(limits: Limits): this {
    return this.configure({ limits });
  }

  private configure(changes: ReaderSettings): this {
    this.settings = withSettings(this.settings, changes);
    return this;
  }

  private hasHandlers(): boolean {
    return this.handlers.size > 0 || this.defaultHandler !== null;
  }

  private tape(): ReturnType<typeof tapeFor> {
    return this.hasHandlers() ? null : tapeFor(this.settings);
  }

  private createParser(settings: Settings, systemId: string | null): DocumentParser {
    const parser = new DocumentParser(settings, systemId);
    const { builder } = parser;
    if (this.hasHandlers()) {
      builder.observe(new HandlerDispatch(builder.openElements, new Map(this.handlers), this.defaultHandler));
      builder.joinsAcrossGaps = !settings.preserveFormatting;
    }
    return parser;
  }

  private openStream(
    settings: Settings,
    source: StreamSource,
    options: StreamOptions,
  ): { parser: DocumentParser; chunks: AsyncIterable<string | Uint8Array> } {
    const systemId = options.systemId ?? ((isResponse(source) && source.url) || null);
    const charset = checkMessage(source, systemId);
    return {
      parser: this.createParser({ ...settings, encoding: settings.encoding ?? charset }, systemId),
      chunks: chunksOf(source, { ...options, systemId }),
    };
  }
}

async function parseAll(parser: DocumentParser, chunks: AsyncIterable<string | Uint8Array>): Promise<ParsedDocument> {
  for await (const chunk of chunks) parser.write(chunk);
  return parser.end();
}

function toOptions(options: StreamOptions | AbortSignalLike | string | undefined): StreamOptions {
  if (typeof options === 'string') return { systemId: options };
  return options != null && 'aborted' in options ? { signal: options } : (options ?? {});
}

/** An error of the loop that uses this does not pass through its `catch`. */
function* fileChunks(path: string, systemId: string): Generator<Uint8Array> {
  try {
    yield* readChunksSync(path);
  } catch (cause) {
    throw readFailed(cause, systemId);
  }
}
