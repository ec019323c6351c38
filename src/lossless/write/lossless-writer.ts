import { cursorAt } from '../../model/cursor.js';
import type { StoredDocument, StoredElement } from '../../model/stored.js';
import { SpaceMode, EditingPolicy } from '../../model/whitespace/editing.js';
import { holdsNothing } from '../../model/whitespace/element-content.js';
import { indentBefore, isOneLiner, spacesBefore, type Shift } from '../../model/whitespace/lines.js';
import { Signatures } from '../../model/whitespace/signatures.js';
import { isInStylesheet, needsEndTag } from '../../model/whitespace/vocabularies.js';
import { namespaceDefaultsOf, type NamespaceDefaults } from '../../write/xml/declarations.js';
import { Kind } from '../../xml/kind.js';
import { PrefixBindings } from '../../xml/prefix-bindings.js';
import { sourceOf, type Baseline, type Baselines } from '../changes/baselines.js';
import { hasSameDeclarations } from '../changes/compare-with-tree.js';
import { presentContent, type Content, type Item } from '../changes/content.js';
import type { RunEnds } from '../gaps/edited-gaps.js';
import { exactGaps } from '../gaps/exact-gaps.js';
import { allowsLayout, allowsLayoutAfter, allowsLayoutAsRead, documentGaps, laidOutGaps } from '../gaps/layout-gaps.js';
import { shifted } from '../gaps/whitespace.js';
import type { LosslessOutput } from '../output/spliced-output.js';
import { NO_SOURCE, sourceContent, type SourceContent, type SourceItem } from '../record/source-content.js';
import { Field } from '../record/source-record.js';
import { endTagTail, isWrapped, readSourceTag } from '../record/source-tag.js';
import { textOf, type Written } from '../record/written.js';
import { StyleExamples, ExamplesByName, type TagExample } from '../style/examples.js';
import type { Printer } from '../style/printer.js';
import { respellDocType } from '../values/changed-doctype.js';
import { respellLeaf, respellText } from '../values/changed-text.js';
import { editedAttributes, fitsScope, newAttributes } from './start-tags.js';

/** What a branch passes on to its children. */
interface WriteContext {
  /** That of the nearest branch that has one. */
  readonly baseline: Baseline;
  /** The branch's entry there, or -1 if it has no source. */
  readonly entry: number;
  /** The branch's indentation; `null` if it does not begin a line. */
  readonly indent: string | null;
  /** Whether the prefixes in force are those of the document's own source. */
  readonly hasSameScope: boolean;
  readonly space: SpaceMode;
  /** Off in and below mixed content and kept space, where whitespace is text. */
  readonly mayLayOut: boolean;
  readonly shift: Shift | null;
  readonly printer: Printer;
  readonly quote: '"' | "'";
  readonly examples: StyleExamples;
  /** The nearest old ancestor's tag, if it begins each attribute on a new line. */
  readonly wrapped: (TagExample & { readonly isRoot: boolean }) | null;
}

/** What the parent of a run passes on. Its `quote` is `null` if no ancestor has an attribute. */
export interface ParentContext extends Pick<WriteContext, 'indent' | 'space' | 'mayLayOut' | 'printer' | 'wrapped'> {
  readonly quote: WriteContext['quote'] | null;
}

/** The prefixes in force where writing begins, and those that the DTD declares by default. */
export interface WriterScope {
  readonly bindings: PrefixBindings;
  readonly defaults: NamespaceDefaults | null;
}

export function topScope(document: StoredDocument): WriterScope {
  return { bindings: new PrefixBindings(), defaults: namespaceDefaultsOf(document._docType) };
}

/** The end of an element's start tag, and its end tag. */
type Tags = readonly [Written, Written];

interface Span {
  start: number;
  readonly end: number;
}

/** Text to write, or a step that writes more. A list of these stands in for recursion. */
type Task = Written | (() => void);

/** Writes an edited document, copying from the source all that has not changed. */
export class LosslessWriter {
  private readonly tasks: Task[] = [];
  private readonly bindings: PrefixBindings;
  private whitespacePolicy!: EditingPolicy;
  private readonly defaults: NamespaceDefaults | null;
  private readonly examplesByName: ExamplesByName;
  /** If only the root element declares prefixes, a node can move anywhere below it and find the same ones. */
  private readonly hasOneScope: boolean;

  constructor(
    private readonly baselines: Baselines,
    private readonly out: LosslessOutput,
    scope: WriterScope,
  ) {
    const { record } = baselines.own;
    this.bindings = scope.bindings;
    this.defaults = scope.defaults;
    this.examplesByName = new ExamplesByName(record);
    this.hasOneScope = !record.isRun && record.declaringCount === (record.declarations.has(record.rootEntry()) ? 1 : 0);
  }

  /** All that follows `start`, where the XML declaration ends. */
  write(document: StoredDocument, start: number, hasDeclaration: boolean, printer: Printer): void {
    this.whitespacePolicy = new EditingPolicy(document, new Signatures(document));
    const baseline = this.baselines.own;
    const { record, changes } = baseline;
    const source = sourceContent(record, changes.register(0), start, record.text.length);
    const content = presentContent(document, source, record, changes, () => false);
    this.schedule(content, documentGaps(content, source, printer, hasDeclaration), {
      baseline,
      entry: 0,
      indent: null,
      hasSameScope: true,
      space: SpaceMode.Layout,
      mayLayOut: true,
      shift: null,
      printer,
      quote: printer.style.quote,
      examples: new StyleExamples(this.examplesByName, record, -1),
      wrapped: null,
    });
    this.runTasks();
  }

  /** The one element of a run, which is still in its place after `lead`. */
  writeInPlace(element: StoredElement, lead: string, parent: ParentContext, policy: EditingPolicy): void {
    const { top } = this.baselines.own.record;
    const hasLayout = top._kind === Kind.Document || allowsLayoutAfter(lead, top, policy.vocabularies);
    this.item({ node: element, index: 0 }, lead, this.beginRun(parent, hasLayout, policy));
    this.runTasks();
  }

  /** What stands in the place of a run. Returns its last gap, unwritten. */
  writeRun(source: SourceContent, parent: ParentContext, ends: RunEnds, policy: EditingPolicy): Written {
    const { record, changes } = this.baselines.own;
    const { top } = record;
    const content = presentContent(top, source, record, changes, () => false);
    const hasLayout = top._kind === Kind.Document || allowsLayout(top, content, source, policy.vocabularies);
    const around = this.beginRun(parent, hasLayout, policy);
    const gaps =
      top._kind === Kind.Document
        ? documentGaps(content, source, parent.printer, ends.continuesBefore)
        : this.gapsOf(top, content, source, around, around.mayLayOut, ends);
    this.schedule(content, [...gaps.slice(0, -1), ''], around);
    this.runTasks();
    return gaps[gaps.length - 1];
  }

  private beginRun(parent: ParentContext, hasLayout: boolean, policy: EditingPolicy): WriteContext {
    this.whitespacePolicy = policy;
    const baseline = this.baselines.own;
    const { record } = baseline;
    const { indent, space, printer, wrapped } = parent;
    return {
      baseline,
      entry: 0,
      indent,
      hasSameScope: true,
      space,
      mayLayOut: parent.mayLayOut && hasLayout,
      shift: null,
      printer,
      quote: parent.quote ?? printer.style.quote,
      examples: new StyleExamples(this.examplesByName, record, record.top._kind === Kind.Document ? -1 : 0),
      wrapped,
    };
  }

  private runTasks(): void {
    for (let task = this.tasks.pop(); task !== undefined; task = this.tasks.pop()) {
      if (typeof task === 'function') task();
      else this.out.put(task);
    }
  }

  /** With their `source`, the children that have not been disturbed are copied in runs. */
  private schedule({ items }: Content, gaps: readonly Written[], around: WriteContext, source?: SourceContent): void {
    const { baseline, hasSameScope, shift, printer } = around;
    const canCopy = source !== undefined && hasSameScope && shift === null && printer.keepsAll;
    let run: Span | null = null;
    this.tasks.push(this.local(gaps[items.length], around));
    for (let i = items.length - 1; i >= 0; i--) {
      const gap = this.local(gaps[i], around);
      const lead = textOf(gap);
      const span = canCopy ? unchangedSpan(items[i], lead, source, baseline) : null;
      if (run !== null && span?.end === run.start) {
        run.start = span.start;
        continue;
      }
      run = span;
      if (span === null) this.tasks.push(() => this.item(items[i], lead, around), gap);
      else this.tasks.push(() => this.copy(span.start, span.end, around));
    }
  }

  /** `lead` is the text before the item, or the end of that. */
  private item({ node, expansion }: Item, lead: string, around: WriteContext): void {
    if (expansion !== undefined) return this.copy(expansion.start, expansion.end, around);
    const indent = indentBefore(lead) ?? (node._parent!._kind === Kind.Document ? '' : null);
    const local = around.printer.following(lead, around.indent);
    const known = this.baselines.find(node, around.baseline);
    if (known === null) {
      if (node._kind !== Kind.Element) return this.out.put(local.leaf(node));
      return this.newElement(node, { ...around, indent, printer: local });
    }
    const { baseline, entry } = known;
    const printer = local.withCompatibility(baseline.compatibility);
    const isIntact = baseline.changes.isIntact(entry);
    if (node._kind !== Kind.Element) {
      const isSame = isIntact && (node._kind !== Kind.Entity || baseline.compatibility.hasSameDtd);
      const [start, end] = [baseline.record.get(entry, Field.Start), baseline.record.get(entry, Field.End)];
      if (isSame && printer.fits(sourceOf(baseline, entry))) return this.copy(start, end, { baseline, printer });
      const respelled =
        node._kind === Kind.DocType
          ? respellDocType(node, entry, baseline, printer)
          : respellLeaf(node, entry, baseline, printer);
      return this.out.put(this.local(respelled ?? printer.leaf(node), { baseline, printer }));
    }
    const hasSameParent = baseline === around.baseline && known.parent === around.entry;
    const staysInScope = hasSameParent || (this.hasOneScope && known.parent !== 0 && around.entry !== 0);
    const hasSameScope = around.hasSameScope && baseline === this.baselines.own && staysInScope;
    const shift = shiftOf(baseline.record.indentOf(entry), indent, hasSameParent, around);
    const staysAsItIs = isIntact && hasSameScope && shift === null && baseline.compatibility.hasSameDtd;
    if (staysAsItIs && (printer.keepsAll || printer.canKeep(sourceOf(baseline, entry))))
      this.out.copy(baseline.record.get(entry, Field.Start), baseline.record.get(entry, Field.End));
    else
      this.editedElement(
        node,
        { ...around, baseline, entry, indent, printer, hasSameScope, shift },
        baseline.isOtherFile && !hasSameParent,
      );
  }

  private newElement(element: StoredElement, own: WriteContext): void {
    const { bindings, defaults } = this;
    const { printer, examples, indent } = own;
    const name = printer.name(element._name._qualified);
    const quote = examples.quote() ?? own.quote;
    const example = indent === null ? null : (examples.layoutFor(element) ?? wrappedExample(element, own));
    const shift = example?.indent == null ? own.shift : { from: example.indent, to: indent! };
    const attributes = newAttributes(element, example?.tag ?? null, { printer, bindings, defaults, quote, shift });
    this.out.put([`<${name}`, this.local(attributes.text, own)]);
    if (isWrittenAsOneTag(element, examples))
      return this.endEmpty(`${examples.emptyTail(element) ?? printer.style.emptyTail()}/>`);
    // In an old parent, the lines around the element are not its own doing.
    const wasOneLiner = element._extras?.wasOneLiner || (own.entry < 0 && isOneLiner(element));
    this.children(element, NO_SOURCE, ['>', `</${name}>`], {
      ...own,
      entry: -1,
      indent: wasOneLiner ? null : indent,
      hasSameScope: own.hasSameScope && !attributes.addsBindings && own.entry !== 0,
      shift: null,
      quote,
      wrapped: own.wrapped?.isRoot ? null : own.wrapped,
    });
  }

  private editedElement(element: StoredElement, own: WriteContext, dropsRepeats: boolean): void {
    const { bindings, defaults } = this;
    const { baseline, entry, printer, shift } = own;
    const { record, changes } = baseline;
    const name = printer.name(element._name._qualified);
    const tag = readSourceTag(record, entry);
    const quote = tag.attributes.at(-1)?.quote ?? own.examples.quote() ?? own.quote;
    const attributes = editedAttributes(element, baseline, entry, tag, {
      printer,
      bindings,
      defaults,
      quote,
      shift,
      dropsRepeats,
    });
    // Its delimiters are marked as kept, so that the edits on both sides of one stay apart.
    const kept = (text: string, field: Field, before = 0): Written => ({
      text,
      base: record.get(entry, field) - before,
      offset: 0,
    });
    const tail = shifted(tag.tail, shift);
    this.out.put(this.local([kept('<', Field.Start), name, attributes.text], own));
    if (tag.isEmpty && holdsNothing(cursorAt(element)))
      return this.endEmpty(this.local([tail, kept('/>', Field.End, 2)], own));
    const endTag = [
      kept('</', Field.ContentEnd),
      name,
      shifted(endTagTail(record, entry), shift),
      kept('>', Field.End, 1),
    ];
    const tags: Tags = tag.isEmpty
      ? ['>', `</${name}>`]
      : [this.local([tail, kept('>', Field.ContentStart, 1)], own), this.local(endTag, own)];
    const isRoot = element._parent!._kind === Kind.Document;
    const inner = {
      ...own,
      hasSameScope: own.hasSameScope && !attributes.addsBindings && hasSameDeclarations(record, entry, element),
      quote,
      wrapped: isWrapped(tag) ? { tag, indent: record.indentOf(entry) ?? '', isRoot } : null,
    };
    const changed = inner.hasSameScope && shift === null && printer.keepsAll ? changes.changedElements(entry) : null;
    if (changed !== null) return this.copyAround(element, changed, tags, inner);
    this.children(element, changes.contentOf(entry), tags, inner);
  }

  /** The ancestors of an edit may be very wide, so their content is copied in runs and not child by child. */
  private copyAround(element: StoredElement, changed: readonly number[], tags: Tags, own: WriteContext): void {
    const { record } = own.baseline;
    const inner = this.open(
      element,
      tags,
      own,
      () => changed.length > 0 && allowsLayoutAsRead(element, this.whitespacePolicy.vocabularies),
    );
    let end = record.get(own.entry, Field.ContentEnd);
    for (let i = changed.length - 1; i >= -1; i--) {
      const start = record.get(i < 0 ? own.entry : changed[i], i < 0 ? Field.ContentStart : Field.End);
      const runEnd = end;
      const next = record.nodes[changed[i + 1]] as StoredElement | undefined;
      if (next !== undefined)
        this.tasks.push(() => this.item({ node: next, index: -1 }, spacesBefore(record.text, start, runEnd), inner));
      this.tasks.push(() => this.out.copy(start, runEnd));
      if (i >= 0) end = record.get(changed[i], Field.Start);
    }
  }

  private children(element: StoredElement, source: SourceContent, tags: Tags, own: WriteContext): void {
    const { baseline } = own;
    const content = presentContent(element, source, baseline.record, baseline.changes, (item) =>
      this.keepsReference(item, own),
    );
    const { vocabularies } = this.whitespacePolicy;
    const inner = this.open(element, tags, own, () => allowsLayout(element, content, source, vocabularies));
    this.schedule(content, this.gapsOf(element, content, source, own, inner.mayLayOut), inner, source);
  }

  private gapsOf(
    element: StoredElement,
    content: Content,
    source: SourceContent,
    { baseline, printer, indent, shift, examples }: WriteContext,
    mayLayOut: boolean,
    ends?: RunEnds,
  ): Written[] {
    respellText(content, source, baseline, printer);
    if (!mayLayOut) return exactGaps(content, printer);
    const formerGap = (before: Item, after: Item): string | null =>
      this.baselines.formerGap(before.node, after.node, baseline);
    const { vocabularies } = this.whitespacePolicy;
    const context = { baseline, printer, indent, shift, examples, formerGap, vocabularies, ends };
    return laidOutGaps(element, content, source, context);
  }

  /** Ends a start tag, and returns the context for the element's children. */
  private open(element: StoredElement, tags: Tags, own: WriteContext, hasLayout: () => boolean): WriteContext {
    this.out.put(tags[0]);
    this.tasks.push(() => this.bindings.close(), tags[1]);
    const space = own.mayLayOut ? this.whitespacePolicy.within(cursorAt(element), own.space) : SpaceMode.Preserved;
    const mayLayOut = space !== SpaceMode.Preserved && hasLayout();
    return {
      ...own,
      space,
      mayLayOut,
      shift: mayLayOut ? own.shift : null,
      examples: new StyleExamples(this.examplesByName, own.baseline.record, own.entry),
    };
  }

  private endEmpty(ending: Written): void {
    this.out.put(ending);
    this.bindings.close();
  }

  /** Whether a reference to an entity with markup would give the same nodes here as it did in its source. */
  private keepsReference({ entries, expansion }: Required<SourceItem>, own: WriteContext): boolean {
    const { record, compatibility } = own.baseline;
    if (!compatibility.hasSameAttributeRules || !own.printer.canKeep(record.text.slice(expansion.start, expansion.end)))
      return false;
    return own.hasSameScope || entries.every((entry) => fitsScope(record.nodes[entry], this.bindings));
  }

  private copy(start: number, end: number, context: Pick<WriteContext, 'baseline' | 'printer'>): void {
    if (context.baseline === this.baselines.own) this.out.copy(start, end);
    else this.out.put(this.local(context.baseline.record.text.slice(start, end), context));
  }

  /** An excerpt is no part of the document's source, and its line feeds become the line ends of its new place. */
  private local(written: Written, { baseline, printer }: Pick<WriteContext, 'baseline' | 'printer'>): Written {
    return baseline === this.baselines.own ? written : printer.withLineEnds(textOf(written));
  }
}

/** Where `item` and the `lead` before it stand in the source, if both are as they were. */
function unchangedSpan(
  { index }: Item,
  lead: string,
  source: SourceContent,
  { record, changes }: Baseline,
): Span | null {
  if (index < 0 || source.gaps[index].source !== lead) return null;
  const { entries, expansion } = source.items[index];
  if (expansion !== undefined || !changes.isIntact(entries[0])) return null;
  return { start: source.gaps[index].start, end: record.get(entries[0], Field.End) };
}

/** Whether a new element is written as `<a/>`. An empty one follows the others of its name. */
function isWrittenAsOneTag(element: StoredElement, examples: StyleExamples): boolean {
  const cursor = cursorAt(element);
  if (!holdsNothing(cursor) || (needsEndTag(element._name) && !isInStylesheet(cursor))) return false;
  return examples.isOneTag(element) ?? element._first === null;
}

/** How the lines inside an old element move, which was indented by `from` and now is by `to`. */
function shiftOf(from: string | null, to: string | null, hasSameParent: boolean, around: WriteContext): Shift | null {
  const isUndisturbed = hasSameParent && around.shift === null && !around.baseline.isOtherFile;
  if (isUndisturbed || !around.mayLayOut) return null;
  // An element that does not begin a line, now or in the source, moves with its parent.
  if (from === null || to === null) return hasSameParent ? around.shift : null;
  return from === to ? null : { from, to };
}

/** With no sibling to go by, several attributes wrap as an ancestor's do; as the root's, only in its first children. */
function wrappedExample(element: StoredElement, { wrapped, examples }: WriteContext): TagExample | null {
  if (wrapped === null || element.attributeCount() < 2) return null;
  return (wrapped.isRoot ? examples.hasSiblings : examples.quote() !== undefined) ? null : wrapped;
}
