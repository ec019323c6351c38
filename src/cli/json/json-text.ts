import { isNode } from '../../index.js';
import { writeJSON, writeJSONChunks, type JSONMembers } from '../../json/syntax/writer.js';

/** Like `JSON.stringify`, but at any depth, with a bigint as its digits and a node as its text. */
export function jsonText(value: unknown): string {
  return writeJSON(value, '', expand);
}

/** The same, indented and in chunks. */
export function indentedJSON(value: unknown): Iterable<string> {
  return writeJSONChunks(value, '  ', expand);
}

function expand(value: unknown): string | JSONMembers<unknown> {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null || value instanceof Date) return JSON.stringify(value) ?? 'null';
  if (Array.isArray(value)) return { keys: null, members: value };
  if (isNode(value)) return JSON.stringify(value.getStringValue());
  return { keys: Object.keys(value).map((key) => JSON.stringify(key)), members: Object.values(value) };
}
