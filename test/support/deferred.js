// Stands in for src/deferred.cts in the few tests that import from src/, where `require` cannot load TypeScript.
import built from '../../dist/deferred.cjs';
import * as tape from '../../src/read/tape/index.js';

export default { ...built, tape: () => tape };
