// Reads JSON. `JSON.parse` rounds long numbers, drops a repeated key and often gives no place for a fault.

/** A fault in JSON text, at an offset in it. */
export class JSONError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

interface JSONReading {
  /** Makes a number's value from its spelling. */
  number(spelling: string): unknown;
  /** Hears where each value begins. `path` holds the keys and indexes that lead to it, and is reused. */
  onValue?(path: readonly (string | number)[], offset: number): void;
}

const SPACE = /[ \t\r\n]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\w.])/y;
const WORD = /(?:true|false|null)\b/y;
const PLAIN_CHARACTERS = /[^"\\\0-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

export function parseJSON(text: string, reading: JSONReading): unknown {
  return new Parser(text, reading).document();
}

class Parser {
  private at = 0;
  private readonly open: (unknown[] | Record<string, unknown>)[] = [];
  private readonly path: (string | number)[] = [];

  constructor(
    private readonly text: string,
    private readonly reading: JSONReading,
  ) {}

  document(): unknown {
    const value = this.value();
    while (this.open.length > 0) this.member();
    this.match(SPACE);
    return this.at === this.text.length ? value : this.expected('nothing after the first value');
  }

  /** Reads the next member of the innermost array or object, or its end. */
  private member(): void {
    const { open, path } = this;
    const container = open.at(-1)!;
    const close = Array.isArray(container) ? ']' : '}';
    const hasMembers = path.length === open.length;
    if (hasMembers) path.pop();
    if (this.skip(close)) return void open.pop();
    if (hasMembers && !this.skip(',')) this.expected(`"," or "${close}"`);
    if (Array.isArray(container)) {
      path.push(container.length);
      container.push(this.value());
    } else {
      const key = this.key(container);
      path.push(key);
      // Assigning would take "__proto__" for the prototype.
      Object.defineProperty(container, key, {
        value: this.value(),
        enumerable: true,
        writable: true,
        configurable: true,
      });
    }
  }

  private key(object: object): string {
    if (!this.skip('"')) this.expected('a key in double quotes');
    const start = this.at - 1;
    const key = this.string();
    if (Object.hasOwn(object, key)) {
      throw new JSONError(`The key ${JSON.stringify(key)} is repeated: put its values in one array`, start);
    }
    return this.skip(':') ? key : this.expected('":"');
  }

  /** An array or object is returned empty, and filled by `member`. */
  private value(): unknown {
    this.match(SPACE);
    this.reading.onValue?.(this.path, this.at);
    if (this.skip('"')) return this.string();
    const container = this.skip('[') ? [] : this.skip('{') ? {} : null;
    if (container !== null) {
      this.open.push(container);
      return container;
    }
    const number = this.match(NUMBER);
    return number === null ? JSON.parse(this.match(WORD) ?? this.expected('a value')) : this.reading.number(number);
  }

  /** The opening quote has been read. */
  private string(): string {
    const start = this.at - 1;
    do this.match(PLAIN_CHARACTERS);
    while (this.match(ESCAPE) !== null);
    if (this.text[this.at] === '\\') this.expected('an escape such as \\n, or \\\\ for a backslash');
    if (this.text[this.at] !== '"') this.expected('a closing quote, or an escape such as \\n or \\t');
    return JSON.parse(this.text.slice(start, ++this.at)) as string;
  }

  private skip(character: string): boolean {
    this.match(SPACE);
    if (this.text[this.at] !== character) return false;
    this.at++;
    return true;
  }

  private match(pattern: RegExp): string | null {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return null;
    return this.text.slice(this.at, (this.at = pattern.lastIndex));
  }

  private expected(what: string): never {
    const next = /^(?:\/[/*]|\\.|[\w.+-]+|[^])/u.exec(this.text.slice(this.at, this.at + 20))?.[0];
    const found = next === undefined ? 'the end' : /^\/[/*]/.test(next) ? 'a comment' : describe(next);
    throw new JSONError(`Expected ${what}, but found ${found}`, this.at);
  }
}

function describe(token: string): string {
  if (/^[\r\n]/.test(token)) return 'a line break';
  if (!/^[\p{C}\p{Z}]/u.test(token)) return token === '"' ? 'a quote' : `"${token}"`;
  return `U+${token.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
}
