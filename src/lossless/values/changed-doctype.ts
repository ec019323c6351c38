// A DOCTYPE whose name or identifiers have changed keeps its lines, its quotes and its internal subset.
import type { StoredDocType } from '../../model/stored.js';
import { docTypeHead } from '../../write/xml/markup.js';
import { sourceOf, type Baseline } from '../changes/baselines.js';
import { Field } from '../record/source-record.js';
import type { Written } from '../record/written.js';
import type { Printer } from '../style/printer.js';

const SPACE = '[ \\t\\r\\n]+';
const LITERAL = `"[^"]*"|'[^']*'`;
/** `'<!DOCTYPE' S Name (S ExternalID)?` (XML 1.0 §2.8), with each part and what stands before it. */
const HEAD = new RegExp(
  `^(<!DOCTYPE${SPACE})([^ \\t\\r\\n[>]+)(?:(${SPACE}PUBLIC${SPACE})(${LITERAL}))?` +
    `(?:(${SPACE}(?:SYSTEM${SPACE})?)(${LITERAL}))?(?=[ \\t\\r\\n]*[[>])`,
);

/** `null` if it has to be written anew. */
export function respellDocType(
  docType: StoredDocType,
  entry: number,
  baseline: Baseline,
  printer: Printer,
): Written | null {
  const source = sourceOf(baseline, entry);
  const match = HEAD.exec(source);
  if (match === null || !printer.fits(source)) return null;
  const [head, opening, , beforePublic = '', publicLiteral, beforeSystem = '', systemLiteral] = match;
  // This also refuses what the encoding cannot hold.
  const newHead = docTypeHead(docType, printer.escaper);
  const [publicId, systemId] = [
    quotedLike(publicLiteral, docType._publicId),
    quotedLike(systemLiteral, docType._systemId),
  ];
  const rest = { text: source.slice(head.length), base: baseline.record.get(entry, Field.Start), offset: head.length };
  if (publicId === null || systemId === null) return [newHead, rest];
  return [opening + docType._elementName + beforePublic + publicId + beforeSystem + systemId, rest];
}

/** `value` in the place of `literal`; `null` if only one of them is there, or the quotes will not do. */
function quotedLike(literal: string | undefined, value: string | null): string | null {
  if (literal === undefined || value === null) return literal === undefined && value === null ? '' : null;
  return value.includes(literal[0]) ? null : literal[0] + value + literal[0];
}
