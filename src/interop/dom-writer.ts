import { IllegalArgumentException, WriteException, quote } from '../errors.js';
import { isBranch } from '../model/guards.js';
import type { Document, Element } from '../model/nodes.js';
import { XMLNS_URI } from '../xml/namespace.js';
import { SAXWriter, type SAXHandler } from './sax-writer.js';

/** The part of a W3C `DOMImplementation` that {@link DOMWriter} uses. */
export interface DOMImplementationLike<DOMDocument = unknown> {
  createDocument(namespace: null, qualifiedName: string, docType: null): DOMDocument;
  createDocumentType(name: string, publicId: string, systemId: string): unknown;
}

interface TargetNode {
  appendChild(child: unknown): unknown;
  setAttributeNS(uri: string | null, qualifiedName: string, value: string): void;
}

interface TargetDocument extends TargetNode {
  createElementNS(uri: string | null, qualifiedName: string): TargetNode;
  createTextNode(text: string): unknown;
  createCDATASection(text: string): unknown;
  createComment(text: string): unknown;
  createProcessingInstruction(target: string, data: string): unknown;
}

/** Copies a tree into a W3C DOM. A DOM has no place for a DTD's internal subset, which is left out. */
export class DOMWriter<DOMDocument = unknown> {
  /** `implementation` is, for example, a browser's `document.implementation`. */
  constructor(private readonly implementation?: DOMImplementationLike<DOMDocument>) {}

  /** A new DOM document with the content of `source`; an element becomes its root. */
  write(source: Document | Element): DOMDocument;
  /** The same, in the implementation given here. */
  write<Other>(source: Document | Element, implementation: DOMImplementationLike<Other>): Other;
  write(source: Document | Element, implementation: DOMImplementationLike | undefined = this.implementation): unknown {
    if (typeof implementation?.createDocument !== 'function') {
      const message = `DOMWriter needs a DOMImplementation, such as document.implementation, but got ${quote(implementation)}`;
      throw new IllegalArgumentException('ILLEGAL_ARGUMENT', message);
    }
    if (!isBranch(source)) {
      throw new IllegalArgumentException(
        'ILLEGAL_ARGUMENT',
        `Expected a document or an element, but got ${quote(source)}`,
      );
    }
    const document = implementation.createDocument(null, '', null) as TargetDocument;
    new SAXWriter(builderOf(document, implementation)).write(source);
    return document;
  }
}

function builderOf(document: TargetDocument, implementation: DOMImplementationLike): SAXHandler {
  const open: TargetNode[] = [document];
  const mappings: [prefix: string, uri: string][] = [];
  const append = (node: unknown): void => void open.at(-1)!.appendChild(node);
  let inCDATA = false;
  return {
    startDTD: (name, publicId, systemId) =>
      append(implementation.createDocumentType(name, publicId ?? '', systemId ?? '')),
    startPrefixMapping: (prefix, uri) => mappings.push([prefix, uri]),
    startElement(uri, _localName, qName, attributes): void {
      const element = document.createElementNS(uri || null, qName);
      for (const [prefix, bound] of mappings.splice(0))
        element.setAttributeNS(XMLNS_URI, prefix ? `xmlns:${prefix}` : 'xmlns', bound);
      for (const attribute of attributes)
        element.setAttributeNS(attribute.uri || null, attribute.qName, attribute.value);
      open.push(element);
    },
    // Attached only when finished, so that a DOM's checks on each append do not climb a long line of ancestors.
    endElement: () => append(open.pop()),
    startCDATA: () => (inCDATA = true),
    endCDATA: () => (inCDATA = false),
    characters(text): void {
      if (!inCDATA) append(document.createTextNode(text));
      else for (const part of text.split(/(?<=\]\])(?=>)/)) append(document.createCDATASection(part));
    },
    comment: (text) => append(document.createComment(text)),
    processingInstruction: (target, data) => append(document.createProcessingInstruction(target, data)),
    skippedEntity(name): void {
      const message = `A DOM cannot hold the unexpanded entity ${quote(name)}: read with an entityResolver, or give it a text`;
      throw new WriteException('UNWRITABLE', message);
    },
  };
}
