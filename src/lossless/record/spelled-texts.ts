// Text that no source record holds, because it was pasted or copied without its element, but that had references.
import { documentOf } from '../../model/navigation.js';
import type { Dialect } from './source-record.js';
import type { StoredNode } from '../../model/stored.js';

export interface SpelledText {
  readonly value: string;
  /** What was written for `value`, with line feeds for all line ends. */
  readonly source: string;
  readonly dialect: Dialect;
}

export const spelledTexts = new WeakMap<StoredNode, SpelledText>();

/** The spelling of a text node, if it still has that `value` and its references mean the same in its present document. */
export function spellingOf(node: StoredNode, value: string): string | undefined {
  const spelled = spelledTexts.get(node);
  if (spelled?.value !== value) return undefined;
  const here = documentOf(node)?._source?.dialect();
  const meansTheSame =
    here?.version === spelled.dialect.version &&
    (here.definition === spelled.dialect.definition || referencesIn(spelled.source).length === 0);
  return meansTheSame ? spelled.source : undefined;
}

/** The names in the references of `source`, other than the predefined five. */
export function referencesIn(source: string): string[] {
  return Array.from(source.matchAll(/&(?!#|(?:amp|lt|gt|quot|apos);)([^&;]*)/g), (match) => match[1]);
}
