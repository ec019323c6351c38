import { appendFileSync, createReadStream, openSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../../errors.js';

const HELD_LENGTH = 1 << 20;

/** Keeps lines to be read back later: in memory while they are few, and then in a temporary file. */
export class LineBuffer {
  private held = '';
  private file: number | null = null;

  add(line: string): void {
    this.held += `${line}\n`;
    if (this.held.length < HELD_LENGTH) return;
    try {
      appendFileSync((this.file ??= openNamelessFile()), this.held);
    } catch (cause) {
      throw new Error(`Cannot keep the rows in ${tmpdir()}, which TMPDIR changes: ${messageOf(cause)}`, {
        cause,
      });
    }
    this.held = '';
  }

  /** The lines in their order, some at a time. */
  async *batches(): AsyncGenerator<string[]> {
    let rest = '';
    if (this.file !== null) {
      for await (const chunk of createReadStream('', { fd: this.file, start: 0, encoding: 'utf8' })) {
        const lines = (chunk as string).split('\n');
        lines[0] = rest + lines[0];
        rest = lines.pop()!;
        yield lines;
      }
    }
    yield this.held.split('\n').slice(0, -1);
  }
}

/** With no name, it is gone when the process ends, however it ends. */
function openNamelessFile(): number {
  const path = join(tmpdir(), `dom4ts-${crypto.randomUUID()}`);
  const file = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return file;
}
