import type { DocumentSource } from '../../model/preserved-source.js';
import type { StoredDocType, StoredLeaf, StoredText } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import type { Locator } from '../content/tokens.js';
import type { BuildObserver } from '../content/tree-builder.js';

/** For markup that is read into a document with `preserveFormatting`: tells it how each text was written. */
export class TextSpellings implements BuildObserver {
  /** The text whose end is not known yet. */
  private text: StoredText | null = null;
  /** Where its own source begins, and how much of its value came before that from an entity with markup. */
  private start = { offset: 0, skipped: 0 };
  /** The reference that is being expanded: where it stands, and how much text came before it. */
  private reference: { readonly offset: number; readonly textBefore: number; hasMarkup: boolean } | null = null;

  constructor(
    private readonly locator: Pick<Locator, 'itemOffset' | 'position'>,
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

  expansionStarted(pendingText: string): void {
    this.reference = { offset: this.locator.itemOffset, textBefore: pendingText.length, hasMarkup: false };
  }

  expansionEnded(pendingText: string): void {
    if (this.reference!.hasMarkup) this.start = { offset: this.locator.position, skipped: pendingText.length };
    this.reference = null;
  }

  finish(): void {
    this.endText(this.markup.length);
  }

  private passMarkup(): void {
    const { reference, locator } = this;
    if (reference === null) this.endText(locator.itemOffset);
    else if (!reference.hasMarkup) this.endText(reference.offset, reference.textBefore);
    if (reference !== null) reference.hasMarkup = true;
    this.text = null;
    this.start = { offset: locator.position, skipped: 0 };
  }

  private endText(end: number, length?: number): void {
    const { text, start } = this;
    if (text === null) return;
    this.source.didReadText(text, text._text.slice(start.skipped, length), this.markup.slice(start.offset, end));
  }
}
