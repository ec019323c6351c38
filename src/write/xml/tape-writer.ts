import type { Cursor } from '../../model/cursor.js';
import type { StoredElement } from '../../model/stored.js';
import { TapeCursor } from '../../model/tape-cursor.js';
import { needsEndTag } from '../../model/whitespace/vocabularies.js';
import { Byte } from '../../tape/layout.js';
import type { Tape } from '../../tape/tape.js';
import { Kind } from '../../xml/kind.js';
import { declarationName, type Namespace } from '../../xml/namespace.js';
import type { PrefixBindings } from '../../xml/prefix-bindings.js';
import type { TextBuffer } from '../sinks/text-buffer.js';
import type { NamespaceDefaults } from './declarations.js';
import type { TagWriter } from './tag-writer.js';

/** The serializer walks into a larger element, so that a stream can pause between its children. */
const MOST_BYTES = 1 << 16;

/**
 * Writes what has not been materialized, and makes no nodes. It gives what the serializer would, in a format that changes
 * nothing: runs of the source are copied, and only what the source spells otherwise is written anew.
 */
export class TapeWriter {
  private tape!: Tape;
  /** The source before this offset has been dealt with. */
  private done = 0;
  /** The open elements that need something done at their end. */
  private readonly pending: number[] = [];

  constructor(
    private readonly out: TextBuffer,
    private readonly tags: TagWriter,
    private readonly bindings: PrefixBindings,
    private readonly defaults: NamespaceDefaults | null,
    /** Whether an empty XHTML element gets the end tag that an HTML parser needs. */
    private readonly addsEndTags: boolean,
  ) {}

  /** The entry of an element that `element` can write, since nothing in it has been materialized or changed; or -1. */
  entryOf(element: Cursor): number {
    const entry = element instanceof TapeCursor ? element.entry : untouchedEntry(element.node as StoredElement);
    return entry >= 0 && this.begin(element, entry) ? entry : -1;
  }

  element(entry: number): void {
    const { tape } = this;
    this.done = tape.start(entry);
    this.entries(entry, tape.next(entry));
    this.copyUpTo(tape.end(entry));
  }

  /** Ends the start tag and writes the content if that has not been materialized, and says whether it did. */
  content(element: Cursor): boolean {
    const entry = (element.node as StoredElement | null)?._children;
    if (typeof entry !== 'number' || !this.begin(element, entry)) return false;
    this.tags.endStartTag();
    this.done = this.tape.contentStart(entry);
    this.entries(entry + 1, this.tape.next(entry));
    this.closingText(entry);
    return true;
  }

  private begin(element: Cursor, entry: number): boolean {
    const tape = (this.tape =
      element instanceof TapeCursor ? element.tape : (element.node as StoredElement)._materializer!.tape!);
    return tape.end(entry) - tape.start(entry) <= MOST_BYTES;
  }

  private entries(from: number, to: number): void {
    const { tape, pending } = this;
    let nextEnding = -1;
    for (let entry = from; ; entry++) {
      while (entry === nextEnding) {
        this.endTag(pending.pop()!);
        nextEnding = pending.length === 0 ? -1 : tape.next(pending[pending.length - 1]);
      }
      if (entry === to) return;
      if (tape.hasIrregularTextBefore(entry) && this.done < tape.start(entry)) this.textBefore(entry);
      if (tape.kind(entry) !== Kind.Element) {
        if (tape.hasIrregularMarkup(entry)) this.leaf(entry);
      } else if (this.startTag(entry)) {
        pending.push(entry);
        nextEnding = tape.next(entry);
      }
    }
  }

  /** Says whether the element needs its `endTag`, which closes the bindings that this opens. */
  private startTag(entry: number): boolean {
    const { tape, bindings } = this;
    const isRegular = !tape.hasIrregularMarkup(entry) && this.namesAreBound(entry) && !this.gainsEndTag(entry);
    if (isRegular && !tape.hasIrregularEnding(entry)) return false;
    bindings.open();
    if (!isRegular) this.spellStartTag(entry);
    return true;
  }

  private gainsEndTag(entry: number): boolean {
    return this.addsEndTags && this.tape.isEmpty(entry) && needsEndTag(this.tape.name(entry));
  }

  private namesAreBound(entry: number): boolean {
    const { tape } = this;
    if (!this.isBound(tape.name(entry)._namespace)) return false;
    if (!tape.hasPrefixedAttribute(entry)) return true;
    for (let at = tape.firstAttribute(entry), end = tape.firstAttribute(entry + 1); at < end; at++) {
      const namespace = tape.attributeName(at)._namespace;
      if (namespace._prefix !== '' && !this.isBound(namespace)) return false;
    }
    return true;
  }

  private isBound(namespace: Namespace): boolean {
    return this.bindings.get(namespace._prefix) === namespace;
  }

  private spellStartTag(entry: number): void {
    const { tape, out } = this;
    const name = tape.name(entry);
    const declared = tape.declaredBy(entry);
    const [first, end] = [tape.firstAttribute(entry), tape.firstAttribute(entry + 1)];
    this.copyUpTo(tape.start(entry) + '<'.length);
    out.put(name._qualified);
    // The order of `enterScope`.
    if (!declared.includes(name._namespace)) this.declare(name._namespace);
    const defaults = this.defaults?.get(name._qualified);
    for (let i = 0; i < declared.length; i++) this.declare(declared[i], defaults?.get(declared[i]._prefix));
    for (let at = first; at < end; at++) {
      const namespace = tape.attributeName(at)._namespace;
      if (namespace._prefix !== '') this.declare(namespace);
    }
    for (let at = first; at < end; at++) this.attribute(at);
    const isEmpty = tape.isEmpty(entry);
    out.put(!isEmpty ? '>' : this.gainsEndTag(entry) ? `></${name._qualified}>` : '/>');
    this.done = isEmpty ? tape.end(entry) : tape.contentStart(entry);
  }

  /** `defaultURI` is what the DTD gives the prefix if the tag does not. */
  private declare(namespace: Namespace, defaultURI = namespace._uri): void {
    if (this.isBound(namespace) && defaultURI === namespace._uri) return;
    this.bindings.bind(namespace);
    this.out.put(' ');
    this.tags.attribute(declarationName(namespace), namespace._uri);
  }

  private attribute(attribute: number): void {
    const { tape, out } = this;
    const start = tape.plainAttributeStart(attribute);
    out.putCode(Byte.Space);
    if (start >= 0) out.putBytes(tape.bytes, start, tape.valueEnd(attribute) + 1);
    else this.tags.attribute(tape.attributeName(attribute)._qualified, tape.value(attribute));
  }

  private endTag(entry: number): void {
    const { tape, out } = this;
    this.bindings.close();
    if (!tape.hasIrregularEnding(entry) || tape.isEmpty(entry)) return;
    this.closingText(entry);
    out.put('</');
    out.put(tape.name(entry)._qualified);
    out.put('>');
    this.done = tape.end(entry);
  }

  private textBefore(entry: number): void {
    const start = this.tape.textStart(this.tape.start(entry), entry - 1);
    this.copyUpTo(start);
    this.tags.text(this.tape.textBefore(entry, start));
    this.done = this.tape.start(entry);
  }

  private closingText(entry: number): void {
    const { tape } = this;
    const end = tape.contentEnd(entry);
    const start = tape.hasIrregularEnding(entry) ? tape.textStart(end, tape.next(entry) - 1) : end;
    this.copyUpTo(start);
    if (start < end) this.tags.text(tape.closingText(entry, start, end));
  }

  private leaf(entry: number): void {
    const { tape, out } = this;
    const [kind, text] = [tape.kind(entry), tape.leafText(entry)];
    this.copyUpTo(tape.contentStart(entry));
    if (kind === Kind.Instruction) out.put(text === '' ? '?>' : ` ${text}?>`);
    else out.put(text + (kind === Kind.Comment ? '-->' : ']]>'));
    this.done = tape.end(entry);
  }

  private copyUpTo(end: number): void {
    this.out.putBytes(this.tape.bytes, this.done, end);
    this.done = end;
  }
}

/** The element's entry if only the element itself has been made, and is as it was read; else -1. */
function untouchedEntry(element: StoredElement): number {
  const { _attributes: entry, _children: children } = element;
  if (typeof entry !== 'number' || element._extras !== null) return -1;
  const tape = element._materializer!.tape!;
  const hasSameContent = children === entry || (children === null && tape.isEmpty(entry));
  return hasSameContent && element._name === tape.name(entry) ? entry : -1;
}
