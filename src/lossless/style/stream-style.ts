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
    const { text } = record;
    const emptyEnd = this.emptyTail === null ? text.indexOf('/>', record.get(1, Field.Start)) : -1;
    if (emptyEnd >= 0) this.emptyTail = text.charCodeAt(emptyEnd - 1) === 0x20 ? ' ' : '';
    const mayShowIndent = !this.indentUnit && this.lineEnd !== null;
    const mayShowQuote = this.quote === null && record.attributes.length > 0;
    for (let entry = 1; (mayShowIndent || mayShowQuote) && entry < record.nodes.length; entry++) {
      if (!record.isSourceElement(entry)) continue;
      this.seeIndent(record.indentOf(entry));
      if (mayShowQuote) this.quote ??= readSourceTag(record, entry).attributes[0]?.quote ?? null;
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
