// The code and tables of legacy encodings are large, and few programs need them.
import type * as MultiByteCodecs from '@exodus/bytes/multi-byte.js';
import { LazyModule } from '../lazy-module.js';
import type { Encoding } from './encoding.js';

interface LegacyEncodings {
  findLegacyEncoding(label: string, key: string): Encoding | null;
}

export const legacyEncodings = new LazyModule<LegacyEncodings>();
export const multiByteCodecs = new LazyModule<typeof MultiByteCodecs>();
