import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/helpers.js';

/** A new folder with one file, `a.xml`. */
export function existing(contents = '<r>old</r>') {
  const folder = scratchFolder();
  const file = join(folder, 'a.xml');
  writeFileSync(file, contents);
  return { folder, file };
}

export const text = (file) => readFileSync(file, 'utf8');

/** An error like that of a failed system call. */
export const systemError = (code) => Object.assign(new Error(code), { code });
