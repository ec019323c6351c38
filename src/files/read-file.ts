import { builtin } from './builtins.js';
import { realPath } from './links.js';

const CHUNK_SIZE = 1 << 20;

/**
 * A file's bytes, a chunk at a time, so that its size is no limit. Each chunk overwrites the last. The file is opened
 * when the first is asked for, and `onSize` then hears its size, which for a pipe or a device is 0.
 */
export async function* readChunks(path: string, onSize: (size: number) => void): AsyncGenerator<Uint8Array> {
  const file = await builtin('node:fs').promises.open(path, 'r');
  try {
    const { size } = await file.stat();
    onSize(size);
    for (const buffer = bufferFor(size); ;) {
      const { bytesRead } = await file.read(buffer, 0, buffer.length, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

/** The synchronous form of `readChunks`. */
export function* readChunksSync(path: string, onSize: (size: number) => void): Generator<Uint8Array> {
  const fs = builtin('node:fs');
  const file = fs.openSync(path, 'r');
  try {
    const { size } = fs.fstatSync(file);
    onSize(size);
    for (const buffer = bufferFor(size); ;) {
      const length = fs.readSync(file, buffer);
      if (length === 0) return;
      yield buffer.subarray(0, length);
    }
  } finally {
    fs.closeSync(file);
  }
}

function bufferFor(size: number): Uint8Array {
  return new Uint8Array(Math.min(size || CHUNK_SIZE, CHUNK_SIZE));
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
