// Writes JSON from any kind of tree. Unlike `JSON.stringify`, it does not recurse, so depth is no limit.

// Indentation stops growing here, or the output of a very deep document would be mostly spaces.
const MAX_INDENT = 100;

/** The members of an object, with their keys as JSON strings, or of an array. */
export interface JSONMembers<T> {
  readonly keys: readonly string[] | null;
  readonly members: readonly T[];
}

/** `expand` gives a value's finished JSON, or its members. With an empty `indent`, all is on one line. */
export function writeJSON<T>(top: T, indent: string, expand: (value: T) => string | JSONMembers<T>): string {
  const lineStart = (depth: number): string => indent && `\n${indent.repeat(Math.min(depth, MAX_INDENT))}`;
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
  }
  return json;
}
