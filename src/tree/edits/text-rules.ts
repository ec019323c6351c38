// What text each kind of node can hold.
import { IllegalArgumentException, quote } from '../../errors.js';
import { documentOf } from '../../model/navigation.js';
import type { TextValue } from '../../model/nodes.js';
import type { StoredNode } from '../../model/stored.js';
import { checkCharacters, findIllegalCharacter } from '../../xml/characters.js';
import { checkNCName } from '../../xml/name-rules.js';

/** Passed to a node's constructor to say that its text has been checked. */
export const CHECKED = Symbol('checked');

export function toText(value: TextValue): string {
  const isScalar = typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint';
  return isScalar ? String(value) : value;
}

/** `value` as legal text at `place`. An XML 1.1 document also allows control characters. */
export function checkText(value: TextValue, role: string, place: StoredNode | null): string {
  if (typeof value === 'string' && findIllegalCharacter(value) < 0) return value;
  return checkCharacters(toText(value), role, place !== null && documentOf(place)?._version === '1.1');
}

export function checkComment(value: TextValue): string {
  const text = withLineFeeds(checkText(value, 'comment', null));
  if (!text.includes('--') && !text.endsWith('-')) return text;
  throw new IllegalArgumentException('ILLEGAL_COMMENT', `The comment ${quote(text)} cannot hold "--" or end in "-"`);
}

export function checkInstructionTarget(target: string): string {
  if (checkNCName(target, 'instruction target').toLowerCase() !== 'xml') return target;
  throw new IllegalArgumentException(
    'ILLEGAL_INSTRUCTION',
    `The instruction target ${quote(target)} is reserved; the writer adds the XML declaration by itself`,
  );
}

export function checkInstructionText(value: TextValue): string {
  const text = withLineFeeds(checkText(value, 'instruction', null));
  // Leading whitespace would be read back as the separator after the target.
  if (!text.includes('?>')) return text.replace(/^[ \t\n\r]+/, '');
  throw new IllegalArgumentException('ILLEGAL_INSTRUCTION', `The instruction ${quote(text)} cannot hold "?>"`);
}

/** No reference can stand in a comment or an instruction, so CR LF is a line feed there once it is read back. */
function withLineFeeds(text: string): string {
  return text.replaceAll('\r\n', '\n');
}
