// Streams records with their ancestors still above them, which `streamElements` does not give.
import { isElement, type Element, type ElementPath, type Node, type SAXReader } from '../../index.js';
import { NodeError } from '../output/failures.js';
import type { Projection } from './projection.js';

/** At least so many records are held back, for a value that their ancestors have only after them. */
const LOOKAHEAD = 1000;

/** A record's number in its file, and how many have been read: the values of `position()` and `last()`. */
export interface Focus {
  readonly position: number;
  readonly size: number;
}

/** An element that is a record or lies outside all of them. */
interface Frame {
  readonly element: Element;
  readonly parent: Frame | null;
  /** Whether a column may look at it, so that it stays in its parent. */
  readonly isKept: boolean;
  /** Whether a record below it has been visited. */
  hasVisitedRecord: boolean;
  /** The kept element that it followed, once it has been taken out of its parent. */
  previous: Node | null;
}

/** Visits each record in document order, and prunes whatever the columns cannot read. */
export class Records {
  count = 0;
  private visited = 0;
  private readonly found = new WeakSet<Element>();
  private waiting: { record: Element; frame: Frame }[] = [];
  private open: Frame | null = null;
  private recordDepth = 0;
  private lookahead: number;

  constructor(
    private readonly projection: Projection,
    private readonly visit: (record: Element, focus: Focus) => void,
  ) {
    this.lookahead =
      projection.keepsAll || projection.needsCount ? Infinity : projection.names.size > 0 ? LOOKAHEAD : 0;
  }

  listenTo(reader: SAXReader, path: string): SAXReader {
    return reader
      .addHandler(path, { onStart: (at) => this.recordStarted(at), onEnd: () => this.recordEnded() })
      .setDefaultHandler({ onStart: (at) => this.enter(at.getCurrent()), onEnd: () => this.leave() });
  }

  has(element: Element): boolean {
    return this.found.has(element);
  }

  /** Visits the complete records that still wait, at the end of the input or at a fault in it. */
  finish(): void {
    if (this.recordDepth > 0) this.waiting = this.waiting.filter(({ frame }) => frame !== this.open);
    this.release(this.waiting.length);
  }

  private recordStarted(at: ElementPath): void {
    const record = at.getCurrent();
    if (this.recordDepth++ === 0) this.enter(record);
    // A column names this record or what holds it, so it may be asking about all of them.
    if (this.open!.isKept) this.lookahead = Infinity;
    this.found.add(record);
    this.waiting.push({ record, frame: this.open! });
    this.count++;
  }

  private recordEnded(): void {
    if (--this.recordDepth > 0) return;
    if (this.lookahead === 0) this.release(this.waiting.length);
    this.leave();
    if (this.waiting.length >= 2 * this.lookahead) this.release(this.waiting.length - this.lookahead);
  }

  private enter(element: Element): void {
    const { open: parent, projection } = this;
    const isKept = projection.keepsAll || parent?.isKept || projection.names.has(element.getName());
    if (isKept && parent?.hasVisitedRecord) {
      const problem = `A column names <${element.getQualifiedName()}>, but the rows far before this one were made without it`;
      throw new NodeError(`${problem}: add --in-memory`, element);
    }
    this.open = { element, parent, isKept, hasVisitedRecord: false, previous: null };
  }

  private leave(): void {
    const frame = this.open!;
    const { element, parent, isKept } = frame;
    this.open = parent;
    if (isKept || parent === null) return;
    for (let leaf; (leaf = element.previousSibling()) !== null && !isElement(leaf);) leaf.detach();
    frame.previous = element.previousSibling();
    element.detach();
  }

  private release(count: number): void {
    for (const { record, frame } of this.waiting.splice(0, count)) {
      // Each is put back alone, so that a search of its ancestors' children stays short.
      const restored: Element[] = [];
      for (let at = frame; at.parent !== null; at = at.parent) {
        at.parent.hasVisitedRecord = true;
        if (at.element.getParent() !== null) continue;
        putBack(at);
        restored.push(at.element);
      }
      this.visit(record, { position: ++this.visited, size: this.count });
      for (const element of restored) element.detach();
    }
  }
}

/** Its place among the kept elements decides the order of a column's results. */
function putBack({ element, parent, previous }: Frame): void {
  if (previous !== null) previous.after(element);
  else if (parent!.element.hasContent()) parent!.element.node(0)!.before(element);
  else parent!.element.add(element);
}
