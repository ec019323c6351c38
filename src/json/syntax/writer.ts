// Writes JSON from any kind of tree. Unlike `JSON.stringify`, it does not recurse, so depth is no limit.

// Indentation stops growing here, or the output of a very deep document would be mostly spaces.
const MAX_INDENT = 100;
const CHUNK_LENGTH = 1 << 16;

/** The members of an object, with their keys as JSON strings, or of an array. */
export interface JSONMembers<T> {
  readonly keys: readonly string[] | null;
  readonly members: readonly T[];
}

/** Gives a value's finished JSON, or its members. */
type Expand<T> = (value: T) => string | JSONMembers<T>;

/** With an empty `indent`, all is on one line. */
export function writeJSON<T>(top: T, indent: string, expand: Expand<T>): string {
  return [...writeJSONChunks(top, indent, expand)].join('');
}

/** The same text in chunks, so that a long one need not be held whole. */
export function* writeJSONChunks<T>(top: T, indent: string, expand: Expand<T>): Generator<string> {
  const lineStarts: string[] = [];
  const lineStart = (depth: number): string =>
    (lineStarts[depth] ??= indent && `\n${indent.repeat(Math.min(depth, MAX_INDENT))}`);
  const open: { readonly content: JSONMembers<T>; next: number }[] = [];
  let json = '';
  const begin = (value: T): void => {
    const content = expand(value);
    if (typeof content === 'string') {
      json += content;
    } else {
      json += content.keys === null ? '[' : '{';
      open.push({ content, next: 0 });
    }
  };
  begin(top);
  for (let container = open.at(-1); container !== undefined; container = open.at(-1)) {
    const { keys, members } = container.content;
    const index = container.next++;
    if (index === members.length) {
      open.pop();
      json += (index === 0 ? '' : lineStart(open.length)) + (keys === null ? ']' : '}');
    } else {
      json += (index === 0 ? '' : ',') + lineStart(open.length);
      if (keys !== null) json += keys[index] + (indent ? ': ' : ':');
      begin(members[index]);
    }
    if (json.length < CHUNK_LENGTH) continue;
    yield json;
    json = '';
  }
  yield json;
}
