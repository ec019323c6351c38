import { quote } from '../../errors.js';
import type { EntityRule } from '../dtd/dtd.js';
import type { Entities } from '../dtd/entities.js';
import type { Locate, Reporter } from '../problems/reporter.js';
import { Tokenizer } from './tokenizer.js';
import type { TokenHandler } from './tokens.js';

type Token = (handler: TokenHandler) => void;

/** An entity's content, tokenized once however often it is used. */
interface Replacement {
  readonly entity: EntityRule;
  readonly tokens: readonly Token[];
  /** What one use adds, the entities in its attribute values included. */
  readonly length: number;
}

/** Expands references to general entities in content. */
export class EntityExpander {
  private readonly replacements = new Map<EntityRule, Replacement | null>();

  constructor(
    private readonly entities: Entities,
    private readonly reporter: Reporter,
    private readonly locate: Locate,
  ) {}

  /** `null` if the reference has to stay unexpanded. */
  find(name: string): Replacement | null {
    const entity = this.entities.general(name, this.locate);
    if (entity === null) return null;
    let replacement = this.replacements.get(entity);
    if (replacement === undefined) this.replacements.set(entity, (replacement = this.tokenize(entity)));
    return replacement;
  }

  replay({ entity, tokens, length }: Replacement, handler: TokenHandler): void {
    this.entities.enter(entity, length, this.locate);
    for (const token of tokens) token(handler);
    this.entities.leave(entity);
  }

  private tokenize(entity: EntityRule): Replacement | null {
    const { entities, locate } = this;
    const external = entity.value === null ? entities.textOf(entity, locate) : null;
    const text = entity.value ?? external?.source.text.slice(external.start);
    if (text === undefined) return null;
    const tokens: Token[] = [];
    const countedBefore = entities.expandedLength;
    const tokenizer = new Tokenizer({
      content: recorder(tokens, (name) => entities.attributeReference(name, locate)),
      prolog: null,
      xml11: entities.xml11,
      tracksAttributes: false,
      fail: (reason, { offset }) =>
        this.reporter.fatal(
          'NOT_WELL_FORMED',
          `${reason}, in the entity ${quote(entity.name)}`,
          external === null ? locate : () => external.source.describe(external.start + offset),
        ),
    });
    tokenizer.feed(text);
    tokenizer.finish();
    const inAttributes = entities.expandedLength - countedBefore;
    entities.expandedLength = countedBefore;
    return { entity, tokens, length: text.length + inAttributes };
  }
}

function recorder(tokens: Token[], attributeReference: TokenHandler['attributeReference']): TokenHandler {
  return {
    startTag(name, attributes): void {
      const own = attributes.copy();
      // Each use gets a copy, since defaults are added to it.
      tokens.push((to) => to.startTag(name, own.copy()));
    },
    endTag: () => tokens.push((to) => to.endTag()),
    text: (text) => tokens.push((to) => to.text(text)),
    cdata: (text) => tokens.push((to) => to.cdata(text)),
    comment: (text) => tokens.push((to) => to.comment(text)),
    instruction: (target, text) => tokens.push((to) => to.instruction(target, text)),
    reference: (name) => tokens.push((to) => to.reference(name)),
    characterReference: () => tokens.push((to) => to.characterReference()),
    attributeReference,
  };
}
