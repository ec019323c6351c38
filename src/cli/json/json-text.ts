import { isNode } from '../../index.js';
import { writeJSON } from '../../json/syntax/writer.js';

/** Like `JSON.stringify`, but at any depth, with a bigint as its digits and a node as its text. */
export function jsonText(top: unknown, indent = ''): string {
  return writeJSON(top, indent, (value) => {
    if (typeof value === 'bigint') return String(value);
    if (isNode(value)) return JSON.stringify(value.getStringValue());
    if (typeof value !== 'object' || value === null || value instanceof Date) return JSON.stringify(value) ?? 'null';
    if (Array.isArray(value)) return { keys: null, members: value };
    return { keys: Object.keys(value).map((key) => JSON.stringify(key)), members: Object.values(value) };
  });
}
