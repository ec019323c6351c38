import { builtin } from './builtins.js';
import { realPath } from './links.js';

const CHUNK_SIZE = 1 << 20;

/** A file's bytes, a chunk at a time, so that its size is no limit. */
export function* readChunksSync(path: string): Generator<Uint8Array> {
  const fs = builtin('node:fs');
  const file = fs.openSync(path, 'r');
  try {
    const size = Math.min(fs.fstatSync(file).size || CHUNK_SIZE, CHUNK_SIZE);
    for (;;) {
      const buffer = new Uint8Array(size);
      const length = fs.readSync(file, buffer);
      if (length === 0) return;
      yield buffer.subarray(0, length);
    }
  } finally {
    fs.closeSync(file);
  }
}

/** Whether the file exists and holds exactly `bytes`. */
export function hasContents(path: string, bytes: Uint8Array): boolean {
  const fs = builtin('node:fs');
  if (fs.statSync(path, { throwIfNoEntry: false })?.size !== bytes.length) return false;
  const file = fs.openSync(path, 'r');
  try {
    const chunk = Buffer.allocUnsafe(Math.min(bytes.length + 1, CHUNK_SIZE));
    for (let at = 0; ;) {
      const length = fs.readSync(file, chunk);
      if (length === 0) return at === bytes.length;
      if (!chunk.subarray(0, length).equals(bytes.subarray(at, (at += length)))) return false;
    }
  } finally {
    fs.closeSync(file);
  }
}

/** The bytes of an ordinary file of at most `limit` bytes; `null` for any other, and after any failure. */
export function readWholeSync(path: string, limit: number): Uint8Array | null {
  const fs = builtin('node:fs');
  try {
    return isWithin(fs.statSync(path), limit) ? fs.readFileSync(path) : null;
  } catch {
    return null;
  }
}

/** The asynchronous form of `readWholeSync`. */
export async function readWhole(path: string, limit: number): Promise<Uint8Array | null> {
  const fs = builtin('node:fs').promises;
  try {
    return isWithin(await fs.stat(path), limit) ? await fs.readFile(path) : null;
  } catch {
    return null;
  }
}

function isWithin(stats: { isFile(): boolean; size: number }, limit: number): boolean {
  return stats.isFile() && stats.size <= limit;
}

/** The file is opened only when the first chunk is asked for. */
export async function* readChunks(path: string): AsyncGenerator<Uint8Array> {
  yield* builtin('node:fs').createReadStream(path, { highWaterMark: CHUNK_SIZE });
}

/** The bytes of the file at `path`, or `null` unless it lies inside `folder`, symbolic links followed. */
export function readInside(folder: string, path: string): Uint8Array | null {
  const fs = builtin('node:fs');
  const paths = builtin('node:path');
  const isInside = (parent: string, file: string): boolean => {
    const relative = paths.relative(parent, file);
    return relative.split(paths.sep)[0] !== '..' && !paths.isAbsolute(relative);
  };
  const realFolder = realPath(folder);
  const file = paths.resolve(folder, path);
  // Checked before the file is touched, so that no error tells what exists outside.
  if (!isInside(folder, file) && !isInside(realFolder, file)) return null;
  const realFile = realPath(file);
  return isInside(realFolder, realFile) ? fs.readFileSync(realFile) : null;
}
