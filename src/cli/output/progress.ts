// One line on a terminal's standard error that says how far a long run has come.
import { statSync } from 'node:fs';

const DELAY = 1000;
const INTERVAL = 100;
const ERASE_LINE = '\r\x1b[K';
// A line that wrapped could not be erased.
const [NO_WRAP, WRAP] = ['\x1b[?7l', '\x1b[?7h'];

/** It is drawn when told of work and not by a timer, which reading would starve. */
class Progress {
  /** Set while the cursor stands after output that drawing would erase. */
  isMidLine = false;
  private readonly isWanted = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private due = performance.now() + DELAY;
  private isShown = false;
  private label = '';
  private size = 0;
  private bytes = 0;

  begin(name: string, index: number, count: number): void {
    this.label = `${count > 1 ? `[${index + 1}/${count}] ` : ''}${name.replace(/\p{Cc}/gu, '?')}`;
    this.bytes = 0;
    this.draw();
  }

  opened(path: string | null): void {
    if (this.isWanted) this.size = path === null ? 0 : statSync(path).size;
  }

  advance(bytes: number): void {
    this.bytes += bytes;
    this.draw();
  }

  clear(): void {
    if (this.isShown) process.stderr.write(ERASE_LINE);
    this.isShown = false;
  }

  private draw(): void {
    if (!this.isWanted || this.isMidLine || performance.now() < this.due) return;
    this.due = performance.now() + INTERVAL;
    const { bytes, size } = this;
    const share = size >= bytes ? `${Math.floor((100 * bytes) / size)}% of ${megabytes(size)}` : megabytes(bytes);
    process.stderr.write(`${ERASE_LINE}${NO_WRAP}${this.label}${bytes < 1e6 ? '' : ` ${share}`}${WRAP}\r`);
    this.isShown = true;
  }
}

function megabytes(bytes: number): string {
  return `${Math.round(bytes / 1e6)} MB`;
}

export const progress = new Progress();
