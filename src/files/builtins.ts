import { IllegalArgumentException } from '../errors.js';

interface Builtins {
  'node:async_hooks': typeof import('node:async_hooks');
  'node:fs': typeof import('node:fs');
  'node:path': typeof import('node:path');
  'node:querystring': typeof import('node:querystring');
  'node:url': typeof import('node:url');
}

/** One of Node's modules, fetched when it is needed so that bundlers and browsers never meet an import of it. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  const module = globalThis.process?.getBuiltinModule?.(name as string);
  if (module) return module as Builtins[Name];
  throw new IllegalArgumentException(
    'UNSUPPORTED_OPERATION',
    'Files can be read and written only in Node.js. Elsewhere use read, readStream, toBytes or toStream',
  );
}
