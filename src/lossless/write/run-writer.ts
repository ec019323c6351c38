// Writes one element of a stream at a time, or whatever has taken its place: a run of siblings in a parent whose other
// children have gone by or are still to come. With `<o/>` replaced by `<m/>` and `<n/>`:
//
//   <list>          written already
//     <a/>⏎··       the lead: the whitespace before the run
//     <o/>⏎··       the run, and its trail          becomes   ⏎··<m/>⏎··<n/>⏎··
//     <b/>          not read yet
import type { Encoding } from '../../encoding/encoding.js';
import { cursorAt } from '../../model/cursor.js';
import type { TextEdit } from '../../model/location.js';
import type { Prolog } from '../../model/preserved-source.js';
import type { StoredDocument, StoredElement, StoredText } from '../../model/stored.js';
import { defaultFactory } from '../../model/upward-links.js';
import { EditingPolicy, SpaceMode } from '../../model/whitespace/editing.js';
import { hasLineBreak, indentBefore, spacesBefore } from '../../model/whitespace/lines.js';
import { Signatures } from '../../model/whitespace/signatures.js';
import { insertChild } from '../../tree/links.js';
import { enterScope } from '../../write/xml/declarations.js';
import { Escaper } from '../../write/xml/escaper.js';
import { Kind } from '../../xml/kind.js';
import { Baselines, ownCompatibility, type Compatibility } from '../changes/baselines.js';
import { Changes } from '../changes/changes.js';
import { EntryState, compareWithTree } from '../changes/compare-with-tree.js';
import { allowsLayoutAfter } from '../gaps/layout-gaps.js';
import { EditCollector } from '../output/edit-collector.js';
import { preserveRun } from '../preserved-source.js';
import type { SourceGap } from '../record/source-content.js';
import type { SourceRecord } from '../record/source-record.js';
import { isWrapped, parseTag } from '../record/source-tag.js';
import { withLineFeeds } from '../record/text-spelling.js';
import { textOf } from '../record/written.js';
import { Printer } from '../style/printer.js';
import { StreamStyle } from '../style/stream-style.js';
import { NOWHERE, ValueLexer } from '../values/tokens.js';
import { LosslessWriter, topScope, type ParentContext, type WriterScope } from './lossless-writer.js';

/** An element as it was read, and what the input has around it. */
export interface Run {
  /** Its first entry is the parent, and its second the element. Its text ends with the element. */
  readonly record: SourceRecord;
  /** The whitespace before the element, as the output has it so far, and the offset from which it may be changed. */
  readonly lead: string;
  readonly leadStart: number;
  readonly trail: string;
  /** Whether the parent holds more before the lead, and after the trail. */
  readonly continuesBefore: boolean;
  readonly continuesAfter: boolean;
  /** Whether the whitespace around it may be text. It then has no lead or trail. */
  readonly isInText: boolean;
}

export interface WrittenRun {
  /** To the text of the record. */
  readonly edits: TextEdit[];
  /** The whitespace that follows now. */
  readonly trail: string;
}

/** The entry of the run's element. */
const ELEMENT = 1;

export class RunWriter {
  private readonly scope: WriterScope;
  private readonly style = new StreamStyle();
  private readonly escaper: Escaper;
  private readonly compatibility: Compatibility;
  private readonly policy: EditingPolicy;
  private readonly otherFiles = new WeakMap<Prolog, Compatibility>();
  private lexer: ValueLexer | undefined;
  /** What the document and each ancestor pass on to their children. */
  private readonly contexts: Omit<ParentContext, 'printer'>[] = [
    { indent: null, space: SpaceMode.Layout, mayLayOut: true, quote: null, wrapped: null },
  ];

  /** The prolog of `document` has been read. */
  constructor(
    private readonly document: StoredDocument,
    private readonly encoding: Encoding,
  ) {
    this.escaper = new Escaper({ encoding, xml11: document._version === '1.1', maximum: Infinity });
    this.compatibility = ownCompatibility(document, true, true);
    this.policy = new EditingPolicy(document);
    this.scope = topScope(document);
  }

  /** Begins an ancestor of the runs to come, which is its parent's only child. `lead` stood before its `startTag`. */
  enter(element: StoredElement, lead: string, startTag: string, followsText: boolean): void {
    const outer = this.contexts[this.contexts.length - 1];
    const parent = element._parent!;
    const isRoot = parent._kind === Kind.Document;
    const tag = parseTag(startTag);
    const indent = indentBefore(lead) ?? (isRoot ? '' : null);
    const isLaidOut =
      isRoot || (outer.mayLayOut && !followsText && allowsLayoutAfter(lead, parent, this.policy.vocabularies));
    const space = isLaidOut ? this.policy.within(cursorAt(element), outer.space) : SpaceMode.Preserved;
    enterScope(this.scope.bindings, element);
    this.style.seeAncestor(lead, tag, isRoot);
    this.contexts.push({
      indent,
      space,
      mayLayOut: space !== SpaceMode.Preserved,
      quote: tag.attributes.at(-1)?.quote ?? outer.quote,
      wrapped: isWrapped(tag) ? { tag, indent: indent ?? '', isRoot } : null,
    });
  }

  /** Ends the innermost ancestor. */
  leave(): void {
    this.scope.bindings.close();
    this.contexts.pop();
  }

  /** Makes `run` the document's source, until it is written. */
  begin(run: Run): void {
    const mayLayOut = this.contexts[this.contexts.length - 1].mayLayOut && !run.isInText;
    preserveRun(this.document, run.record, mayLayOut, hasLineBreak(run.lead));
  }

  /** `null` if nothing has changed. It may leave the lead and the trail among the parent's children. */
  write(run: Run): WrittenRun | null {
    const { record } = run;
    this.document._source = null;
    this.style.seeRun(record);
    const states = compareWithTree(record);
    if (states[0] === EntryState.Intact) return null;

    const { compatibility, document } = this;
    const lexer = (this.lexer ??= new ValueLexer(record.prolog()));
    const own = { record, changes: new Changes(record, states), lexer, compatibility, isOtherFile: false };
    const out = new EditCollector(record.text);
    const baselines = new Baselines(document, own, this.encoding.isUnicode, this.otherFiles);
    const writer = new LosslessWriter(baselines, out, this.scope);
    const { indent, space, mayLayOut, quote, wrapped } = this.contexts[this.contexts.length - 1];
    const printer = new Printer(this.escaper, this.style.soFar(), compatibility);
    const policy = new EditingPolicy(document, new Signatures(record.top));
    const parent = { indent, space, mayLayOut: mayLayOut && !run.isInText, quote, wrapped, printer };
    out.copy(0, run.leadStart);
    if (states[0] === EntryState.Changed) {
      out.put(run.lead);
      writer.writeInPlace(record.nodes[ELEMENT] as StoredElement, run.lead, parent, policy);
      return { edits: out.edits(record.text as string), trail: run.trail };
    }

    const source = { items: [{ entries: [ELEMENT] }], gaps: this.addGaps(run) };
    const lastGap = textOf(writer.writeRun(source, parent, run, policy));
    const trail = spacesBefore(lastGap, 0, lastGap.length);
    out.put(lastGap.slice(0, lastGap.length - trail.length));
    return { edits: out.edits(record.text as string), trail };
  }

  /** The lead and the trail join the tree only now, so that a change sees its element alone. */
  private addGaps({ record, lead, trail }: Run): SourceGap[] {
    const parent = record.top;
    const gap = (index: number, source: string): SourceGap => {
      const start = NOWHERE;
      // No node holds the whitespace around the root.
      if (source === '' || parent._kind === Kind.Document) return { index, start, source, node: null, value: '' };
      const node: StoredText = defaultFactory._text(withLineFeeds(source));
      insertChild(parent, node, index === 0 ? parent._first : null);
      return { index, start, source, node, value: node._text };
    };
    return [gap(0, lead), gap(1, trail)];
  }
}
