// Describes one difference as one line.
import { OutputFormat, isAttribute, isCDATA, isText, type Difference, type Node } from '../../index.js';
import { stored } from '../../model/stored.js';
import { readablePathOf } from '../../tree/paths.js';
import { serializeInPlace } from '../../write/serialize.js';

const COMPACT = new OutputFormat({ compact: true, suppressDeclaration: true, encoding: 'UTF-8' });
const SHOWN_LENGTH = 160;
const CONTEXT_LENGTH = 30;
const MARKS = { added: '+', removed: '-', changed: '~' };
const COLORS = { added: 32, removed: 31, changed: 33, place: 2 };

type Paint = (role: keyof typeof COLORS, text: string) => string;

export function painter(hasColor: boolean): Paint {
  return (role, text) => (hasColor ? `\x1b[${COLORS[role]}m${text}\x1b[0m` : text);
}

export function changeLine({ kind, before, after }: Difference, places: string, paint: Paint): string {
  const [old, fresh] = [before, after].map((node) => (node === null ? '' : valueOf(node)));
  const start = Math.max(old.length, fresh.length) > SHOWN_LENGTH ? sharedLength(old, fresh) - CONTEXT_LENGTH : 0;
  const values = [
    before && paint('removed', shown(before, old, start)),
    after && paint('added', shown(after, fresh, start)),
  ];
  const path = readablePathOf(stored(after ?? before));
  const head = `${paint('place', visible(places))} ${paint(kind, MARKS[kind])} ${path}`;
  return `${head}: ${values.filter(Boolean).join(' -> ')}\n`;
}

function isValue(node: Node): boolean {
  return isAttribute(node) || isText(node) || isCDATA(node);
}

/** Markup is shown as it stands in its file, without the declarations that it inherits. */
function valueOf(node: Node): string {
  return isValue(node) ? node.getText() : serializeInPlace(stored(node), COMPACT);
}

/** A long value is shown from just before the first difference. */
function shown(node: Node, value: string, from: number): string {
  const start = Math.max(0, from);
  const part = value.slice(start, start + SHOWN_LENGTH).replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, '');
  const text = visible(isValue(node) ? JSON.stringify(part) : part);
  return `${start > 0 ? '…' : ''}${text}${start + SHOWN_LENGTH < value.length ? '…' : ''}`;
}

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** What cannot be seen may be the very difference, and a control character must not reach the terminal. */
function visible(text: string): string {
  return text.replace(/(?! )[\p{Cc}\p{Cf}\p{Z}]/gu, (character) => {
    const code = character.codePointAt(0)!.toString(16);
    return character < ' '
      ? JSON.stringify(character).slice(1, -1)
      : code.length > 4
        ? `\\u{${code}}`
        : `\\u${code.padStart(4, '0')}`;
  });
}
