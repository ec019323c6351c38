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
