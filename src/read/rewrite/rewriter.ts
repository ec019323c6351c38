import { UTF_8 } from '../../encoding/unicode.js';
import { topOf } from '../../model/navigation.js';
import { isSpace } from '../../xml/characters.js';
import { lastLine, spacesBefore } from '../../model/whitespace/lines.js';
import { encodingNamed } from '../../write/output-encoding.js';
import { ownCopy } from '../content/strings.js';
import type { DocumentParser } from '../document-parser.js';
import { throwIfAborted, type StreamOptions } from '../input/chunks.js';
import type { PathPattern } from '../observers/path-pattern.js';
import type { Settings } from '../settings.js';
import { RecordFinder, type Ancestor, type FoundRecord } from './record-finder.js';
import { applyChange, type ElementChange } from './replacement.js';
import { RewrittenBytes } from './rewritten-bytes.js';
import { Stage, type Habits } from './stage.js';

/** Enough of what follows a record to tell a tag, an end tag and a CDATA section apart. */
const LOOKAHEAD = '<!['.length;

/** Only `xml:space="preserve"` makes a longer one, as removed records leave their lines behind. */
const MAX_GAP = 1024;

/** Each record is recorded by itself, and the DTD stays in the output. */
export const REWRITING: Partial<Settings> = {
  preserveFormatting: false,
  includeInternalDTDDeclarations: true,
  includeExternalDTDDeclarations: true,
};

/** One run of `rewriteElements`. It holds the input's text only from the last markup that it has written. */
export class Rewriter {
  private readonly finder: RecordFinder;
  private readonly output: RewrittenBytes;
  private readonly habits: Habits = {};
  private text = '';
  /** The offset of `text` in the input. */
  private base = 0;
  /** The input up to here has been written, or has become `gap`. */
  private done = 0;
  /** The whitespace after the last record. It is held back, since removing the next one would change it. */
  private gap = '';

  constructor(
    private readonly parser: DocumentParser,
    pattern: PathPattern,
    private readonly change: ElementChange,
    private readonly settings: Settings,
    private readonly options: StreamOptions,
  ) {
    this.finder = new RecordFinder(parser.builder, parser.cursor, pattern);
    this.output = new RewrittenBytes(() => parser.encoding ?? encodingNamed(this.encodingName()));
    parser.builder.observe(this.finder);
    parser.onText = (text) => (this.text += text);
  }

  /** Reads the next piece of input, or its end, and yields the output that this makes final; also before a fault. */
  async *step(piece: string | Uint8Array | null): AsyncGenerator<Uint8Array> {
    const { parser, output } = this;
    let isCutShort = true;
    try {
      if (piece === null) parser.end();
      else parser.write(piece);
      isCutShort = false;
    } finally {
      if (typeof piece === 'string' || parser.hasRepaired || parser.encoding?.name.startsWith('UTF-'))
        output.dropInput();
      else if (piece !== null) output.addInput(piece);
      try {
        await this.writeRecords(isCutShort || piece === null);
        if (piece === null && !isCutShort) this.passUpTo(this.base + this.text.length);
        else this.passSettled();
      } finally {
        throwIfAborted(this.options);
        const bytes = output.take();
        if (bytes.length > 0) yield bytes;
      }
    }
  }

  private async writeRecords(isLast: boolean): Promise<void> {
    const { finished } = this.finder;
    let count = 0;
    for (const record of finished) {
      let trailEnd = record.end;
      while (isSpace(this.text.charCodeAt(trailEnd - this.base))) trailEnd++;
      const next = this.slice(trailEnd, trailEnd + LOOKAHEAD);
      if (next.length < LOOKAHEAD && !isLast) break;
      await this.writeRecord(record, trailEnd, next);
      count++;
    }
    finished.splice(0, count);
  }

  private async writeRecord(record: FoundRecord, trailEnd: number, next: string): Promise<void> {
    const { parent, start } = record;
    const isMixed = parent !== null && (parent.mixedFrom <= start || /^([^<]|<!\[)/.test(next));
    const leadStart = isMixed ? start : start - this.spacesBefore(start, this.done).length;
    if (isMixed || leadStart > this.done) this.passUpTo(leadStart);
    const end = isMixed ? record.end : trailEnd;
    const scene = {
      source: this.slice(start, record.end),
      lead: this.gap + this.slice(leadStart, start),
      trail: this.slice(record.end, end),
      hasBefore: parent !== null && leadStart > parent.end,
      hasAfter: parent !== null && !next.startsWith('</'),
      isMixed,
      habits: this.habits,
    };
    this.keepTags(parent);
    const stage = new Stage(record, scene, this.parser.builder.document, this.encodingName(), this.settings);
    for (const element of record.matches) {
      throwIfAborted(this.options);
      if (topOf(element) === stage.document) await applyChange(element, this.change);
    }
    const written = stage.write();
    this.habits.quote ??= /=(["'])/.exec(scene.source)?.[1];
    this.habits.emptyTail ??= /( ?)\/>/.exec(scene.source)?.[1];
    if (written === null) {
      this.passUpTo(record.end);
    } else {
      const gap = spacesBefore(written, 0, written.length);
      this.gap = gap.length > MAX_GAP ? '' : gap;
      this.output.put(this.slice(leadStart, end), written.slice(0, written.length - this.gap.length));
      this.done = end;
    }
  }

  /** Writes what no record can touch any more, and forgets it. */
  private passSettled(): void {
    const { finished, settled, ancestor } = this.finder;
    const limit = finished[0]?.from ?? settled;
    if (limit === this.base) return;
    if (limit > this.done) this.passUpTo(limit);
    this.keepTags(ancestor);
    this.text = this.text.slice(limit - this.base);
    this.base = limit;
  }

  private passUpTo(end: number): void {
    if (this.gap !== '') this.output.put('', this.gap);
    this.output.put(this.slice(this.done, end));
    this.gap = '';
    this.done = end;
  }

  private keepTags(innermost: Ancestor | null): void {
    for (let at = innermost; at !== null && at.source === null; at = at.parent) {
      const lead = lastLine(this.spacesBefore(at.start, this.base));
      at.source = { lead: ownCopy(lead), tag: ownCopy(this.slice(at.start, at.end)) };
    }
  }

  private encodingName(): string {
    return this.parser.encoding?.name ?? this.parser.builder.document._encoding ?? UTF_8.name;
  }

  private spacesBefore(end: number, earliest: number): string {
    return spacesBefore(this.text, earliest - this.base, end - this.base);
  }

  private slice(start: number, end: number): string {
    return this.text.slice(start - this.base, end - this.base);
  }
}
