// What loads on first use, and is left out of dom4ts/core. Only require() is synchronous, and bundlers follow it too.
// The core reaches these through deferred/parts.ts; a part may import this table itself.
/* eslint-disable @typescript-eslint/no-require-imports */
export = {
  tape: (): typeof import('./read/tape/index.js') => require('./read/tape/index.js'),
  xpath31: (): typeof import('./xpath/xpath31/index.js') => require('./xpath/xpath31/index.js'),
  fontoxpath: (): typeof import('fontoxpath') => require('fontoxpath'),
  xspattern: (): typeof import('xspattern') => require('xspattern'),
  // XPath 3.1 can parse, build and write trees, which is the work of the layers above it.
  main: (): typeof import('./index.js') => require('./index.js'),
  treeLinks: (): typeof import('./tree/links.js') => require('./tree/links.js'),
  legacyEncodings: (): typeof import('./encoding/legacy/names.js') => require('./encoding/legacy/names.js'),
  encodingLabels: (): typeof import('@exodus/bytes/encoding-lite.js') => require('@exodus/bytes/encoding-lite.js'),
  singleByteCodecs: (): typeof import('@exodus/bytes/single-byte.js') => require('@exodus/bytes/single-byte.js'),
  multiByteCodecs: (): typeof import('@exodus/bytes/multi-byte.js') => require('@exodus/bytes/multi-byte.js'),
  htmlEntities: (): typeof import('character-entities') => require('character-entities'),
};
