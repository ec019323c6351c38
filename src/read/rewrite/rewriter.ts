import { applyEdits } from '../../lossless/output/edit-collector.js';
import { RunWriter, type Run, type WrittenRun } from '../../lossless/write/run-writer.js';
import type { TextEdit } from '../../model/location.js';
import { topOf } from '../../model/navigation.js';
import { extrasOf } from '../../model/stored.js';
import { hasLineBreak, lastLine } from '../../model/whitespace/lines.js';
import { appendChild, unlinkChild } from '../../tree/links.js';
import { checkHasRoot } from '../../write/serialize.js';
import { isSpace } from '../../xml/characters.js';
import { ownCopy } from '../content/strings.js';
import type { DocumentParser } from '../document-parser.js';
import { throwIfAborted, untilAborted, type StreamOptions } from '../input/chunks.js';
import type { PathPattern } from '../observers/path-pattern.js';
import { AncestorChain } from './ancestor-chain.js';
import { EditedInput } from './edited-input.js';
import { RecordFinder, type Ancestor, type FoundRecord } from './record-finder.js';
import { applyChange, type ElementChange } from './replacement.js';

/** Enough of what follows a record to tell a tag, an end tag and a CDATA section apart. */
const LOOKAHEAD = '<!['.length;

/** More whitespace after a record is not waited for, and is left as it is. */
const MAX_TRAIL = 1024;

/** One call of `rewriteElements`. It holds the input only from the last markup that it has written. */
export class Rewriter {
  private readonly finder: RecordFinder;
  private readonly input: EditedInput;
  /** Made at the first record, when the prolog has been read. */
  private tools: { readonly writer: RunWriter; readonly ancestors: AncestorChain } | null = null;
  /** A change to the whitespace after the last record. It is held back, since removing the next would change it again. */
  private heldGap: TextEdit | null = null;
  /** Where the last changed run in text ends, and the last two characters that were written for it. */
  private seam = { at: -1, ending: '' };

  constructor(
    private readonly parser: DocumentParser,
    pattern: PathPattern,
    private readonly change: ElementChange,
    private readonly options: StreamOptions,
    isFromMessage: boolean,
  ) {
    this.finder = new RecordFinder(parser.builder, parser.locator, pattern);
    this.input = new EditedInput(parser, isFromMessage);
    parser.builder.observe(this.finder);
  }

  /** Reads the next piece of input, or its end, and yields the output that this makes final; also before a fault. */
  async *step(piece: string | Uint8Array | null): AsyncGenerator<Uint8Array> {
    const { parser, input, finder } = this;
    let isCutShort = true;
    try {
      if (piece === null) parser.end();
      else parser.write(piece);
      isCutShort = false;
    } finally {
      if (piece !== null) input.add(piece);
      let isLast = false;
      try {
        await this.changeRecords(isCutShort || piece === null);
        if (piece === null) this.tools?.ancestors.check();
        isLast = piece === null && !isCutShort;
      } finally {
        throwIfAborted(this.options);
        const end = isLast ? input.end : (finder.finished[0]?.from ?? finder.settled);
        if (end !== this.heldGap?.start) this.releaseGap();
        if (end > input.start || isLast) {
          this.keepTags(finder.finished[0]?.parent ?? finder.ancestor);
          const bytes = input.take(end, isLast);
          if (bytes.length > 0) yield bytes;
        }
      }
    }
  }

  private async changeRecords(isLast: boolean): Promise<void> {
    const { finished } = this.finder;
    const { document } = this.parser.builder;
    let count = 0;
    try {
      for (const record of finished) {
        const run = this.runOf(record, isLast);
        if (run === null) break;
        const { writer, ancestors } = (this.tools ??= this.createTools());
        this.keepTags(record.parent);
        const parent = ancestors.moveTo(record.parent);
        appendChild(parent, record.element);
        writer.begin(run);
        for (const element of record.matches) {
          throwIfAborted(this.options);
          // The change of an inner match may have taken an outer one away.
          const pending = topOf(element) === document && applyChange(element, this.change);
          if (pending) await untilAborted(() => pending, this.options);
        }
        if (parent === document) checkHasRoot(document);
        const written = writer.write(run);
        while (parent._first !== null) unlinkChild(parent._first);
        if (record.element._parent === null) extrasOf(record.element).formerParent = parent;
        ancestors.checkSoon(record.end);
        if (written === null) this.releaseGap();
        else this.addEdits(record, run, written);
        count++;
      }
    } finally {
      finished.splice(0, count);
    }
  }

  private createTools(): NonNullable<Rewriter['tools']> {
    const { document } = this.parser.builder;
    const writer = new RunWriter(document, this.input.encoding);
    return { writer, ancestors: new AncestorChain(document, writer) };
  }

  /** A record with what is around it; `null` if what follows it has not been read yet. */
  private runOf({ parent, followsText, from, start, end, source }: FoundRecord, isLast: boolean): Run | null {
    const { input } = this;
    let trailEnd = end;
    while (trailEnd - end < MAX_TRAIL && isSpace(input.codeAt(trailEnd))) trailEnd++;
    if (trailEnd + LOOKAHEAD > input.end && !isLast) return null;
    const next = input.slice(trailEnd, trailEnd + LOOKAHEAD);
    let leadStart = start - input.spacesBefore(from, start).length;
    if (leadStart !== this.heldGap?.start || start !== this.heldGap.end) this.releaseGap();
    let [lead, trail] = [this.heldGap?.text ?? input.slice(leadStart, start), input.slice(end, trailEnd)];
    const continuesBefore = leadStart > (parent?.end ?? 0);
    const continuesAfter = parent !== null && !next.startsWith('</');
    const isInText =
      parent !== null &&
      (followsText ||
        (next !== '' && (!next.startsWith('<') || next === '<![')) ||
        (continuesBefore && mayPartWords(lead, trail, parent.opensWithSpace, continuesAfter)));
    if (isInText) {
      this.releaseGap();
      [lead, leadStart, trail] = ['', start, ''];
    }
    source.text = input.slice(from, end);
    return { record: source, lead, leadStart: leadStart - from, trail, continuesBefore, continuesAfter, isInText };
  }

  private addEdits({ from, start, end }: FoundRecord, run: Run, { edits, trail }: WrittenRun): void {
    const { input } = this;
    if (run.isInText) return this.addEditsInText(from, start, end, edits, trail);
    for (const edit of edits) input.edit(from + edit.start, from + edit.end, edit.text);
    // Only xml:space="preserve" makes a long one, as removed records leave their lines behind.
    const held = trail.length > MAX_TRAIL ? '' : trail;
    if (held !== trail) input.edit(end, end, trail);
    this.heldGap = held === run.trail ? null : { start: end, end: end + run.trail.length, text: held };
  }

  /** What a run leaves and the texts on both sides of it must not join into "]]>" or into one line break. */
  private addEditsInText(from: number, start: number, end: number, edits: readonly TextEdit[], trail: string): void {
    const { input, seam } = this;
    const ending = ((seam.at === from ? seam.ending : '') + input.slice(Math.max(from, start - 2), start)).slice(-2);
    const written = applyEdits(input.slice(from, end), edits).slice(start - from) + trail;
    const safe = keptApart(ending, written);
    if (safe !== written) input.edit(start, end, safe);
    else for (const edit of edits) input.edit(from + edit.start, from + edit.end, edit.text);
    if (safe === written && trail !== '') input.edit(end, end, trail);
    this.seam = { at: end, ending: (ending + safe).slice(-2) };
    const following = input.slice(end, end + 2).split('<')[0];
    const text = keptApart(this.seam.ending, following);
    this.heldGap = text === following ? null : { start: end, end: end + following.length, text };
  }

  private releaseGap(): void {
    const { heldGap } = this;
    if (heldGap !== null) this.input.edit(heldGap.start, heldGap.end, heldGap.text);
    this.heldGap = null;
  }

  private keepTags(innermost: Ancestor | null): void {
    const { input } = this;
    for (let at = innermost; at !== null && at.source === null; at = at.parent) {
      const lead = lastLine(input.spacesBefore(input.start, at.start));
      at.source = { lead: ownCopy(lead), tag: ownCopy(input.slice(at.start, at.end)) };
    }
  }
}

/** `text`, spelled so that it means the same after `ending`. */
function keptApart(ending: string, text: string): string {
  if (ending.endsWith('\r') && text.startsWith('\n')) return `\r${text}`;
  return (ending + text.slice(0, 2)).includes(']]>') ? text.replace('>', '&gt;') : text;
}

/**
 * Whether the spaces around an element may stand between words, as in `<p><b>a</b> <i>b</i> and c</p>`, where the text
 * that would tell comes later. They are layout if the parent begins with whitespace, and some stays after a removal.
 */
function mayPartWords(lead: string, trail: string, opensWithSpace: boolean, continuesAfter: boolean): boolean {
  if (lead + trail === '' || hasLineBreak(lead + trail)) return false;
  return !opensWithSpace || (trail === '' && continuesAfter);
}
