import type { Located, Location, NodeLocations } from '../../model/location.js';
import type { StoredDocType, StoredElement, StoredLeaf } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import type { Locator } from '../content/tokens.js';
import type { BuildObserver } from '../content/tree-builder.js';
import type { Place } from '../problems/excerpts.js';

/** Gives each node its place. Nodes from an entity get that of the reference, and defaulted attributes none. */
export class LocationTracker implements BuildObserver {
  private textStart: Place = { offset: 0, line: 1, column: 1 };
  private readonly contentStarts: Place[] = [];
  private inExpansion = false;

  constructor(private readonly locator: Locator) {}

  elementStarted(element: StoredElement): void {
    const { locator } = this;
    const locations = this.markup(element);
    this.contentStarts.push(this.textStart);
    for (let attribute = element._firstAttribute; attribute !== null; attribute = attribute._next) {
      const span = locator.attributeSpans!.get(attribute._name._qualified);
      if (span !== undefined) {
        attribute._locations = {
          whole: between(span.start, span.end),
          content: between(span.valueStart, span.end - 1),
        };
      } else if (this.inExpansion) {
        attribute._locations = locations;
      }
    }
  }

  elementEnded(element: StoredElement): void {
    const { line, column, start } = element._locations!.whole;
    const [contentStart, endTag] = [this.contentStarts.pop()!, this.locator.itemStart().offset];
    // An empty-element tag, or the reference to an entity, both starts and ends the element.
    const content = endTag === start ? null : between(contentStart, endTag);
    element._locations = { whole: { line, column, start, end: this.locator.itemEnd().offset }, content };
    this.passMarkup();
  }

  leafAdded(leaf: StoredLeaf | StoredDocType): void {
    if (leaf._kind !== Kind.Text) return void this.markup(leaf);
    const end = this.inExpansion ? this.locator.itemEnd() : this.locator.itemStart();
    leaf._locations = { whole: between(this.textStart, end.offset), content: null };
  }

  expansionStarted(): void {
    this.inExpansion = true;
  }

  expansionEnded(pendingText: string): void {
    this.inExpansion = false;
    if (pendingText === '') this.passMarkup();
  }

  private markup(node: Located): NodeLocations {
    node._locations = { whole: between(this.locator.itemStart(), this.locator.itemEnd().offset), content: null };
    this.passMarkup();
    return node._locations;
  }

  private passMarkup(): void {
    this.textStart = this.inExpansion ? this.locator.itemStart() : this.locator.itemEnd();
  }
}

function between({ offset, line, column }: Place, end: number): Location {
  return { line, column, start: offset, end };
}
