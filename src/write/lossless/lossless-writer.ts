import { Kind } from '../../model/kind.js';
import { Field, type SourceRecord } from '../../model/source-record.js';
import type { StoredDocument, StoredElement } from '../../model/stored.js';
import { PrefixBindings } from '../../names/prefix-bindings.js';
import { holdsNothing } from '../xml/element-content.js';
import type { Changes } from './changes.js';
import { NO_SOURCE, presentContent, sourceContent, type Content, type Item, type SourceContent } from './content.js';
import { allowsLayout, allowsLayoutAsRead, documentGaps, exactGaps, laidOutGaps } from './gaps.js';
import type { Patchwork } from './patchwork.js';
import { SiblingModels } from './sibling-models.js';
import { endTagTail, isWrapped, readSourceTag, type SourceTag } from './source-tag.js';
import type { Speller } from './speller.js';
import { editedAttributes, newAttributes } from './start-tags.js';
import { indentBefore, shifted, spacesBefore, type Shift } from './whitespace.js';

/** What a branch passes on to its children. */
interface Surroundings {
  /** The branch's entry, or -1 if it has no source. */
  readonly entry: number;
  /** The branch's indentation; `null` if it does not begin a line. */
  readonly indent: string | null;
  /** Whether the prefixes in force are those of the source. */
  readonly hasSameScope: boolean;
  /** Off in and below mixed content and `xml:space="preserve"`, where whitespace is text. */
  readonly mayLayOut: boolean;
  readonly shift: Shift | null;
  readonly speller: Speller;
  readonly quote: '"' | "'";
  readonly models: SiblingModels;
  /** The nearest old ancestor's tag, if it begins each attribute on a new line, and its indentation in the source. */
  readonly wrapped: { readonly tag: SourceTag; readonly indent: string } | null;
}

/** Text to write, or a step that writes more. A list of these stands in for recursion. */
type Task = string | (() => void);

/** Writes an edited document, copying from the source all that has not changed. */
export class LosslessWriter {
  private readonly tasks: Task[] = [];
  private readonly bindings = new PrefixBindings();
  /** If only the root element declares prefixes, a node can move anywhere below it and find the same ones. */
  private readonly hasOneScope: boolean;
  private readonly rootEntry: number;

  constructor(
    private readonly record: SourceRecord,
    private readonly changes: Changes,
    private readonly out: Patchwork,
  ) {
    this.rootEntry = record.rootEntry();
    this.hasOneScope = record.declaringCount === (record.declarations.has(this.rootEntry) ? 1 : 0);
  }

  /** All that follows `start`, where the XML declaration ends. */
  write(document: StoredDocument, start: number, hasDeclaration: boolean, speller: Speller): void {
    const { record } = this;
    const source = sourceContent(record, this.changes.register(0), start, record.text.length);
    const content = presentContent(document, source, record, this.changes, false);
    this.schedule(content, documentGaps(content, source, speller, hasDeclaration), {
      entry: 0,
      indent: null,
      hasSameScope: true,
      mayLayOut: true,
      shift: null,
      speller,
      quote: speller.style.quote,
      models: new SiblingModels(record, -1),
      wrapped: null,
    });
    for (let task = this.tasks.pop(); task !== undefined; task = this.tasks.pop()) {
      if (typeof task === 'string') this.out.put(task);
      else task();
    }
  }

  private schedule({ items }: Content, gaps: readonly string[], around: Surroundings): void {
    this.tasks.push(gaps[items.length]);
    for (let i = items.length - 1; i >= 0; i--) this.tasks.push(() => this.item(items[i], gaps[i], around), gaps[i]);
  }

  /** `lead` is the text before the item, or the end of that. */
  private item({ node, expansion }: Item, lead: string, around: Surroundings): void {
    if (expansion !== undefined) return this.out.copy(expansion.start, expansion.end);
    const indent = indentBefore(lead) ?? (around.entry === 0 ? '' : null);
    const speller = around.speller.following(lead, around.indent);
    const known = this.changes.find(node);
    const isIntact = known !== undefined && this.changes.isIntact(known.entry);
    if (node._kind !== Kind.Element) {
      const source = isIntact ? this.sourceOf(known.entry) : null;
      const canKeep = source !== null && (node._kind !== Kind.Entity || speller.hasSameDtd) && speller.fits(source);
      return this.out.put(canKeep ? source : speller.leaf(node));
    }
    if (known === undefined) return this.newElement(node, { ...around, indent, speller });
    const staysInScope =
      known.parent === around.entry || (this.hasOneScope && known.parent !== 0 && around.entry !== 0);
    const hasSameScope = around.hasSameScope && staysInScope;
    const shift = this.shiftOf(known.entry, indent, around);
    const staysAsItIs = isIntact && hasSameScope && shift === null && speller.hasSameDtd;
    if (staysAsItIs && (speller.keepsAll || speller.canKeep(this.sourceOf(known.entry))))
      this.out.copy(this.record.get(known.entry, Field.Start), this.record.get(known.entry, Field.End));
    else this.editedElement(node, { ...around, entry: known.entry, indent, speller, hasSameScope, shift });
  }

  private newElement(element: StoredElement, own: Surroundings): void {
    const { record, bindings } = this;
    const { speller, models, indent, wrapped } = own;
    const name = speller.name(element._name._qualified);
    const quote = models.quote() ?? own.quote;
    let [model, shift] = [indent === null ? null : models.layoutFor(element), own.shift];
    if (indent !== null && wrapped !== null && models.quote() === undefined && element.attributeCount() > 1) {
      [model, shift] = [wrapped.tag, { from: wrapped.indent, to: indent }];
    }
    const attributes = newAttributes(element, model, { record, speller, bindings, quote, shift });
    this.out.put(`<${name}${attributes.text}`);
    if (element._first === null) return this.endEmpty(models.emptyTail(element) ?? speller.style.emptyTail);
    this.children(element, NO_SOURCE, `</${name}>`, {
      ...own,
      entry: -1,
      indent: models.isOneLiner(element) ? null : indent,
      hasSameScope: own.hasSameScope && !attributes.addsBindings && own.entry !== 0,
      shift: null,
      quote,
    });
  }

  private editedElement(element: StoredElement, own: Surroundings): void {
    const { record, bindings, changes } = this;
    const { entry, speller, shift } = own;
    const name = speller.name(element._name._qualified);
    const tag = readSourceTag(record, entry);
    const quote = tag.attributes.at(-1)?.quote ?? own.models.quote() ?? own.quote;
    const attributes = editedAttributes(element, entry, tag, { record, speller, bindings, quote, shift });
    this.out.put(`<${name}${attributes.text}`);
    if (tag.isEmpty && holdsNothing(element)) return this.endEmpty(shifted(tag.tail, shift));
    if (!tag.isEmpty) this.out.put(shifted(tag.tail, shift));
    const endTag = `</${name}${tag.isEmpty ? '' : shifted(endTagTail(record, entry), shift)}>`;
    const inner = {
      ...own,
      hasSameScope: own.hasSameScope && !attributes.addsBindings && changes.hasSameDeclarations(entry, element),
      quote,
      wrapped: isWrapped(tag) ? { tag, indent: this.sourceIndentOf(entry) ?? '' } : null,
    };
    const changed = inner.hasSameScope && shift === null && speller.keepsAll ? changes.changedElements(entry) : null;
    if (changed !== null) return this.copyAround(element, changed, endTag, inner);
    const [start, end] = [record.get(entry, Field.ContentStart), record.get(entry, Field.ContentEnd)];
    this.children(element, sourceContent(record, changes.register(entry), start, end), endTag, inner);
  }

  /** The ancestors of an edit may be very wide, so their content is copied in runs and not child by child. */
  private copyAround(element: StoredElement, changed: readonly number[], endTag: string, own: Surroundings): void {
    const { record } = this;
    const inner = this.open(endTag, own, own.mayLayOut && allowsLayoutAsRead(element));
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

  /** Ends a start tag, and returns the surroundings of the element's children. */
  private open(endTag: string, own: Surroundings, mayLayOut: boolean): Surroundings {
    this.out.put('>');
    this.tasks.push(() => this.bindings.close(), endTag);
    return {
      ...own,
      mayLayOut,
      shift: mayLayOut ? own.shift : null,
      models: new SiblingModels(this.record, own.entry),
    };
  }

  private endEmpty(tail: string): void {
    this.out.put(`${tail}/>`);
    this.bindings.close();
  }

  private children(element: StoredElement, source: SourceContent, endTag: string, own: Surroundings): void {
    const { record } = this;
    const { speller } = own;
    const content = presentContent(element, source, record, this.changes, own.hasSameScope && speller.hasSameDtd);
    const mayLayOut = own.mayLayOut && allowsLayout(element, content, source);
    const gaps = mayLayOut ? laidOutGaps(content, source, record, own) : exactGaps(content, speller);
    this.schedule(content, gaps, this.open(endTag, own, mayLayOut));
  }

  /** An element that does not begin a line, now or in the source, moves with its parent. */
  private shiftOf(entry: number, indent: string | null, around: Surroundings): Shift | null {
    const from = this.sourceIndentOf(entry);
    if (!around.mayLayOut || from === null || indent === null) return around.shift;
    return from === indent ? null : { from, to: indent };
  }

  private sourceIndentOf(entry: number): string | null {
    return (
      indentBefore(this.record.text, this.record.get(entry, Field.Start)) ?? (entry === this.rootEntry ? '' : null)
    );
  }

  private sourceOf(entry: number): string {
    return this.record.text.slice(this.record.get(entry, Field.Start), this.record.get(entry, Field.End));
  }
}
