import { IllegalArgumentException } from '../../errors.js';
import { Kind } from '../../xml/kind.js';
import { attributesOf } from '../../model/navigation.js';
import type { NodeFactory } from '../../model/node-factory.js';
import {
  extrasOf,
  type StoredBranch,
  type StoredChild,
  type StoredDocument,
  type StoredElement,
} from '../../model/stored.js';
import { QName } from '../../xml/qname.js';
import { cloneNode } from '../../tree/copy.js';
import { DocumentFactory } from '../../tree/document-factory.js';
import { SharedDeclarations } from '../../tree/edits/namespace-edits.js';
import { appendChild, insertChild, linkAttribute, linkDocType } from '../../tree/links.js';
import { lastLine } from '../../model/whitespace/lines.js';
import { checkHasRoot, serializeToString } from '../../write/serialize.js';
import { createDocument } from '../content/tree-builder.js';
import { preserveSource } from '../../lossless/preserved-source.js';
import { SourceRecorder } from '../observers/source-recorder.js';
import type { Settings } from '../settings.js';
import type { Ancestor, FoundRecord } from './record-finder.js';

/** The quote, and what stands before "/>", as far as earlier records have shown them. */
export interface Habits {
  quote?: string;
  emptyTail?: string;
}

/** What the input has at and around a record. */
interface Scene {
  readonly source: string;
  /** The whitespace on both sides; none in mixed content. */
  readonly lead: string;
  readonly trail: string;
  /** Whether its parent holds more before and after that. */
  readonly hasBefore: boolean;
  readonly hasAfter: boolean;
  readonly isMixed: boolean;
  readonly habits: Habits;
}

/**
 * A small document that holds one record under copies of its ancestors, as if it had been read with
 * `preserveFormatting`. So the lossless writer can write it, and the record's part is cut from the result. Stand-ins for
 * the neighbours join the tree only for writing, so that `change` does not see them.
 */
export class Stage {
  readonly document: StoredDocument;
  private readonly plain: NodeFactory = DocumentFactory.getInstance();
  private readonly cursor = { itemOffset: 0, position: 0 };
  private readonly recorder: SourceRecorder;
  private parent: StoredBranch;
  private text = '';
  private readonly before: StoredChild[] = [];
  private readonly after: StoredChild[] = [];
  private readonly head: string;
  private readonly foot: string;

  /** `original` is the document that is being read, which lends its prolog. */
  constructor(record: FoundRecord, scene: Scene, original: StoredDocument, encoding: string, settings: Settings) {
    const document = (this.parent = this.document = createDocument(settings));
    document._systemId = original._systemId;
    document._version = original._version;
    document._standalone = original._standalone;
    document._encoding = encoding;
    this.recorder = new SourceRecorder(this.cursor, document);
    if (original._docType !== null) {
      linkDocType(document, cloneNode(original._docType), null);
      this.spell('<!DOCTYPE _>').leafAdded(document._docType!);
    }
    const ancestors: Ancestor[] = [];
    for (let at = record.parent; at !== null; at = at.parent) ancestors.push(at);
    for (const ancestor of ancestors.toReversed()) this.open(ancestor, record);

    if (scene.isMixed) this.addText('_', this.before);
    else if (scene.hasBefore) this.addSibling(lastLine(scene.lead), scene.habits, this.before);
    this.head = this.text;
    this.addText(scene.lead, this.before);
    this.addRecord(record, scene.source);
    this.addText(scene.trail, this.after);
    const footStart = this.text.length;
    if (scene.isMixed) this.addText('_', this.after);
    else if (scene.hasAfter) this.addSibling('', {}, this.after);
    for (const { element } of ancestors) this.spell(`</${element._name._qualified}>`).elementEnded();
    this.foot = this.text.slice(footStart);
    this.recorder.textChunks.push(this.text);
    preserveSource(this.recorder.finish(null));
  }

  /** The record and the whitespace around it as they are now; `null` if nothing has changed. */
  write(): string | null {
    const { parent, head, foot } = this;
    const first = parent._first;
    for (const node of this.before) insertChild(parent, node, first);
    for (const node of this.after) appendChild(parent, node);
    checkHasRoot(this.document);
    const text = serializeToString(this.document, undefined);
    if (text === this.text) return null;
    if (text.length >= head.length + foot.length && text.startsWith(head) && text.endsWith(foot))
      return text.slice(head.length, text.length - foot.length);
    throw new IllegalArgumentException(
      'UNSUPPORTED_OPERATION',
      "rewriteElements cannot change an element's ancestors or its document, which have been written already",
    );
  }

  private open({ element, source, mixedFrom }: Ancestor, record: FoundRecord): void {
    const copy = this.plain._element(element._name);
    const declarations = element._extras?.declarations;
    // What is made beside a record is its parent's to make.
    if (element._extras?.factory) extrasOf(copy).factory = element._extras.factory;
    if (declarations) extrasOf(copy).declarations = new SharedDeclarations(declarations);
    for (const { _name: name, _text: value } of attributesOf(element).reverse())
      linkAttribute(copy, this.plain._attribute(copy, name, value), null);
    this.addText(source!.lead, null);
    appendChild(this.parent, copy);
    this.spell(source!.tag).elementStarted((this.parent = copy));
    // Below mixed content too, whitespace is text.
    if (mixedFrom <= record.start && element !== record.parent!.element) this.addText('_', null);
  }

  private addRecord({ element, start, steps }: FoundRecord, source: string): void {
    const shift = this.text.length - start;
    appendChild(this.parent, element);
    for (const { itemOffset, position, tell } of steps) {
      this.cursor.itemOffset = itemOffset + shift;
      this.cursor.position = position + shift;
      tell(this.recorder);
    }
    this.text += source;
  }

  /** The node joins the tree now, or else waits in `later`. */
  private addText(source: string, later: StoredChild[] | null): void {
    this.text += source;
    if (source === '' || this.parent._kind === Kind.Document) return;
    const node = this.plain._text(source.replace(/\r\n?/g, '\n'));
    if (later === null) appendChild(this.parent, node);
    else later.push(node);
    this.recorder.leafAdded(node);
  }

  /** It is a model for new nodes in the habits given, and in no others. */
  private addSibling(lead: string, { quote, emptyTail }: Habits, later: StoredChild[]): void {
    const sibling = this.plain._element(QName._intern('_', (this.parent as StoredElement)._name._namespace));
    this.addText(lead, later);
    later.push(sibling);
    const name = sibling._name._qualified;
    const opening = quote === undefined ? `<${name}` : `<${name} _=${quote}${quote}`;
    this.spell(emptyTail === undefined ? `${opening}>` : `${opening}${emptyTail}/>`).elementStarted(sibling);
    this.spell(emptyTail === undefined ? `</${name}>` : '').elementEnded();
  }

  /** Adds markup to the source, and returns the recorder, which now stands at it. */
  private spell(markup: string): SourceRecorder {
    this.cursor.itemOffset = this.text.length;
    this.text += markup;
    this.cursor.position = this.text.length;
    return this.recorder;
  }
}
