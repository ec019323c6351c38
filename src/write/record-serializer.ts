// A tree in three steps: all that comes before the end of one element's content, further children, and the rest.
import { illegalArgument } from '../arguments.js';
import { UTF_8 } from '../encoding/unicode.js';
import { XMLException } from '../errors.js';
import { cursorAt } from '../model/cursor.js';
import { Markup } from '../model/markup.js';
import { ancestorsOf, childrenOf, documentOf, documentParts, isChildNode } from '../model/navigation.js';
import type { OutputFormat } from '../model/output-format.js';
import { isStored, stored, type StoredDocument, type StoredElement, type StoredNode } from '../model/stored.js';
import { holdsNothing } from '../model/whitespace/element-content.js';
import { PrettyPolicy } from '../model/whitespace/pretty-printing.js';
import { Kind } from '../xml/kind.js';
import { chooseOutputEncoding } from './output-encoding.js';
import { byteOrderMark, checkFormat } from './serialize.js';
import { XmlSerializer } from './xml/xml-serializer.js';

/** A bound on what is remembered of records whose shapes never repeat. */
const MOST_SKELETON_CHARACTERS = 1 << 20;

export class RecordSerializer {
  private readonly serializer: XmlSerializer;
  private readonly document: StoredDocument | null;
  /** From the top element down to the parent of the records. */
  private readonly path: StoredElement[];
  /** What follows each of those, less its layout, with the innermost last. */
  private readonly following: StoredNode[][] = [];
  /** The skeletons of markup that has been read without error. `null` if markup must always be read. */
  private readonly wellFormed: Set<string> | null;
  private skeletonCharacters = 0;

  /** `send` gets each chunk that is full. */
  constructor(
    private readonly parent: StoredElement,
    private readonly given: OutputFormat | undefined,
    private readonly send: (chunk: Uint8Array) => void,
  ) {
    const format = checkFormat(given);
    const document = (this.document = documentOf(parent));
    const output = chooseOutputEncoding({ format, document, encoding: document?._encoding ?? null, isDocument: true });
    this.serializer = new XmlSerializer(format, output);
    this.path = [parent, ...ancestorsOf(parent)].reverse();
    this.wellFormed = given == null && output.encoding === UTF_8 && !document?._docType ? new Set() : null;
  }

  get hasUnsentBytes(): boolean {
    return this.serializer.out.length > 0;
  }

  begin(): void {
    const { serializer, document } = this;
    const { encoding, needsByteOrderMark } = serializer.output;
    if (needsByteOrderMark) this.send(byteOrderMark(encoding));
    if (document !== null || encoding !== UTF_8) serializer.declaration(document);
    let siblings: StoredNode[] = document === null ? [this.path[0]] : documentParts(document);
    for (const element of this.path) {
      const index = siblings.indexOf(element);
      this.nodes(siblings.slice(0, index));
      this.following.push(siblings.slice(index + 1));
      serializer.openTag(element);
      siblings = this.childrenToWrite(element);
    }
    this.nodes(siblings);
  }

  record(record: unknown): void {
    if (record instanceof Markup) return this.markup(record);
    const node = isStored(record) ? stored(record) : null;
    if (node === null || !isChildNode(node)) {
      throw illegalArgument('A record', 'markup from the xml template, or a node that can be a child', record);
    }
    this.node(node);
  }

  end(): void {
    for (const siblings of this.following.reverse()) {
      this.serializer.closeTag();
      this.nodes(siblings);
    }
    this.flush();
  }

  flush(): void {
    if (this.hasUnsentBytes) this.send(this.serializer.out.takeBytes(this.serializer.output.encoding));
  }

  private childrenToWrite(element: StoredElement): StoredNode[] {
    const children = childrenOf(element);
    if (!this.serializer.isLayingOut) return children;
    const at = cursorAt(element);
    const allowed = { spaces: this.given?.isSpacesAreLayout(), commentLines: true };
    const hasNoText = holdsNothing(at, true) || children.every((child) => child._kind === Kind.Comment);
    if (hasNoText || new PrettyPolicy(element).hasLayout(at, allowed)) {
      return children.filter((child) => child._kind !== Kind.Text);
    }
    // The serializer lays out an open element until it sees text, which here may come after the first child.
    this.serializer.text('');
    return children;
  }

  /**
   * No value can become markup, so whether markup is well-formed depends on its skeleton alone. The reader sees each
   * skeleton once, and where no format has a say, the text itself is written. A value in a namespace
   * declaration could make a difference, and so could a declaration around a node.
   */
  private markup(markup: Markup): void {
    if (!this.isKnownToBeWellFormed(markup))
      return this.nodes(this.serializer.withoutLayout(markup._readIn(this.parent)));
    for (const piece of markup._pieces) {
      if (typeof piece === 'string') this.serializer.out.put(piece);
      else this.node(piece);
    }
    if (this.serializer.isFull()) this.flush();
  }

  private isKnownToBeWellFormed(markup: Markup): boolean {
    const { wellFormed } = this;
    const skeleton = markup._skeleton;
    if (wellFormed === null || wellFormed.has(skeleton)) return wellFormed !== null;
    // The last two could complete a "]]>" that the record before began.
    if (skeleton.includes('xmlns') || skeleton.startsWith('>') || skeleton.startsWith(']')) return false;
    try {
      this.parent.parseFragment(skeleton);
    } catch (error) {
      if (error instanceof XMLException) return false;
      throw error;
    }
    if ((this.skeletonCharacters += skeleton.length) > MOST_SKELETON_CHARACTERS) {
      wellFormed.clear();
      this.skeletonCharacters = skeleton.length;
    }
    wellFormed.add(skeleton);
    return true;
  }

  private nodes(nodes: readonly StoredNode[]): void {
    for (const node of nodes) this.node(node);
  }

  private node(node: StoredNode): void {
    for (const steps = this.serializer.write(node); !steps.next().done;) if (this.serializer.isFull()) this.flush();
  }
}
