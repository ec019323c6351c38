import { quote } from '../../errors.js';
import { codePointLabel, referencedCodePoint } from '../../xml/characters.js';
import { isNCName } from '../../xml/name-rules.js';
import { isDroppedReference, isStrayControl, joinedSurrogates } from '../content/repairable-characters.js';
import type { Tokenizer } from '../content/tokenizer.js';
import { Context } from '../content/tokens.js';
import { readAsHtml, type Entities } from '../dtd/entities.js';
import type { RepairedText } from './repaired-text.js';

/**
 * The repairs of single characters and references. Each is called when the tokenizer has read up to them, is given
 * some of the text that follows, and returns the length of the input that it has replaced.
 */
export class CharacterRepairs {
  constructor(
    private readonly out: RepairedText,
    private readonly tokenizer: Tokenizer,
    private readonly entities: Entities,
  ) {}

  control(character: string, following: string): number {
    const code = character.charCodeAt(0);
    const isRepairable = isStrayControl(code, this.entities.xml11) && this.tokenizer.context() < Context.Markup;
    return isRepairable ? this.drop(character, code, following.charAt(0)) : 0;
  }

  hyphen(following: string): number {
    if (this.tokenizer.context() !== Context.Comment || !/^-[^>]/.test(following)) return 0;
    return this.replace('-', '- ', 'A comment cannot hold "--", so a space was put between the hyphens');
  }

  /** `name` is what stands between "&" and ";", or `''` if there is no such thing. */
  ampersand(name: string, following: string): number {
    const context = this.tokenizer.context();
    if (context !== Context.Text && context !== Context.Value) return 0;
    const reference = `&${name};`;
    const code = referencedCodePoint(name);
    if (code !== null) return this.characterReference(reference, code, following);
    if (!isNCName(name)) return this.replace('&', '&amp;', 'A bare "&" was read as text');
    const { entities } = this;
    if (entities.dtd.generalEntities.has(name)) return 0;
    // Where the DTD may declare it, a reference can stay: in content as a node, and in a value if the DTD is known.
    const isWellFormed = !entities.needsInternalDeclarations();
    if (isWellFormed && (context === Context.Text || entities.hasHtmlDtd())) return 0;
    const text = entities.htmlText(name, this.out.locate);
    if (text !== null) return this.replace(reference, asReferences(text), readAsHtml(name));
    if (isWellFormed) return 0;
    return this.replace('&', '&amp;', `The entity ${quote(name)} is not declared, so its reference was read as text`);
  }

  private characterReference(reference: string, code: number, following: string): number {
    if (isDroppedReference(code, this.entities.xml11)) return this.drop(reference, code, following.charAt(0));
    const joined = joinedSurrogates(code, following);
    if (joined === null) return 0;
    const reason = `Two references to the halves of ${codePointLabel(joined.character.codePointAt(0)!)} were joined`;
    return this.replace(reference + joined.second, asReferences(joined.character), reason);
  }

  /** The neighbours of a dropped character must not join into a delimiter. */
  private drop(original: string, code: number, next: string): number {
    const reason = `${codePointLabel(code)} is not allowed in XML, and was dropped`;
    const context = this.tokenizer.context();
    const pair = this.out.lastCharacter + next;
    if (pair === ']]' || pair === ']>') {
      if (context === Context.Text) return this.replace(original + next, asReferences(next), reason);
      if (context === Context.CDATA) return this.replace(original, ']]><![CDATA[', reason);
    }
    if ((pair === '--' && context === Context.Comment) || (pair === '?>' && context === Context.Instruction))
      return this.replace(original, ' ', reason);
    return this.replace(original, '', reason);
  }

  private replace(original: string, replacement: string, reason: string): number {
    this.out.warn(reason);
    this.out.replace(original, replacement);
    return original.length;
  }
}

/** References fit every encoding, and never become markup. */
function asReferences(text: string): string {
  return Array.from(text, (character) => `&#${character.codePointAt(0)};`).join('');
}
