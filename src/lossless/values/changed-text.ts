// Finds the old text whose spelling a branch's changed text can keep.
import type { StoredCDATA, StoredComment, StoredEntity, StoredInstruction, StoredLeaf } from '../../model/stored.js';
import { isWhitespace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import { sourceOf, type Baseline } from '../changes/baselines.js';
import type { Content, TextPiece } from '../changes/content.js';
import type { SourceContent, SourceGap } from '../record/source-content.js';
import { Field } from '../record/source-record.js';
import { spellingOf } from '../record/text-spelling.js';
import type { Written } from '../record/written.js';
import type { Printer } from '../style/printer.js';
import { SECTION_END, SECTION_START, printTokens } from './print-tokens.js';
import { respell, splitTokens } from './respell.js';
import { NOWHERE, ValueLexer, agreeingWith, wholeToken, type Token } from './tokens.js';

const INSTRUCTION_HEAD = /^<\?[^ \t\r\n?\x85\u2028]+([ \t\r\n\x85\u2028]?[ \t\r\n]*)/;

/** Gives `tokens` to each piece of `content` that cannot simply be copied, but has a past in the source. */
export function respellText(content: Content, source: SourceContent, baseline: Baseline, printer: Printer): void {
  const held = new Set<SourceGap>();
  const changed: TextPiece[] = [];
  for (const pieces of content.gaps) {
    for (const piece of pieces) {
      const { oldGap } = piece;
      if (oldGap !== null) {
        held.add(oldGap);
        if (!printer.canKeep(oldGap.source)) piece.tokens = gapTokens(oldGap, baseline);
      } else if (piece.value !== '') {
        piece.tokens = pastedTokens(piece, baseline, printer);
        if (piece.tokens === undefined) changed.push(piece);
      }
    }
  }
  // Each node that was read is compared with what it was, wherever that stood.
  const formerGaps = changed.map(({ node }) => node && baseline.changes.gapOf(node));
  const hasNewNodes = formerGaps.includes(undefined);
  const rest: TextPiece[] = [];
  formerGaps.forEach((gap, i) => {
    if (gap === undefined || (hasNewNodes && source.gaps[gap.index] === gap)) rest.push(changed[i]);
    else changed[i].tokens = respell(gapTokens(gap, baseline), changed[i].value);
  });
  if (rest.length === 0) return;
  // New nodes, as from `setText` or from splitting a text, are compared together with all the text that has gone.
  const values = rest.map(({ value }) => value);
  const value = values.join('');
  const old = lostText(content, source, held, value, baseline);
  if (old.length > 0) splitTokens(respell(old, value), values).forEach((tokens, i) => (rest[i].tokens = tokens));
}

/** A CDATA section, comment or instruction that has changed or cannot be copied; `null` if it keeps nothing. */
export function respellLeaf(leaf: StoredLeaf, entry: number, baseline: Baseline, printer: Printer): Written | null {
  if (leaf._kind === Kind.Text || leaf._kind === Kind.Entity || leaf._text === '') return null;
  if (leaf._kind === Kind.CDATA)
    return printTokens(respell(sectionTokens(entry, baseline), leaf._text), 'content', printer);
  // No comment or instruction can hold a carriage return, and the printer says so.
  if (leaf._text.includes('\r')) return null;
  const source = sourceOf(baseline, entry);
  const { opening, start, closing } = delimitersOf(leaf, source, printer);
  const base = baseline.record.get(entry, Field.Start);
  const old = baseline.lexer.tokens(source.slice(start, -closing.length), 'literal', base, start);
  const place = leaf._kind === Kind.Comment ? 'comment' : 'instruction';
  return [opening, printTokens(respell(old, leaf._text), place, printer), closing];
}

/** `start` is where the text began in `source`. */
function delimitersOf(
  leaf: StoredComment | StoredInstruction,
  source: string,
  printer: Printer,
): { opening: string; start: number; closing: string } {
  if (leaf._kind === Kind.Comment) return { opening: '<!--', start: '<!--'.length, closing: '-->' };
  const [head, space] = INSTRUCTION_HEAD.exec(source)!;
  const opening = `<?${printer.name(leaf._target)}${space !== '' && printer.fits(space) ? space : ' '}`;
  return { opening, start: head.length, closing: '?>' };
}

/** For a text that was pasted, or copied without its element. */
function pastedTokens({ node, value }: TextPiece, baseline: Baseline, printer: Printer): Token[] | undefined {
  const spelling = node && spellingOf(node);
  if (spelling === undefined || printer.escaper.findUnwritable(spelling.source) >= 0) return undefined;
  const lexer = spelling.prolog === baseline.record.prolog() ? baseline.lexer : new ValueLexer(spelling.prolog);
  const tokens = lexer.tokens(printer.withLineEnds(spelling.source), 'text', NOWHERE);
  return respell(agreeingWith(spelling.value, tokens), value);
}

function gapTokens({ source, start, value }: SourceGap, { lexer }: Baseline): Token[] {
  return agreeingWith(value, lexer.tokens(source, 'text', start));
}

function sectionTokens(entry: number, baseline: Baseline): Token[] {
  const start = baseline.record.get(entry, Field.Start);
  const text = sourceOf(baseline, entry).slice(SECTION_START.length, -SECTION_END.length);
  if (text === '') return [{ ...wholeToken('', ''), section: start }];
  return baseline.lexer.tokens(text, 'literal', start, SECTION_START.length, start);
}

/**
 * The text of the source that the branch no longer holds. If it holds none, as after `setText`, that includes its CDATA
 * sections and entity references. Otherwise, whoever removed one of those meant to be rid of it.
 */
function lostText(
  content: Content,
  { gaps, items }: SourceContent,
  held: ReadonlySet<SourceGap>,
  value: string,
  baseline: Baseline,
): Token[] {
  const { record, changes } = baseline;
  const present = new Set(content.items.map(({ index }) => index));
  const isAllNew = ![...held].some((gap) => gap.node !== null);
  const nodes = items.map(({ entries: [entry], expansion }, i) =>
    isAllNew && !expansion && !present.has(i) ? (record.nodes[entry] as StoredCDATA | StoredEntity) : null,
  );
  // The lines around an element's only sections go with its text, unless that still has both.
  const isOnlySections =
    nodes.length > 0 &&
    nodes.every((node) => node?._kind === Kind.CDATA) &&
    gaps.every((gap) => isWhitespace(gap.value));
  const skipsGaps = isOnlySections && !(value.startsWith(gaps[0].value) && value.endsWith(gaps.at(-1)!.value));
  return gaps.flatMap((gap, i) => {
    const tokens = skipsGaps || gap.node === null || held.has(gap) ? [] : gapTokens(gap, baseline);
    const [node, entry] = [nodes[i], items[i]?.entries[0]];
    if (node?._kind === Kind.CDATA) return tokens.concat(sectionTokens(entry, baseline));
    if (node?._kind === Kind.Entity && node._text !== '' && changes.isIntact(entry))
      tokens.push(wholeToken(node._text, sourceOf(baseline, entry), record.get(entry, Field.Start)));
    return tokens;
  });
}
