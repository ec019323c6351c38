import { Kind } from '../../xml/kind.js';
import type { Location } from '../../model/location.js';
import { attributesOf } from '../../model/navigation.js';
import type { Located, StoredDocType, StoredElement, StoredLeaf } from '../../model/stored.js';
import type { Cursor } from '../content/tokens.js';
import type { BuildObserver } from '../content/tree-builder.js';
import type { Place } from '../problems/excerpts.js';

/** Gives each node its place. Nodes from an entity get that of the reference, and defaulted attributes none. */
export class LocationTracker implements BuildObserver {
  private textStart: Place = { offset: 0, line: 1, column: 1 };
  private inExpansion = false;

  constructor(private readonly cursor: Cursor) {}

  elementStarted(element: StoredElement): void {
    const location = this.markup(element);
    for (const attribute of attributesOf(element)) {
      const span = this.cursor.attributeSpans!.get(attribute._name._qualified);
      if (span !== undefined || this.inExpansion) attribute._location = span ? between(span.start, span.end) : location;
    }
  }

  elementEnded(element: StoredElement): void {
    element._location = { ...element._location!, end: this.cursor.itemEnd().offset };
    this.passMarkup();
  }

  leafAdded(leaf: StoredLeaf | StoredDocType): void {
    const { cursor } = this;
    if (leaf._kind !== Kind.Text) this.markup(leaf);
    else leaf._location = between(this.textStart, (this.inExpansion ? cursor.itemEnd() : cursor.itemStart()).offset);
  }

  expansionStarted(): void {
    this.inExpansion = true;
  }

  expansionEnded(pendingText: string): void {
    this.inExpansion = false;
    if (pendingText === '') this.passMarkup();
  }

  private markup(node: Located): Location {
    const location = between(this.cursor.itemStart(), this.cursor.itemEnd().offset);
    node._location = location;
    this.passMarkup();
    return location;
  }

  private passMarkup(): void {
    this.textStart = this.inExpansion ? this.cursor.itemStart() : this.cursor.itemEnd();
  }
}

function between({ offset, line, column }: Place, end: number): Location {
  return { line, column, start: offset, end };
}
