import type { FilePath } from '../files/paths.js';
import type { Element, ParsedDocument } from '../model/nodes.js';
import { DocumentFactory } from '../tree/document-factory.js';
import { readAtOnce } from './drivers/at-once.js';
import { readFile, readFileSync } from './drivers/files.js';
import { ReaderSetup } from './drivers/setup.js';
import { readStream, rewriteElements, streamElements, toOptions } from './drivers/streams.js';
import { Feature } from './features.js';
import type { AbortSignalLike, RecordOptions, StreamOptions, StreamSource, XMLInput } from './input/chunks.js';
import { fetchXML } from './input/http.js';
import type { ElementHandler } from './observers/element-handlers.js';
import { PathPattern } from './observers/path-pattern.js';
import { recordDocument } from './observers/source-recorder.js';
import type { ElementChange } from './rewrite/replacement.js';
import { withSettings, type EntityResolver, type ErrorHandler, type Limits, type ReaderSettings } from './settings.js';

/** Reads XML into a tree. One reader can be used for many documents, also at the same time. */
export class SAXReader {
  private readonly setup = new ReaderSetup();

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
    return readAtOnce(source, this.setup.settings, systemId, this.setup.watcher());
  }

  /** Reads a file. */
  async readFile(path: FilePath, options?: StreamOptions | AbortSignalLike): Promise<ParsedDocument> {
    return readFile(this.setup, path, toOptions(options));
  }

  /** The synchronous form of {@link SAXReader.readFile}. */
  readFileSync(path: FilePath): ParsedDocument {
    return readFileSync(this.setup, path);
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
    return readStream(this.setup, source, toOptions(options));
  }

  /**
   * Yields each element on one of `paths` (such as `/a/b` or `//b`) as soon as it is complete: detached, with the
   * namespaces of its ancestors declared on it, or with `ancestors` under copies of them. Nothing else is kept, input is
   * read only on demand, and `break` closes the source.
   */
  streamElements(
    source: StreamSource,
    paths: string | readonly string[],
    options?: RecordOptions | AbortSignalLike,
  ): AsyncIterableIterator<Element> {
    return streamElements(this.setup, source, paths, options);
  }

  /**
   * Edits a document of any size, and yields its bytes. `change` is called for each element on `path`. It may edit the
   * element, and may return nodes to stand in its place, or `null` to remove it. All else passes through byte for byte.
   * Input is read only on demand, and `break` closes the source. Element handlers are not called.
   */
  rewriteElements(
    source: StreamSource,
    path: string,
    change: ElementChange,
    options?: StreamOptions | AbortSignalLike,
  ): AsyncIterableIterator<Uint8Array> {
    return rewriteElements(this.setup, source, path, change, options);
  }

  /** Calls `handler` for each element on `path`, such as `/a/b` or `//b`, replacing any handler for that path. */
  addHandler(path: string, handler: ElementHandler): this {
    this.setup.handlers.set(path, { pattern: new PathPattern(path), handler });
    return this;
  }

  /** Removes the handler for `path`. */
  removeHandler(path: string): this {
    this.setup.handlers.delete(path);
    return this;
  }

  /** Sets the handler for the elements that are neither on a handled path nor below one. */
  setDefaultHandler(handler: ElementHandler | null): this {
    this.setup.defaultHandler = handler;
    return this;
  }

  /** Removes all element handlers. */
  resetHandlers(): this {
    this.setup.handlers.clear();
    return this.setDefaultHandler(null);
  }

  /** Whether documents are checked against their DTD. */
  isValidating(): boolean {
    return this.setup.settings.validating;
  }

  /** Checks documents against their DTD. */
  setValidating(validating: boolean): this {
    return this.configure({ validating });
  }

  /** dom4j's name for {@link SAXReader.setValidating}. */
  setValidation(validating: boolean): this {
    return this.setValidating(validating);
  }

  /** Whether errors such as a bare `&` are repaired. */
  isLenient(): boolean {
    return this.setup.settings.lenient;
  }

  /** Repairs the usual errors of feeds and exports, such as a bare `&`, with a warning for each. */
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
    return this.setup.settings.includeInternalDTDDeclarations;
  }

  /** With `false`, the internal subset is applied, but neither listed nor written. */
  setIncludeInternalDTDDeclarations(includeInternalDTDDeclarations: boolean): this {
    return this.configure({ includeInternalDTDDeclarations });
  }

  /** Whether the DOCTYPE lists the declarations of the external parts that were read. */
  isIncludeExternalDTDDeclarations(): boolean {
    return this.setup.settings.includeExternalDTDDeclarations;
  }

  /** With `false`, the declarations of external parts are applied, but not listed. */
  setIncludeExternalDTDDeclarations(includeExternalDTDDeclarations: boolean): this {
    return this.configure({ includeExternalDTDDeclarations });
  }

  /** The factory that makes the nodes. */
  getDocumentFactory(): DocumentFactory {
    return this.setup.settings.documentFactory;
  }

  /** Sets the factory that makes the nodes. */
  setDocumentFactory(documentFactory: DocumentFactory): this {
    return this.configure({ documentFactory });
  }

  /** The error handler, or `null`. */
  getErrorHandler(): ErrorHandler | null {
    return this.setup.settings.errorHandler;
  }

  /** Sets who hears of warnings and validity errors. */
  setErrorHandler(errorHandler: ErrorHandler | null): this {
    return this.configure({ errorHandler });
  }

  /** The entity resolver, or `null`. */
  getEntityResolver(): EntityResolver | null {
    return this.setup.settings.entityResolver;
  }

  /** Sets how external DTDs and entities are loaded. Without a resolver, none is. */
  setEntityResolver(entityResolver: EntityResolver | null): this {
    return this.configure({ entityResolver });
  }

  /** The encoding that overrides what bytes declare, or `null`. */
  getEncoding(): string | null {
    return this.setup.settings.encoding;
  }

  /** Sets the encoding of bytes, whatever they declare. Only a byte order mark counts for more. */
  setEncoding(encoding: string | null): this {
    return this.configure({ encoding });
  }

  /** Whether text that is only whitespace is dropped. */
  isStripWhitespaceText(): boolean {
    return this.setup.settings.stripWhitespaceText;
  }

  /** Drops text that is only whitespace, except under `xml:space="preserve"`. */
  setStripWhitespaceText(stripWhitespaceText: boolean): this {
    return this.configure({ stripWhitespaceText });
  }

  /** Whether comments are dropped. */
  isIgnoreComments(): boolean {
    return this.setup.settings.ignoreComments;
  }

  /** Drops comments. */
  setIgnoreComments(ignoreComments: boolean): this {
    return this.configure({ ignoreComments });
  }

  /** Whether nodes learn where they stood. */
  isTrackLocations(): boolean {
    return this.setup.settings.trackLocations;
  }

  /** Makes `getLocation()` work on every node. */
  setTrackLocations(trackLocations: boolean): this {
    return this.configure({ trackLocations });
  }

  /** Whether documents remember their spelling. */
  isPreserveFormatting(): boolean {
    return this.setup.settings.preserveFormatting !== false;
  }

  /** Remembers the source, so that writing with no format changes only what was edited. */
  setPreserveFormatting(preserveFormatting: boolean): this {
    return this.configure({ preserveFormatting });
  }

  /** The limits in force. */
  getLimits(): Required<Limits> {
    return { ...this.setup.settings.limits };
  }

  /** Changes the limits that are given, and keeps the others. */
  setLimits(limits: Limits): this {
    return this.configure({ limits });
  }

  private configure(changes: ReaderSettings): this {
    this.setup.settings = withSettings(this.setup.settings, changes, recordDocument);
    return this;
  }
}
