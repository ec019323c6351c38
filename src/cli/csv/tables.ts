// The two ways in which rows reach the output.
import { print, printAll } from '../output/terminal.js';
import { headingsOf, type Cells } from './flatten.js';
import { LineBuffer } from './line-buffer.js';

export interface Table {
  /** `given` has a cell for each of the columns that the user named, and `found` the rest. */
  add(given: string[], found: Cells): void;
  /** Prints what can be printed so far. */
  flush(): Promise<void>;
  finish(): Promise<void>;
}

interface Layout {
  readonly headings: readonly string[];
  readonly byteOrderMark: string;
  readonly line: (cells: readonly string[]) => string;
}

/** The columns are known, so each row goes out as it comes. */
export class FixedTable implements Table {
  private header: string;
  private text = '';

  constructor(private readonly layout: Layout) {
    this.header = layout.byteOrderMark + layout.line(layout.headings);
  }

  add(given: string[]): void {
    this.text += this.header + this.layout.line(given);
    this.header = '';
  }

  flush(): Promise<void> {
    const { text } = this;
    this.text = '';
    return print(text);
  }

  finish(): Promise<void> {
    return this.flush();
  }
}

/** The last record may bring a new column, so the rows wait until the header is known. */
export class GrowingTable implements Table {
  private readonly rows = new LineBuffer();
  /** In the order of the output. */
  private paths: string[] = [];
  /** A path's number in the buffered rows, which stays as columns are put before it. */
  private readonly numbers = new Map<string, number>();
  private isEmpty = true;

  constructor(private readonly layout: Layout) {}

  add(given: string[], found: Cells): void {
    const row: (string | number)[] = given;
    for (const [path, value] of found) {
      if (!this.numbers.has(path)) this.addColumns(found.keys());
      row.push(this.numbers.get(path)!, value);
    }
    this.rows.add(JSON.stringify(row));
    this.isEmpty = false;
  }

  async flush(): Promise<void> {}

  async finish(): Promise<void> {
    if (this.isEmpty) return;
    const { headings, byteOrderMark, line } = this.layout;
    const header = [...headings, ...headingsOf(this.paths, headings)];
    if (header.length === 0) header.push('#text');
    const positions: number[] = [];
    this.paths.forEach((path, i) => (positions[this.numbers.get(path)!] = headings.length + i));
    await print(byteOrderMark + line(header));
    for await (const batch of this.rows.batches()) {
      await printAll(batch, (json) => {
        const row = JSON.parse(json) as (string | number)[];
        const cells = header.map((_, i) => (i < headings.length ? (row[i] as string) : ''));
        for (let i = headings.length; i < row.length; i += 2) cells[positions[row[i] as number]] = row[i + 1] as string;
        return line(cells);
      });
    }
  }

  /** A new column goes before the known one that follows it in its record, which puts `tag[2]` beside `tag`. */
  private addColumns(paths: Iterable<string>): void {
    const before = new Map<string, string[]>();
    let fresh: string[] = [];
    for (const path of paths) {
      if (this.numbers.has(path)) {
        before.set(path, fresh);
        fresh = [];
      } else {
        this.numbers.set(path, this.numbers.size);
        fresh.push(path);
      }
    }
    this.paths = this.paths.flatMap((path) => [...(before.get(path) ?? []), path]).concat(fresh);
  }
}
