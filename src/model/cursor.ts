// One way to read a tree whose nodes may not have been made. A cursor steps through the children of one element, over
// nodes where they exist and over the tape where they do not, and makes none. With `a` at `<a>x<b/></a>`,
//
//   for (const child = a.children(); child.next(); ) seen.push(child.kind === Kind.Element ? child.name() : child.text());
//
// sees the text `x` and the name `b` either way. The tree must not be edited while a cursor is in use.
import { isWhitespace } from '../xml/characters.js';
import { Kind } from '../xml/kind.js';
import type { Namespace } from '../xml/namespace.js';
import type { QName } from '../xml/qname.js';
import { parentElement } from './navigation.js';
import type { StoredAttribute, StoredChild, StoredElement, StoredLeaf } from './stored.js';

/** An attribute of the element at a cursor. Only that cursor can read it. */
export type AttributeRef = StoredAttribute | number;

/** A leaf node, or as much of one as a writer needs. */
export type LeafData =
  | StoredLeaf
  | { readonly _kind: Kind.Text | Kind.CDATA | Kind.Comment; readonly _text: string }
  | { readonly _kind: Kind.Instruction; readonly _target: string; readonly _text: string };

/** Takes ranges of UTF-8. */
export interface ByteCollector {
  putBytes(source: Uint8Array, start: number, end: number): void;
}

/** What a text consists of. Of two, the later one describes them joined. */
export const enum Spacing {
  Empty,
  /** Spaces and tabs. */
  Spaces,
  /** Whitespace with a line feed. */
  Lines,
  /** Whitespace with a carriage return, which reaches a tree only as a reference. */
  CarriageReturns,
  Text,
}

export interface Cursor {
  readonly kind: Kind;
  /** The node here, or `null` if it has not been made. */
  readonly node: StoredChild | null;
  /** Moves to the next sibling, and says whether there is one. */
  next(): boolean;
  /** A cursor at the element that holds this child. */
  parent(): Cursor | null;

  // At an element
  name(): QName;
  /** A new cursor before the first child. It serves for as long as this one stays where it is. */
  children(): Cursor;
  isEmpty(): boolean;
  /** Whether the only child is one text, which is not empty. */
  holdsOneText(): boolean;
  /** The namespaces that the element declares, in order. */
  declarations(): readonly Namespace[];
  firstAttribute(): AttributeRef | null;
  nextAttribute(attribute: AttributeRef): AttributeRef | null;
  attributeName(attribute: AttributeRef): QName;
  attributeValue(attribute: AttributeRef): string;
  /** Copies `name="value"` from the source if it stands there so, with nothing to escape. Says whether it did. */
  copyAttribute(attribute: AttributeRef, out: ByteCollector): boolean;

  // At any other child
  text(): string;
  /** Tells this of `text()` without making the string, where it can. */
  spacing(): Spacing;
  leaf(): LeafData;
  /** Copies a text from the source if just `&`, `<` and `>` are escaped there, by name. Says whether it did. */
  copyText(out: ByteCollector): boolean;
}

/** Receives a subtree in document order. */
export interface CursorHandler {
  /** Returns `false` if it has dealt with the whole element, which then gets no `close`. */
  open(element: Cursor): boolean;
  close(element: Cursor): void;
  leaf(leaf: Cursor): void;
  /** Asked between siblings; `true` pauses the walk. */
  isFull?(): boolean;
}

/** A cursor at `node`. With `makesNodes`, it and those below it materialize what they pass, so `node` is never `null`. */
export function cursorAt(node: StoredChild, makesNodes = false): Cursor {
  const cursor = new NodeCursor(null, node, makesNodes);
  cursor.next();
  return cursor;
}

/** Walks the subtree at `top`, starting at `from`. Returns where to go on after a pause, or `null` at the end. */
export function walk(top: Cursor, from: Cursor, handler: CursorHandler): Cursor | null {
  for (let at = from; ;) {
    if (at.kind !== Kind.Element) {
      handler.leaf(at);
    } else if (handler.open(at)) {
      const child = at.children();
      if (child.next()) {
        at = child;
        continue;
      }
      handler.close(at);
    }
    while (at !== top && !at.next()) handler.close((at = at.parent()!));
    if (at === top) return null;
    if (handler.isFull?.()) return at;
  }
}

/** The value of the element's attribute with this qualified name, or `null`. */
export function attributeValueAt(element: Cursor, qualifiedName: string): string | null {
  for (let at = element.firstAttribute(); at !== null; at = element.nextAttribute(at)) {
    if (element.attributeName(at)._qualified === qualifiedName) return element.attributeValue(at);
  }
  return null;
}

export function spacingOf(text: string): Spacing {
  if (!isWhitespace(text)) return Spacing.Text;
  if (text.includes('\r')) return Spacing.CarriageReturns;
  return text.includes('\n') ? Spacing.Lines : text === '' ? Spacing.Empty : Spacing.Spaces;
}

const NO_DECLARATIONS: readonly Namespace[] = [];

class NodeCursor implements Cursor {
  kind = Kind.Document;
  node: StoredChild | null = null;

  constructor(
    private readonly outer: Cursor | null,
    private following: StoredChild | null,
    private readonly makesNodes: boolean,
  ) {}

  next(): boolean {
    const node = this.following;
    if (node === null) return false;
    this.node = node;
    this.kind = node._kind;
    this.following = node._next;
    return true;
  }

  parent(): Cursor | null {
    if (this.outer !== null) return this.outer;
    const parent = parentElement(this.node!);
    return parent && cursorAt(parent, this.makesNodes);
  }

  name(): QName {
    return (this.node as StoredElement)._name;
  }

  children(): Cursor {
    const element = this.node as StoredElement;
    const first = this.makesNodes ? element._first : element._children;
    if (typeof first === 'number') return element._materializer!.cursorIn(this, first);
    return new NodeCursor(this, first, this.makesNodes);
  }

  isEmpty(): boolean {
    return (this.node as StoredElement)._children === null;
  }

  holdsOneText(): boolean {
    const element = this.node as StoredElement;
    const first = element._children;
    if (typeof first === 'number') return element._materializer!.tape!.next(first) === first + 1;
    return first !== null && first._next === null && first._kind === Kind.Text && first._text !== '';
  }

  declarations(): readonly Namespace[] {
    const declared = (this.node as StoredElement)._extras?.declarations;
    return declared ? [...declared.values()] : NO_DECLARATIONS;
  }

  firstAttribute(): StoredAttribute | null {
    return (this.node as StoredElement)._firstAttribute;
  }

  nextAttribute(attribute: StoredAttribute): StoredAttribute | null {
    return attribute._next;
  }

  attributeName(attribute: StoredAttribute): QName {
    return attribute._name;
  }

  attributeValue(attribute: StoredAttribute): string {
    return attribute._text;
  }

  copyAttribute(): boolean {
    return false;
  }

  text(): string {
    return (this.node as StoredLeaf)._text;
  }

  spacing(): Spacing {
    return spacingOf(this.text());
  }

  leaf(): LeafData {
    return this.node as StoredLeaf;
  }

  copyText(): boolean {
    return false;
  }
}
