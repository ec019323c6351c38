import { Kind } from '../../model/kind.js';
import { Field, type SourceRecord } from '../../model/source-record.js';
import type { StoredDocument, StoredElement } from '../../model/stored.js';
import { isWhitespace } from '../../names/characters.js';
import { PrefixBindings } from '../../names/prefix-bindings.js';
import { hasElementContent, holdsNothing, preservesSpace } from '../element-content.js';
import type { Changes } from './changes.js';
import { NO_SOURCE, presentContent, sourceContent, type Content, type Item, type SourceContent } from './content.js';
import { editedGaps, exactGaps, freshGaps, isLaidOut, usualSeparator } from './gaps.js';
import { SiblingModels } from './sibling-models.js';
import { endTagTail, readSourceTag } from './source-tag.js';
import type { Speller } from './speller.js';
import { editedAttributes, newAttributes } from './start-tags.js';
import { hasLineBreak, indentBefore, shifted, type Shift } from './whitespace.js';

/** What a branch passes on to its children. */
interface Surroundings {
  /** The branch's entry, or -1 if it has no source. */
  readonly entry: number;
  /** Whether the prefixes in force are those of the source. */
  readonly hasSameScope: boolean;
  /** Off in and below mixed content and `xml:space="preserve"`, where whitespace is text. */
  readonly mayLayOut: boolean;
  readonly shift: Shift | null;
  readonly quote: '"' | "'";
  readonly models: SiblingModels;
}

/** Text to write, or a step that writes more. A list of these stands in for recursion. */
type Task = string | (() => void);

/** Writes an edited document, copying from the source all that has not changed. */
export class LosslessWriter {
  private out = '';
  private readonly tasks: Task[] = [];
  private readonly bindings = new PrefixBindings();
  /** If only the root element declares prefixes, a node can move anywhere below it and find the same ones. */
  private readonly hasOneScope: boolean;
  private readonly rootEntry: number;

  constructor(
    private readonly record: SourceRecord,
    private readonly changes: Changes,
    private readonly speller: Speller,
  ) {
    this.rootEntry = record.nodes.findIndex((node) => node._kind === Kind.Element);
    this.hasOneScope = record.declarations.size === (record.declarations.has(this.rootEntry) ? 1 : 0);
  }

  /** All that follows `start`, where the XML declaration ends. */
  write(document: StoredDocument, start: number, hasDeclaration: boolean): string {
    const { record, speller } = this;
    const source = sourceContent(record, this.changes.register(0), start, record.text.length);
    const content = presentContent(document, source, record, this.changes, false);
    const separator =
      speller.style.indentUnit !== null || source.gaps.slice(0, -1).some((gap) => hasLineBreak(gap.source))
        ? speller.style.lineEnd
        : '';
    const gaps = editedGaps(content, source, speller, { separator, shift: null });
    // With no declaration, the line of a removed first node has no line break before it to take along.
    if (!hasDeclaration && source.gaps[0].source === '' && isWhitespace(gaps[0])) gaps[0] = '';
    const models = new SiblingModels(record, NO_SOURCE);
    this.schedule(content, gaps, {
      entry: 0,
      hasSameScope: true,
      mayLayOut: true,
      shift: null,
      quote: speller.style.quote,
      models,
    });
    for (let task = this.tasks.pop(); task !== undefined; task = this.tasks.pop()) {
      if (typeof task === 'string') this.out += task;
      else task();
    }
    return this.out;
  }

  private schedule({ items }: Content, gaps: readonly string[], around: Surroundings): void {
    this.tasks.push(gaps[items.length]);
    for (let i = items.length - 1; i >= 0; i--) this.tasks.push(() => this.item(items[i], gaps[i], around), gaps[i]);
  }

  private item({ node, expansion }: Item, lead: string, around: Surroundings): void {
    const { record, speller } = this;
    if (expansion !== undefined) return void (this.out += record.text.slice(expansion.start, expansion.end));
    const known = this.changes.find(node);
    const source = known && this.changes.isIntact(known.entry) ? this.sourceOf(known.entry) : null;
    if (node._kind !== Kind.Element) {
      const canKeep = source !== null && (node._kind !== Kind.Entity || speller.hasSameDtd) && speller.fits(source);
      return void (this.out += canKeep ? source : speller.leaf(node));
    }
    const indent = indentBefore(lead) ?? (around.entry === 0 ? '' : null);
    if (known === undefined) return this.newElement(node, indent, around);
    const staysInScope =
      known.parent === around.entry || (this.hasOneScope && known.parent !== 0 && around.entry !== 0);
    const own = {
      ...around,
      hasSameScope: around.hasSameScope && staysInScope,
      shift: this.shiftOf(known.entry, indent, around),
    };
    if (source !== null && own.hasSameScope && own.shift === null && speller.hasSameDtd && speller.canKeep(source))
      this.out += source;
    else this.editedElement(node, known.entry, indent, own);
  }

  private newElement(element: StoredElement, indent: string | null, around: Surroundings): void {
    const { record, speller, bindings } = this;
    const name = speller.name(element._name._qualified);
    const quote = around.models.quote() ?? around.quote;
    const model = indent === null ? null : around.models.layoutFor(element);
    const attributes = newAttributes(element, model, { record, speller, bindings, quote, shift: around.shift });
    this.out += `<${name}${attributes.text}`;
    if (element._first === null) return this.endEmpty(around.models.emptyTail(element) ?? speller.style.emptyTail);
    const hasSameScope = around.hasSameScope && !attributes.addsBindings && around.entry !== 0;
    this.children(element, NO_SOURCE, indent, `</${name}>`, { ...around, entry: -1, hasSameScope, shift: null, quote });
  }

  private editedElement(element: StoredElement, entry: number, indent: string | null, own: Surroundings): void {
    const { record, speller, bindings, changes } = this;
    const name = speller.name(element._name._qualified);
    const tag = readSourceTag(record, entry);
    const quote = tag.attributes.at(-1)?.quote ?? own.models.quote() ?? own.quote;
    const attributes = editedAttributes(element, entry, tag, { record, speller, bindings, quote, shift: own.shift });
    const tail = shifted(tag.tail, own.shift);
    this.out += `<${name}${attributes.text}`;
    if (tag.isEmpty && holdsNothing(element)) return this.endEmpty(tail);
    if (!tag.isEmpty) this.out += tail;
    const source = sourceContent(
      record,
      changes.register(entry),
      record.get(entry, Field.ContentStart),
      record.get(entry, Field.ContentEnd),
    );
    const hasSameScope = own.hasSameScope && !attributes.addsBindings && changes.hasSameDeclarations(entry, element);
    const endTag = `</${name}${tag.isEmpty ? '' : shifted(endTagTail(record, entry), own.shift)}>`;
    this.children(element, source, indent, endTag, { ...own, entry, hasSameScope, quote });
  }

  private endEmpty(tail: string): void {
    this.out += `${tail}/>`;
    this.bindings.close();
  }

  private children(
    element: StoredElement,
    source: SourceContent,
    indent: string | null,
    endTag: string,
    own: Surroundings,
  ): void {
    const { record, speller } = this;
    const content = presentContent(element, source, record, this.changes, own.hasSameScope && speller.hasSameDtd);
    const wasEmptied =
      content.items.length === 0 &&
      content.gaps[0].length > 0 &&
      content.gaps[0].every(({ origin }) => origin !== null);
    // Whitespace after the start tag showed that spaces here are layout, even if a new first child now hides it.
    const spaces = source.items.length > 0 && source.gaps[0].source !== '' && isLaidOut(source) ? 'full' : 'none';
    const mayLayOut = own.mayLayOut && !preservesSpace(element) && (wasEmptied || hasElementContent(element, spaces));
    let gaps: string[];
    if (mayLayOut && isLaidOut(source)) {
      const separator = usualSeparator(
        source,
        (index) => record.nodes[source.items[index].entries[0]]._kind === Kind.Element,
      );
      gaps = editedGaps(content, source, speller, { separator, shift: own.shift });
    } else if (mayLayOut && !wasEmptied && source.items.length === 0 && !source.gaps[0].source.includes('<')) {
      gaps = freshGaps(content, speller, speller.style.indentUnit === null ? null : indent);
    } else {
      gaps = exactGaps(content, speller);
    }
    this.out += '>';
    this.tasks.push(() => this.bindings.close(), endTag);
    this.schedule(content, gaps, {
      ...own,
      mayLayOut,
      shift: mayLayOut ? own.shift : null,
      models: new SiblingModels(record, source),
    });
  }

  /** An element that does not begin a line, now or in the source, moves with its parent. */
  private shiftOf(entry: number, indent: string | null, around: Surroundings): Shift | null {
    const from =
      indentBefore(this.record.text, this.record.get(entry, Field.Start)) ?? (entry === this.rootEntry ? '' : null);
    if (!around.mayLayOut || from === null || indent === null) return around.shift;
    return from === indent ? null : { from, to: indent };
  }

  private sourceOf(entry: number): string {
    return this.record.text.slice(this.record.get(entry, Field.Start), this.record.get(entry, Field.End));
  }
}
