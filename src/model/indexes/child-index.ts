// Children are a linked list. Access by position walks it; a wide branch gets an index so that loops stay linear.
import { childrenOf, lastChild, previousSibling } from '../navigation.js';
import { extrasOf, type ChildIndex, type StoredBranch, type StoredChild } from '../stored.js';

const WIDE = 16;
// How many times the list's length must be walked between two edits before a table is worth its cost.
const WALKS_PER_ARRAY = 2;
const WALKS_PER_MAP = 8;

export function childCount(branch: StoredBranch): number {
  const index = branch._extras?.childIndex;
  if (index) return index.count;
  let count = 0;
  for (let child = branch._first; child !== null; child = child._next) count++;
  if (count > WIDE) extrasOf(branch).childIndex = new CursorIndex(branch, count);
  return count;
}

/** The index of `branch`, if it is wide enough to have one. */
export function wideIndexOf(branch: StoredBranch): ChildIndex | null {
  return childCount(branch) > WIDE ? branch._extras!.childIndex : null;
}

/** The child at `position`, or `null`. */
export function childAt(branch: StoredBranch, position: number): StoredChild | null {
  if (!Number.isInteger(position) || position < 0 || position >= childCount(branch)) return null;
  return branch._extras?.childIndex?.childAt(position) ?? step(branch._first!, position);
}

/** The position of an attached `child` among its siblings. */
export function positionOf(child: StoredChild): number {
  const parent = child._parent!;
  const index = wideIndexOf(parent);
  if (index !== null) return index.indexOf(child);
  let position = 0;
  for (let at = parent._first!; at !== child; at = at._next!) position++;
  return position;
}

function step(from: StoredChild, distance: number): StoredChild {
  let at = from;
  for (let i = 0; i < distance; i++) at = at._next!;
  for (let i = 0; i > distance; i--) at = at._previous!;
  return at;
}

/** Remembers the last position used, which survives edits near it, and builds tables once access proves random. */
class CursorIndex implements ChildIndex {
  numbering: object | null = null;
  private cursor: StoredChild | null = null;
  private cursorAt = 0;
  private walked = 0;
  private children: StoredChild[] | null = null;
  private positions: Map<StoredChild, number> | null = null;

  constructor(
    private readonly branch: StoredBranch,
    public count: number,
  ) {}

  childAt(index: number): StoredChild {
    if (this.walked > this.count * WALKS_PER_ARRAY) return this.moveTo(this.table()[index], index);
    let from = this.branch._first!;
    // The list is a ring backwards, so a negative distance from the first child counts from the end.
    let distance = index * 2 < this.count ? index : index - this.count;
    if (this.cursor !== null && Math.abs(index - this.cursorAt) < Math.abs(distance)) {
      from = this.cursor;
      distance = index - this.cursorAt;
    }
    this.walked += Math.abs(distance);
    return this.moveTo(step(from, distance), index);
  }

  indexOf(child: StoredChild): number {
    if (this.walked > this.count * WALKS_PER_MAP) {
      this.positions ??= new Map(this.table().map((node, index) => [node, index]));
    }
    const index = this.positions?.get(child) ?? this.search(child);
    this.moveTo(child, index);
    return index;
  }

  added(child: StoredChild): void {
    if (child._next === null) {
      this.children?.push(child);
      this.positions?.set(child, this.count);
    } else {
      this.shifted(child, 1);
    }
    this.count++;
  }

  removing(child: StoredChild): void {
    this.count--;
    this.numbering = null;
    if (child === this.cursor) {
      this.cursor = previousSibling(child);
      this.cursorAt--;
    }
    if (child === lastChild(this.branch)) {
      this.children?.pop();
      this.positions?.delete(child);
    } else {
      this.shifted(child, -1);
    }
  }

  /** The children after `child` move by `change`. The cursor is kept if it is near enough to tell on which side it lies. */
  private shifted(child: StoredChild, change: number): void {
    this.children = this.positions = this.numbering = null;
    this.walked = 0;
    let back: StoredChild | null = child;
    let ahead: StoredChild | null = child;
    for (let i = 0; i < WIDE; i++) {
      back = previousSibling(back);
      ahead = ahead._next;
      if (back === this.cursor && back !== null) return;
      if (ahead === this.cursor || back === null) return void (this.cursorAt += change);
      if (ahead === null) return;
    }
    this.cursor = null;
  }

  /** Walks both ways from `child` to the nearest known position. */
  private search(child: StoredChild): number {
    let back = child;
    let ahead = child;
    for (let distance = 0; ; distance++, this.walked++) {
      if (back === this.cursor) return this.cursorAt + distance;
      if (ahead === this.cursor) return this.cursorAt - distance;
      if (back === this.branch._first) return distance;
      if (ahead._next === null) return this.count - 1 - distance;
      back = back._previous!;
      ahead = ahead._next;
    }
  }

  private table(): StoredChild[] {
    return (this.children ??= childrenOf(this.branch));
  }

  private moveTo(child: StoredChild, index: number): StoredChild {
    this.cursorAt = index;
    return (this.cursor = child);
  }
}
