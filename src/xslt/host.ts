import { SAXReader, XMLException, type Document, type Element } from '../index.js';
import { engineText } from './engine-text.js';
import { audible, type Engine, type EngineDocument, type Platform } from './engine.js';
import { XSLTException } from './errors.js';
import type { TransformOptions } from './options.js';
import { screen } from './screen.js';

// saxon-js needs an absolute base. This one is taken off again, so that the resolver sees the names as written.
const NO_BASE = 'file:///dom4ts-no-base/';

/** The world as one transformation sees it: files come from the resolver, and nothing is written or printed. */
export class Host {
  /** Why each URI could not be had. saxon-js keeps only the message of such an error, and may recover from it. */
  readonly failures = new Map<string, XMLException>();
  readonly stylesheetURI: string;
  readonly stylesheetText: string;
  private readonly parseXML: Platform['parseXmlFromString'];
  /** Files whose bytes are not Unicode, which is sound only if they are then read as XML. */
  private readonly undecoded = new Set<string>();
  /** What `onMessage` threw, which saxon-js would swallow. */
  private readonly listenerErrors: unknown[] = [];
  private lastRead: { uri: string; text: string; source: string | Uint8Array } | null = null;

  constructor(
    private readonly engine: Engine,
    stylesheet: Document | Element,
    private readonly options: TransformOptions,
  ) {
    const platform = engine.getPlatform();
    this.parseXML = platform.parseXmlFromString.bind(platform);
    this.stylesheetURI = uriOf(stylesheet, 'stylesheet');
    this.stylesheetText = engineText(stylesheet);
    if (!options.trusted) screen(new SAXReader().read(this.stylesheetText, stylesheet.getDocument()?.getName()));
  }

  /** A copy in saxon-js's own tree. */
  copy(node: Document | Element): EngineDocument {
    const document = this.parseXML(engineText(node));
    this.engine.getPlatform().setDocURI(document, uriOf(node, 'document'));
    return document;
  }

  replacements(): Partial<Platform> {
    const refuse = (): never => {
      throw new XSLTException(
        'TRANSFORM_FAILED',
        'A stylesheet cannot fetch or write files by itself: use the resolver',
      );
    };
    const parseFile = audible((text: string) => this.parseFile(text));
    const onMessage = audible((message: string) => this.deliver(message));
    return {
      readFile: audible((uri) => this.noting(String(uri), () => this.read(String(uri)))),
      parseXmlFromString: (text) => parseFile(text) ?? this.parseXML(text),
      getDefaultDeliverMessage: () => (message) => onMessage(message.textContent ?? ''),
      saxonPrint(): void {},
      resourcePromise: refuse,
      writeFileSync: refuse,
      writeFileAsync: refuse,
    };
  }

  /** Throws for what went wrong and did not stop saxon-js. */
  finish(): void {
    if (this.listenerErrors.length > 0) throw this.listenerErrors[0];
    const [uri] = this.undecoded;
    if (uri === undefined) return;
    const message = `${withoutBase(uri)} is not UTF-8 or UTF-16: let the resolver decode it and return text`;
    throw new XSLTException('RESOURCE_NOT_LOADED', message);
  }

  private deliver(message: string): void {
    try {
      if (this.listenerErrors.length === 0) this.options.onMessage?.(message);
    } catch (error) {
      this.listenerErrors.push(error);
    }
  }

  private read(uri: string): string {
    // This is what `document('')` asks for.
    if (uri === this.stylesheetURI) return this.stylesheetText;
    const { resolver } = this.options;
    const source = resolver?.(null, systemIdOf(uri));
    if (source == null) {
      const advice = resolver ? 'the resolver does not supply it' : 'pass { resolver: folderResolver(folder) }';
      const problem = `The stylesheet needs ${withoutBase(uri)}, which was not loaded`;
      throw new XSLTException('RESOURCE_NOT_LOADED', { problem, advice, option: 'resolver' });
    }
    const decoded = typeof source === 'string' ? source : decode(source);
    if (decoded === null) this.undecoded.add(uri);
    const text = decoded ?? '\ufffd';
    this.lastRead = { uri, text, source };
    return text;
  }

  /** A file that turns out to be wanted as XML goes through our reader, which knows encodings and DTDs. */
  private parseFile(text: string): EngineDocument | null {
    const file = this.lastRead;
    if (file?.text !== text) return null;
    this.undecoded.delete(file.uri);
    return this.noting(file.uri, () => {
      const reader = new SAXReader({ entityResolver: this.options.resolver, trackLocations: true });
      const document = reader.read(file.source, systemIdOf(file.uri));
      if (!this.options.trusted) screen(document);
      return this.parseXML(engineText(document));
    });
  }

  private noting<T>(uri: string, load: () => T): T {
    try {
      return load();
    } catch (cause) {
      const message = `The stylesheet needs ${withoutBase(uri)}, which could not be loaded: ${cause instanceof Error ? cause.message : cause}`;
      const error =
        cause instanceof XMLException ? cause : new XSLTException('RESOURCE_NOT_LOADED', message, { cause });
      this.failures.set(uri, error);
      throw new this.engine.XError(error.message, 'FODC0002');
    }
  }
}

export function withoutBase(text: string): string {
  return text.replaceAll(NO_BASE, '');
}

/** With no base, a resolver is asked for a path, in which a space is a space. */
function systemIdOf(uri: string): string {
  return uri.startsWith(NO_BASE) ? decodeURI(withoutBase(uri)) : uri;
}

function uriOf(node: Document | Element, fallback: string): string {
  return new URL(node.getDocument()?.getName() ?? fallback, NO_BASE).href;
}

/** saxon-js does not pass on the encoding that `unparsed-text()` names. */
function decode(bytes: Uint8Array): string | null {
  const mark = (bytes[0] << 8) | bytes[1];
  const encoding = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return null;
  }
}
