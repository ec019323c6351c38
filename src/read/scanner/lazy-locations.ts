import type { Location, NodeLocations } from '../../model/location.js';
import type { LineTable } from '../../tape/line-table.js';

const NO_CONTENT = -1;

/** A node's offsets in the bytes of its tape. Lines and characters are counted only if someone asks. */
export class LazyLocations implements NodeLocations {
  constructor(
    private readonly lines: LineTable,
    private readonly start: number,
    private readonly end: number,
    private readonly contentStart = NO_CONTENT,
    private readonly contentEnd = NO_CONTENT,
  ) {}

  get whole(): Location {
    return this.between(this.start, this.end);
  }

  get content(): Location | null {
    return this.contentStart === NO_CONTENT ? null : this.between(this.contentStart, this.contentEnd);
  }

  private between(start: number, end: number): Location {
    const { line, column, offset } = this.lines.positionOf(start);
    return { line, column, start: offset, end: this.lines.positionOf(end).offset };
  }
}
