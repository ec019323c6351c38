// Reads JSON (RFC 8259). `JSON.parse` rounds long numbers, hides a repeated key and often gives no place for a fault,
// and the parsers on npm recurse, so that a deep document overflows the stack.
import { codePointLabel } from '../../xml/characters.js';

export type JSONKind = 'object' | 'array' | 'string' | 'number' | 'boolean' | 'null';

/** The start of one value. An object or array is reported before its members. */
export interface JSONValue {
  readonly kind: JSONKind;
  /** A string's characters with their escapes resolved, or the spelling of a number or literal. */
  readonly text: string;
  readonly offset: number;
  /** Its key in an object, its index in an array, or `null` at the top. */
  readonly key: string | number | null;
  readonly keyOffset: number;
}

export interface JSONHandler<T> {
  /** Makes a value. `parent` is what it returned for the enclosing object or array, and `undefined` at the top. */
  value(value: JSONValue, parent: T | undefined): T;
  /** Makes the error to throw for a fault in the syntax. */
  error(message: string, offset: number): Error;
}

const SPACE = /[ \t\r\n]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\w.])/y;
const LITERAL = /(?:true|false|null)\b/y;
const UNESCAPED = /[^"\\\0-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Gives each value to `handler` in the order of the text, and returns what it made of the outermost. */
export function readJSON<T>(text: string, handler: JSONHandler<T>): T {
  return new Reader(text, handler).document();
}

class Reader<T> {
  private at = 0;
  private readonly open: { readonly made: T; readonly isArray: boolean; size: number }[] = [];

  constructor(
    private readonly text: string,
    private readonly handler: JSONHandler<T>,
  ) {}

  document(): T {
    const top = this.value(null, 0);
    while (this.open.length > 0) this.member();
    this.skipSpace();
    return this.at === this.text.length ? top : this.expected('nothing after the first value');
  }

  /** Reads the next member of the innermost array or object, or its end. */
  private member(): void {
    const container = this.open.at(-1)!;
    const close = container.isArray ? ']' : '}';
    if (this.accept(close)) return void this.open.pop();
    const index = container.size++;
    if (index > 0 && !this.accept(',')) this.expected(`"," or "${close}"`);
    if (container.isArray) return void this.value(index, this.at);
    if (!this.accept('"')) this.expected('a key in double quotes');
    const keyOffset = this.at - 1;
    const key = this.string();
    if (!this.accept(':')) this.expected('":"');
    this.value(key, keyOffset);
  }

  private value(key: JSONValue['key'], keyOffset: number): T {
    this.skipSpace();
    const offset = this.at;
    const [kind, text] = this.token();
    const made = this.handler.value({ kind, text, offset, key, keyOffset }, this.open.at(-1)?.made);
    if (kind === 'object' || kind === 'array') this.open.push({ made, isArray: kind === 'array', size: 0 });
    return made;
  }

  private token(): [JSONKind, string] {
    if (this.accept('"')) return ['string', this.string()];
    if (this.accept('{')) return ['object', ''];
    if (this.accept('[')) return ['array', ''];
    const start = this.at;
    const isNumber = this.match(NUMBER);
    if (!isNumber && !this.match(LITERAL)) this.expected('a value');
    const spelling = this.text.slice(start, this.at);
    return [isNumber ? 'number' : spelling === 'null' ? 'null' : 'boolean', spelling];
  }

  /** The opening quote has been read. */
  private string(): string {
    const start = this.at - 1;
    do this.match(UNESCAPED);
    while (this.match(ESCAPE));
    if (this.text[this.at] === '\\') this.expected('an escape such as \\n, or \\\\ for a backslash');
    if (this.text[this.at] !== '"') this.expected('a closing quote, or an escape such as \\n or \\t');
    return JSON.parse(this.text.slice(start, ++this.at)) as string;
  }

  private accept(character: string): boolean {
    this.skipSpace();
    if (this.text[this.at] !== character) return false;
    this.at++;
    return true;
  }

  private skipSpace(): void {
    if (this.text[this.at] <= ' ') this.match(SPACE);
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private expected(what: string): never {
    const next = /^(?:\/[/*]|\\.|[\w.+-]+|[^])/u.exec(this.text.slice(this.at, this.at + 20))?.[0];
    throw this.handler.error(`Expected ${what}, but found ${next === undefined ? 'the end' : describe(next)}`, this.at);
  }
}

function describe(token: string): string {
  if (/^\/[/*]/.test(token)) return 'a comment';
  if (/^[\r\n]/.test(token)) return 'a line break';
  if (/^[\p{C}\p{Z}]/u.test(token)) return codePointLabel(token.codePointAt(0)!);
  return token === '"' ? 'a quote' : `"${token}"`;
}
