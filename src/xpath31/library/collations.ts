import { quote } from '../../errors.js';
import { compareCodePoints } from '../../xml/characters.js';
import { SpecError } from '../error.js';
import { FN } from '../syntax/ast.js';

export interface Collation {
  readonly compare: (a: string, b: string) => number;
  /** Where there is one: a text of the same length, which is identical for texts that compare equal. */
  readonly fold?: (text: string) => string;
}

export const CODEPOINT_URI = `${FN}/collation/codepoint`;
const HTML_URI = `${FN}/collation/html-ascii-case-insensitive`;
const UCA_URI = 'http://www.w3.org/2013/collation/UCA';

const CODEPOINT: Collation = { compare: compareCodePoints, fold: (text) => text };
const lowerAscii = (text: string): string => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
const HTML: Collation = { compare: (a, b) => compareCodePoints(lowerAscii(a), lowerAscii(b)), fold: lowerAscii };

let latest: { uri: string; collation: Collation } | undefined;

export function collationOf(uri: string = CODEPOINT_URI): Collation {
  if (uri === CODEPOINT_URI) return CODEPOINT;
  if (uri === HTML_URI) return HTML;
  if (uri.split('?')[0] !== UCA_URI) {
    throw new SpecError(
      'FOCH0002',
      `There is no collation ${quote(uri)}; for a language's order, use ${UCA_URI}?lang=de`,
    );
  }
  if (latest?.uri !== uri) latest = { uri, collation: ucaCollation(uri.slice(UCA_URI.length + 1)) };
  return latest.collation;
}

const STRENGTHS = ['primary', 'secondary', 'tertiary', 'quaternary', 'identical'];
// What Intl can honour.
const SUPPORTED =
  /^(?:lang=.+|strength=(?:[1-5]|primary|secondary|tertiary|quaternary|identical)|(?:fallback|numeric|caseLevel|normalization)=(?:yes|no)|caseFirst=(?:upper|lower)|alternate=(?:non-ignorable|blanked|shifted)|backwards=no|maxVariable=punct|)$/;

function ucaCollation(query: string): Collation {
  const written = query.split(';');
  const settings = new Map(
    written.filter((each) => SUPPORTED.test(each)).map((each) => each.split('=') as [string, string]),
  );
  const locale = supportedLocale(settings.get('lang'));
  const unsupported = written.find((each) => !SUPPORTED.test(each) || (each.startsWith('lang=') && locale === null));
  if (unsupported !== undefined && settings.get('fallback') === 'no') {
    throw new SpecError('FOCH0002', `The collation setting ${quote(unsupported)} is not supported`);
  }
  const level = settings.get('strength') ?? 'tertiary';
  const strength = Number(level) || STRENGTHS.indexOf(level) + 1;
  const alternate = settings.get('alternate');
  const hasCaseLevel = settings.get('caseLevel') === 'yes';
  const { compare } = new Intl.Collator(locale ?? 'en', {
    sensitivity:
      strength === 1 ? (hasCaseLevel ? 'case' : 'base') : strength === 2 && !hasCaseLevel ? 'accent' : 'variant',
    numeric: settings.get('numeric') === 'yes',
    caseFirst: settings.get('caseFirst') as 'upper' | 'lower' | undefined,
    ignorePunctuation: alternate === 'blanked' || alternate === 'shifted',
  });
  const breaksTies = strength === 5 || (strength === 4 && alternate === 'shifted');
  return {
    compare: (a, b) => compare(a, b) || (breaksTies ? compareCodePoints(a.normalize('NFD'), b.normalize('NFD')) : 0),
  };
}

/** `null` for a language that `Intl` does not know, where it would use the machine's own. */
export function supportedLocale(language: string | undefined): string | null {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(language ?? [])[0] ?? null;
  } catch {
    return null;
  }
}

// A match may be longer than what is sought, by marks and ignored characters.
const SLACK = 16;

/** The first stretch of `text` that equals `part`, at its shortest. With `edge`, it must touch that end of the text. */
export function findPart(
  text: string,
  part: string,
  uri?: string,
  edge?: 'start' | 'end',
): [start: number, end: number] | null {
  const { fold, compare } = collationOf(uri);
  if (fold !== undefined) {
    const [within, sought] = [fold(text), fold(part)];
    const start = edge === 'end' ? within.lastIndexOf(sought) : within.indexOf(sought);
    const end = start + part.length;
    return start < 0 || (edge === 'start' && start > 0) || (edge === 'end' && end < text.length) ? null : [start, end];
  }
  if (compare(part, '') === 0) return [0, 0];
  const longest = part.length * 3 + SLACK;
  const [first, last] =
    edge === 'start' ? [0, 0] : [edge === 'end' ? Math.max(text.length - longest, 0) : 0, text.length];
  for (let start = first; start <= last; start++) {
    if (edge === undefined && compare(text.charAt(start), '') === 0) continue;
    for (let end = edge === 'end' ? text.length : start + 1; end <= Math.min(start + longest, text.length); end++) {
      if (compare(text.slice(start, end), part) === 0) return [start, end];
    }
  }
  return null;
}
