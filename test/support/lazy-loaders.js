// Stands in for src/lazy-loaders.cts in the few tests that import from src/, where `require` cannot load TypeScript.
import * as multiByteCodecs from '@exodus/bytes/multi-byte.js';
import * as htmlEntities from 'character-entities';
import * as legacyEncodings from '../../src/encoding/legacy/names.js';
import * as scanner from '../../src/read/scanner/tape-reader.js';
import * as xpath31 from '../../src/xpath31/query.js';

const modules = { scanner, xpath31, legacyEncodings, multiByteCodecs, htmlEntities };

export default Object.fromEntries(Object.entries(modules).map(([name, module]) => [name, () => module]));
