import { illegalArgument } from '../arguments.js';
import { IllegalArgumentException } from '../errors.js';
import { attributesOf, documentParts } from '../model/navigation.js';
import type { Node } from '../model/nodes.js';
import { stored, type StoredElement, type StoredLeaf, type StoredNode } from '../model/stored.js';
import { walkTree, type TreeHandler } from '../write/tree-walk.js';
import { XMLWriter } from '../write/xml-writer.js';
import { enterScope } from '../write/xml/declarations.js';
import { Kind } from '../xml/kind.js';
import type { Namespace } from '../xml/namespace.js';
import { PrefixBindings } from '../xml/prefix-bindings.js';

/** An attribute as {@link SAXHandler.startElement} receives it. */
export interface SAXAttribute {
  /** The namespace URI, or `''`. */
  readonly uri: string;
  /** The name without its prefix. */
  readonly localName: string;
  /** The name as written. */
  readonly qName: string;
  /** The value, with references expanded. */
  readonly value: string;
}

/** The events of SAX2's `ContentHandler` and `LexicalHandler`. Leave out those that you do not need. */
export interface SAXHandler {
  /** The first event of a document. */
  startDocument?(): void;
  /** The last event of a document. */
  endDocument?(): void;
  /** A DOCTYPE begins. Its declarations give no events. */
  startDTD?(name: string, publicId: string | null, systemId: string | null): void;
  /** The DOCTYPE ends. */
  endDTD?(): void;
  /** Comes before the `startElement` of the element that needs the prefix. */
  startPrefixMapping?(prefix: string, uri: string): void;
  /** Comes after the `endElement` of the element that needed the prefix. */
  endPrefixMapping?(prefix: string): void;
  /** Namespace declarations are not among the attributes. */
  startElement?(uri: string, localName: string, qName: string, attributes: readonly SAXAttribute[]): void;
  /** An element ends. */
  endElement?(uri: string, localName: string, qName: string): void;
  /** The text of one text node or CDATA section. */
  characters?(text: string): void;
  /** The next `characters` come from a CDATA section. */
  startCDATA?(): void;
  /** The CDATA section ends. */
  endCDATA?(): void;
  /** A comment, without its delimiters. */
  comment?(text: string): void;
  /** A processing instruction. */
  processingInstruction?(target: string, data: string): void;
  /** For a reference to an entity whose text is not known. */
  skippedEntity?(name: string): void;
}

/** Replays a tree as SAX2-style events. */
export class SAXWriter {
  /** A `lexicalHandler` takes the events for the DOCTYPE, CDATA sections and comments. */
  constructor(
    private readonly handler: SAXHandler,
    private readonly lexicalHandler?: SAXHandler | null,
  ) {
    // In dom4j it is a SAX handler. Here it has none of the methods, so it would quietly write nothing.
    if (handler instanceof XMLWriter) {
      throw new IllegalArgumentException('ILLEGAL_ARGUMENT', 'An XMLWriter takes no SAX events: call its write(node)');
    }
    if (typeof handler !== 'object' || handler === null) throw illegalArgument('The handler', 'an object', handler);
  }

  /** Sends the events of `node`. Only a document gives `startDocument` and `endDocument`. */
  write(node: Node): void {
    new Replay(this.handler, this.lexicalHandler ?? this.handler).send(stored(node));
  }
}

class Replay implements TreeHandler {
  private readonly bindings = new PrefixBindings();
  private readonly mappings: (readonly Namespace[])[] = [];

  constructor(
    private readonly handler: SAXHandler,
    private readonly lexical: SAXHandler,
  ) {}

  send(node: StoredNode): void {
    const { handler } = this;
    if (node._kind === Kind.Document) {
      handler.startDocument?.();
      for (const part of documentParts(node)) this.send(part);
      handler.endDocument?.();
    } else if (node._kind === Kind.DocType) {
      this.lexical.startDTD?.(node._elementName, node._publicId, node._systemId);
      this.lexical.endDTD?.();
    } else if (node._kind === Kind.Attribute || node._kind === Kind.Namespace) {
      handler.characters?.(node._text);
    } else {
      walkTree(node, node, this);
    }
  }

  open(element: StoredElement): boolean {
    const mappings = enterScope(this.bindings, element);
    this.mappings.push(mappings);
    for (const { _prefix: prefix, _uri: uri } of mappings) this.handler.startPrefixMapping?.(prefix, uri);
    const attributes = attributesOf(element).map(({ _name: name, _text: value }) => ({
      uri: name._namespace._uri,
      localName: name._local,
      qName: name._qualified,
      value,
    }));
    const name = element._name;
    this.handler.startElement?.(name._namespace._uri, name._local, name._qualified, attributes);
    return true;
  }

  close({ _name: name }: StoredElement): void {
    this.handler.endElement?.(name._namespace._uri, name._local, name._qualified);
    for (const { _prefix: prefix } of this.mappings.pop()!) this.handler.endPrefixMapping?.(prefix);
    this.bindings.close();
  }

  leaf(leaf: StoredLeaf): void {
    const { handler, lexical } = this;
    if (leaf._kind === Kind.Comment) return lexical.comment?.(leaf._text);
    if (leaf._kind === Kind.Instruction) return handler.processingInstruction?.(leaf._target, leaf._text);
    if (leaf._kind === Kind.Entity && !leaf._hasText) return handler.skippedEntity?.(leaf._entityName);
    if (leaf._kind === Kind.CDATA) lexical.startCDATA?.();
    handler.characters?.(leaf._text);
    if (leaf._kind === Kind.CDATA) lexical.endCDATA?.();
  }
}
