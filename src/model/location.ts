/** Where a node stood in the text that was read. */
export interface Location {
  /** The line of the node's first character, from 1. */
  readonly line: number;
  /** The column of the node's first character, from 1. */
  readonly column: number;
  /** The offset of the node's first character in the decoded text, from 0. */
  readonly start: number;
  /** The offset just past the node; for an element, past its end tag. */
  readonly end: number;
}

/** A replacement in a text. Its offsets are those of a `Location`. */
export interface TextEdit {
  /** The offset of the first character to replace. */
  readonly start: number;
  /** The offset just past the last one; the same as `start` for an insertion. */
  readonly end: number;
  /** What takes their place. */
  readonly text: string;
}

/** What a node knows of where it stood. */
export interface NodeLocations {
  readonly whole: Location;
  /** Between an element's tags, or an attribute's quotes. */
  readonly content: Location | null;
}

/** What `trackLocations` leaves on a node. */
export interface Located {
  /** Only a read with `trackLocations` adds this field. It stays with the node wherever that goes. */
  _locations?: NodeLocations;
}

/** @internal Locations from a tape are worked out on demand. A node that leaves must not keep the source for that. */
export function resolveLocations(node: Located): void {
  const locations = node._locations;
  if (locations !== undefined) node._locations = { whole: locations.whole, content: locations.content };
}
