// Everything that the command prints, and its exit code.
import { progress } from './progress.js';

const FAILURE = 1;
const BAD_USAGE = 2;
const BATCH_LENGTH = 1 << 16;

/** A place in a file, with the file named as the user typed it. */
export interface Place {
  readonly file: string;
  readonly line?: number | null;
  readonly column?: number | null;
}

/** Ends the command when its output is gone, and quietly if the reader merely stopped, as `head` does. */
export function watchOutput(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') fail({ file: 'dom4ts' }, `Cannot write the output: ${error.message}`);
    process.exit();
  });
  process.stderr.on('error', () => {});
  process.on('exit', () => progress.clear());
}

/** Resolves when there is room for more, so that a slow reader slows the command and does not fill its memory. */
export async function print(output: string | Uint8Array): Promise<void> {
  if (output.length === 0) return;
  if (process.stdout.isTTY) {
    progress.clear();
    progress.isMidLine = output.at(-1) !== (typeof output === 'string' ? '\n' : 0x0a);
  }
  if (!process.stdout.write(output)) await new Promise((resolve) => process.stdout.once('drain', resolve));
}

/** Prints many small texts in few writes. */
export async function printAll<T>(items: Iterable<T>, textOf: (item: T) => string): Promise<void> {
  let batch = '';
  for (const item of items) {
    batch += textOf(item);
    if (batch.length < BATCH_LENGTH) continue;
    await print(batch);
    batch = '';
  }
  await print(batch);
}

export function wantsColor(): boolean {
  return process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

export function warn(place: Place, message: string): void {
  tell(place, `warning: ${message}`);
}

export function fail(place: Place, message: string): void {
  tell(place, message);
  failQuietly();
}

export function failQuietly(): void {
  process.exitCode = FAILURE;
}

export function failUsage(message: string, command: string): void {
  tell({ file: 'dom4ts' }, `${message}\nRun "dom4ts ${command && `${command} `}--help" for usage.`);
  process.exitCode = BAD_USAGE;
}

export function tell({ file, line, column }: Place, message: string): void {
  progress.clear();
  process.stderr.write(`${[file, line, column].filter((part) => part != null).join(':')}: ${message}\n`);
}
