// Text that no source record holds, because it was pasted or copied without its element, but that had references.
import { documentOf } from '../../model/navigation.js';
import type { TextSpelling } from '../../model/preserved-source.js';
import type { StoredText } from '../../model/stored.js';
import { recordOf } from './source-record.js';

const LONG_CHARACTER_REFERENCE = /&#(?:x|\d{3})/;

/** The spelling that a text came with, if its references mean the same in its present document. */
export function spellingOf(node: StoredText): TextSpelling | undefined {
  const spelling = node._spelling;
  if (spelling === undefined) return undefined;
  const here = recordOf(documentOf(node))?.prolog();
  const meansTheSame =
    here?.version === spelling.prolog.version &&
    (here.dtd === spelling.prolog.dtd || referencesIn(spelling.source).length === 0);
  return meansTheSame ? spelling : undefined;
}

/** Someone who types `&version;` or `&#160;` in text means it. What a template escapes follows the file's style. */
export function hasDeliberateReferences(source: string): boolean {
  return referencesIn(source).length > 0 || LONG_CHARACTER_REFERENCE.test(source);
}

/** The names in the references of `source`, other than the predefined five. */
export function referencesIn(source: string): string[] {
  return Array.from(source.matchAll(/&(?!#|(?:amp|lt|gt|quot|apos);)([^&;]*)/g), (match) => match[1]);
}

export function withLineFeeds(source: string): string {
  return source.replace(/\r\n?/g, '\n');
}
