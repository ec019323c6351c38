// Reads JSON for parse-json() and json-to-xml().
import { quote } from '../../../errors.js';
import { readJSON } from '../../../json/syntax/reader.js';
import { findIllegalCharacter } from '../../../xml/characters.js';
import { SpecError } from '../../error.js';
import { jsonString } from './writer.js';

type JsonKind = 'map' | 'array' | 'string' | 'number' | 'boolean' | 'null';

export interface JsonRules {
  /** Whether special characters stay escaped. If not, what XML cannot hold becomes U+FFFD. */
  readonly escapes: boolean;
  readonly duplicates: 'use-first' | 'use-last' | 'retain' | 'reject';
}

/** `parent` is what was made for the map or array around the value, or `null` at the top and for what is dropped. */
type JsonMaker<T> = (kind: JsonKind, text: string, key: string | null, parent: T | null) => T;

/** Applies the options of the two functions to each value in `json`, and returns what `make` made of the outermost. */
export function buildFromJson<T>(json: string, { escapes, duplicates }: JsonRules, make: JsonMaker<T>): T {
  return readJSON<{ made: T; keys: Set<string> | null }>(json.replace(/^\ufeff/, ''), {
    value(value, parent) {
      const key = typeof value.key === 'string' ? representable(value.key, escapes) : null;
      const isRepeated = key !== null && parent!.keys!.size === parent!.keys!.add(key).size;
      if (isRepeated && duplicates === 'reject')
        throw new SpecError('FOJS0003', `The JSON repeats the key ${quote(key)}`);
      const kind = value.kind === 'object' ? 'map' : value.kind;
      const text = kind === 'string' ? representable(value.text, escapes) : value.text;
      const holder = parent === undefined || (isRepeated && duplicates === 'use-first') ? null : parent.made;
      return { made: make(kind, text, key, holder), keys: kind === 'map' ? new Set() : null };
    },
    error: (message, offset) => new SpecError('FOJS0001', `${message}, at character ${offset + 1} of the JSON`),
  }).made;
}

function representable(text: string, escapes: boolean): string {
  return text.replace(/[^ -[\]-~\xa0-\ud7ff]/gu, (character) => {
    const isLegal = findIllegalCharacter(character) < 0;
    if (!escapes) return isLegal ? character : '\ufffd';
    return isLegal && character > '\x9f' ? character : jsonString(character).slice(1, -1);
  });
}
