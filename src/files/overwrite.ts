import { builtin } from './builtins.js';
import { ignoringErrors } from './system-errors.js';

/** Writes into the file itself, which so keeps all but its contents. After an error, those are put back. */
export function overwrite(path: string, bytes: Uint8Array): void {
  const fs = builtin('node:fs');
  const old = fs.readFileSync(path);
  const file = fs.openSync(path, 'r+');
  const put = (source: Uint8Array, start: number, end: number): void => {
    for (let at = start; at < end;) at += fs.writeSync(file, source, at, end - at, at);
  };
  try {
    // The file grows first, so that a full disk shows before any old byte is gone.
    put(bytes, old.length, bytes.length);
    put(bytes, 0, Math.min(old.length, bytes.length));
    fs.ftruncateSync(file, bytes.length);
    fs.fsyncSync(file);
  } catch (error) {
    fs.ftruncateSync(file, old.length);
    put(old, 0, old.length);
    throw error;
  } finally {
    // The contents are on the disk by now.
    ignoringErrors(() => fs.closeSync(file));
  }
}
