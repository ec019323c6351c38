// Follows what an HTML parser will make of the start tags written so far, to know where it reads text raw.
import type { StoredElement } from '../model/stored.js';
import { BREAKS_OUT, ENDED_BY_TEXT, RAW_TEXT } from '../xml/html-elements.js';
import { attributeOf, nameOf } from './names.js';

/** The rules by which a parser takes a start tag. */
type InsertionMode = 'html' | 'svg' | 'math' | 'select' | 'frameset';

interface OpenElement {
  readonly name: string;
  /** The rules under which the element itself was read. */
  readonly mode: InsertionMode;
  inner: InsertionMode;
  /** The names of the elements at and above it that a matching end tag in text would close. */
  readonly endedByText: readonly string[];
  /** The names of the SVG and MathML elements at and above it. */
  readonly foreign: readonly string[];
}

const OUTSIDE: OpenElement = { name: '', mode: 'html', inner: 'html', endedByText: [], foreign: [] };
const HOLDS_HTML = { svg: /^(foreignobject|desc|title)$/, math: /^(mi|mo|mn|ms|mtext)$/ };
const MATH_IN_TEXT = /^(mglyph|malignmark)$/;

export class ParserState {
  /** Whether a parser may rearrange the open elements, and so read raw text as the markup of SVG or MathML. */
  private mayBeMisnested = false;
  /** After a `frameset`, a parser ignores nearly all start tags. So it does in a `template` that begins with a `col`. */
  private followsFrameset = false;
  private followsTemplateColumn = false;
  private readonly stack: OpenElement[] = [];

  get current(): OpenElement {
    return this.stack.at(-1) ?? OUTSIDE;
  }

  /** Whether the open element is HTML's own, and not an element of that name in SVG or MathML. */
  isHtml(): boolean {
    return !isForeign(this.current.mode);
  }

  /** Whether the open element's text is taken as it stands. Where parsers differ it is not, since escaping is safe. */
  readsRaw(): boolean {
    const { name, mode } = this.current;
    if (mode === 'select') return name === 'script';
    return mode === 'frameset' ? name === 'noframes' : mode === 'html' && RAW_TEXT.has(name);
  }

  /** Whether a parser may not take the open element for one with raw text after all, and find markup in that text. */
  mayReadMarkup(): boolean {
    return (
      this.mayBeMisnested || this.followsTemplateColumn || (this.followsFrameset && this.current.name !== 'noframes')
    );
  }

  enter(element: StoredElement): void {
    const name = nameOf(element);
    const outer = this.current;
    const mode = this.modeFor(element, name);
    // If a parser closes an element early, its end tag is left over, and closes one of that name further out.
    const isInForeign = !isForeign(outer.inner) && outer.foreign.length > 0;
    this.mayBeMisnested ||=
      outer.endedByText.includes(name) || (isInForeign && (outer.foreign.includes(name) || MATH_IN_TEXT.test(name)));
    this.followsFrameset ||= name === 'frameset';
    this.followsTemplateColumn ||= name === 'col' && outer.name === 'template';
    this.stack.push({
      name,
      mode,
      inner: innerMode(element, name, mode),
      endedByText: ENDED_BY_TEXT.has(name) ? including(outer.endedByText, name) : outer.endedByText,
      foreign: isForeign(mode) ? including(outer.foreign, name) : outer.foreign,
    });
  }

  leave(): void {
    const { name } = this.stack.pop()!;
    if (name === 'template') this.followsTemplateColumn &&= this.stack.some((open) => open.name === 'template');
    if (this.current.foreign.length + this.current.endedByText.length === 0) this.mayBeMisnested = false;
  }

  private modeFor(element: StoredElement, name: string): InsertionMode {
    const outer = this.current;
    if (!isForeign(outer.inner)) {
      if (name !== 'svg' && name !== 'math')
        return outer.mode === 'math' && MATH_IN_TEXT.test(name) ? 'math' : outer.inner;
      // Older parsers ignore these tags there.
      if (outer.inner !== 'html') this.mayBeMisnested = true;
      return name;
    }
    if (!breaksOut(element, name)) return outer.name === 'annotation-xml' && name === 'svg' ? 'svg' : outer.inner;
    this.mayBeMisnested = true;
    for (let i = this.stack.length - 1; i >= 0 && isForeign(this.stack[i].inner); i--) this.stack[i].inner = 'html';
    return 'html';
  }
}

function isForeign(mode: InsertionMode): mode is 'svg' | 'math' {
  return mode === 'svg' || mode === 'math';
}

function innerMode(element: StoredElement, name: string, mode: InsertionMode): InsertionMode {
  if (mode === 'html') return name === 'select' || name === 'frameset' ? name : mode;
  if (!isForeign(mode)) return mode === 'select' && name === 'template' ? 'html' : mode;
  const encoding = mode === 'math' && name === 'annotation-xml' ? attributeOf(element, 'encoding') : null;
  return HOLDS_HTML[mode].test(name) || /^(text\/html|application\/xhtml\+xml)$/i.test(encoding ?? '') ? 'html' : mode;
}

function breaksOut(element: StoredElement, name: string): boolean {
  if (name !== 'font') return BREAKS_OUT.has(name);
  return ['color', 'face', 'size'].some((attribute) => attributeOf(element, attribute) !== null);
}

function including(names: readonly string[], name: string): readonly string[] {
  return names.includes(name) ? names : [...names, name];
}
