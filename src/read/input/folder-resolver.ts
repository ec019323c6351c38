import { builtin } from '../../files/builtins.js';
import { toPath, type FilePath } from '../../files/paths.js';
import { readInside } from '../../files/read-file.js';
import type { EntityResolver } from '../settings.js';

/**
 * An `entityResolver` that loads files from inside `folder` and nowhere else. Other files, links that lead out of the
 * folder and network URLs are left unread. A system ID with no base to resolve against is taken from `folder`.
 */
export function folderResolver(folder: FilePath): EntityResolver {
  const { resolve, sep } = builtin('node:path');
  const root = resolve(toPath(folder));
  return (_publicId, systemId) => {
    if (/^file:\/\/\//i.test(systemId)) return readInside(root, toPath({ href: systemId }));
    if (/^[a-z][a-z\d+.-]+:/i.test(systemId)) return null;
    const path = builtin('node:querystring').unescape(systemId);
    // A base such as "data/doc.xml" has already put the folder's own name in front.
    const namesFolder = resolve(path).startsWith(root + sep) && !resolve().startsWith(root + sep);
    return readInside(root, namesFolder ? resolve(path) : path);
  };
}
