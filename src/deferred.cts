// Large dependencies load on first use. Only require() can do that synchronously, and bundlers follow it too.
/* eslint-disable @typescript-eslint/no-require-imports */
type Fontoxpath = typeof import('fontoxpath');
type Labels = typeof import('@exodus/bytes/encoding-lite.js', { with: { 'resolution-mode': 'import' } });
type SingleByte = typeof import('@exodus/bytes/single-byte.js', { with: { 'resolution-mode': 'import' } });
type MultiByte = typeof import('@exodus/bytes/multi-byte.js', { with: { 'resolution-mode': 'import' } });

export = {
  fontoxpath: (): Fontoxpath => require('fontoxpath'),
  encodingLabels: (): Labels => require('@exodus/bytes/encoding-lite.js'),
  singleByteCodecs: (): SingleByte => require('@exodus/bytes/single-byte.js'),
  multiByteCodecs: (): MultiByte => require('@exodus/bytes/multi-byte.js'),
};
