// The gaps of a branch whose whitespace is text.
import type { Content, TextPiece } from '../changes/content.js';
import type { Written } from '../record/written.js';
import type { Printer } from '../style/printer.js';
import { printTokens } from '../values/print-tokens.js';
import { newToken, wholeToken, type Token } from '../values/tokens.js';

/** The gaps exactly as the tree has them, in their old spelling where there is one. */
export function exactGaps({ gaps }: Content, printer: Printer): Written[] {
  return gaps.map((pieces) => exactGap(pieces, printer));
}

export function exactGap(pieces: readonly TextPiece[], printer: Printer): Written {
  if (pieces.length === 0) return '';
  return printTokens(
    pieces.flatMap((piece) => piece.tokens ?? tokenOf(piece)),
    'content',
    printer,
  );
}

function tokenOf({ value, oldGap }: TextPiece): Token {
  return oldGap === null ? newToken(value) : wholeToken(value, oldGap.source, oldGap.start);
}
