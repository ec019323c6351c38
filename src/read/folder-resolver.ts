import { builtin } from '../files/builtins.js';
import { toPath, type FilePath } from '../files/paths.js';
import { readInside } from '../files/read-file.js';
import type { EntityResolver } from './settings.js';

/**
 * An `entityResolver` that loads files from inside `folder` and nowhere else. Other files, links that lead out of the
 * folder and network URLs are left unread. A system ID with no base to resolve against is taken from `folder`.
 */
export function folderResolver(folder: FilePath): EntityResolver {
  const root = builtin('node:path').resolve(toPath(folder));
  return (_publicId, systemId) => {
    if (/^file:\/\/\//i.test(systemId)) return readInside(root, toPath({ href: systemId }));
    return /^[a-z][a-z\d+.-]+:/i.test(systemId) ? null : readInside(root, systemId);
  };
}
