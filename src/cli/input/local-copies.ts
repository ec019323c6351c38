// Finds the copy of a file that a schema or stylesheet names by a web address. For https://host/lib/1.0/b.xsd, the file
// lib/1.0/b.xsd is a better match than lib/2.0/b.xsd, since more of its path is the end of the address.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { unescape } from 'node:querystring';

/**
 * The path of the best match in `folder`, or `null`. With `isDeep`, a file's path may also begin with folders that the
 * address lacks, which takes a search of all the folder.
 */
export function localCopy(address: string, folder: string, isDeep: boolean): string | null {
  const url = /^https?:\/\//i.test(address) && URL.canParse(address) ? new URL(address) : null;
  if (url === null) return null;
  // A download of Service.svc?xsd=xsd0 has the query in its name.
  for (const query of new Set([url.search, ''])) {
    const segments = `${url.host}${url.pathname}`
      .split('/')
      .filter(Boolean)
      .map((each) => unescape(each));
    segments.push(segments.pop() + unescape(query));
    const ends = segments.map((_, i) => segments.slice(i));
    const below = isDeep ? filesNamed(segments.at(-1)!, folder) : [];
    for (const end of ends) {
      if (isFile(join(folder, ...end))) return join(folder, ...end);
      const matches = below.filter((path) => end.every((name, i) => path.at(i - end.length) === name));
      const paths = matches.map((path) => join(folder, ...path));
      if (paths.length > 1) throw new Error(`${paths.sort().join(' and ')} match it equally well`);
      if (paths.length === 1) return paths[0];
    }
  }
  return null;
}

/** Their paths from `folder`, as lists of names. Hidden folders and links to folders are not entered. */
function filesNamed(name: string, folder: string): string[][] {
  const found: string[][] = [];
  const folders: string[][] = [[]];
  // The list grows during the loop.
  for (const path of folders) {
    for (const entry of entriesOf(join(folder, ...path))) {
      if (entry.isDirectory() && !entry.name.startsWith('.')) folders.push([...path, entry.name]);
      else if (entry.name === name) found.push([...path, name]);
    }
  }
  return found;
}

/** A folder that cannot be read holds no copy that could be. */
function entriesOf(folder: string): { name: string; isDirectory(): boolean }[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
