import type { Encoding } from '../../encoding/encoding.js';
import { WriteException, quote } from '../../errors.js';
import { codePointLabel } from '../../xml/characters.js';

/** What the output can hold. */
export interface Repertoire {
  readonly encoding: Encoding;
  readonly xml11: boolean;
  /** Text and attribute characters above this become references. */
  readonly maximum: number;
  /** Decides for U+0080 to U+009F, where references do not mean what they do in XML. */
  readonly escapeControl?: (codePoint: number) => string;
}

const NAMED: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
};

interface Specials {
  readonly text: RegExp;
  readonly '"': RegExp;
  readonly "'": RegExp;
  readonly other: RegExp;
}

/** Each pattern finds the characters that may need a reference; most text has none. */
function specials(beyondAscii: string, flags: string): Specials {
  const matching = (own: string): RegExp => new RegExp(`[${own}\\0-\\x08\\x0b-\\x1f${beyondAscii}]`, flags);
  return { text: matching('&<>'), '"': matching('&<>"\\t\\n'), "'": matching("&<>'\\t\\n"), other: matching('') };
}

const FOR_UNICODE = specials('', 'g');
// Shift_JIS has the yen sign and the overline in the places of the backslash and the tilde.
const FOR_LIMITED = specials('\\\\~\\x7f-\\u{10ffff}', 'gu');

/** Spells text so that it reads back the same. */
export class Escaper {
  /** Whether names and comments need a look at all. */
  readonly isLimited: boolean;
  private readonly specials: Specials;

  constructor(readonly repertoire: Repertoire) {
    this.isLimited = !repertoire.encoding.isUnicode || repertoire.xml11;
    this.specials = this.isLimited || repertoire.maximum < Infinity ? FOR_LIMITED : FOR_UNICODE;
  }

  text(text: string): string {
    return this.escape(text, this.specials.text);
  }

  attribute(value: string, quoteCharacter: '"' | "'"): string {
    return this.escape(value, this.specials[quoteCharacter]);
  }

  /** Only what the repertoire lacks; for text whose markup is meant as markup. */
  unencodable(text: string): string {
    return this.escape(text, this.specials.other);
  }

  /** A section cannot hold `]]>` or a reference, so it is closed and reopened around them. */
  cdata(text: string): string {
    const split = text.replaceAll(']]>', ']]]]><![CDATA[>');
    const marked = split.replace(this.specials.other, (character) => {
      const spelling = this.spell(character);
      return spelling === character ? character : `\0${spelling}\0`;
    });
    if (marked === '') return '<![CDATA[]]>';
    return marked
      .split('\0')
      .map((part, i) => (i % 2 === 1 || part === '' ? part : `<![CDATA[${part}]]>`))
      .join('');
  }

  /** Returns `text`, which stands where XML has no references, if the output can hold it. */
  verbatim(text: string, what: string): string {
    const codePoint = this.findUnwritable(text);
    if (codePoint < 0) return text;
    const { encoding } = this.repertoire;
    const limit = encoding.canEncode(codePoint) ? 'XML 1.1' : encoding.name;
    throw new WriteException(
      'UNENCODABLE',
      `The ${what} ${quote(text)} has ${codePointLabel(codePoint)}, which ${limit} cannot hold and no reference can ` +
        `stand for there${limit === encoding.name ? ": write it with the encoding 'UTF-8'" : ''}`,
    );
  }

  /** The same for text that must also read back with its own line ends (XML 1.0 and 1.1 §2.11). */
  literal(text: string, what: string): string {
    const at = this.repertoire.xml11 ? text.search(/[\r\x85\u2028]/) : text.indexOf('\r');
    if (at < 0) return this.verbatim(text, what);
    throw new WriteException(
      'UNWRITABLE',
      `The ${what} ${quote(text)} has ${codePointLabel(text.charCodeAt(at))}, which would be read back as a line feed, ` +
        'and no reference can stand for it there',
    );
  }

  /** The first character that cannot be written as itself, or -1. */
  findUnwritable(text: string): number {
    if (!this.isLimited) return -1;
    const { encoding, xml11 } = this.repertoire;
    for (const [character] of text.matchAll(/[\x7f-\u{10ffff}]/gu)) {
      const codePoint = character.codePointAt(0)!;
      if (!encoding.canEncode(codePoint) || (xml11 && codePoint <= 0x9f && codePoint !== 0x85)) return codePoint;
    }
    return -1;
  }

  private escape(text: string, pattern: RegExp): string {
    pattern.lastIndex = 0;
    return pattern.test(text) ? text.replace(pattern, this.spell) : text;
  }

  private readonly spell = (character: string): string => {
    const codePoint = character.codePointAt(0)!;
    const { encoding, xml11, maximum, escapeControl } = this.repertoire;
    if (escapeControl !== undefined && codePoint >= 0x80 && codePoint <= 0x9f) return escapeControl(codePoint);
    if (codePoint >= 0x7f) {
      const isLineEndOrControl = xml11 && (codePoint <= 0x9f || codePoint === 0x2028);
      if (!isLineEndOrControl && codePoint <= maximum && encoding.isPortable(codePoint)) return character;
    } else if (codePoint >= 0x20) {
      if (character in NAMED || encoding.isPortable(codePoint)) return NAMED[character] ?? character;
    } else if (!xml11 && !'\t\n\r'.includes(character)) {
      throw new WriteException(
        'UNWRITABLE',
        `${codePointLabel(codePoint)} can stand only in a document that declares XML 1.1`,
      );
    }
    return `&#${codePoint};`;
  };
}
