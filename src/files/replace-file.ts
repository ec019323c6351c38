// Replaces a file so that a reader, or a crash, finds either the old contents or the new. Where the system does not let
// a new file stand in for the old one, with the same owner, the old one is overwritten instead.
import type { Stats } from 'node:fs';
import { builtin } from './builtins.js';
import { writeToDescriptor, writeToDescriptorSync } from './descriptors.js';
import { destinationOf, realPath, type Destination } from './links.js';
import { withLock } from './lock.js';
import { overwrite } from './overwrite.js';
import { systemCodeOf } from './system-errors.js';
import { enqueue } from './task-queue.js';

/** What a read-only or sticky folder, a file that is mounted by itself, and a change of owner are refused with. */
const REFUSAL = /^E(ACCES|PERM|ROFS|BUSY|XDEV|INVAL|NOTSUP|NOSYS)$/;

export async function replaceFile(path: string, bytes: Uint8Array): Promise<void> {
  const destination = destinationOf(path);
  return afterSaves(destination.path, async () => {
    if (destination.descriptor !== null) return writeToDescriptor(destination.descriptor, bytes);
    if (isStream(destination)) return builtin('node:fs').promises.appendFile(destination.path, bytes);
    await new Replacement(destination.path, bytes).staged((replacement) => replacement.commit());
  });
}

export function replaceFileSync(path: string, bytes: Uint8Array): void {
  const destination = destinationOf(path);
  if (destination.descriptor !== null) return writeToDescriptorSync(destination.descriptor, bytes);
  if (isStream(destination)) return builtin('node:fs').appendFileSync(destination.path, bytes);
  new Replacement(destination.path, bytes).stagedSync((replacement) => replacement.commit());
}

/** Replaces the file only if it still holds `expected`, and says whether it did. */
export async function replaceUnchanged(path: string, expected: Uint8Array, bytes: Uint8Array): Promise<boolean> {
  const fs = builtin('node:fs');
  if (!fs.existsSync(path)) return false;
  if (!fs.statSync(path).isFile()) return replaceFile(path, bytes).then(() => true);
  const target = realPath(path);
  const commitIfUnchanged = (replacement: Replacement): boolean => {
    const isUnchanged = fs.existsSync(target) && fs.readFileSync(target).equals(expected);
    if (isUnchanged) replacement.commit();
    return isUnchanged;
  };
  return afterSaves(target, () =>
    new Replacement(target, bytes).staged((replacement) => withLock(target, () => commitIfUnchanged(replacement))),
  );
}

/** Runs `action` once the saves to this real path that began earlier are over. */
export function afterSaves<T>(target: string, action: () => Promise<T>): Promise<T> {
  return enqueue(`save ${target}`, action);
}

/** A device, a pipe or an open file is added to, and never replaced. */
function isStream({ path, isDescriptor }: Destination): boolean {
  return isDescriptor || builtin('node:fs').statSync(path, { throwIfNoEntry: false })?.isFile() === false;
}

/** New contents on their way to a file, by way of a temporary file beside it. */
class Replacement {
  private readonly fs = builtin('node:fs');
  private readonly old: Stats | undefined;
  private readonly temporary: string;
  private isInPlace = false;

  constructor(
    private readonly target: string,
    private readonly bytes: Uint8Array,
  ) {
    const paths = builtin('node:path');
    this.temporary = paths.join(paths.dirname(target), `.dom4ts-${crypto.randomUUID()}.tmp`);
    this.old = this.fs.statSync(target, { throwIfNoEntry: false });
    // Renaming would succeed even over a read-only file.
    if (this.old !== undefined) this.fs.accessSync(target, this.fs.constants.W_OK);
  }

  /** Calls `use` while the temporary file is ready. */
  async staged<T>(use: (replacement: this) => T | Promise<T>): Promise<T> {
    try {
      await this.fs.promises
        .writeFile(this.temporary, this.bytes, this.creationOptions())
        .catch((error) => this.fallBack(error));
      return await use(this);
    } finally {
      this.cleanUp();
    }
  }

  stagedSync(use: (replacement: this) => void): void {
    try {
      this.attempt(() => this.fs.writeFileSync(this.temporary, this.bytes, this.creationOptions()));
      use(this);
    } finally {
      this.cleanUp();
    }
  }

  commit(): void {
    this.attempt(() => this.copyPermissions());
    this.attempt(() => this.fs.renameSync(this.temporary, this.target));
    if (this.isInPlace) overwrite(this.target, this.bytes);
  }

  /** The new contents stay private until they have the old file's permissions. */
  private creationOptions(): { flag: string; mode: number; flush: boolean } {
    return { flag: 'wx', mode: this.old === undefined ? 0o666 : 0o600, flush: true };
  }

  private copyPermissions(): void {
    const { fs, old, temporary } = this;
    if (old === undefined) return;
    const { uid, gid } = fs.statSync(temporary);
    if (uid !== old.uid || gid !== old.gid) fs.chownSync(temporary, old.uid, old.gid);
    fs.chmodSync(temporary, old.mode & 0o7777);
  }

  private attempt(step: () => void): void {
    try {
      if (!this.isInPlace) step();
    } catch (error) {
      this.fallBack(error);
    }
  }

  private fallBack(error: unknown): void {
    if (this.old === undefined || !REFUSAL.test(systemCodeOf(error))) throw error;
    this.isInPlace = true;
  }

  private cleanUp(): void {
    if (this.fs.existsSync(this.temporary)) this.fs.unlinkSync(this.temporary);
  }
}
