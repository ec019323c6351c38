import { DocumentException, type DocumentCode } from '../../errors.js';
import { DtdParser } from '../dtd/dtd-parser.js';
import { Dtd } from '../dtd/dtd.js';
import { Entities } from '../dtd/entities.js';
import { Scanner } from '../dtd/scanner.js';
import { SourceText } from '../problems/excerpts.js';
import { Reporter } from '../problems/reporter.js';
import type { Settings } from '../settings.js';

const SYNTAX_ERRORS: readonly DocumentCode[] = ['NOT_WELL_FORMED', 'NAMESPACE_ERROR', 'UNDECLARED_ENTITY'];
/** Quotes cannot be trusted in a broken subset. So it ends at the first "]>" after which a document could go on. */
const SUBSET_END = /(?<!\])\](?=\s*>\s*<(?:[^!]|!--))/g;

export interface BrokenSubset {
  /** Just past its "]". */
  readonly end: number;
  readonly reason: string;
}

/**
 * Tries to read the internal subset of the DOCTYPE with which `text` begins, and calls none of the user's functions.
 * Gives `null` unless it can be skipped for an error, and `undefined` if only more of the input can tell.
 */
export function findBrokenSubset(
  text: string,
  isLast: boolean,
  { xml11, standalone, inputLength }: Entities,
  given: Settings,
): BrokenSubset | null | undefined {
  const settings = { ...given, entityResolver: null, errorHandler: null, validating: false, features: {} };
  const reporter = new Reporter(settings);
  const entities = Object.assign(new Entities(new Dtd(), settings, reporter), { xml11, standalone, inputLength });
  const scanner = new Scanner(new SourceText(text, null), entities, reporter);
  const parser = new DtdParser(scanner, settings, { allowsDoubleHyphens: true });
  try {
    parser.docType();
    return null;
  } catch (error) {
    if (!(error instanceof DocumentException)) throw error;
    if (!SYNTAX_ERRORS.includes(error.code)) return null;
    const isCutShort = scanner.isUnclosed || !text.includes('>', scanner.offset);
    if (isCutShort && !isLast) return undefined;
    if (scanner.subsetOffset === null) return null;
    SUBSET_END.lastIndex = scanner.subsetOffset;
    if (!SUBSET_END.test(text)) return isLast ? null : undefined;
    return { end: SUBSET_END.lastIndex, reason: error.reason };
  }
}
