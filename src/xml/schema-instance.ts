import type { QName } from './qname.js';
import { XSI } from './uris.js';

/** Whether it is `xsi:type`, whose value is a name. */
export function isTypeAttribute(name: QName): boolean {
  return name._local === 'type' && name._namespace._uri === XSI;
}
