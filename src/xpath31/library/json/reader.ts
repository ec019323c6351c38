// Reads JSON for parse-json() and json-to-xml(). JSON.parse checks it, but would hide repeated keys and the spelling of numbers.
import { messageOf, quote } from '../../../errors.js';
import { findIllegalCharacter } from '../../../xml/characters.js';
import { failure } from '../../failure.js';
import { jsonString } from './writer.js';

type JsonKind = 'map' | 'array' | 'string' | 'number' | 'boolean' | 'null';

export interface JsonRules {
  /** Whether special characters stay escaped. If not, what XML cannot hold becomes U+FFFD. */
  readonly escapes: boolean;
  readonly duplicates: 'use-first' | 'use-last' | 'retain' | 'reject';
}

/** Makes a value. `parent` is what was made for the map or array around it, and is `null` at the top and for what is dropped. */
type JsonMaker<T> = (kind: JsonKind, text: string, key: string | null, parent: T | null) => T;

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[^\s,:[\]{}"]+/g;
const KINDS: Readonly<Record<string, JsonKind>> = {
  '{': 'map',
  '[': 'array',
  '"': 'string',
  t: 'boolean',
  f: 'boolean',
  n: 'null',
};

export function readJson<T>(written: string, { escapes, duplicates }: JsonRules, make: JsonMaker<T>): T {
  const json = written.replace(/^\ufeff/, '');
  try {
    JSON.parse(json);
  } catch (cause) {
    throw failure('FOJS0001', messageOf(cause), cause);
  }
  const open: { value: T; keys: Set<string> | null }[] = [];
  let key: string | null = null;
  let top: T | undefined;
  for (const [token] of json.matchAll(TOKEN)) {
    if (token === ']' || token === '}') {
      open.pop();
      continue;
    }
    const kind = KINDS[token[0]] ?? 'number';
    const text = kind === 'string' ? decode(token, escapes) : token;
    const outer = open.at(-1);
    if (outer?.keys && key === null) {
      key = text;
      continue;
    }
    const isRepeated = outer?.keys?.has(key!) === true;
    if (isRepeated && duplicates === 'reject') throw failure('FOJS0003', `The JSON repeats the key ${quote(key)}`);
    outer?.keys?.add(key!);
    const value = make(
      kind,
      text,
      key,
      outer === undefined || (isRepeated && duplicates === 'use-first') ? null : outer.value,
    );
    if (outer === undefined) top = value;
    if (kind === 'map' || kind === 'array') open.push({ value, keys: kind === 'map' ? new Set() : null });
    key = null;
  }
  return top as T;
}

function decode(token: string, escapes: boolean): string {
  return (JSON.parse(token) as string).replace(/[^ -[\]-~\xa0-\ud7ff]/gu, (character) => {
    const isLegal = findIllegalCharacter(character) < 0;
    if (!escapes) return isLegal ? character : '\ufffd';
    return isLegal && character > '\x9f' ? character : jsonString(character).slice(1, -1);
  });
}
