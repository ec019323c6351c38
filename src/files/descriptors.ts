// Writes to a descriptor that is already open, such as standard output, at its own position.
import { builtin } from './builtins.js';
import { systemCodeOf } from './system-errors.js';

const PAUSE_MS = 1;

export async function writeToDescriptor(descriptor: number, bytes: Uint8Array): Promise<void> {
  const stream = descriptor === 1 ? process.stdout : descriptor === 2 ? process.stderr : null;
  // What was printed earlier goes first.
  if (stream?.writableLength) await new Promise((resolve) => stream.write('', resolve));
  for (let rest = writeSome(descriptor, bytes); rest.length > 0; rest = writeSome(descriptor, rest)) {
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  }
}

export function writeToDescriptorSync(descriptor: number, bytes: Uint8Array): void {
  for (let rest = writeSome(descriptor, bytes); rest.length > 0; rest = writeSome(descriptor, rest)) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
  }
}

/** Returns what a full pipe has no room for yet. */
function writeSome(descriptor: number, bytes: Uint8Array): Uint8Array {
  let at = 0;
  try {
    while (at < bytes.length) at += builtin('node:fs').writeSync(descriptor, bytes, at);
  } catch (error) {
    if (systemCodeOf(error) !== 'EAGAIN') throw error;
  }
  return bytes.subarray(at);
}
