import { builtin } from './builtins.js';

const MAX_LINKS = 40;
const DESCRIPTOR = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;

/** Where a path leads. */
export interface Destination {
  /** The absolute path, with no symbolic link in it. The file need not exist. */
  readonly path: string;
  /** Whether it stands for a file that some process has open, as `/dev/stdout` does. */
  readonly isDescriptor: boolean;
  /** The descriptor's number, if it belongs to this process. */
  readonly descriptor: number | null;
}

/** Node's own `realpath` drops `link/..` from a path as text, which is not where the system goes. */
export function realPath(path: string): string {
  return builtin('node:fs').realpathSync.native(path);
}

/** As `path.resolve`, but it leaves each `..` for the system to follow. */
export function pathFrom(folder: string, path: string): string {
  const paths = builtin('node:path');
  // Windows itself resolves them as text.
  if (paths.sep === '\\') return paths.resolve(folder, path);
  return paths.isAbsolute(path) ? path : `${folder}/${path}`;
}

/** Follows links one at a time, since `realpath` fails on one whose target is missing, and passes descriptors by. */
export function destinationOf(start: string): Destination {
  const fs = builtin('node:fs');
  const paths = builtin('node:path');
  let path = start;
  for (let links = 0; links <= MAX_LINKS; links++) {
    // Only a folder's name can end in a slash, so the system has the last word on it.
    if (path.endsWith('/')) break;
    const folder = realPath(paths.dirname(path));
    path = paths.join(folder, paths.basename(path));
    const [, owner, number] = DESCRIPTOR.exec(path) ?? [];
    if (number !== undefined) {
      const isOwn = owner === undefined || realPath('/proc/self') === `/proc/${owner}`;
      return { path, isDescriptor: true, descriptor: isOwn ? Number(number) : null };
    }
    const stats = fs.lstatSync(path, { throwIfNoEntry: false });
    if (stats === undefined) return { path, isDescriptor: false, descriptor: null };
    if (!stats.isSymbolicLink()) break;
    path = pathFrom(folder, fs.readlinkSync(path));
  }
  return { path: realPath(path), isDescriptor: false, descriptor: null };
}
