import type { DocumentSource } from '../../model/preserved-source.js';
import type { StoredDocType, StoredLeaf, StoredText } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import type { Cursor } from '../content/tokens.js';
import type { BuildObserver } from '../content/tree-builder.js';

/** For markup that is read into a document with `preserveFormatting`: tells it how each text was written. */
export class TextSpellings implements BuildObserver {
  /** The text whose end is not known yet. */
  private text: StoredText | null = null;
  /** Where that text begins; `null` if it is in an entity, and so has no source of its own. */
  private start: number | null = 0;
  private isInEntity = false;

  constructor(
    private readonly cursor: Pick<Cursor, 'itemOffset' | 'position'>,
    private readonly markup: string,
    private readonly source: DocumentSource,
  ) {}

  elementStarted(): void {
    this.passMarkup();
  }

  elementEnded(): void {
    this.passMarkup();
  }

  leafAdded(leaf: StoredLeaf | StoredDocType): void {
    if (leaf._kind === Kind.Text) this.text = leaf;
    else this.passMarkup();
  }

  expansionStarted(): void {
    this.isInEntity = true;
  }

  expansionEnded(): void {
    this.isInEntity = false;
  }

  finish(): void {
    this.endText(this.markup.length);
  }

  private passMarkup(): void {
    if (!this.isInEntity) this.endText(this.cursor.itemOffset);
    this.text = null;
    this.start = this.isInEntity ? null : this.cursor.position;
  }

  private endText(end: number): void {
    if (this.text !== null && this.start !== null)
      this.source.didReadText(this.text, this.markup.slice(this.start, end));
  }
}
