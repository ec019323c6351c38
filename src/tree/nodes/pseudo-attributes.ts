// The name="value" pairs of an instruction, as in <?xml-stylesheet href="a.css"?>, which may hold references.
import { toRecord } from '../../model/to-record.js';
import { PREDEFINED_ENTITIES, checkCharacters, referencedCharacter } from '../../xml/characters.js';
import { splitQualifiedName } from '../../xml/name-rules.js';

export interface Pair {
  readonly name: string;
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

const PAIR = /(?<![^\s"'])([^\s="']+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))/g;
const ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '"': '&quot;', '?>': '?&gt;' };

export function parsePairs(text: string): Pair[] {
  return Array.from(text.matchAll(PAIR), (match) => ({
    name: match[1],
    value: (match[2] ?? match[3] ?? match[4]).replace(/&(#?\w+);/g, expand),
    start: match.index,
    end: match.index + match[0].length,
  }));
}

export function formatPair(name: string, value: string): string {
  splitQualifiedName(name);
  return `${name}="${checkCharacters(value, 'value').replace(/[&<"]|\?>/g, (special) => ESCAPES[special])}"`;
}

export function formatPairs(values: Readonly<Record<string, string>>): string {
  return Object.entries(toRecord(values))
    .map(([name, value]) => formatPair(name, value))
    .join(' ');
}

function expand(reference: string, body: string): string {
  return PREDEFINED_ENTITIES.get(body) ?? referencedCharacter(body) ?? reference;
}
