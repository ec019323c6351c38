import { builtin } from './builtins.js';
import { systemCodeOf } from './system-errors.js';

const PAUSE_MS = 10;
/** A lock is held for a moment, so one that outlasts these was left by a crash. */
const MAX_PAUSES = 300;
const NAME_LENGTH = 50;

/** Runs `action` while no other process runs one for the same file, if a lock can be made beside it. */
export async function withLock<T>(path: string, action: () => T): Promise<T> {
  const fs = builtin('node:fs');
  const paths = builtin('node:path');
  const lock = paths.join(paths.dirname(path), `.dom4ts-${paths.basename(path).slice(0, NAME_LENGTH)}.lock`);
  for (let pauses = 0; pauses < MAX_PAUSES; pauses++) {
    try {
      fs.closeSync(fs.openSync(lock, 'wx'));
      break;
    } catch (error) {
      if (systemCodeOf(error) !== 'EEXIST') return action();
    }
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  }
  try {
    return action();
  } finally {
    // Another user's lock may not be ours to remove, which is no reason to fail the action.
    await fs.promises.unlink(lock).catch(() => {});
  }
}
