import { SAXReader, XMLException, type Attribute, type Element, type EntityResolver } from '../index.js';
import { plainXML, type Substitutes } from '../peers/plain-xml.js';
import { declined, loadFailed, placeOf } from '../peers/messages.js';
import { resolveSystemId } from '../read/dtd/external-text.js';
import type { Detail } from './engine.js';
import { SchemaException, cannotValidate } from './errors.js';
import { Locator } from './locator.js';

/** libxml2 compiles a schema by recursion, on a small stack. */
const MAX_DEPTH = 256;
const OWN_URL = /dom4ts:\/\d+/g;

/**
 * A schema and the files that it includes. Our own reader parses them all beforehand, so that libxml2 sees plain UTF-8
 * alone, under URLs of our own, and no exception has to unwind through WebAssembly.
 */
export class SchemaFiles {
  /** What libxml2 is to see in place of the files' own values. */
  readonly substitutes: Substitutes = new Map();
  private readonly bySystemId = new Map<string | null, Element>();
  private readonly urls = new Map<Element, string>();

  constructor(
    readonly main: Element,
    private readonly resolver: EntityResolver | null,
  ) {
    this.bySystemId.set(nameOf(main), main);
    this.urlOf(main);
  }

  /** The root of the file that an attribute names. */
  load(location: Attribute): Element {
    const systemId = systemIdOf(location);
    const root = this.bySystemId.get(systemId) ?? this.read(systemId);
    this.bySystemId.set(systemId, root);
    this.substitutes.set(location, this.urlOf(root));
    return root;
  }

  /** The URL under which libxml2 finds this tree. */
  urlOf(root: Element): string {
    if (!this.urls.has(root)) this.urls.set(root, `dom4ts:/${this.urls.size}`);
    return this.urls.get(root)!;
  }

  /** The text of each file by its URL. */
  texts(): Map<string, string> {
    const options = { substitutes: this.substitutes, maxDepth: MAX_DEPTH, isContentOnly: true, refuse: cannotValidate };
    return new Map(Array.from(this.urls, ([root, url]) => [url, plainXML(root, options)]));
  }

  invalid(details: readonly Detail[]): SchemaException {
    const locator = new Locator();
    const roots = new Map(Array.from(this.urls, ([root, url]) => [url, root]));
    const rootAt = (url = ''): Element => roots.get(url) ?? this.main;
    const problems = details.map(({ message, file, xpath }) => {
      const named = message.replace(OWN_URL, (url) => nameOf(rootAt(url)) ?? 'the schema');
      return locator.problem(rootAt(file), { message: named, xpath });
    });
    const lines = problems.map(({ message, node }) => `${message} (${placeOf(node)})`);
    return new SchemaException('INVALID_SCHEMA', ['The schema is not valid:', ...lines].join('\n  '), { problems });
  }

  private read(systemId: string): Element {
    const { resolver } = this;
    try {
      const source = resolver?.(null, systemId);
      if (source == null) throw new SchemaException('SCHEMA_NOT_LOADED', declined('schema', systemId, resolver));
      return new SAXReader({ entityResolver: resolver, trackLocations: true }).read(source, systemId).getRootElement();
    } catch (cause) {
      if (cause instanceof XMLException) throw cause;
      throw new SchemaException('SCHEMA_NOT_LOADED', loadFailed('schema', systemId, cause), { cause });
    }
  }
}

function nameOf(element: Element): string | null {
  return element.getDocument()?.getName() ?? null;
}

function systemIdOf(location: Attribute): string {
  const element = location.getParent()!;
  const bases = element.selectNodes('ancestor-or-self::*/@xml:base');
  const base = bases.reduce((outer, each) => resolveSystemId(each.getText(), outer), nameOf(element));
  const systemId = resolveSystemId(location.getValue().trim(), base);
  // Against a path, a location gives a path, in which a space is a space.
  return base === null || /^[a-z][a-z\d+.-]+:/i.test(systemId) ? systemId : unescaped(systemId);
}

function unescaped(path: string): string {
  try {
    return decodeURI(path);
  } catch {
    return path;
  }
}
