import { XMLException } from '../../errors.js';
import type { Document, Element, Hint } from '../../index.js';
import { declined, loadFailed } from '../../peers/messages.js';
import { plainXML, type Substitutes } from '../../peers/plain-xml.js';
import { SAXReader } from '../../read/sax-reader.js';
import { XSLT } from '../../xml/uris.js';
import { XSLTException } from '../errors.js';
import type { TransformOptions } from '../options.js';
import { withUserConsole, type Engine, type EngineDocument, type Platform } from './engine.js';
import { refuseJavaScript } from './untrusted.js';

// saxon-js needs an absolute base. This one is taken off again, so that the resolver sees the names as written.
export const NO_BASE = 'file:///dom4ts-no-base/';

/** A stylesheet's main module. */
export interface MainModule {
  readonly uri: string;
  readonly text: string;
}

/** The world as one call of saxon-js sees it: files come from the resolver, and nothing is written or printed. */
export class Host {
  /** Why each URI could not be had. saxon-js keeps only the message of such an error, and may recover from it. */
  readonly failures = new Map<string, XMLException>();
  private readonly parseXML: Platform['parseXmlFromString'];
  /** Files whose bytes are not Unicode, which is sound only if they are then read as XML. */
  private readonly undecoded = new Set<string>();
  /** What `onMessage` threw, which saxon-js would swallow. */
  private readonly listenerErrors: unknown[] = [];
  /** The URIs that are imported or included. Any other file is data, even if it is a stylesheet. */
  private readonly modules = new Set<string>();
  private lastRead: { uri: string; text: string; source: string | Uint8Array } | null = null;

  /** `adapt` gives the changes that each module of the stylesheet needs. */
  constructor(
    private readonly engine: Engine,
    private readonly main: MainModule | null,
    private readonly options: TransformOptions,
    private readonly adapt: (module: Document) => Substitutes,
  ) {
    const platform = engine.getPlatform();
    this.parseXML = platform.parseXmlFromString.bind(platform);
  }

  /** A module of the stylesheet, as saxon-js gets it. */
  moduleText(module: Document, uri: string): string {
    const namespaces = { xsl: XSLT };
    for (const reference of module.selectElements('/*/xsl:import[@href] | /*/xsl:include[@href]', { namespaces })) {
      const bases = reference.selectNodes('ancestor-or-self::*/@xml:base').map((base) => base.getText());
      this.modules.add([...bases, reference.attributeValue('href')!].reduce(resolved, uri));
    }
    return engineText(module, this.adapt(module));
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
    const parseFile = withUserConsole((text: string) => this.parseFile(text));
    const onMessage = withUserConsole((message: string) => this.deliver(message));
    return {
      readFile: withUserConsole((uri) => this.recordingFailure(String(uri), () => this.read(String(uri)))),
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
    throw notLoaded(`${withoutBase(uri)} is not UTF-8 or UTF-16: let the resolver decode it and return text`);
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
    if (uri === this.main?.uri) return this.main.text;
    const { resolver } = this.options;
    const source = resolver?.(null, systemIdOf(uri));
    if (source == null) throw notLoaded(declined('stylesheet', withoutBase(uri), resolver));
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
    return this.recordingFailure(file.uri, () => {
      const reader = new SAXReader({ entityResolver: this.options.resolver, trackLocations: true });
      const document = reader.read(file.source, systemIdOf(file.uri));
      if (!this.options.trusted) refuseJavaScript(document);
      const isModule = this.modules.has(resolved(NO_BASE, file.uri));
      return this.parseXML(isModule ? this.moduleText(document, file.uri) : engineText(document));
    });
  }

  private recordingFailure<T>(uri: string, load: () => T): T {
    try {
      return load();
    } catch (cause) {
      const message = loadFailed('stylesheet', withoutBase(uri), cause);
      const error =
        cause instanceof XMLException ? cause : new XSLTException('RESOURCE_NOT_LOADED', message, { cause });
      this.failures.set(uri, error);
      throw new this.engine.XError(error.message, 'FODC0002');
    }
  }
}

/** A tree as saxon-js gets it. */
export function engineText(node: Document | Element, substitutes?: Substitutes): string {
  return plainXML(node, { substitutes, refuse: notLoaded });
}

function resolved(base: string, reference: string): string {
  return URL.canParse(reference, base) ? new URL(reference, base).href : reference;
}

function notLoaded(reason: string | Hint): XSLTException {
  return new XSLTException('RESOURCE_NOT_LOADED', reason);
}

export function withoutBase(text: string): string {
  return text.replaceAll(NO_BASE, '');
}

/** With no base, a resolver is asked for a path, in which a space is a space. */
function systemIdOf(uri: string): string {
  return uri.startsWith(NO_BASE) ? decodeURI(withoutBase(uri)) : uri;
}

export function uriOf(node: Document | Element, fallback: string): string {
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
