import { SAXReader, type Attribute, type Element, type EntityResolver, type Hint } from '../index.js';
import { resolveSystemId } from '../read/dtd/external-text.js';
import { declined, loadFailed } from './messages.js';

/** Makes the caller's own exception for a file that the element `reference` names and the resolver did not supply. */
export type NotLoaded = (message: string | Hint, reference: Element, options?: { cause: unknown }) => Error;

/** Reads the files that a schema names, through the user's resolver alone, and each only once. */
export class ReferencedFiles {
  private readonly roots = new Map<string | null, Element>();

  /** `given` is what the user passed, which a file may name in turn. */
  constructor(
    given: readonly Element[],
    private readonly resolver: EntityResolver | null,
    private readonly notLoaded: NotLoaded,
  ) {
    for (const element of given) {
      const root = element.getDocument()?.getRootElement() ?? element;
      this.roots.set(fileNameOf(root), root);
    }
  }

  /** The root of the file that an attribute such as `schemaLocation` or `href` names. */
  load(location: Attribute): Element {
    return this.resolve(location.getValue(), location.getParent()!);
  }

  /** The root of the file at `location`, which is relative to the element `reference`. */
  resolve(location: string, reference: Element): Element {
    const systemId = systemIdOf(location, reference);
    const root = this.roots.get(systemId) ?? this.read(systemId, reference);
    this.roots.set(systemId, root);
    return root;
  }

  private read(systemId: string, reference: Element): Element {
    const { resolver } = this;
    let source;
    try {
      source = resolver?.(null, systemId);
    } catch (cause) {
      throw this.notLoaded(loadFailed('schema', systemId, cause), reference, { cause });
    }
    if (source == null) throw this.notLoaded(declined('schema', systemId, resolver), reference);
    const entityResolver = withOptionalSchemaDTD(resolver!);
    return new SAXReader({ entityResolver, trackLocations: true }).read(source, systemId).getRootElement();
  }
}

/** Many schemas name the DTD of XML Schema, which adds nothing to them, and which is seldom shipped with them. */
function withOptionalSchemaDTD(resolver: EntityResolver): EntityResolver {
  return (publicId, systemId) => {
    try {
      return resolver(publicId, systemId);
    } catch (error) {
      if (publicId?.toUpperCase().startsWith('-//W3C//DTD XMLSCHEMA ')) return null;
      throw error;
    }
  };
}

/** The system ID of the element's document. */
export function fileNameOf(element: Element): string | null {
  return element.getDocument()?.getName() ?? null;
}

/** The location, resolved against each `xml:base` around it and the name of its file. */
function systemIdOf(location: string, element: Element): string {
  const bases = element.selectNodes('ancestor-or-self::*/@xml:base');
  const base = bases.reduce((outer, each) => resolveSystemId(each.getText(), outer), fileNameOf(element));
  const systemId = resolveSystemId(location.trim(), base);
  // Against a path, a location gives a path, in which a space is a space.
  return base === null || /^[a-z][a-z\d+.-]+:/i.test(systemId) ? systemId : percentDecoded(systemId);
}

function percentDecoded(path: string): string {
  try {
    return decodeURI(path);
  } catch {
    return path;
  }
}
