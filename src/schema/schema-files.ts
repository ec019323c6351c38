import { SAXReader, XMLException, type Element, type EntityResolver } from '../index.js';
import { engineText } from './engine-text.js';
import type { Detail } from './engine.js';
import { SchemaException } from './errors.js';
import { Locator } from './locator.js';

/** libxml2 compiles a schema by recursion, on a small stack. */
export const SCHEMA_DEPTH = 256;

/** A schema and the files that it includes, which our own reader parses so that libxml2 sees plain UTF-8 alone. */
export class SchemaFiles {
  /** The first file that could not be loaded. An exception must not unwind through WebAssembly, so it waits here. */
  failure: XMLException | null = null;
  private readonly roots = new Map<string, Element>();

  constructor(
    private readonly main: Element,
    private readonly resolver: EntityResolver | null,
  ) {}

  /** On failure it gives empty text, since declining would let libxml2 ask the providers of its other users. */
  load(url: string): string {
    try {
      const source = this.resolver?.(null, url);
      if (source == null) throw this.declined(url);
      const reader = new SAXReader({ entityResolver: this.resolver, trackLocations: true });
      const root = reader.read(source, url).getRootElement()!;
      this.roots.set(url, root);
      return engineText(root, SCHEMA_DEPTH);
    } catch (cause) {
      const message = `The schema needs ${url}, which could not be loaded: ${cause instanceof Error ? cause.message : cause}`;
      this.failure ??=
        cause instanceof XMLException ? cause : new SchemaException('SCHEMA_NOT_LOADED', message, { cause });
      return '';
    }
  }

  invalid(details: readonly Detail[]): SchemaException {
    const locator = new Locator();
    const problems = details.map((detail) => locator.problem(this.roots.get(detail.file ?? '') ?? this.main, detail));
    const lines = problems.map(({ message, node, line }) => {
      const place = [node.getDocument()?.getName(), line === null ? node.getPath() : `line ${line}`];
      return `${message} (${place.filter(Boolean).join(', ')})`;
    });
    return new SchemaException('INVALID_SCHEMA', ['The schema is not valid:', ...lines].join('\n  '), { problems });
  }

  private declined(url: string): SchemaException {
    const advice =
      this.resolver === null
        ? 'pass { resolver: folderResolver(folder) } to compileSchema'
        : 'the resolver does not supply it; put a copy where the resolver looks, and refer to that';
    const problem = `The schema needs ${url}, which was not loaded`;
    return new SchemaException('SCHEMA_NOT_LOADED', { problem, advice, option: 'resolver' });
  }
}
