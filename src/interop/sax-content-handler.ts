import { IllegalArgumentException, quote } from '../errors.js';
import { isElement } from '../model/guards.js';
import { lastChild } from '../model/navigation.js';
import type { Branch, Document } from '../model/nodes.js';
import type { StoredDocType, StoredDocument } from '../model/stored.js';
import { DocumentFactory } from '../tree/document-factory.js';
import { linkDocType } from '../tree/links.js';
import { isWhitespace } from '../xml/characters.js';
import { QName } from '../xml/qname.js';
import type { SAXAttribute, SAXHandler } from './sax-writer.js';

/**
 * Builds a document from SAX events, such as those of a `SAXWriter`. Events that would make it malformed are refused, as
 * when building in code.
 */
export class SAXContentHandler implements SAXHandler {
  private document: Document;
  /** The document, and the elements that have not ended. */
  private open: Branch[];
  private mappings: [prefix: string, uri: string][] = [];
  /** One text may come in several events, which may even split a character. */
  private text = '';
  private isInDTD = false;

  /** `factory` makes the nodes. */
  constructor(private readonly factory: DocumentFactory = DocumentFactory.getInstance()) {
    this.open = [(this.document = factory.createDocument())];
  }

  /** The document of the events so far. Those of a single element make it the root. */
  getDocument(): Document {
    return this.document;
  }

  /** Begins a new document. */
  startDocument(): void {
    this.open = [(this.document = this.factory.createDocument())];
    this.mappings = [];
    this.text = '';
    this.isInDTD = false;
  }

  /** Throws if an element has not ended. */
  endDocument(): void {
    const parent = this.endText();
    if (isElement(parent)) throw outOfOrder(`The document ends inside ${quote(parent.getQualifiedName())}`);
  }

  /** Gives the document its DOCTYPE. */
  startDTD(name: string, publicId: string | null, systemId: string | null): void {
    const document = this.document as StoredDocument;
    linkDocType(document, this.factory.createDocType(name, publicId, systemId) as StoredDocType, lastChild(document));
    this.isInDTD = true;
  }

  /** Comments and instructions up to here were in the DTD, and are left out. */
  endDTD(): void {
    this.isInDTD = false;
  }

  /** Declares a namespace on the next element. */
  startPrefixMapping(prefix: string, uri: string): void {
    this.mappings.push([prefix, uri]);
  }

  /** Nothing is left to do, since a declaration ends with its element. */
  endPrefixMapping(_prefix: string): void {}

  /** Adds an element, into which the next events go. */
  startElement(uri: string, localName: string, qName: string, attributes: readonly SAXAttribute[] = []): void {
    const element = this.endText().addElement(qName || localName, uri);
    this.open.push(element);
    for (const [prefix, bound] of this.mappings.splice(0)) element.addNamespace(prefix, bound);
    for (const { uri, localName, qName, value } of attributes) {
      const name = qName || localName;
      element.addAttribute(name.split(':')[0] === 'xmlns' ? name : QName.get(name, uri), value);
    }
  }

  /** Ends the innermost element, which must have this name. */
  endElement(_uri: string, localName: string, qName: string): void {
    const parent = this.endText();
    const open = isElement(parent) ? parent.getQualifiedName() : null;
    if (open !== (qName || localName)) {
      throw outOfOrder(
        `Cannot end ${quote(qName || localName)}: ${open === null ? 'no element' : quote(open)} is open`,
      );
    }
    this.open.pop();
  }

  /** Adds text, which joins that of the event before. */
  characters(text: string): void {
    this.text += text;
  }

  /** The next text is a CDATA section. */
  startCDATA(): void {
    this.endText();
  }

  /** Adds the section. */
  endCDATA(): void {
    this.open.at(-1)!.add(this.factory.createCDATA(this.takeText()));
  }

  /** Adds a comment. */
  comment(text: string): void {
    if (!this.isInDTD) this.endText().addComment(text);
  }

  /** Adds a processing instruction. */
  processingInstruction(target: string, data: string): void {
    if (!this.isInDTD) this.endText().addProcessingInstruction(target, data);
  }

  /** Adds a reference to an entity whose text is not known. */
  skippedEntity(name: string): void {
    if (!this.isInDTD) this.endText().add(this.factory.createEntity(name));
  }

  /** Adds the text so far, and returns the branch that takes the next node. */
  private endText(): Branch {
    const [parent, text] = [this.open.at(-1)!, this.takeText()];
    if (isElement(parent) ? text !== '' : !isWhitespace(text)) parent.add(this.factory.createText(text));
    return parent;
  }

  private takeText(): string {
    const { text } = this;
    this.text = '';
    return text;
  }
}

function outOfOrder(message: string): IllegalArgumentException {
  return new IllegalArgumentException('ILLEGAL_ARGUMENT', message);
}
