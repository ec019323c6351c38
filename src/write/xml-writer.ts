import { illegalArgument } from '../arguments.js';
import { IllegalArgumentException, WriteException, quote } from '../errors.js';
import { isElement } from '../model/guards.js';
import { Markup } from '../model/markup.js';
import { isChildNode } from '../model/navigation.js';
import type { Attribute, Element, Node } from '../model/nodes.js';
import { checkCount, type OutputFormat } from '../model/output-format.js';
import { StringWriter, type Sink } from '../model/sink.js';
import { isStored, stored, type StoredDocument, type StoredElement, type StoredNode } from '../model/stored.js';
import { checkCharacters, isWhitespace } from '../xml/characters.js';
import { Kind } from '../xml/kind.js';
import { chooseOutputEncoding } from './output-encoding.js';
import { byteOrderMark, checkFormat, checkHasRoot, serializeToBytes, serializeToString } from './serialize.js';
import { SinkChannel } from './sinks/sink-channel.js';
import type { TextBuffer } from './sinks/text-buffer.js';
import type { AttributeOrder } from './xml/tag-writer.js';
import { XmlSerializer } from './xml/xml-serializer.js';

/**
 * Writes nodes to a sink, whole or record by record. It holds nothing back: each call has reached the sink when it
 * returns. The first call fixes the encoding: the format's, else that of a document being written, else UTF-8.
 */
export class XMLWriter {
  private readonly destination: StringWriter | SinkChannel;
  private readonly format: OutputFormat | undefined;
  private serializer: XmlSerializer | null = null;
  private indentLevel = 0;
  private maximum = Infinity;
  private attributeOrder: AttributeOrder | null = null;
  /** After `writeDeclaration`, the output must be one document. */
  private root: 'free' | 'awaited' | 'written' = 'free';
  private state: 'open' | 'failed' | 'closed' = 'open';

  /** With no format, a document read with `preserveFormatting` keeps its spelling. */
  constructor(sink: Sink, format?: OutputFormat) {
    checkFormat(format);
    this.destination = sink instanceof StringWriter ? sink : new SinkChannel(sink);
    this.format = format;
  }

  /**
   * Writes a node of any kind with the namespaces that it needs, markup in the namespaces of the open elements, several of
   * these, or a string as escaped text.
   */
  write(content: Node | Markup | string | Iterable<Node | Markup>): void {
    if (content instanceof Markup) return this.writeMarkup(content);
    if (typeof content === 'string') {
      if (!isWhitespace(checkCharacters(content, 'text'))) this.checkTopLevel(Kind.Text);
      return this.perform(null, (serializer) => serializer.text(content));
    }
    if (!isStored(content) && Symbol.iterator in Object(content)) {
      for (const each of content as Iterable<Node>) this.write(each);
      return;
    }
    const node = stored(content as Node);
    this.checkPlace(node);
    const document = node._kind === Kind.Document ? node : null;
    if (document?._source && this.keepsSpelling()) return this.writeLossless(document);
    this.perform(document, (serializer) => {
      for (const buffer of serializer.write(node)) this.send(buffer);
    });
  }

  /** Writes the XML declaration, to begin a document that is written with `writeOpen`. */
  writeDeclaration(): void {
    if (this.serializer !== null) throw stateError('The declaration must be written first');
    this.perform(null, (serializer) => serializer.declaration(null), true);
    this.root = 'awaited';
  }

  /** Writes the start tag of `element`, and none of its content. What is written next goes inside it. */
  writeOpen(element: Element): void {
    const checked = toElement(element);
    this.checkTopLevel(Kind.Element);
    this.perform(null, (serializer) => serializer.openTag(checked));
  }

  /** Writes the end tag of the innermost element that `writeOpen` began. */
  writeClose(element: Element): void {
    const name = toElement(element)._name;
    const open = this.serializer?.openElements().at(-1)?._name;
    if (open !== name) {
      throw stateError(
        `Cannot close ${quote(name._qualified)}: ${open ? quote(open._qualified) : 'no element'} is open`,
      );
    }
    this.perform(null, (serializer) => serializer.closeTag());
  }

  /** Writes the format's line separator. */
  println(): void {
    this.perform(null, (serializer) => serializer.lineBreak());
  }

  /** Sets how many levels the next nodes are indented, on top of those of open elements. */
  setIndentLevel(level: number): void {
    this.indentLevel = checkCount('indent level', level);
    this.applySettings();
  }

  /** The highest code point that text may hold as itself, or -1 for all that the encoding has. */
  getMaximumAllowedCharacter(): number {
    return this.maximum === Infinity ? -1 : this.maximum;
  }

  /** Writes text and attribute characters above this code point, and above ASCII, as references. -1 lifts the limit. */
  setMaximumAllowedCharacter(codePoint: number): void {
    this.maximum = codePoint > 0 ? codePoint : Infinity;
    this.applySettings();
  }

  /**
   * Writes the attributes of each start tag in this order, after its namespace declarations. The tree does not change.
   * `null` goes back to the tree's order.
   */
  setAttributesOrderComparator(compare: ((a: Attribute, b: Attribute) => number) | null): void {
    if (compare != null && typeof compare !== 'function')
      throw illegalArgument('The comparator', 'a function', compare);
    this.attributeOrder = compare ?? null;
    this.applySettings();
  }

  /** Settles when the sink has accepted all output so far; await it now and then to respect back-pressure. */
  flush(): Promise<void> {
    return this.destination instanceof SinkChannel ? this.destination.drained() : Promise.resolve();
  }

  /** Ends the sink, and settles when it has finished. Throws if an element from `writeOpen` is still open. */
  close(): Promise<void> {
    if (this.state === 'closed') return this.flush();
    const open = this.state === 'open' ? this.serializer?.openElements().at(-1) : undefined;
    if (open !== undefined) throw stateError(`${quote(open._name._qualified)} is still open: call writeClose first`);
    this.state = 'closed';
    return this.destination instanceof SinkChannel ? this.destination.close() : Promise.resolve();
  }

  /** @internal */
  protected _createSerializer(
    format: OutputFormat,
    document: StoredDocument | null,
    isDocument: boolean,
  ): XmlSerializer {
    return new XmlSerializer(
      format,
      chooseOutputEncoding({ format, document, encoding: document?._encoding ?? null, isDocument }),
    );
  }

  private writeMarkup(markup: Markup): void {
    const open = this.serializer?.openElements() ?? [];
    if (open.length === 0 && markup._hasProlog) return this.write(markup._readWhole());
    const nodes = markup._readAfter(open);
    this.perform(null, () => {});
    // As a string, whitespace may also stand outside the root.
    for (const node of this.serializer!.withoutLayout(nodes))
      this.write(node._kind === Kind.Text && open.length === 0 ? node._text : node);
  }

  private keepsSpelling(): boolean {
    return this.format == null && this.serializer === null && this.maximum === Infinity && this.attributeOrder === null;
  }

  private writeLossless(document: StoredDocument): void {
    if (this.state !== 'open') throw this.spent();
    const { destination } = this;
    if (destination instanceof StringWriter) destination.write(serializeToString(document, undefined));
    else for (const bytes of serializeToBytes(document, undefined)) destination.send(bytes);
    this.serializer = this._createSerializer(checkFormat(undefined), document, true);
  }

  private checkPlace(node: StoredNode): void {
    checkHasRoot(node);
    this.checkTopLevel(node._kind);
    const canBeContent = isChildNode(node);
    if (!canBeContent && this.serializer?.openElements().length)
      throw stateError(`${node} cannot be written inside an element`);
  }

  private checkTopLevel(kind: Kind): void {
    const isMisc = kind === Kind.Comment || kind === Kind.Instruction;
    if (this.root === 'free' || isMisc || this.serializer!.openElements().length > 0) return;
    if (this.root === 'written' || (kind !== Kind.Element && kind !== Kind.DocType)) {
      throw stateError('After the declaration there can be one root element, and no text outside it');
    }
    if (kind === Kind.Element) this.root = 'written';
  }

  private perform(
    document: StoredDocument | null,
    action: (serializer: XmlSerializer) => void,
    isDocument = document !== null,
  ): void {
    if (this.state !== 'open') throw this.spent();
    // Stays so if the action throws, since its output is then cut short.
    this.state = 'failed';
    if (this.serializer === null) {
      this.serializer = this._createSerializer(checkFormat(this.format), document, isDocument);
      this.applySettings();
      const { needsByteOrderMark, encoding } = this.serializer.output;
      if (needsByteOrderMark && this.destination instanceof SinkChannel) this.destination.send(byteOrderMark(encoding));
    }
    action(this.serializer);
    this.send(this.serializer.out);
    this.state = 'open';
  }

  private applySettings(): void {
    this.serializer?.adjust(this.indentLevel, this.maximum, this.attributeOrder);
  }

  private send(buffer: TextBuffer): void {
    if (buffer.length === 0) return;
    if (this.destination instanceof StringWriter) this.destination.write(buffer.takeText());
    else this.destination.send(buffer.takeBytes(this.serializer!.output.encoding));
  }

  private spent(): WriteException {
    return stateError(
      this.state === 'closed' ? 'The writer is closed' : 'An earlier write failed, so the output is incomplete',
    );
  }
}

function toElement(element: Element): StoredElement {
  if (isElement(element)) return element as StoredElement;
  throw new IllegalArgumentException('ILLEGAL_ARGUMENT', `Expected an element, but got ${quote(element)}`);
}

function stateError(message: string): WriteException {
  return new WriteException('WRITER_STATE', message);
}
