// The elements of the source from which a new one learns its style: first a sibling of the same name, then one of that
// name anywhere, then any sibling. After `list.addElement('item').addAttribute('id', 3).addAttribute('size', 4)`:
//
//   <item id='1'          <item id='3'
//         size='2' />           size='4' />
import { cursorAt } from '../../model/cursor.js';
import { parentElement } from '../../model/navigation.js';
import type { StoredElement } from '../../model/stored.js';
import { indentBefore, hasLineBreak, spacesAfter } from '../../model/whitespace/lines.js';
import { isInStylesheet } from '../../model/whitespace/vocabularies.js';
import type { QName } from '../../xml/qname.js';
import type { Source, SourceElement, SourceRecord } from '../record/source-record.js';
import { isWrapped, parseTag, type SourceTag } from '../record/source-tag.js';
import { MAX_SCANNED } from './file-style.js';

/** Enough to learn a style from, and a bound on the work in a wide branch. */
const MAX_SIBLINGS = 20;

/** A start tag to imitate, and its indentation in the source. */
export interface TagExample {
  readonly tag: SourceTag;
  readonly indent: string | null;
}

/** An element of the source, and what can be learned from it. */
class StyleExample implements TagExample {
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

  get isEmpty(): boolean {
    return this.element.contentStart === this.element.contentEnd;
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

/** The elements of a whole file by name, for a new one that has no sibling of its name. It materializes none. */
export class ExamplesByName {
  private scanned: Map<QName, { example: StyleExample; parent: QName }[]> | null = null;
  private empty: Map<QName, SourceElement> | null = null;
  private readonly found = new Map<string, StyleExample | undefined>();

  constructor(private readonly record: SourceRecord) {}

  withMarkup(element: StoredElement): StyleExample | undefined {
    return this.find(element, 'markup', (example) => example.holdsMarkup);
  }

  withText(element: StoredElement): StyleExample | undefined {
    return this.find(element, 'text', (example) => example.holdsText);
  }

  /** The last empty one. Empty elements are rare in many files, so all of the file is searched. */
  withNothing(element: StoredElement): StyleExample | undefined {
    if (this.empty === null) {
      this.empty = new Map();
      for (const each of this.record.sourceElements()) {
        if (each.contentStart === each.contentEnd) this.empty.set(each.name, each);
      }
    }
    const found = this.empty.get(element._name);
    return found && new StyleExample(this.record.text, found);
  }

  withAttributes(element: StoredElement): StyleExample | undefined {
    const hasMore = (count: number) => (example: StyleExample) =>
      example.indent !== null && example.tag.attributes.length > count;
    return this.find(element, 'several', hasMore(1)) ?? this.find(element, 'one', hasMore(0));
  }

  /** The last that fits, under a parent of the same name if there is one. */
  private find(
    element: StoredElement,
    question: string,
    fits: (example: StyleExample) => boolean,
  ): StyleExample | undefined {
    const parent = parentElement(element)?._name;
    const key = `${question} ${parent?._qualified} ${element._name._qualified}`;
    if (!this.found.has(key)) {
      const all = this.scan().get(element._name) ?? [];
      const best = all.findLast((each) => each.parent === parent && fits(each.example));
      this.found.set(key, (best ?? all.findLast((each) => fits(each.example)))?.example);
    }
    return this.found.get(key);
  }

  /** The root is no example: it has the declarations, and wraps for their sake. */
  private scan(): Map<QName, { example: StyleExample; parent: QName }[]> {
    if (this.scanned !== null) return this.scanned;
    const byName = (this.scanned = new Map());
    const open: SourceElement[] = [];
    let count = 0;
    for (const element of this.record.sourceElements()) {
      if (count++ === MAX_SCANNED) break;
      while (open.length > 0 && open.at(-1)!.end <= element.start) open.pop();
      if (!byName.has(element.name)) byName.set(element.name, []);
      if (open.length > 0)
        byName
          .get(element.name)
          .push({ example: new StyleExample(this.record.text, element), parent: open.at(-1)!.name });
      open.push(element);
    }
    return byName;
  }
}

/** The examples for the new children of one branch: first the last children that it had in the source. */
export class StyleExamples {
  private siblings: StyleExample[] | null = null;

  constructor(
    private readonly byName: ExamplesByName,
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

  /** Whether the nearest empty element of that name is `<a/>`, and not `<a></a>`; `undefined` if there is none. */
  isOneTag(element: StoredElement): boolean | undefined {
    const example = this.find(element, (each) => each.isEmpty) ?? this.byName.withNothing(element);
    return example && example.element.contentEnd === example.element.end;
  }

  /** What stands before "/>", unless that is a line break. */
  emptyTail(element: StoredElement): string | undefined {
    const fits = ({ tag }: StyleExample): boolean => tag.isEmpty && !hasLineBreak(tag.tail);
    const sibling = this.find(element, fits);
    const sameName = sibling ?? this.byName.withNothing(element);
    return (sameName && fits(sameName) ? sameName : this.find(null, fits))?.tag.tail;
  }

  /** An element of the same name or else, for several attributes, the last sibling if it begins each on a new line. */
  layoutFor(element: StoredElement): TagExample | undefined {
    if (element._firstAttribute === null) return undefined;
    const sibling = this.find(element, ({ tag }) => tag.attributes.length > 0);
    if (sibling !== undefined || element._firstAttribute._next === null) return sibling;
    const other = this.find(null, ({ tag }) => tag.attributes.length > 1);
    return this.byName.withAttributes(element) ?? (other && isWrapped(other.tag) ? other : undefined);
  }

  /** Whether the nearest element of that name with markup has it on one line; `undefined` if there is none. */
  isOneLiner(element: StoredElement): boolean | undefined {
    const example = this.find(element, (each) => each.holdsMarkup) ?? this.byName.withMarkup(element);
    return example?.isOneLiner;
  }

  /** Whether an element of that name holds text. That says nothing in a stylesheet, where lines never show. */
  isForText(element: StoredElement): boolean {
    return this.byName.withText(element) !== undefined && !isInStylesheet(cursorAt(element));
  }

  private find(namedLike: StoredElement | null, fits: (example: StyleExample) => boolean): StyleExample | undefined {
    return this.all().findLast(
      (example) => (namedLike === null || example.element.name === namedLike._name) && fits(example),
    );
  }

  private all(): StyleExample[] {
    const { record } = this;
    return (this.siblings ??= (this.parent < 0 ? [] : record.childrenOf(this.parent))
      .filter((entry) => record.isSourceElement(entry))
      .slice(-MAX_SIBLINGS)
      .map((entry) => new StyleExample(record.text, record.sourceElement(entry))));
  }
}
