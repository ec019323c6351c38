import { isNode } from '../../index.js';

// Indentation stops growing here, or the output of a very deep document would be mostly spaces.
const MAX_INDENT = 100;

/** Like `JSON.stringify`, but at any depth, with a bigint as its digits and a node as its text. */
export function jsonText(value: unknown, indent = ''): string {
  const lineStart = (depth: number): string => indent && `\n${indent.repeat(Math.min(depth, MAX_INDENT))}`;
  const open: { keys: string[] | null; values: unknown[]; next: number }[] = [];
  let text = '';
  const begin = (item: unknown): void => {
    if (typeof item !== 'object' || item === null || item instanceof Date || isNode(item)) {
      text += typeof item === 'bigint' ? item : JSON.stringify(isNode(item) ? item.getStringValue() : item);
    } else {
      text += Array.isArray(item) ? '[' : '{';
      open.push({ keys: Array.isArray(item) ? null : Object.keys(item), values: Object.values(item), next: 0 });
    }
  };
  begin(value);
  for (let top = open.at(-1); top !== undefined; top = open.at(-1)) {
    const { keys, values } = top;
    const index = top.next++;
    if (index === values.length) {
      open.pop();
      text += (index === 0 ? '' : lineStart(open.length)) + (keys === null ? ']' : '}');
    } else {
      text += (index === 0 ? '' : ',') + lineStart(open.length);
      if (keys !== null) text += JSON.stringify(keys[index]) + (indent ? ': ' : ':');
      begin(values[index]);
    }
  }
  return text;
}
