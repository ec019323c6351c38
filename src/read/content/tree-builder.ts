import { useXPathDefaultNamespace } from '../../model/namespaces/xpath-default-namespace.js';
import { lastChild, preservesSpace } from '../../model/navigation.js';
import type { NodeFactory } from '../../model/node-factory.js';
import type {
  StoredBranch,
  StoredDocType,
  StoredDocument,
  StoredElement,
  StoredLeaf,
  StoredText,
} from '../../model/stored.js';
import { appendChild, linkDocType } from '../../tree/links.js';
import { isWhitespace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import type { Settings } from '../settings.js';
import { sharedCopy } from './strings.js';

/** Watches a tree being built. An ordinary read has no observers. */
export interface BuildObserver {
  /** The element has its attributes and its parent, and no children yet. */
  elementStarted?(element: StoredElement): void;
  elementEnded?(element: StoredElement): void;
  leafAdded?(leaf: StoredLeaf | StoredDocType): void;
  /** Around a reference in the document's own text. `pendingText` is the text that no node holds yet. */
  expansionStarted?(pendingText: string): void;
  expansionEnded?(pendingText: string): void;
}

/** The empty document with which a read begins. */
export function createDocument(settings: Settings): StoredDocument {
  const document = settings.documentFactory._document();
  if (settings.xpathDefaultNamespace) useXPathDefaultNamespace(document);
  return document;
}

/** Links nodes into a document in reading order, and joins adjacent text. It checks nothing. */
export class TreeBuilder {
  readonly document: StoredDocument;
  /** Observers may detach elements, so the open ones are listed here and not found through parents. */
  readonly openElements: StoredElement[] = [];
  /** While this is off, all but elements is dropped. */
  keepsLeaves = true;
  /** Set where elements may be pruned, which leaves the texts around them side by side. */
  joinsAcrossGaps = false;
  private readonly factory: NodeFactory;
  private readonly stripsWhitespace: boolean;
  private readonly spaceIsPreserved: boolean[] = [false];
  private observers: BuildObserver[] | null = null;
  private parent: StoredBranch;
  private pendingText = '';
  /** Spares `join` a look at a long text each time that it grows. */
  private lastMixed: StoredText | null = null;

  constructor(settings: Settings) {
    this.factory = settings.documentFactory;
    this.stripsWhitespace = settings.stripWhitespaceText;
    this.parent = this.document = createDocument(settings);
  }

  observe(observer: BuildObserver): void {
    (this.observers ??= []).push(observer);
  }

  text(text: string): void {
    this.pendingText += text;
  }

  startElement(element: StoredElement): void {
    if (this.pendingText !== '') this.flushText();
    appendChild(this.parent, element);
    this.openElements.push((this.parent = element));
    if (this.stripsWhitespace) {
      const space = element.attributeValue('xml:space');
      this.spaceIsPreserved.push(space === null ? this.spaceIsPreserved.at(-1)! : space === 'preserve');
    }
    if (this.observers !== null) for (const observer of this.observers) observer.elementStarted?.(element);
  }

  endElement(): void {
    const open = this.openElements;
    if (this.pendingText !== '') this.flushText();
    if (this.observers !== null) for (const observer of this.observers) observer.elementEnded?.(open[open.length - 1]);
    open.pop();
    this.parent = open.length === 0 ? this.document : open[open.length - 1];
    if (this.stripsWhitespace) this.spaceIsPreserved.pop();
  }

  leaf(leaf: StoredLeaf): void {
    if (this.pendingText !== '') this.flushText();
    if (this.keepsLeaves) this.append(leaf);
  }

  docType(docType: StoredDocType): void {
    linkDocType(this.document, docType, lastChild(this.document));
    this.observers?.forEach((observer) => observer.leafAdded?.(docType));
  }

  expansion(event: 'expansionStarted' | 'expansionEnded'): void {
    this.observers?.forEach((observer) => observer[event]?.(this.pendingText));
  }

  /** Makes a node of the text since the last markup. */
  flushText(): void {
    const text = this.pendingText;
    this.pendingText = '';
    if (
      text === '' ||
      !this.keepsLeaves ||
      (this.stripsWhitespace && !this.spaceIsPreserved.at(-1) && isWhitespace(text))
    )
      return;
    const last = this.joinsAcrossGaps ? lastChild(this.parent) : null;
    if (last?._kind === Kind.Text) this.join(last, sharedCopy(text));
    else this.append(this.factory._text(sharedCopy(text)));
  }

  /** Of the layout between pruned records, only the latest is kept. Beside other text, whitespace is text. */
  private join(node: StoredText, text: string): void {
    const isLayout =
      node !== this.lastMixed &&
      isWhitespace(text) &&
      isWhitespace(node._text) &&
      !preservesSpace(this.parent as StoredElement);
    if (!isLayout) this.lastMixed = node;
    node._text = isLayout ? text : node._text + text;
  }

  private append(leaf: StoredLeaf): void {
    appendChild(this.parent, leaf);
    if (this.observers !== null) for (const observer of this.observers) observer.leafAdded?.(leaf);
  }
}
