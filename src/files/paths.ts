import { quote } from '../errors.js';
import { builtin } from './builtins.js';

/** A file's path, or its `file:` URL as a `URL` object. */
export type FilePath = string | { readonly href: string };

/** @internal */
export function toPath(path: FilePath): string {
  return typeof path === 'string' ? path : builtin('node:url').fileURLToPath(path.href);
}

/** @internal */
export function toFileURL(path: FilePath): string {
  return builtin('node:url').pathToFileURL(toPath(path)).href;
}

/** @internal For messages. */
export function nameOf(path: FilePath): string {
  return typeof path === 'string' ? path : (path?.href ?? quote(path));
}
