// An element from a tape is lazy: in place of its children and its attributes it holds the number of its entry, and
// each list is materialized when it is first read. For `<r><a k="1">x</a><b/></r>`:
//
//   after the read        r._children = 1
//   after r.elements()    r._children = a, b    a._children = 2      a._attributes = 2
//   after a.getText()     r._children = a, b    a._children = "x"    a._attributes = 2
import { Field, type SourceRecord } from '../../lossless/record/source-record.js';
import type { Cursor } from '../../model/cursor.js';
import type { Located } from '../../model/location.js';
import { lastChild } from '../../model/navigation.js';
import type {
  Materializer,
  StoredAttribute,
  StoredBranch,
  StoredChild,
  StoredDocType,
  StoredDocument,
  StoredElement,
} from '../../model/stored.js';
import { TapeCursor } from '../../model/tape-cursor.js';
import type { LineTable } from '../../tape/line-table.js';
import type { Tape } from '../../tape/tape.js';
import { putDeclaration } from '../../tree/edits/namespace-edits.js';
import { CHECKED } from '../../tree/edits/text-rules.js';
import { linkAttribute, linkDocType, linkMaterializedChild } from '../../tree/links.js';
import { DefaultAttribute } from '../../tree/nodes/attribute.js';
import { DefaultCDATA, DefaultComment, DefaultText } from '../../tree/nodes/character-data.js';
import { DefaultElement } from '../../tree/nodes/element.js';
import { DefaultProcessingInstruction } from '../../tree/nodes/processing-instruction.js';
import { Kind } from '../../xml/kind.js';
import { LazyLocations } from './lazy-locations.js';

/** Materializes the nodes of one tape, a level at a time. Under `preserveFormatting`, it also enters them in the record. */
export class TapeMaterializer implements Materializer {
  /** How many lists of children or attributes are still lazy. After the last, the tape is released. */
  private lazyLists = 0;
  /** The record's entries for the materialized elements, by their entries on the tape. */
  private readonly recorded: Int32Array | null;

  constructor(
    public tape: Tape | null,
    private readonly record: SourceRecord | null,
    /** `null` unless locations are tracked. */
    private readonly lines: LineTable | null,
  ) {
    this.recorded = record && new Int32Array(tape!.next(0));
  }

  /** The children of the document are never lazy. */
  materializeDocument(document: StoredDocument, docType: StoredDocType | null): void {
    const tape = this.tape!;
    this.locate(document, 0, tape.end(0));
    for (let entry = 1; entry < tape.next(0); entry = tape.next(entry)) {
      if (tape.kind(entry) !== Kind.DocType) {
        this.addMarkup(document, 0, entry);
        continue;
      }
      linkDocType(document, docType, lastChild(document));
      this.locate(docType!, tape.start(entry), tape.end(entry));
      this.record?.add(docType!, 0, tape.start(entry), tape.end(entry));
    }
    if (this.lazyLists === 0) this.tape = null;
  }

  materializeChildren(element: StoredElement, parent: number): StoredChild | null {
    const tape = this.tape!;
    element._children = null;
    let from = tape.contentStart(parent);
    for (let entry = parent + 1, end = tape.next(parent); entry < end; entry = tape.next(entry)) {
      if (tape.hasTextBefore(entry, from))
        this.addText(element, parent, tape.textBefore(entry, from), from, tape.start(entry));
      this.addMarkup(element, parent, entry);
      from = tape.end(entry);
    }
    const end = tape.contentEnd(parent);
    if (tape.hasClosingText(parent, from, end))
      this.addText(element, parent, tape.closingText(parent, from, end), from, end);
    if (--this.lazyLists === 0) this.tape = null;
    return element._children;
  }

  materializeAttributes(element: StoredElement, entry: number): StoredAttribute | null {
    const tape = this.tape!;
    element._attributes = null;
    let last: StoredAttribute | null = null;
    for (let at = tape.firstAttribute(entry), end = tape.firstAttribute(entry + 1); at < end; at++) {
      const attribute: StoredAttribute = new DefaultAttribute(tape.attributeName(at), tape.value(at), CHECKED);
      if (this.lines !== null && !tape.isDefaulted(at)) this.locateAttribute(attribute, at);
      linkAttribute(element, attribute, last);
      last = attribute;
    }
    this.record?.addAttributes(this.recorded![entry], element);
    if (--this.lazyLists === 0) this.tape = null;
    return element._attributes;
  }

  cursorIn(outer: Cursor, entry: number): Cursor {
    return new TapeCursor(outer, this.tape!, entry);
  }

  private addText(element: StoredElement, parent: number, text: string, start: number, end: number): void {
    const node: StoredChild = new DefaultText(text, CHECKED);
    this.locate(node, start, end);
    linkMaterializedChild(element, node);
    this.record?.add(node, this.recorded![parent], 0, 0);
  }

  private addMarkup(branch: StoredBranch, parent: number, entry: number): void {
    const { record, recorded } = this;
    const tape = this.tape!;
    const isElement = tape.kind(entry) === Kind.Element;
    const node = isElement ? this.element(tape, entry) : makeLeaf(tape, entry);
    if (this.lines !== null) this.locateMarkup(node, entry);
    linkMaterializedChild(branch, node);
    if (record === null) return;
    const own = record.add(node, recorded![parent], tape.start(entry), tape.end(entry));
    if (!isElement) return;
    recorded![entry] = own;
    record.set(own, Field.ContentStart, tape.contentStart(entry));
    record.set(own, Field.ContentEnd, tape.contentEnd(entry));
  }

  private element(tape: Tape, entry: number): StoredElement {
    const element = new DefaultElement(tape.name(entry));
    element._materializer = this;
    if (!tape.isEmpty(entry)) {
      element._children = entry;
      this.lazyLists++;
    }
    if (tape.firstAttribute(entry) < tape.firstAttribute(entry + 1)) {
      element._attributes = entry;
      this.lazyLists++;
    }
    const declared = tape.declaredBy(entry);
    for (let i = 0; i < declared.length; i++) putDeclaration(element, declared[i]);
    return element;
  }

  private locateMarkup(node: StoredChild, entry: number): void {
    const tape = this.tape!;
    const [start, contentStart, end] = [tape.start(entry), tape.contentStart(entry), tape.end(entry)];
    if (node._kind !== Kind.Element || contentStart === end) this.locate(node, start, end);
    else this.locate(node, start, end, contentStart, tape.contentEnd(entry));
  }

  private locateAttribute(node: StoredAttribute, attribute: number): void {
    const tape = this.tape!;
    const valueEnd = tape.valueEnd(attribute);
    this.locate(node, tape.attributeStart(attribute), valueEnd + 1, tape.valueStart(attribute), valueEnd);
  }

  private locate(node: Located, start: number, end: number, contentStart?: number, contentEnd?: number): void {
    if (this.lines !== null) node._locations = new LazyLocations(this.lines, start, end, contentStart, contentEnd);
  }
}

function makeLeaf(tape: Tape, entry: number): StoredChild {
  const [kind, text] = [tape.kind(entry), tape.leafText(entry)];
  if (kind === Kind.Instruction) return new DefaultProcessingInstruction(tape.name(entry)._local, text);
  return kind === Kind.Comment ? new DefaultComment(text) : new DefaultCDATA(text);
}
