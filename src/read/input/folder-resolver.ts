import { illegalArgument, knownOptions } from '../../arguments.js';
import { builtin } from '../../files/builtins.js';
import { toPath, type FilePath } from '../../files/paths.js';
import { readInside } from '../../files/read-file.js';
import { systemCodeOf } from '../../files/system-errors.js';
import type { EntityResolver } from '../settings.js';

/**
 * An `entityResolver` that loads files from inside `folder` and nowhere else. Other files, links that lead out of the
 * folder and network URLs are left unread. A system ID with no base to resolve against is taken from `folder`.
 *
 * With `mirrorOf`, the folder is a copy of that web address: with `'https://host/lib/'`, the system ID
 * `https://host/lib/1.0/b.xsd` is the file `1.0/b.xsd`.
 */
export function folderResolver(folder: FilePath, options?: { mirrorOf?: string }): EntityResolver {
  const { mirrorOf } = knownOptions('folderResolver', options, ['mirrorOf']);
  if (mirrorOf !== undefined && (typeof mirrorOf !== 'string' || !URL.canParse(mirrorOf))) {
    throw illegalArgument('The option mirrorOf', "an address such as 'https://host/schemas/'", mirrorOf);
  }
  // It must end at a separator, so that a mirror of /lib is none of /library.
  const mirrored = mirrorOf?.replace(/(?<![/:])$/, '/');
  const { unescape } = builtin('node:querystring');
  const { resolve, sep } = builtin('node:path');
  const root = resolve(toPath(folder));
  return (_publicId, systemId) => {
    if (mirrored !== undefined && systemId.startsWith(mirrored)) {
      return readCopy(root, `./${unescape(systemId.slice(mirrored.length))}`);
    }
    if (/^file:\/\/\//i.test(systemId)) return readInside(root, toPath({ href: systemId }));
    if (/^[a-z][a-z\d+.-]+:/i.test(systemId)) return null;
    const path = unescape(systemId);
    // A base such as "data/doc.xml" has already put the folder's own name in front.
    const namesFolder = resolve(path).startsWith(root + sep) && !resolve().startsWith(root + sep);
    return readInside(root, namesFolder ? resolve(path) : path);
  };
}

/** A mirror is seldom complete. What it lacks is left unread, like any other web address. */
function readCopy(folder: string, path: string): Uint8Array | null {
  try {
    return readInside(folder, path);
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return null;
    throw error;
  }
}
