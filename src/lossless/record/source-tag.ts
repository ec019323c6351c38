import { hasLineBreak } from '../../model/whitespace/lines.js';
import { Field, type SourceRecord } from './source-record.js';

/** One attribute or namespace declaration as it is spelled. */
export interface SourceAttribute {
  readonly lead: string;
  readonly name: string;
  /** The "=" with any whitespace around it. */
  readonly equals: string;
  readonly quote: '"' | "'";
  readonly value: string;
  /** Where the name and the value begin in the tag. */
  readonly offset: number;
  readonly valueOffset: number;
}

export interface SourceTag {
  readonly attributes: readonly SourceAttribute[];
  /** The whitespace before ">" or "/>". */
  readonly tail: string;
  readonly isEmpty: boolean;
}

// XML 1.1 adds two line ends. \s would be wrong, since names may hold some of its characters.
const SPACE = ' \\t\\r\\n\\x85\\u2028';
const NAME = new RegExp(`[^${SPACE}/>]*`, 'y');
const ATTRIBUTE = new RegExp(`([${SPACE}]+)([^${SPACE}=/>]+)([${SPACE}]*=[${SPACE}]*)(?:"([^"]*)"|'([^']*)')`, 'y');

/** Takes apart the start tag of `entry`. */
export function readSourceTag(record: SourceRecord, entry: number): SourceTag {
  return parseTag(record.text.slice(record.get(entry, Field.Start), record.get(entry, Field.ContentStart)));
}

/** Takes apart a start tag that is known to be well-formed. */
export function parseTag(text: string): SourceTag {
  const isEmpty = text.endsWith('/>');
  const attributes: SourceAttribute[] = [];
  let at = skipName(text, '<'.length);
  ATTRIBUTE.lastIndex = at;
  for (let match = ATTRIBUTE.exec(text); match !== null; match = ATTRIBUTE.exec(text)) {
    const [, lead, name, equals, double, single] = match;
    const offset = at + lead.length;
    const valueOffset = offset + name.length + equals.length + 1;
    const quote = double === undefined ? "'" : '"';
    attributes.push({ lead, name, equals, quote, value: double ?? single, offset, valueOffset });
    at = ATTRIBUTE.lastIndex;
  }
  return { attributes, tail: text.slice(at, isEmpty ? -2 : -1), isEmpty };
}

/** Whether the tag has several attributes, and begins each on a new line. */
export function isWrapped({ attributes }: SourceTag): boolean {
  return attributes.length > 1 && attributes.every(({ lead }) => hasLineBreak(lead));
}

/** The whitespace before the ">" of the end tag of `entry`. */
export function endTagTail(record: SourceRecord, entry: number): string {
  const tag = record.text.slice(record.get(entry, Field.ContentEnd), record.get(entry, Field.End));
  return tag.slice(skipName(tag, '</'.length), -1);
}

function skipName(text: string, start: number): number {
  NAME.lastIndex = start;
  NAME.test(text);
  return NAME.lastIndex;
}
