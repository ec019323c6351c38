import { quote, type DocumentProblem } from '../../errors.js';
import { isWhitespace } from '../../xml/characters.js';
import type { AttributeList } from '../content/tokens.js';
import type { LocateToken, Reporter } from '../problems/reporter.js';
import { ContentAutomaton, type ModelState } from './content-automaton.js';
import { expectedForm } from './dtd-checks.js';
import type { AttributeRule, Dtd, ElementRule } from './dtd.js';

interface OpenElement {
  readonly rule: ElementRule | undefined;
  readonly automaton: ContentAutomaton | null;
  state: ModelState | null;
  /** After one fault in an element's content, the rest of it would only give echoes. */
  hasFault: boolean;
}

/** Checks content against the DTD as it is read. */
export class Validator {
  private readonly open: OpenElement[] = [];
  private readonly automata = new Map<ElementRule, ContentAutomaton>();
  private readonly ids = new Set<string>();
  private readonly unmetReferences = new Map<string, DocumentProblem>();

  constructor(
    private readonly dtd: Dtd,
    private readonly isStandalone: boolean,
    private readonly reporter: Reporter,
    private readonly locate: LocateToken,
  ) {}

  /** `attributes` have been normalised, and include defaults. */
  startElement(name: string, attributes: AttributeList): void {
    const { dtd } = this;
    if (this.open.length > 0) this.child(name);
    else if (name !== dtd.rootName)
      this.invalid(`The root element is ${quote(name)}, but the DOCTYPE names ${quote(dtd.rootName)}`);
    const rule = dtd.elements.get(name);
    if (rule === undefined) this.invalid(`The element ${quote(name)} is not declared`);
    const automaton = rule === undefined ? null : this.automatonOf(rule);
    this.open.push({ rule, automaton, state: automaton?.start ?? null, hasFault: false });
    this.attributes(name, attributes);
  }

  endElement(): void {
    const { state } = this.open.at(-1)!;
    if (state !== null && !state.isFinal) this.contentFault(`end yet: expected ${expectedNames(state)}`);
    this.open.pop();
  }

  text(text: string): void {
    const rule = this.open.at(-1)?.rule;
    if (rule?.content.kind !== 'children' || !isWhitespace(text)) return this.characterData('text');
    if (this.isStandalone && rule.declaredOutside)
      this.contentFault('hold whitespace in a standalone document, since it is declared outside it');
  }

  /** What counts as text even if it is only whitespace. */
  characterData(what: string): void {
    const kind = this.open.at(-1)?.rule?.content.kind;
    if (kind === 'children' || kind === 'EMPTY') this.contentFault(`hold ${what}`);
  }

  /** What only an EMPTY element cannot hold. */
  other(what: string): void {
    if (this.open.at(-1)?.rule?.content.kind === 'EMPTY') this.contentFault(`hold ${what}`);
  }

  /** The declaration of an attribute has supplied or changed its value. */
  reliesOn(rule: AttributeRule, attribute?: number): void {
    if (this.isStandalone && rule.declaredOutside) {
      this.invalid(
        `The value of ${quote(rule.name)} depends on a declaration outside this standalone document`,
        attribute,
      );
    }
  }

  finish(): void {
    for (const [id, place] of this.unmetReferences)
      this.reporter.invalid(`No element has the ID ${quote(id)}`, () => place);
  }

  private child(name: string): void {
    const parent = this.open.at(-1)!;
    const content = parent.rule?.content;
    if (parent.automaton !== null && !parent.hasFault) {
      const next = parent.automaton.move(parent.state!, name);
      if (next === null) this.contentFault(`hold ${quote(name)} here: expected ${expectedNames(parent.state!)}`);
      parent.state = next;
    } else if (content?.kind === 'EMPTY' || (content?.kind === 'mixed' && !content.names.has(name))) {
      this.contentFault(`hold ${quote(name)}`);
    }
  }

  private attributes(element: string, { names, values, count }: AttributeList): void {
    const rules = this.dtd.attributes.get(element);
    for (let i = 0; i < count; i++) {
      const rule = rules?.byName.get(names[i]);
      const fault = rule === undefined ? 'is not declared' : this.valueFault(rule, values[i], i);
      if (fault !== null) this.invalid(`The attribute ${quote(names[i])} of ${quote(element)} ${fault}`, i);
    }
    if (!rules?.required.length) return;
    const present = new Set(names.slice(0, count));
    for (const { name } of rules.required) {
      if (!present.has(name)) this.invalid(`The element ${quote(element)} lacks the required attribute ${quote(name)}`);
    }
  }

  private valueFault(rule: AttributeRule, value: string, attribute: number): string | null {
    const expected =
      rule.mode === '#FIXED' && value !== rule.value
        ? `the fixed value ${quote(rule.value)}`
        : expectedForm(rule, value);
    if (expected !== null) return `is ${quote(value)}, which is not ${expected}`;
    if (rule.type === 'ID') {
      if (this.ids.has(value)) return `repeats the ID ${quote(value)}`;
      this.ids.add(value);
      this.unmetReferences.delete(value);
    } else if (rule.type.startsWith('IDREF')) {
      for (const id of value.split(' '))
        if (!this.ids.has(id) && !this.unmetReferences.has(id)) this.unmetReferences.set(id, this.locate(attribute));
    } else if (rule.type.startsWith('ENTIT')) {
      const stranger = value.split(' ').find((name) => !this.dtd.generalEntities.get(name)?.notation);
      if (stranger !== undefined) return `names ${quote(stranger)}, which is not an unparsed entity`;
    }
    return null;
  }

  private automatonOf(rule: ElementRule): ContentAutomaton | null {
    if (rule.content.kind !== 'children') return null;
    if (!this.automata.has(rule)) this.automata.set(rule, new ContentAutomaton(rule.content.particle));
    return this.automata.get(rule)!;
  }

  private contentFault(what: string): void {
    const element = this.open.at(-1)!;
    if (element.hasFault) return;
    element.hasFault = true;
    this.invalid(
      `The element ${quote(element.rule!.name)} cannot ${what}; its content is declared as ${quote(element.rule!.model)}`,
    );
  }

  private invalid(reason: string, attribute?: number): void {
    this.reporter.invalid(reason, () => this.locate(attribute));
  }
}

const SHOWN_NAMES = 8;

function expectedNames({ exits, isFinal }: ModelState): string {
  const names = [...exits.keys()];
  const shown = names.length > SHOWN_NAMES ? [...names.slice(0, SHOWN_NAMES), '…'] : names;
  return [...shown, ...(isFinal ? ['the end tag'] : [])].join(' or ');
}
