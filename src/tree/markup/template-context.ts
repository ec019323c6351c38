// Follows a template's own text far enough to know what a value would land in. Checking it is left to the reader.

type Place =
  | 'content'
  | 'a tag'
  | 'an attribute value'
  | 'a reference'
  | 'a comment'
  | 'a CDATA section'
  | 'an instruction'
  | 'a DOCTYPE';

interface Construct {
  readonly place: Place;
  /** Finds the construct's end or, in its group, the start of another within it. */
  readonly next: RegExp;
}

const CONTENT: Construct = { place: 'content', next: /(<!--|<!\[CDATA\[|<[?!]?|&)/g };

/** By the text that starts them. */
const CONSTRUCTS: Readonly<Record<string, Construct>> = {
  '<': { place: 'a tag', next: /(["'])|>/g },
  '"': { place: 'an attribute value', next: /(&)|"/g },
  "'": { place: 'an attribute value', next: /(&)|'/g },
  '&': { place: 'a reference', next: /;|(?=[\s<>"'])/g },
  '<!--': { place: 'a comment', next: /-->/g },
  '<![CDATA[': { place: 'a CDATA section', next: /\]\]>/g },
  '<?': { place: 'an instruction', next: /\?>/g },
  '<!': { place: 'a DOCTYPE', next: /(["'[])|>/g },
  '[': { place: 'a DOCTYPE', next: /(<!--|<[?!])|\]/g },
};

export class MarkupContext {
  private readonly open: Construct[] = [];

  read(text: string): void {
    for (let at = 0; ;) {
      const { next } = this.open.at(-1) ?? CONTENT;
      next.lastIndex = at;
      const match = next.exec(text);
      if (match === null) return;
      at = next.lastIndex;
      if (match[1] === undefined) this.open.pop();
      else this.open.push(CONSTRUCTS[match[1]]);
    }
  }

  /** What the text so far ends in. */
  place(): Place {
    return this.open[0]?.place === 'a DOCTYPE' ? 'a DOCTYPE' : (this.open.at(-1) ?? CONTENT).place;
  }
}
