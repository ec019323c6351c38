// All that a stylesheet reads comes through the caller's resolver.
import { XMLException } from '../../errors.js';
import { ancestorsOf, documentOf } from '../../model/navigation.js';
import type { StoredDocument, StoredNode } from '../../model/stored.js';
import { declined, loadFailed } from '../../peers/messages.js';
import { resolveSystemId } from '../../read/dtd/external-text.js';
import { SAXReader } from '../../read/sax-reader.js';
import type { EntityResolver } from '../../read/settings.js';
import { Kind } from '../../xml/kind.js';
import { DynamicError } from './errors.js';

export function readResource(
  uri: string,
  resolver: EntityResolver | null | undefined,
  trackLocations: boolean,
): StoredDocument {
  try {
    const source = resolver?.(null, uri);
    if (source != null) {
      return new SAXReader({ entityResolver: resolver, trackLocations }).read(source, uri) as StoredDocument;
    }
  } catch (cause) {
    const specCode = cause instanceof XMLException ? 'FODC0002' : null;
    throw new DynamicError(loadFailed('stylesheet', uri, cause), specCode, 'RESOURCE_NOT_LOADED', cause);
  }
  throw new DynamicError(declined('stylesheet', uri, resolver), 'FODC0002', 'RESOURCE_NOT_LOADED');
}

/** The name of the node's document, or else `fallback`, as `xml:base` changes it. */
export function baseOf(node: StoredNode, fallback: string | null = null): string | null {
  const elements = [...(node._kind === Kind.Element ? [node] : []), ...ancestorsOf(node)];
  return elements.reduceRight(
    (base: string | null, element) => {
      const reference = element.attributeValue('xml:base');
      return reference ? resolveSystemId(reference, base) : base;
    },
    documentOf(node)?._systemId ?? fallback,
  );
}
