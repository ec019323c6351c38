import { oneLiners } from '../record/excerpt.js';
import { Kind } from '../../xml/kind.js';
import { indentBefore, isOneLiner } from '../../model/whitespace/lines.js';
import { Field } from '../record/source-record.js';
import type { StoredDocument, StoredElement } from '../../model/stored.js';
import { isInStylesheet, needsEndTag } from '../../model/whitespace/vocabularies.js';
import { Space, SpaceRules } from '../../model/whitespace/editing.js';
import { PrefixBindings } from '../../xml/prefix-bindings.js';
import { holdsNothing } from '../../model/whitespace/element-content.js';
import {
  NO_SOURCE,
  presentContent,
  sourceContent,
  type Content,
  type Item,
  type SourceContent,
  type SourceItem,
} from './content.js';
import { asFormerSection, exactGaps } from './gaps/exact-gaps.js';
import { allowsLayout, allowsLayoutAsRead, documentGaps, laidOutGaps } from './gaps/gaps.js';
import { Models, Namesakes, type TagModel } from './style/models.js';
import { sourceOf, type Origin, type Origins } from './source/origin.js';
import type { Patchwork } from './patchwork.js';
import { endTagTail, isWrapped, readSourceTag } from './source/source-tag.js';
import type { Speller } from './style/speller.js';
import { editedAttributes, fitsScope, newAttributes } from './start-tags.js';
import { shifted, spacesBefore, type Shift } from './whitespace.js';

/** What a branch passes on to its children. */
interface Surroundings {
  /** That of the nearest branch that has one. */
  readonly origin: Origin;
  /** The branch's entry there, or -1 if it has no source. */
  readonly entry: number;
  /** The branch's indentation; `null` if it does not begin a line. */
  readonly indent: string | null;
  /** Whether the prefixes in force are those of the document's own source. */
  readonly hasSameScope: boolean;
  readonly space: Space;
  /** Off in and below mixed content and kept space, where whitespace is text. */
  readonly mayLayOut: boolean;
  readonly shift: Shift | null;
  readonly speller: Speller;
  readonly quote: '"' | "'";
  readonly models: Models;
  /** The nearest old ancestor's tag, if it begins each attribute on a new line. */
  readonly wrapped: (TagModel & { readonly isRoot: boolean }) | null;
}

/** Text to write, or a step that writes more. A list of these stands in for recursion. */
type Task = string | (() => void);

/** Writes an edited document, copying from the source all that has not changed. */
export class LosslessWriter {
  private readonly tasks: Task[] = [];
  private readonly bindings = new PrefixBindings();
  private readonly spaceRules = new SpaceRules();
  private readonly namesakes: Namesakes;
  /** If only the root element declares prefixes, a node can move anywhere below it and find the same ones. */
  private readonly hasOneScope: boolean;

  constructor(
    private readonly origins: Origins,
    private readonly out: Patchwork,
  ) {
    const { record } = origins.own;
    this.namesakes = new Namesakes(record);
    this.hasOneScope = record.declaringCount === (record.declarations.has(record.rootEntry()) ? 1 : 0);
  }

  /** All that follows `start`, where the XML declaration ends. */
  write(document: StoredDocument, start: number, hasDeclaration: boolean, speller: Speller): void {
    const origin = this.origins.own;
    const { record, changes } = origin;
    const source = sourceContent(record, changes.register(0), start, record.text.length);
    const content = presentContent(document, source, record, changes, () => false);
    this.schedule(content, documentGaps(content, source, speller, hasDeclaration), {
      origin,
      entry: 0,
      indent: null,
      hasSameScope: true,
      space: Space.Layout,
      mayLayOut: true,
      shift: null,
      speller,
      quote: speller.style.quote,
      models: new Models(this.namesakes, record, -1),
      wrapped: null,
    });
    for (let task = this.tasks.pop(); task !== undefined; task = this.tasks.pop()) {
      if (typeof task === 'string') this.out.put(task);
      else task();
    }
  }

  private schedule({ items }: Content, gaps: readonly string[], around: Surroundings): void {
    this.tasks.push(this.local(gaps[items.length], around));
    for (let i = items.length - 1; i >= 0; i--) {
      const gap = this.local(gaps[i], around);
      this.tasks.push(() => this.item(items[i], gap, around), gap);
    }
  }

  /** `lead` is the text before the item, or the end of that. */
  private item({ node, expansion }: Item, lead: string, around: Surroundings): void {
    if (expansion !== undefined) return this.out.put(around.origin.record.text.slice(expansion.start, expansion.end));
    const indent = indentBefore(lead) ?? (around.entry === 0 ? '' : null);
    const local = around.speller.following(lead, around.indent);
    const known = this.origins.find(node, around.origin);
    if (known === null) {
      if (node._kind !== Kind.Element) return this.out.put(local.leaf(node));
      return this.newElement(node, { ...around, indent, speller: local });
    }
    const { origin, entry } = known;
    const speller = local.trusting(origin.trust);
    const isIntact = origin.changes.isIntact(entry);
    if (node._kind !== Kind.Element) {
      const source = sourceOf(origin, entry);
      const canKeep = isIntact && (node._kind !== Kind.Entity || origin.trust.hasSameDtd) && speller.fits(source);
      return this.out.put(canKeep ? this.local(source, { origin, speller }) : speller.leaf(node));
    }
    const hasSameParent = origin === around.origin && known.parent === around.entry;
    const staysInScope = hasSameParent || (this.hasOneScope && known.parent !== 0 && around.entry !== 0);
    const hasSameScope = around.hasSameScope && origin === this.origins.own && staysInScope;
    const shift = shiftOf(origin.record.indentOf(entry), indent, hasSameParent, around);
    const staysAsItIs = isIntact && hasSameScope && shift === null && origin.trust.hasSameDtd;
    if (staysAsItIs && (speller.keepsAll || speller.canKeep(sourceOf(origin, entry))))
      this.out.copy(origin.record.get(entry, Field.Start), origin.record.get(entry, Field.End));
    else
      this.editedElement(
        node,
        { ...around, origin, entry, indent, speller, hasSameScope, shift },
        origin.isForeign && !hasSameParent,
      );
  }

  private newElement(element: StoredElement, own: Surroundings): void {
    const { bindings } = this;
    const { speller, models, indent } = own;
    const name = speller.name(element._name._qualified);
    const quote = models.quote() ?? own.quote;
    const model = indent === null ? null : (models.layoutFor(element) ?? wrappedModel(element, own));
    const shift = model?.indent == null ? own.shift : { from: model.indent, to: indent! };
    const attributes = newAttributes(element, model?.tag ?? null, { speller, bindings, quote, shift });
    this.out.put(`<${name}${this.local(attributes.text, own)}`);
    if (element._first === null && (!needsEndTag(element) || isInStylesheet(element)))
      return this.endEmpty(models.emptyTail(element) ?? speller.style.emptyTail);
    // In an old parent, the lines around the element are not its own doing.
    const wasOneLiner = oneLiners.has(element) || (own.entry < 0 && isOneLiner(element));
    this.children(element, NO_SOURCE, `</${name}>`, {
      ...own,
      entry: -1,
      indent: wasOneLiner ? null : indent,
      hasSameScope: own.hasSameScope && !attributes.addsBindings && own.entry !== 0,
      shift: null,
      quote,
      wrapped: own.wrapped?.isRoot ? null : own.wrapped,
    });
  }

  private editedElement(element: StoredElement, own: Surroundings, dropsRepeats: boolean): void {
    const { bindings } = this;
    const { origin, entry, speller, shift } = own;
    const { record, changes } = origin;
    const name = speller.name(element._name._qualified);
    const tag = readSourceTag(record, entry);
    const quote = tag.attributes.at(-1)?.quote ?? own.models.quote() ?? own.quote;
    const attributes = editedAttributes(element, record, entry, tag, { speller, bindings, quote, shift, dropsRepeats });
    const tail = this.local(shifted(tag.tail, shift), own);
    this.out.put(`<${name}${this.local(attributes.text, own)}`);
    if (tag.isEmpty && holdsNothing(element)) return this.endEmpty(tail);
    if (!tag.isEmpty) this.out.put(tail);
    const endTag = `</${name}${tag.isEmpty ? '' : this.local(shifted(endTagTail(record, entry), shift), own)}>`;
    const isRoot = element._parent!._kind === Kind.Document;
    const inner = {
      ...own,
      hasSameScope: own.hasSameScope && !attributes.addsBindings && changes.hasSameDeclarations(entry, element),
      quote,
      wrapped: isWrapped(tag) ? { tag, indent: record.indentOf(entry) ?? '', isRoot } : null,
    };
    const changed = inner.hasSameScope && shift === null && speller.keepsAll ? changes.changedElements(entry) : null;
    if (changed !== null) return this.copyAround(element, changed, endTag, inner);
    const [start, end] = [record.get(entry, Field.ContentStart), record.get(entry, Field.ContentEnd)];
    this.children(element, sourceContent(record, changes.register(entry), start, end), endTag, inner);
  }

  /** The ancestors of an edit may be very wide, so their content is copied in runs and not child by child. */
  private copyAround(element: StoredElement, changed: readonly number[], endTag: string, own: Surroundings): void {
    const { record } = own.origin;
    const inner = this.open(element, endTag, own, () => changed.length > 0 && allowsLayoutAsRead(element));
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

  private children(element: StoredElement, source: SourceContent, endTag: string, own: Surroundings): void {
    const { origin, speller } = own;
    const content = presentContent(element, source, origin.record, origin.changes, (item) =>
      this.keepsReference(item, own),
    );
    const inner = this.open(element, endTag, own, () => allowsLayout(element, content, source));
    const section = asFormerSection(content, source, origin.record, speller);
    if (section !== null) return void this.tasks.push(section);
    const formerGap = (before: Item, after: Item): string | null =>
      this.origins.formerGap(before.node, after.node, origin);
    const gaps = inner.mayLayOut
      ? laidOutGaps(element, content, source, { ...own, formerGap })
      : exactGaps(content, speller);
    this.schedule(content, gaps, inner);
  }

  /** Ends a start tag, and returns the surroundings of the element's children. */
  private open(element: StoredElement, endTag: string, own: Surroundings, hasLayout: () => boolean): Surroundings {
    this.out.put('>');
    this.tasks.push(() => this.bindings.close(), endTag);
    const space = own.mayLayOut ? this.spaceRules.within(element, own.space) : Space.Kept;
    const mayLayOut = space !== Space.Kept && hasLayout();
    return {
      ...own,
      space,
      mayLayOut,
      shift: mayLayOut ? own.shift : null,
      models: new Models(this.namesakes, own.origin.record, own.entry),
    };
  }

  private endEmpty(tail: string): void {
    this.out.put(`${tail}/>`);
    this.bindings.close();
  }

  /** Whether a reference to an entity with markup would give the same nodes here as it did in its source. */
  private keepsReference({ entries, expansion }: Required<SourceItem>, own: Surroundings): boolean {
    const { record, trust } = own.origin;
    if (!trust.hasSameAttributeRules || !own.speller.canKeep(record.text.slice(expansion.start, expansion.end)))
      return false;
    return own.hasSameScope || entries.every((entry) => fitsScope(record.nodes[entry], this.bindings));
  }

  /** An excerpt has line feeds, which become the line ends of the place where it is written. */
  private local(text: string, { origin, speller }: Pick<Surroundings, 'origin' | 'speller'>): string {
    return origin === this.origins.own ? text : speller.withLineEnds(text);
  }
}

/** How the lines inside an old element move, which was indented by `from` and now is by `to`. */
function shiftOf(from: string | null, to: string | null, hasSameParent: boolean, around: Surroundings): Shift | null {
  const isUndisturbed = hasSameParent && around.shift === null && !around.origin.isForeign;
  if (isUndisturbed || !around.mayLayOut) return null;
  // An element that does not begin a line, now or in the source, moves with its parent.
  if (from === null || to === null) return hasSameParent ? around.shift : null;
  return from === to ? null : { from, to };
}

/** With no sibling to go by, several attributes wrap as an ancestor's do; as the root's, only in its first children. */
function wrappedModel(element: StoredElement, { wrapped, models }: Surroundings): TagModel | null {
  if (wrapped === null || element.attributeCount() < 2) return null;
  return (wrapped.isRoot ? models.hasSiblings : models.quote() !== undefined) ? null : wrapped;
}
