import type { QName } from './qname.js';

const SCHEMA_INSTANCE = 'http://www.w3.org/2001/XMLSchema-instance';

/** Whether it is `xsi:type`, whose value is a name. */
export function isTypeAttribute(name: QName): boolean {
  return name._local === 'type' && name._namespace._uri === SCHEMA_INSTANCE;
}
