// Keeps the saves of different processes to one file apart. The lock of `a.xml` is the file `.dom4ts-a.xml.lock`, which
// holds the name of its owner's temporary file.
//
// A lock is held for a moment, so one that stays the same for seconds is stale, and is broken. Two rules make that safe:
// - Only the holder of a second lock, `.dom4ts-a.xml.lock.break`, may break it, and looks once more before it does. So
//   a process that was slow to act cannot remove the lock that another has made since.
// - The owner's temporary file is removed first. So an owner that was only suspended has nothing left to rename.
import { builtin } from './builtins.js';
import type { Pausing } from './pauses.js';
import { ignoringErrors, systemCodeOf } from './system-errors.js';
import { isTemporaryName, removeQuietly } from './temporary-file.js';

const PAUSE_MS = 10;
const PAUSES_UNTIL_STALE = 300;
/** On Windows, a lock that is being removed cannot be opened for a moment. Nor, ever, can one in a read-only folder. */
const PAUSES_IF_REFUSED = 20;
const NAME_LENGTH = 50;

interface Holder {
  /** What the lock says, which is empty if it cannot be read. */
  readonly owner: string;
  /** Differs from one lock to the next. */
  readonly identity: string;
}

/** Runs `action` while no other process runs one for `target`. Where no lock can be made, it runs without one. */
export function withLock<T>(target: string, temporaryName: string, action: () => T): Pausing<T> {
  const paths = builtin('node:path');
  const lock = paths.join(paths.dirname(target), `.dom4ts-${paths.basename(target).slice(0, NAME_LENGTH)}.lock`);
  return holding(lock, temporaryName, action);
}

function* holding<T>(lock: string, owner: string, action: () => T): Pausing<T> {
  const held = yield* acquire(lock, owner);
  try {
    return action();
  } finally {
    if (held !== null && holderOf(lock)?.identity === held.identity) removeQuietly(lock);
  }
}

function* acquire(lock: string, owner: string): Pausing<Holder | null> {
  let seen: string | undefined;
  for (let pauses = 0; ; pauses++) {
    const refusal = create(lock, owner);
    const holder = holderOf(lock);
    // On a full disk, the lock may lack some or all of the name.
    if (refusal === null && holder !== null && owner.startsWith(holder.owner)) return holder;
    if (refusal !== null && refusal !== 'EEXIST') {
      if (!['EPERM', 'EBUSY'].includes(refusal) || pauses >= PAUSES_IF_REFUSED) return null;
    } else if (holder?.identity !== seen) {
      [seen, pauses] = [holder?.identity, 0];
    } else if (pauses >= PAUSES_UNTIL_STALE) {
      // Another user's lock may not be ours to remove.
      if (holder === null || !(yield* holding(`${lock}.break`, owner, () => breakLock(lock, holder)))) return null;
      continue;
    }
    yield PAUSE_MS;
  }
}

/** `null` if the lock was made, and else the system's code. */
function create(lock: string, owner: string): string | null {
  const fs = builtin('node:fs');
  let file: number;
  try {
    file = fs.openSync(lock, 'wx');
  } catch (error) {
    return systemCodeOf(error);
  }
  ignoringErrors(() => fs.writeSync(file, owner));
  ignoringErrors(() => fs.closeSync(file));
  return null;
}

function holderOf(lock: string): Holder | null {
  const fs = builtin('node:fs');
  try {
    const stats = fs.lstatSync(lock);
    let owner = '';
    if (stats.isFile()) ignoringErrors(() => (owner = fs.readFileSync(lock, 'latin1')));
    return { owner, identity: `${owner} ${stats.ino} ${stats.mtimeMs}` };
  } catch {
    return null;
  }
}

/** Says whether the stale lock is gone. */
function breakLock(lock: string, stale: Holder): boolean {
  const paths = builtin('node:path');
  const isStillThere = (): boolean => holderOf(lock)?.identity === stale.identity;
  if (isStillThere() && isTemporaryName(stale.owner)) removeQuietly(paths.join(paths.dirname(lock), stale.owner));
  if (isStillThere()) removeQuietly(lock);
  return !isStillThere();
}
