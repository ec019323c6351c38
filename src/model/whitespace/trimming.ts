// The policy of `setTrimText`, the only one that changes text.
import { joinText } from '../../errors.js';
import { isSpace, normalizeSpace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import { previousSibling } from '../navigation.js';
import type { StoredChild, StoredText } from '../stored.js';

/** What `setTrimText` makes of a text node. Adjacent ones are trimmed as one, which is given for the first. */
export function trimmedText(first: StoredText, pads: boolean): string {
  const before = previousSibling(first);
  if (before?._kind === Kind.Text) return '';
  let text = '';
  let after: StoredChild | null = first;
  for (; after?._kind === Kind.Text; after = after._next) text = joinText(text, after._text);
  const words = normalizeSpace(text);
  if (!pads) return words;
  const left = before !== null && isSpace(text.charCodeAt(0)) ? ' ' : '';
  const right = after !== null && isSpace(text.charCodeAt(text.length - 1)) ? ' ' : '';
  return words === '' ? left && right : left + words + right;
}
