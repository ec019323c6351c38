// New contents on their way to a file. They are written to a temporary file beside it, which is then renamed under the
// file's lock, so that a reader, or a crash, finds either the old contents or the new. Where the system does not let a
// new file stand in for the old one, with the same owner, the old one is overwritten instead.
import type { Stats } from 'node:fs';
import { builtin } from './builtins.js';
import { withLock } from './lock.js';
import { overwrite } from './overwrite.js';
import { runPausing, runPausingSync, type Pausing } from './pauses.js';
import { hasContents } from './read-file.js';
import { ignoringErrors, retryingWhileBusy, systemCodeOf } from './system-errors.js';
import { removeQuietly, removingOnExit, temporaryName } from './temporary-file.js';

/** What a read-only or sticky folder, a file that is mounted by itself, and a change of owner are refused with. */
const REFUSAL = /^E(ACCES|PERM|ROFS|BUSY|XDEV|INVAL|NOTSUP|NOSYS)$/;
const WRITE_OPTIONS = { flag: 'r+', flush: true };

/** One attempt. It fails with `ENOENT` if its temporary file is removed, as by a signal or the breaking of its lock. */
export class Replacement {
  private readonly fs = builtin('node:fs');
  private readonly old: Stats | undefined;
  private readonly name = temporaryName();
  private readonly temporary: string;
  private inode: number | undefined;
  private isInPlace = false;

  /** With `expected`, the target is replaced only if it still holds those bytes. */
  constructor(
    private readonly target: string,
    private readonly bytes: Uint8Array,
    private readonly expected: Uint8Array | null = null,
  ) {
    const paths = builtin('node:path');
    this.temporary = paths.join(paths.dirname(target), this.name);
    this.old = this.fs.statSync(target, { throwIfNoEntry: false });
    // Renaming would succeed even over a read-only file.
    if (this.old !== undefined) this.fs.accessSync(target, this.fs.constants.W_OK);
  }

  /** Resolves to whether the file was replaced. */
  save(): Promise<boolean> {
    return removingOnExit(this.temporary, async () => {
      try {
        try {
          this.createTemporary();
          await this.fs.promises.writeFile(this.temporary, this.bytes, WRITE_OPTIONS);
          this.copyPermissions();
        } catch (error) {
          this.fallBack(error);
        }
        return await runPausing(this.commit());
      } finally {
        removeQuietly(this.temporary);
      }
    });
  }

  /** It listens for no signal: a listener could not run until the program next waits, and Ctrl-C would not stop it. */
  saveSync(): boolean {
    try {
      try {
        this.createTemporary();
        this.fs.writeFileSync(this.temporary, this.bytes, WRITE_OPTIONS);
        this.copyPermissions();
      } catch (error) {
        this.fallBack(error);
      }
      return runPausingSync(this.commit());
    } finally {
      removeQuietly(this.temporary);
    }
  }

  /** It is made at once, so that it cannot appear after a signal's listener has looked for it. */
  private createTemporary(): void {
    // The new contents stay private until they have the old file's permissions.
    this.fs.closeSync(this.fs.openSync(this.temporary, 'wx', this.old === undefined ? 0o666 : 0o600));
  }

  private copyPermissions(): void {
    const { fs, old, temporary } = this;
    const { uid, gid, ino } = fs.statSync(temporary);
    this.inode = ino;
    if (old === undefined) return;
    if (uid !== old.uid || gid !== old.gid) fs.chownSync(temporary, old.uid, old.gid);
    fs.chmodSync(temporary, old.mode & 0o7777);
  }

  private *commit(): Pausing<boolean> {
    try {
      if (!this.isInPlace) return yield* this.ifUnchanged(() => this.rename());
    } catch (error) {
      this.fallBack(error);
    }
    return yield* this.ifUnchanged(() => overwrite(this.target, this.bytes));
  }

  /** No lock is held during a pause, so each try compares the file again. */
  private ifUnchanged(put: () => void): Pausing<boolean> {
    return retryingWhileBusy(() =>
      withLock(this.target, this.name, () => {
        const isUnchanged = this.expected === null || hasContents(this.target, this.expected);
        if (isUnchanged) put();
        return isUnchanged;
      }),
    );
  }

  private rename(): void {
    const { fs, target } = this;
    try {
      fs.renameSync(this.temporary, target);
    } catch (error) {
      // Over a network, a rename that took place can still report an error.
      let hasMoved = false;
      ignoringErrors(() => (hasMoved = fs.statSync(target).ino === this.inode && hasContents(target, this.bytes)));
      if (!hasMoved) throw error;
    }
  }

  private fallBack(error: unknown): void {
    if (this.old === undefined || !REFUSAL.test(systemCodeOf(error))) throw error;
    this.isInPlace = true;
  }
}
