// Makes plain data of JSON text, with exact numbers, and refuses a repeated key.
import { readJSON, type JSONValue } from '../../json/syntax/reader.js';

/** A fault in JSON text, at an offset in it. */
export class JSONError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

interface JSONOptions {
  /** Makes a number's value from its spelling. */
  number(spelling: string): unknown;
}

const error = (message: string, offset: number): Error => new JSONError(message, offset);

export function parseJSON(json: string, options: JSONOptions): unknown {
  const value = (found: JSONValue, parent: unknown): unknown => {
    const { key, keyOffset } = found;
    const data = dataOf(found, options);
    if (Array.isArray(parent)) {
      parent.push(data);
    } else if (key !== null) {
      if (Object.hasOwn(parent as object, key)) {
        throw error(`The key ${JSON.stringify(key)} is repeated: put its values in one array`, keyOffset);
      }
      // Assigning would take "__proto__" for the prototype.
      Object.defineProperty(parent, key, { value: data, enumerable: true, writable: true, configurable: true });
    }
    return data;
  };
  return readJSON(json, { value, error });
}

function dataOf({ kind, text }: JSONValue, options: JSONOptions): unknown {
  if (kind === 'string') return text;
  if (kind === 'number') return options.number(text);
  return kind === 'object' ? {} : kind === 'array' ? [] : JSON.parse(text);
}

/** A tree of the keys that lead to wanted values. */
interface Wanted {
  readonly below: Map<string, Wanted>;
  offset: number | null;
}

/** Where the value at the end of each path of keys begins. What is absent is placed at what should hold it. */
export function offsetsOf(json: string, paths: readonly (readonly string[])[]): number[] {
  const top: Wanted = { below: new Map(), offset: null };
  const chains = paths.map((path) => {
    const chain = [top];
    for (const key of path) {
      const { below } = chain.at(-1)!;
      if (!below.has(key)) below.set(key, { below: new Map(), offset: null });
      chain.push(below.get(key)!);
    }
    return chain;
  });
  const value = ({ key, offset }: JSONValue, parent: Wanted | undefined): Wanted | undefined => {
    const wanted = key === null ? top : parent?.below.get(String(key));
    if (wanted !== undefined) wanted.offset = offset;
    return wanted;
  };
  readJSON(json, { value, error });
  return chains.map((chain) => chain.findLast(({ offset }) => offset !== null)!.offset!);
}
