import { Kind } from '../../model/kind.js';
import type { StoredDocType, StoredLeaf } from '../../model/stored.js';
import type { Escaper } from '../escaper.js';
import { docTypeMarkup, leafMarkup } from '../markup.js';
import type { FileStyle } from './file-style.js';

const DECLARED_REFERENCE = /&(?!#|(?:amp|lt|gt|quot|apos);)/;

/** Spells new content in the file's style, and says when old spelling can still be trusted. */
export class Speller {
  constructor(
    readonly escaper: Escaper,
    readonly style: FileStyle,
    /** Whether the DTD's entities and defaults are still those that the source relied on. */
    readonly hasSameDtd: boolean,
    /** Whether the output can hold every character of the source. */
    private readonly fitsEncoding: boolean,
  ) {}

  /** Whether a piece of the source still means what it meant. */
  canKeep(source: string): boolean {
    return (this.hasSameDtd || !DECLARED_REFERENCE.test(source)) && this.fits(source);
  }

  /** Whether the output can hold a piece of the source. */
  fits(source: string): boolean {
    return this.fitsEncoding || this.escaper.findUnwritable(source) < 0;
  }

  text(text: string): string {
    return this.withLineEnds(this.escaper.text(text));
  }

  leaf(node: StoredLeaf | StoredDocType): string {
    return this.withLineEnds(
      node._kind === Kind.DocType ? docTypeMarkup(node, this.escaper) : leafMarkup(node, this.escaper, true),
    );
  }

  name(name: string): string {
    return this.escaper.verbatim(name, 'name');
  }

  private withLineEnds(markup: string): string {
    return this.style.lineEnd === '\n' ? markup : markup.replace(/\r?\n/g, this.style.lineEnd);
  }
}
