// The one way by which the library and the command save a file.
import { WriteException, messageOf } from '../errors.js';
import { builtin } from './builtins.js';
import { writeToDescriptor, writeToDescriptorSync } from './descriptors.js';
import { destinationOf, realPath, type Destination } from './links.js';
import { nameOf, type FilePath } from './paths.js';
import { Replacement } from './replacement.js';
import { systemCodeOf } from './system-errors.js';
import { enqueue } from './task-queue.js';

/** A save whose temporary file was removed begins again. */
const MAX_ATTEMPTS = 3;

export async function replaceFile(path: string, bytes: Uint8Array): Promise<void> {
  const destination = destinationOf(path);
  return afterSaves(destination.path, async () => {
    if (destination.descriptor !== null) return writeToDescriptor(destination.descriptor, bytes);
    if (isStream(destination)) return builtin('node:fs').promises.appendFile(destination.path, bytes);
    await replaceRegularFile(destination.path, bytes);
  });
}

export function replaceFileSync(path: string, bytes: Uint8Array): void {
  const destination = destinationOf(path);
  if (destination.descriptor !== null) return writeToDescriptorSync(destination.descriptor, bytes);
  if (isStream(destination)) return builtin('node:fs').appendFileSync(destination.path, bytes);
  for (let attempt = 1; ; attempt++) {
    try {
      return void new Replacement(destination.path, bytes).saveSync();
    } catch (error) {
      if (!mayBeginAgain(error, attempt)) throw error;
    }
  }
}

/** Saves `after` in a file that was read as `before`, and rejects if it has changed since. `name` is for messages. */
export async function saveEdit(path: string, before: Uint8Array, after: Uint8Array, name: FilePath): Promise<void> {
  const isSaved = await replaceUnchanged(path, before, after).catch((cause) => {
    throw writeFailed(name, cause);
  });
  if (isSaved) return;
  throw new WriteException(
    'FILE_CHANGED',
    `${nameOf(name)} was changed or removed while it was being edited, so the edit was not saved: run it again`,
  );
}

/** Runs `action` once the saves to this real path that began earlier are over. */
export function afterSaves<T>(target: string, action: () => Promise<T>): Promise<T> {
  return enqueue(`save ${target}`, action);
}

async function replaceUnchanged(path: string, expected: Uint8Array, bytes: Uint8Array): Promise<boolean> {
  const fs = builtin('node:fs');
  if (!fs.existsSync(path)) return false;
  if (!fs.statSync(path).isFile()) return replaceFile(path, bytes).then(() => true);
  const target = realPath(path);
  return afterSaves(target, () => replaceRegularFile(target, bytes, expected));
}

async function replaceRegularFile(target: string, bytes: Uint8Array, expected?: Uint8Array): Promise<boolean> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await new Replacement(target, bytes, expected).save();
    } catch (error) {
      if (!mayBeginAgain(error, attempt)) throw error;
    }
  }
}

function mayBeginAgain(error: unknown, attempt: number): boolean {
  return systemCodeOf(error) === 'ENOENT' && attempt < MAX_ATTEMPTS;
}

/** A device, a pipe or an open file is added to, and never replaced. */
function isStream({ path, isDescriptor }: Destination): boolean {
  return isDescriptor || builtin('node:fs').statSync(path, { throwIfNoEntry: false })?.isFile() === false;
}

export function writeFailed(path: FilePath, cause: unknown): WriteException {
  return new WriteException('WRITE_FAILED', `Cannot write ${nameOf(path)}: ${messageOf(cause)}`, { cause });
}
