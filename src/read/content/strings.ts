// Strings as a tree should hold them. A piece cut from the input is a view that keeps all of that input alive.
import { codeAt } from '../../xml/characters.js';

/** V8 copies shorter pieces by itself. */
const SHORTEST_VIEW = 13;
const LONGEST_SHARED = 64;

const indentations: string[] = new Array<string>(LONGEST_SHARED).fill('');

/** An equal string that holds on to nothing else. */
export function ownCopy(text: string): string {
  return text.length < SHORTEST_VIEW ? text : ` ${text}`.slice(1);
}

/** Like `ownCopy`, but the indentation that makes up most text nodes is one string for all of them. */
export function sharedCopy(text: string): string {
  const length = text.length;
  if (length >= LONGEST_SHARED || codeAt(text, 0) !== 0x0a) return ownCopy(text);
  return indentations[length] === text ? indentations[length] : (indentations[length] = ownCopy(text));
}
