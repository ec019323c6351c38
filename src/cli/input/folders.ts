// Finds the XML files that a folder stands for.
import { closeSync, openSync, readSync, readdirSync, statSync, type Dirent } from 'node:fs';
import { sep } from 'node:path';
import { describeError } from '../output/failures.js';
import { fail } from '../output/terminal.js';
import { OTHER_EXTENSIONS, SHARED_EXTENSIONS, XML_EXTENSIONS } from './extensions.js';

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

/** Sorted paths from a folder. */
interface Listing {
  readonly files: string[];
  /** The files whose extension is not known, but which begin with an XML declaration. */
  readonly unlisted: string[];
}

/** The XML files below `folder`. A link may lead out of the folder, so it is no part of it. */
export function xmlFilesIn(folder: string, { withFileLinks = false } = {}): Listing {
  const listing: Listing = { files: [], unlisted: [] };
  const prefixes = [''];
  for (const prefix of prefixes) {
    for (const entry of entriesOf(pathIn(folder, prefix))) {
      const name = prefix + entry.name;
      if (entry.isDirectory()) {
        if (!SKIPPED_FOLDERS.includes(entry.name)) prefixes.push(name + sep);
      } else if (entry.isFile() || (withFileLinks && entry.isSymbolicLink())) {
        const list = listFor(entry, pathIn(folder, name));
        if (list !== null) listing[list].push(name);
      }
    }
  }
  return { files: listing.files.sort(), unlisted: listing.unlisted.sort() };
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    fail({ file: folder }, `Cannot read the folder: ${describeError(error)}`);
    return [];
  }
}

function listFor(entry: Dirent, path: string): keyof Listing | null {
  // The whole name may be an extension, as in `.rels`.
  const [, ...extensions] = entry.name.toLowerCase().split('.');
  const extension = extensions.pop() ?? '';
  if (XML_EXTENSIONS.has(extension)) return 'files';
  if (SHARED_EXTENSIONS.has(extension)) {
    const head = headOf(path);
    // Taking a file that cannot be read lets the fault be reported.
    return head === null || beginsLikeXML(head) ? 'files' : null;
  }
  const isCopy = extension.endsWith('~') || extensions.some((inner) => XML_EXTENSIONS.has(inner));
  if (isCopy || extension === '' || OTHER_EXTENSIONS.has(extension) || !entry.isFile()) return null;
  const head = headOf(path);
  return head !== null && beginsWithDeclaration(head) ? 'unlisted' : null;
}

function headOf(path: string): Buffer | null {
  const head = Buffer.allocUnsafe(HEAD_LENGTH);
  let file: number | undefined;
  try {
    return head.subarray(0, readSync((file = openSync(path, 'r')), head));
  } catch {
    return null;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Whether `<` comes first, past a byte order mark, whitespace and the zeros of UTF-16. */
export function beginsLikeXML(bytes: Buffer): boolean {
  return /^[\xef\xbb\xbf\xfe\xff\0\s]*</.test(bytes.toString('latin1', 0, HEAD_LENGTH));
}

function beginsWithDeclaration(bytes: Buffer): boolean {
  const start = bytes.toString('latin1', 0, 16).replaceAll('\0', '');
  return ['', '\xef\xbb\xbf', '\xff\xfe', '\xfe\xff'].some((mark) => start.startsWith(`${mark}<?xml `));
}
