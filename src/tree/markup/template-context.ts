// Follows a template's own text far enough to know what a value would land in. Checking it is left to the reader.
import { IllegalArgumentException, quote } from '../../errors.js';

type Place =
  | 'content'
  | 'a start tag'
  | 'an end tag'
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

const CONTENT: Construct = { place: 'content', next: /(<!--|<!\[CDATA\[|<[?!/]?|&)/g };

/** By the text that starts them. */
const CONSTRUCTS: Readonly<Record<string, Construct>> = {
  '<': { place: 'a start tag', next: /(["'])|>/g },
  '</': { place: 'an end tag', next: />/g },
  '"': { place: 'an attribute value', next: /(&)|"/g },
  "'": { place: 'an attribute value', next: /(&)|'/g },
  '&': { place: 'a reference', next: /;|(?=[\s<>"'])/g },
  '<!--': { place: 'a comment', next: /-->/g },
  '<![CDATA[': { place: 'a CDATA section', next: /\]\]>/g },
  '<?': { place: 'an instruction', next: /\?>/g },
  '<!': { place: 'a DOCTYPE', next: /(["'[])|>/g },
  '[': { place: 'a DOCTYPE', next: /(<!--|<[?!])|\]/g },
};

/** Where a value stands. In a start tag, that is where an attribute could. */
export type Slot = 'content' | 'attribute value' | 'start tag';

/** `<a k="${1}">${2}</a>` has the literals `<a k="`, `">` and `</a>`, and the slots "attribute value" and "content". */
export interface CompiledTemplate {
  readonly literals: readonly string[];
  readonly slots: readonly Slot[];
  /** The literals, joined. */
  readonly skeleton: string;
}

/** JavaScript passes the same frozen array each time that one template is evaluated. */
const compiled = new WeakMap<TemplateStringsArray, CompiledTemplate>();

export function compileTemplate(template: TemplateStringsArray): CompiledTemplate {
  const known = compiled.get(template);
  if (known !== undefined) return known;
  if (!Array.isArray(template?.raw)) throw refusal('xml is a template tag: write xml`<a>${text}</a>`, not xml(text)');
  const context = new MarkupContext();
  const slots: Slot[] = [];
  let skeleton = '';
  const literals = template.map((given, i) => {
    if (given === undefined) throw refusal(`The template's text ${quote(template.raw[i])} has a bad escape`);
    const literal = given.replace(/\r\n?/g, '\n');
    skeleton += literal;
    context.read(literal);
    const place = context.place();
    if (i < template.length - 1) slots.push(slotAfter(skeleton, place));
    else if (place !== 'content')
      throw refusal(`The template ends inside ${place}, after ${quote(literal.slice(-30))}`);
    return literal;
  });
  const result = { literals, slots, skeleton };
  if (Object.isFrozen(template)) compiled.set(template, result);
  return result;
}

function slotAfter(text: string, place: Place): Slot {
  if (place === 'content') return place;
  if (place === 'an attribute value') return 'attribute value';
  const last = text.trimEnd().at(-1);
  if (place === 'a start tag' && last !== '<' && last !== '=') return 'start tag';
  const where = place !== 'a start tag' ? `is in ${place}` : last === '<' ? 'would be a name' : 'has no quotes';
  throw refusal(
    `A value can stand only in content, in a quoted attribute or among attributes, but the one after ${quote(text.slice(-30))} ${where}`,
  );
}

function refusal(message: string): IllegalArgumentException {
  return new IllegalArgumentException('ILLEGAL_ARGUMENT', message);
}

class MarkupContext {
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
