// Everything that the command prints, and its exit code.
import { fstatSync } from 'node:fs';
import { messageOf } from '../../errors.js';
import { writeToDescriptorSync } from '../../files/descriptors.js';
import { systemCodeOf } from '../../files/system-errors.js';
import { withPlainCause } from './advice.js';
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

const STDOUT = 1;
const STDERR = 2;
const regularFiles = new Map<number, boolean>();

export function watchOutput(): void {
  if (!isFile(STDOUT)) process.stdout.on('error', endWithoutOutput);
  if (!isFile(STDERR)) process.stderr.on('error', noteLostMessage);
  process.on('exit', () => progress.clear());
}

/** Node's own stream for a file takes a short write, as on a full disk, for a whole one. */
function isFile(descriptor: number): boolean {
  if (!regularFiles.has(descriptor)) regularFiles.set(descriptor, fstatSync(descriptor).isFile());
  return regularFiles.get(descriptor)!;
}

/** Ends the command, and quietly if the reader merely stopped, as `head` does. */
function endWithoutOutput(error: unknown): never {
  if (!isClosedPipe(error))
    fail({ file: 'dom4ts' }, `Cannot write the output: ${withPlainCause(messageOf(error), error)}`);
  process.exit();
}

function noteLostMessage(error: unknown): void {
  if (!isClosedPipe(error)) process.exitCode ||= FAILURE;
}

function isClosedPipe(error: unknown): boolean {
  return ['EPIPE', 'ECONNRESET'].includes(systemCodeOf(error));
}

/** Resolves when there is room for more, so that a slow reader slows the command and does not fill its memory. */
export async function print(output: string | Uint8Array): Promise<void> {
  if (output.length === 0) return;
  if (isFile(STDOUT)) return writeToFile(STDOUT, output, endWithoutOutput);
  if (process.stdout.isTTY) {
    progress.clear();
    progress.isMidLine = output.at(-1) !== (typeof output === 'string' ? '\n' : 0x0a);
  }
  if (!process.stdout.write(output)) await new Promise((resolve) => process.stdout.once('drain', resolve));
}

function writeToFile(descriptor: number, output: string | Uint8Array, onError: (error: unknown) => void): void {
  try {
    writeToDescriptorSync(descriptor, typeof output === 'string' ? Buffer.from(output) : output);
  } catch (error) {
    onError(error);
  }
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
  const text = `${[file, line, column].filter((part) => part != null).join(':')}: ${message}\n`;
  if (isFile(STDERR)) writeToFile(STDERR, text, noteLostMessage);
  else process.stderr.write(text);
}
