import { indentBefore } from '../../model/whitespace/lines.js';
import { Kind } from '../../xml/kind.js';
import { lineBreakFrom } from '../gaps/whitespace.js';
import { Field, type SourceRecord } from '../record/source-record.js';
import { readSourceTag, type SourceTag } from '../record/source-tag.js';
import { detectStyle, type FileStyle } from './file-style.js';

/** The conventions of a file that is read as a stream: each is that of the first markup to show it. */
export class StreamStyle {
  private rootIndent = '';
  private lineEnd: string | null = null;
  private indentUnit: string | null = null;
  private quote: FileStyle['quote'] | null = null;
  private emptyTail: string | null = null;
  /** Set if the one run is the root element, which shows all that a whole file does. */
  private whole: SourceRecord | null = null;

  seeAncestor(lead: string, tag: SourceTag, isRoot: boolean): void {
    if (isRoot) this.rootIndent = indentBefore(lead) ?? '';
    else this.seeIndent(indentBefore(lead));
    this.lineEnd ??= isRoot ? null : lineBreakFrom(lead, 0);
    this.quote ??= tag.attributes[0]?.quote ?? null;
  }

  seeRun(record: SourceRecord): void {
    if (record.top._kind === Kind.Document) this.whole = record;
    this.lineEnd ??= lineBreakFrom(record.text, 0);
    if (this.indentUnit && this.quote !== null && this.emptyTail !== null) return;
    for (let entry = 1; entry < record.nodes.length; entry++) {
      if (!record.isSourceElement(entry)) continue;
      if (!this.indentUnit) this.seeIndent(record.indentOf(entry));
      if (this.quote === null && record.get(entry, Field.AttributesEnd) > record.get(entry, Field.FirstAttribute))
        this.quote = readSourceTag(record, entry).attributes[0]?.quote ?? null;
      const end = record.get(entry, Field.End);
      if (end === record.get(entry, Field.ContentStart))
        this.emptyTail ??= record.text.charCodeAt(end - ' />'.length) === 0x20 ? ' ' : '';
    }
  }

  soFar(): FileStyle {
    if (this.whole !== null) return detectStyle(this.whole);
    const { lineEnd, indentUnit, quote, emptyTail } = this;
    return { lineEnd: lineEnd ?? '\n', indentUnit, quote: quote ?? '"', emptyTail: () => emptyTail ?? '' };
  }

  /** The first indentation that goes deeper than the root's, and until then none. */
  private seeIndent(indent: string | null): void {
    if (indent !== null) this.indentUnit ||= indent.slice(this.rootIndent.length);
  }
}
