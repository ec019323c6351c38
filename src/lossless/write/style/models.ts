// The elements of the source from which a new one learns its style.
import { indentBefore } from '../../../model/whitespace/lines.js';
import type { Source, SourceElement, SourceRecord } from '../../record/source-record.js';
import type { StoredElement } from '../../../model/stored.js';
import { parentElement } from '../../../model/navigation.js';
import { isInStylesheet } from '../../../model/whitespace/vocabularies.js';
import type { QName } from '../../../xml/qname.js';
import { isWrapped, parseTag, type SourceTag } from '../source/source-tag.js';
import { hasLineBreak, spacesAfter } from '../whitespace.js';

// Enough to learn a habit from, and a bound on the work in a wide branch or a long file.
const MAX_SIBLINGS = 20;
const MAX_SCANNED = 20_000;

/** A start tag to imitate, and its indentation in the source. */
export interface TagModel {
  readonly tag: SourceTag;
  readonly indent: string | null;
}

/** An element of the source, and what can be learned from it. */
class Model implements TagModel {
  private parsed: SourceTag | null = null;

  constructor(
    private readonly text: Source,
    readonly element: SourceElement,
  ) {}

  get tag(): SourceTag {
    return (this.parsed ??= parseTag(this.text.slice(this.element.start, this.element.contentStart)));
  }

  get indent(): string | null {
    return indentBefore(this.text, this.element.start);
  }

  get holdsMarkup(): boolean {
    const { contentStart, contentEnd } = this.element;
    return contentStart < contentEnd && this.text.indexOf('<', contentStart) < contentEnd;
  }

  get holdsText(): boolean {
    const { text, element } = this;
    const afterSpaces = element.contentStart + spacesAfter(text, element.contentStart).length;
    return afterSpaces < element.contentEnd && !this.holdsMarkup;
  }

  /** Whether its content shares a line with each of its tags. */
  get isOneLiner(): boolean {
    const { text, element } = this;
    return !hasLineBreak(spacesAfter(text, element.contentStart)) && indentBefore(text, element.contentEnd) === null;
  }
}

/** The elements of a whole file by name, for a new one that has no namesake among its siblings. It materializes none. */
export class Namesakes {
  private byName: Map<QName, { model: Model; parent: QName }[]> | null = null;
  private readonly found = new Map<string, Model | undefined>();

  constructor(private readonly record: SourceRecord) {}

  withMarkup(element: StoredElement): Model | undefined {
    return this.find(element, 'markup', (model) => model.holdsMarkup);
  }

  withText(element: StoredElement): Model | undefined {
    return this.find(element, 'text', (model) => model.holdsText);
  }

  withAttributes(element: StoredElement): Model | undefined {
    const hasMore = (count: number) => (model: Model) => model.indent !== null && model.tag.attributes.length > count;
    return this.find(element, 'several', hasMore(1)) ?? this.find(element, 'one', hasMore(0));
  }

  /** The last that fits, under a parent of the same name if there is one. */
  private find(element: StoredElement, question: string, fits: (model: Model) => boolean): Model | undefined {
    const parent = parentElement(element)?._name;
    const key = `${question} ${parent?._qualified} ${element._name._qualified}`;
    if (!this.found.has(key)) {
      const all = this.scan().get(element._name) ?? [];
      const best = all.findLast((each) => each.parent === parent && fits(each.model));
      this.found.set(key, (best ?? all.findLast((each) => fits(each.model)))?.model);
    }
    return this.found.get(key);
  }

  /** The root is no model: it has the declarations, and wraps for their sake. */
  private scan(): Map<QName, { model: Model; parent: QName }[]> {
    if (this.byName !== null) return this.byName;
    const byName = (this.byName = new Map());
    const open: SourceElement[] = [];
    let count = 0;
    for (const element of this.record.sourceElements()) {
      if (count++ === MAX_SCANNED) break;
      while (open.length > 0 && open.at(-1)!.end <= element.start) open.pop();
      if (!byName.has(element.name)) byName.set(element.name, []);
      if (open.length > 0)
        byName.get(element.name).push({ model: new Model(this.record.text, element), parent: open.at(-1)!.name });
      open.push(element);
    }
    return byName;
  }
}

/** The models for the new children of one branch: first the last children that it had in the source. */
export class Models {
  private siblings: Model[] | null = null;

  constructor(
    private readonly namesakes: Namesakes,
    private readonly record: SourceRecord,
    /** The branch's entry, or -1 for none. */
    private readonly parent: number,
  ) {}

  get hasSiblings(): boolean {
    return this.all().length > 0;
  }

  quote(): '"' | "'" | undefined {
    return this.find(null, ({ tag }) => tag.attributes.length > 0)?.tag.attributes.at(-1)!.quote;
  }

  /** What stands before "/>", unless that is a line break. */
  emptyTail(element: StoredElement): string | undefined {
    const fits = ({ tag }: Model): boolean => tag.isEmpty && !hasLineBreak(tag.tail);
    return (this.find(element, fits) ?? this.find(null, fits))?.tag.tail;
  }

  /** A namesake or else, for several attributes, the last sibling if it begins each on a new line. */
  layoutFor(element: StoredElement): TagModel | undefined {
    if (element._firstAttribute === null) return undefined;
    const sibling = this.find(element, ({ tag }) => tag.attributes.length > 0);
    if (sibling !== undefined || element._firstAttribute._next === null) return sibling;
    const other = this.find(null, ({ tag }) => tag.attributes.length > 1);
    return this.namesakes.withAttributes(element) ?? (other && isWrapped(other.tag) ? other : undefined);
  }

  /** Whether the nearest namesake that holds markup keeps it on its own line; `undefined` if there is none. */
  isOneLiner(element: StoredElement): boolean | undefined {
    const model = this.find(element, (each) => each.holdsMarkup) ?? this.namesakes.withMarkup(element);
    return model?.isOneLiner;
  }

  /** Whether a namesake holds text. That says nothing in a stylesheet, where lines between elements never show. */
  isForText(element: StoredElement): boolean {
    return this.namesakes.withText(element) !== undefined && !isInStylesheet(element);
  }

  private find(namesake: StoredElement | null, fits: (model: Model) => boolean): Model | undefined {
    return this.all().findLast((model) => (namesake === null || model.element.name === namesake._name) && fits(model));
  }

  private all(): Model[] {
    const { record } = this;
    return (this.siblings ??= (this.parent < 0 ? [] : record.childrenOf(this.parent))
      .filter((entry) => record.isSourceElement(entry))
      .slice(-MAX_SIBLINGS)
      .map((entry) => new Model(record.text, record.sourceElement(entry))));
  }
}
