// dom4ts/core is index.ts without its import of this module.
import deferred from '../deferred.cjs';
import { provideParts } from './parts.js';

provideParts(deferred);
