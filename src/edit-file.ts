import { illegalArgument } from './arguments.js';
import { sameBytes } from './encoding/chunk-decoder.js';
import { builtin } from './files/builtins.js';
import { pathFrom, realPath } from './files/links.js';
import { toFileURL, toPath, type FilePath } from './files/paths.js';
import { afterSaves, saveEdit } from './files/replace-file.js';
import { enqueue } from './files/task-queue.js';
import type { ParsedDocument } from './model/nodes.js';
import { readFailed } from './read/input/chunks.js';
import { SAXReader } from './read/sax-reader.js';
import type { ReaderSettings } from './read/settings.js';
import { toBytes } from './write/outputs.js';

/** The options of {@link editFile}: the reader's settings, and one more. */
export interface EditOptions extends Omit<ReaderSettings, 'preserveFormatting'> {
  /** Saves nothing, so that the result says whether it would. */
  dryRun?: boolean;
}

/**
 * Reads a file, awaits `change(document)`, and saves what was edited and nothing else, as `writeFile` would. The file
 * is left untouched if nothing differs or `change` throws. Resolves to whether it was saved.
 *
 * Calls on one file run one after another. If anything else changes the file meanwhile, that change stays, and
 * the call rejects with `FILE_CHANGED`.
 */
export async function editFile(
  path: FilePath,
  change: (document: ParsedDocument) => unknown,
  options?: EditOptions,
): Promise<boolean> {
  const { dryRun = false, ...settings } = options ?? {};
  if (typeof dryRun !== 'boolean') throw illegalArgument('dryRun', 'true or false', dryRun);
  const reader = new SAXReader({ ...settings, preserveFormatting: true });
  const url = toFileURL(path);
  // The working folder may be another by the time of the save.
  const file = pathFrom(process.cwd(), toPath(path));
  const identity = identityOf(file);
  return enqueue(`edit ${identity}`, async () => {
    const before = await afterSaves(identity, () => builtin('node:fs').promises.readFile(file)).catch((cause) => {
      throw readFailed(cause, url);
    });
    const document = reader.read(before, url);
    await change(document);
    const after = toBytes(document);
    if (sameBytes(after, before)) return false;
    if (!dryRun) await saveEdit(file, before, after, path);
    return true;
  });
}

/** The same for every path to one file. If there is no such file, reading it will say why. */
function identityOf(file: string): string {
  try {
    return realPath(file);
  } catch {
    return file;
  }
}
