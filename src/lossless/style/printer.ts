import type { StoredDocType, StoredLeaf } from '../../model/stored.js';
import { indentBefore, lastLine } from '../../model/whitespace/lines.js';
import type { Escaper } from '../../write/xml/escaper.js';
import { docTypeMarkup, leafMarkup } from '../../write/xml/markup.js';
import { Kind } from '../../xml/kind.js';
import type { Compatibility } from '../changes/baselines.js';
import { referencesIn } from '../record/text-spelling.js';
import type { FileStyle } from './file-style.js';

/** Spells new content in the file's style, and says when old spelling can still be used. */
export class Printer {
  constructor(
    readonly escaper: Escaper,
    readonly style: FileStyle,
    readonly compatibility: Compatibility,
  ) {}

  /** The printer for a node that follows `lead`, whose line end and indentation are those of that part of the file. */
  following(lead: string, parentIndent: string | null): Printer {
    const indent = indentBefore(lead);
    if (indent === null) return this;
    const lineEnd = lastLine(lead).slice(0, -indent.length || undefined);
    const step = parentIndent !== null && indent.startsWith(parentIndent) ? indent.slice(parentIndent.length) : '';
    const indentUnit = step || this.style.indentUnit;
    if (lineEnd === this.style.lineEnd && indentUnit === this.style.indentUnit) return this;
    return new Printer(this.escaper, { ...this.style, lineEnd, indentUnit }, this.compatibility);
  }

  /** The printer for a node from another baseline. */
  withCompatibility(compatibility: Compatibility): Printer {
    return compatibility === this.compatibility ? this : new Printer(this.escaper, this.style, compatibility);
  }

  /** Whether `canKeep` is true of all the source. */
  get keepsAll(): boolean {
    return this.compatibility.hasSameDtd && this.compatibility.fitsEncoding;
  }

  /** Whether a piece of the source still means what it meant. */
  canKeep(source: string): boolean {
    const { hasSameDtd, sharedEntities } = this.compatibility;
    return (hasSameDtd || referencesIn(source).every((name) => sharedEntities.has(name))) && this.fits(source);
  }

  /** Whether the output can hold a piece of the source. */
  fits(source: string): boolean {
    return this.compatibility.fitsEncoding || this.escaper.findUnwritable(source) < 0;
  }

  text(text: string): string {
    return this.withLineEnds(this.escaper.text(text));
  }

  cdata(text: string): string {
    return this.withLineEnds(this.escaper.cdata(text));
  }

  leaf(node: StoredLeaf | StoredDocType): string {
    return this.withLineEnds(
      node._kind === Kind.DocType ? docTypeMarkup(node, this.escaper) : leafMarkup(node, this.escaper, true),
    );
  }

  name(name: string): string {
    return this.escaper.verbatim(name, 'name');
  }

  withLineEnds(markup: string): string {
    return this.style.lineEnd === '\n' ? markup : markup.replace(/\r?\n/g, this.style.lineEnd);
  }
}
