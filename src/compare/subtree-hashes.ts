// A hash for each element and all below it, which is worked out without making nodes. Subtrees that are equal by
// `isEqualNode` have one hash. So that this holds whatever counts as layout, blank text that could be layout is left out,
// and so is what a prefix in a value stands for. A collision can only make a pairing worse.
import { cursorAt, walk, type Cursor, type CursorHandler } from '../model/cursor.js';
import type { CompareOptions } from '../model/nodes.js';
import type { StoredElement, StoredNode } from '../model/stored.js';
import { TapeCursor } from '../model/tape-cursor.js';
import type { Tape } from '../tape/tape.js';
import { textOf } from '../tree/equality/logical-nodes.js';
import { codeAt, isSpace } from '../xml/characters.js';
import { Kind } from '../xml/kind.js';
import type { QName } from '../xml/qname.js';
import { isTypeAttribute } from '../xml/schema-instance.js';

const UNKNOWN = 0;
const LINE_FEED = 0x0a;

export class SubtreeHashes implements CursorHandler {
  private readonly nameHashes = new Map<QName, number>();
  /** The hash of each element's content, so that none is walked twice: by node, or by entry where it is lazy. */
  private readonly byNode = new Map<StoredNode, number>();
  private readonly byEntry = new Map<Tape, Int32Array>();
  /** The hash of the children so far, and the same for each element around them. */
  private content = 0;
  private readonly outer: number[] = [];
  /** The run of text that is being read. */
  private text = 0;
  private isBlank = true;
  private hasBreak = false;

  constructor(private readonly options: CompareOptions) {}

  of(element: StoredElement): number {
    const top = cursorAt(element);
    this.content = 0;
    walk(top, top, this);
    return this.content;
  }

  ofAttribute(name: QName, value: string): number {
    const counted = isTypeAttribute(name) ? value.slice(value.lastIndexOf(':') + 1).trim() : value;
    return hashText(counted, ~this.ofName(name));
  }

  open(element: Cursor): boolean {
    this.endText();
    const known = this.recall(element);
    if (known !== UNKNOWN) {
      this.add(element, known);
      return false;
    }
    this.outer.push(this.content);
    this.content = 0;
    return true;
  }

  close(element: Cursor): void {
    this.endText();
    const content = this.content || 1;
    this.remember(element, content);
    this.content = this.outer.pop()!;
    this.add(element, content);
  }

  leaf(leaf: Cursor): void {
    const { kind } = leaf;
    const text = kind === Kind.Entity ? textOf(leaf.node!) : leaf.text();
    if (text !== null && kind !== Kind.Comment && kind !== Kind.Instruction) return this.addText(text);
    if (kind === Kind.Comment && this.options.ignoreComments) return;
    this.endText();
    this.append(hashText(text ?? '', kind));
  }

  /** Attributes are summed, since their order does not count. */
  private add(element: Cursor, content: number): void {
    let tag = this.ofName(element.name());
    for (let at = element.firstAttribute(); at !== null; at = element.nextAttribute(at)) {
      tag = (tag + this.ofAttribute(element.attributeName(at), element.attributeValue(at))) | 0;
    }
    this.append(mix(tag, content));
  }

  private append(child: number): void {
    this.content = this.options.ignoreOrder ? (this.content + mix(1, child)) | 0 : mix(this.content, child);
  }

  private addText(text: string): void {
    let hash = this.text;
    for (let i = 0; i < text.length; i++) {
      const code = codeAt(text, i);
      hash = mix(hash, code);
      if (!this.isBlank) continue;
      this.isBlank = isSpace(code);
      this.hasBreak ||= code === LINE_FEED;
    }
    this.text = hash;
  }

  private endText(): void {
    const mayBeLayout = this.isBlank && (this.hasBreak || this.options.ignoreWhitespace);
    if (this.text !== 0 && !mayBeLayout) this.append(this.text);
    this.text = 0;
    this.isBlank = true;
    this.hasBreak = false;
  }

  private ofName({ _expanded: name }: QName): number {
    let hash = this.nameHashes.get(name);
    if (hash === undefined) this.nameHashes.set(name, (hash = mix(0, this.nameHashes.size + 1)));
    return hash;
  }

  private recall(element: Cursor): number {
    // Whatever is below an element that had to be walked has not been walked either.
    if (element instanceof TapeCursor) return UNKNOWN;
    const { _children: entry, _materializer: materializer } = element.node as StoredElement;
    if (typeof entry === 'number') return this.entriesOf(materializer!.tape!)[entry];
    return this.byNode.get(element.node!) ?? UNKNOWN;
  }

  private remember(element: Cursor, content: number): void {
    if (element instanceof TapeCursor) {
      this.entriesOf(element.tape)[element.entry] = content;
      return;
    }
    const { _children: entry, _materializer: materializer } = element.node as StoredElement;
    if (typeof entry === 'number') this.entriesOf(materializer!.tape!)[entry] = content;
    else if (!element.isEmpty() && !element.holdsOneText()) this.byNode.set(element.node!, content);
  }

  private entriesOf(tape: Tape): Int32Array {
    let hashes = this.byEntry.get(tape);
    if (hashes === undefined) this.byEntry.set(tape, (hashes = new Int32Array(tape.next(0))));
    return hashes;
  }
}

export function hashText(text: string, seed: number): number {
  let hash = mix(seed, text.length);
  for (let i = 0; i < text.length; i++) hash = mix(hash, codeAt(text, i));
  return hash;
}

export function mix(hash: number, value: number): number {
  const product = Math.imul(Math.imul(hash, 0x9e3779b1) + value, 0x85ebca6b);
  return product ^ (product >>> 15);
}
