// Tokens as markup. What is kept and what is new must not join into "]]>", or two line ends into one.
import type { Written } from '../record/written.js';
import type { Printer } from '../style/printer.js';
import { NOWHERE, type Token } from './tokens.js';

export const SECTION_START = '<![CDATA[';
export const SECTION_END = ']]>';

/** Where tokens are written: in content, between these quotes, or in a node that has no references. */
export type Place = 'content' | '"' | "'" | 'comment' | 'instruction';

export function printTokens(tokens: readonly Token[], place: Place, printer: Printer): Written {
  const out = new Joiner(place === 'content', printer.escaper.repertoire.xml11);
  const isLiteral = place === 'comment' || place === 'instruction';
  for (const { value, source, base, offset, section, isPlain } of tokens) {
    if (source !== null && (isPlain ? printer.fits(source) : printer.canKeep(source))) {
      out.enter(section);
      out.add(source, base, offset);
    } else if (section !== NOWHERE) {
      out.addSections(printer.cdata(value), section);
    } else if (source !== null && isPlain && !isLiteral) {
      out.enter(NOWHERE);
      out.add(printer.escaper.unencodable(source));
    } else if (value !== '') {
      out.enter(NOWHERE);
      if (isLiteral) out.add(printer.withLineEnds(printer.escaper.literal(value, place)));
      else out.add(place === 'content' ? printer.text(value) : printer.escaper.attribute(value, place));
    }
  }
  out.enter(NOWHERE);
  return out.parts;
}

class Joiner {
  readonly parts: Written[] = [];
  private section = NOWHERE;
  /** The last two characters. */
  private ending = '';

  constructor(
    private readonly isContent: boolean,
    private readonly xml11: boolean,
  ) {}

  enter(section: number): void {
    if (section === this.section) return;
    if (this.section !== NOWHERE) this.parts.push(SECTION_END);
    if (section !== NOWHERE) this.parts.push(SECTION_START);
    this.section = section;
    this.ending = '';
  }

  add(text: string, base = NOWHERE, offset = 0): void {
    if (text === '') return;
    if (this.ending.endsWith('\r') && (text[0] === '\n' || (this.xml11 && text[0] === '\x85'))) this.parts.push('\r');
    if (this.isContent && (this.ending + text.slice(0, 2)).includes(']]>')) {
      const at = text.indexOf('>');
      this.parts.push(text.slice(0, at), this.section === NOWHERE ? '&gt;' : `${SECTION_END}${SECTION_START}>`);
      this.ending = '';
      return this.add(text.slice(at + 1), base, offset + at + 1);
    }
    this.parts.push(base === NOWHERE ? text : { text, base, offset });
    this.ending = (this.ending + text.slice(-2)).slice(-2);
  }

  /** `markup` is CDATA sections and the references between them. Its first and last go on with their neighbours. */
  addSections(markup: string, section: number): void {
    const [startsInside, endsInside] = [markup.startsWith(SECTION_START), markup.endsWith(SECTION_END)];
    this.enter(startsInside ? section : NOWHERE);
    const body = markup.slice(startsInside ? SECTION_START.length : 0, endsInside ? -SECTION_END.length : undefined);
    // Only text can join what came before, and not the end of the first section.
    const firstEnd = startsInside ? body.indexOf(SECTION_END) : -1;
    this.add(firstEnd < 0 ? body : body.slice(0, firstEnd));
    if (firstEnd >= 0) {
      this.parts.push(body.slice(firstEnd));
      this.ending = body.slice(-2);
    }
    this.section = endsInside ? section : NOWHERE;
  }
}
