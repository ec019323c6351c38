// Turns the FILE arguments into inputs, and runs a task on each.
import { realpathSync } from 'node:fs';
import type { Command, Task } from '../command.js';
import type { Flags } from '../flags.js';
import { NoMatch, UsageError, report } from '../output/failures.js';
import { progress } from '../output/progress.js';
import { fail, warn } from '../output/terminal.js';
import { isFolder, pathIn, xmlFilesIn } from './folders.js';
import { Input } from './input.js';

/** What one argument stands for. */
interface Group {
  /** `null` if the argument is a file. */
  readonly folder: string | null;
  readonly files: readonly string[];
}

export function groupsOf(names: readonly string[], { reads }: Command, { write }: Flags): Group[] {
  if (names.length === 0 && process.stdin.isTTY) {
    throw new UsageError(`Name a file, or pipe ${reads ?? 'XML'} to standard input`);
  }
  if (write && (names.length === 0 || names.includes('-'))) {
    throw new UsageError('--write needs files, and cannot save to standard input');
  }
  const isNew = write ? firstMentions() : (): boolean => true;
  return (names.length === 0 ? ['-'] : names).map((name) => {
    if (name === '-' || reads !== undefined || !isFolder(name)) return { folder: null, files: [name].filter(isNew) };
    const listing = xmlFilesIn(name);
    const files = listing.files.map((file) => pathIn(name, file));
    if (listing.unlisted.length > 0) warnOfUnlisted(name, listing.unlisted);
    if (files.length === 0) fail({ file: name }, 'The folder holds no file with an XML extension: name the files');
    return { folder: name, files: files.filter(isNew) };
  });
}

/** Such a file may be a template or some program's own, so it is not edited or checked unasked. */
function warnOfUnlisted(folder: string, [first, ...others]: readonly string[]): void {
  const files = others.length === 0 ? first : `${first} and ${others.length} more`;
  warn({ file: folder }, `Left out ${files}, with an XML declaration but an unknown extension: name such files`);
}

/** A file that fails does not stop the others. In a folder, a path need only match in some file. */
export async function runOnEach(groups: readonly Group[], task: Task, flags: Flags): Promise<void> {
  const count = groups.reduce((sum, { files }) => sum + files.length, 0);
  let index = 0;
  for (const { folder, files } of groups) {
    let misses = 0;
    for (const file of files) {
      const input = new Input(file, flags);
      progress.begin(input.name, index++, count);
      try {
        await task(input);
      } catch (error) {
        if (error instanceof UsageError) throw error;
        if (folder === null || !(error instanceof NoMatch)) {
          report(error, input);
          continue;
        }
        if (error.advice !== null) warn({ file }, error.message);
        if (++misses === files.length) fail({ file: folder }, error.problem);
      }
    }
  }
}

/** Tells whether a file is named for the first time, so that none is edited twice. */
function firstMentions(): (path: string) => boolean {
  const seen = new Set<string>();
  return (path) => {
    try {
      return seen.size < seen.add(realpathSync.native(path)).size;
    } catch {
      return true;
    }
  };
}
