// Replaces a file so that a reader, or a crash, finds either the old contents or the new.
import type { Stats } from 'node:fs';
import { builtin } from './builtins.js';

const MAX_LINKS = 40;

interface Plan {
  /** The file itself, after symbolic links. */
  readonly target: string;
  readonly old: Stats | undefined;
  /** `null` for a device or pipe, which is written directly. */
  readonly temporary: string | null;
}

export async function replaceFile(path: string, bytes: Uint8Array): Promise<void> {
  const fs = builtin('node:fs').promises;
  const { target, old, temporary } = plan(path);
  if (temporary === null) return fs.writeFile(target, bytes);
  try {
    await fs.writeFile(temporary, bytes, creationOptions(old));
    if (old !== undefined) copyPermissions(old, temporary);
    await fs.rename(temporary, target);
  } catch (error) {
    await fs.rm(temporary, { force: true });
    throw error;
  }
}

export function replaceFileSync(path: string, bytes: Uint8Array): void {
  const fs = builtin('node:fs');
  const { target, old, temporary } = plan(path);
  if (temporary === null) return fs.writeFileSync(target, bytes);
  try {
    fs.writeFileSync(temporary, bytes, creationOptions(old));
    if (old !== undefined) copyPermissions(old, temporary);
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

function plan(path: string): Plan {
  const fs = builtin('node:fs');
  const paths = builtin('node:path');
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old !== undefined && !old.isFile()) return { target: path, old, temporary: null };
  // Renaming would succeed even over a read-only file.
  if (old !== undefined) fs.accessSync(path, fs.constants.W_OK);
  // Links are followed by hand, because realpath fails on one whose target does not exist yet.
  let target = path;
  for (let i = 0; i < MAX_LINKS && fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink(); i++) {
    target = paths.resolve(fs.realpathSync(paths.dirname(target)), fs.readlinkSync(target));
  }
  return { target, old, temporary: paths.join(paths.dirname(target), `.dom4ts-${crypto.randomUUID()}.tmp`) };
}

/** The new contents stay private until they have the old file's permissions. */
function creationOptions(old: Stats | undefined): { flag: string; mode: number; flush: boolean } {
  return { flag: 'wx', mode: old === undefined ? 0o666 : 0o600, flush: true };
}

function copyPermissions(old: Stats, path: string): void {
  const fs = builtin('node:fs');
  // Only a privileged user may give a file away; others may still be able to keep its group.
  for (const owner of [old.uid, -1]) {
    try {
      fs.chownSync(path, owner, old.gid);
      break;
    } catch {
      continue;
    }
  }
  fs.chmodSync(path, old.mode & 0o7777);
}
