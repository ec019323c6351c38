// How to load each LazyModule. This file is CommonJS, since only require() is synchronous, and bundlers follow it too.
/* eslint-disable @typescript-eslint/no-require-imports */
export = {
  scanner: (): typeof import('./read/scanner/tape-reader.js') => require('./read/scanner/tape-reader.js'),
  xpath31: (): typeof import('./xpath31/query.js') => require('./xpath31/query.js'),
  legacyEncodings: (): typeof import('./encoding/legacy/names.js') => require('./encoding/legacy/names.js'),
  multiByteCodecs: (): typeof import('@exodus/bytes/multi-byte.js') => require('@exodus/bytes/multi-byte.js'),
  htmlEntities: (): typeof import('character-entities') => require('character-entities'),
};
