// Writes to a descriptor that is already open, such as standard output, at its own position.
import { builtin } from './builtins.js';
import { runPausing, runPausingSync, type Pausing } from './pauses.js';
import { systemCodeOf } from './system-errors.js';

const PAUSE_MS = 1;

export async function writeToDescriptor(descriptor: number, bytes: Uint8Array): Promise<void> {
  const stream = descriptor === 1 ? process.stdout : descriptor === 2 ? process.stderr : null;
  // What was printed earlier goes first.
  if (stream?.writableLength) await new Promise((resolve) => stream.write('', resolve));
  await runPausing(writeAll(descriptor, bytes));
}

export function writeToDescriptorSync(descriptor: number, bytes: Uint8Array): void {
  runPausingSync(writeAll(descriptor, bytes));
}

/** A write may take only some of the bytes, and it is then the next one that says why. */
function* writeAll(descriptor: number, bytes: Uint8Array): Pausing<void> {
  for (let at = 0; at < bytes.length;) {
    try {
      at += builtin('node:fs').writeSync(descriptor, bytes, at);
    } catch (error) {
      if (systemCodeOf(error) !== 'EAGAIN') throw error;
      yield PAUSE_MS;
    }
  }
}
