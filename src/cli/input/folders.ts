// Finds the XML files that a folder stands for.
import { closeSync, openSync, readSync, readdirSync, statSync, type Dirent } from 'node:fs';
import { sep } from 'node:path';
import { describeError } from '../output/failures.js';
import { fail } from '../output/terminal.js';
import { SHARED_EXTENSIONS, XML_EXTENSIONS } from './extensions.js';

const SKIPPED_FOLDERS = ['.git', '.hg', '.svn', 'node_modules'];
const HEAD_LENGTH = 1024;

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Reading it will say what is wrong.
    return false;
  }
}

/** Unlike `join`, this leaves the folder as it was typed, since `link/..` is not `.`. */
export function pathIn(folder: string, name: string): string {
  return folder.endsWith(sep) || folder.endsWith('/') ? folder + name : folder + sep + name;
}

/** The XML files below `folder`, as sorted paths from it. A link may lead out of the folder, so it is no part of it. */
export function xmlFilesIn(folder: string, { withFileLinks = false } = {}): string[] {
  const files: string[] = [];
  const prefixes = [''];
  for (const prefix of prefixes) {
    for (const entry of entriesOf(pathIn(folder, prefix))) {
      const name = prefix + entry.name;
      if (entry.isDirectory()) {
        if (!SKIPPED_FOLDERS.includes(entry.name)) prefixes.push(name + sep);
      } else if (
        (entry.isFile() || (withFileLinks && entry.isSymbolicLink())) &&
        isXML(entry.name, pathIn(folder, name))
      ) {
        files.push(name);
      }
    }
  }
  return files.sort();
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    fail({ file: folder }, `Cannot read the folder: ${describeError(error)}`);
    return [];
  }
}

function isXML(name: string, path: string): boolean {
  // The whole name may be an extension, as in `.rels`.
  const extension = name.includes('.') ? name.slice(name.lastIndexOf('.') + 1).toLowerCase() : '';
  return XML_EXTENSIONS.has(extension) || (SHARED_EXTENSIONS.has(extension) && fileBeginsLikeXML(path));
}

function fileBeginsLikeXML(path: string): boolean {
  const head = Buffer.alloc(HEAD_LENGTH);
  let file: number | undefined;
  try {
    readSync((file = openSync(path, 'r')), head);
  } catch {
    // Taking it lets the fault be reported.
    return true;
  } finally {
    if (file !== undefined) closeSync(file);
  }
  return beginsLikeXML(head);
}

/** Whether `<` comes first, past a byte order mark, whitespace and the zeros of UTF-16. */
export function beginsLikeXML(bytes: Buffer): boolean {
  return /^[\xef\xbb\xbf\xfe\xff\0\s]*</.test(bytes.toString('latin1', 0, HEAD_LENGTH));
}
