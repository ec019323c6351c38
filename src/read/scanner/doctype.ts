import { UTF_8 } from '../../encoding/unicode.js';
import type { StoredDocType } from '../../model/stored.js';
import { Byte } from '../../tape/layout.js';
import { DocumentParser } from '../document-parser.js';
import type { Entities } from '../dtd/entities.js';
import type { Settings } from '../settings.js';
import { giveUp } from './give-up.js';

/** Has saxes read up to the end of the DOCTYPE at `start`. What would call the caller's functions or be repaired gives up. */
export function readDocType(
  utf8: Uint8Array,
  start: number,
  settings: Settings,
  systemId: string | null,
): { docType: StoredDocType; entities: Entities; end: number } {
  const parser = new DocumentParser(
    {
      ...settings,
      encoding: UTF_8.name,
      lenient: false,
      entityResolver: settings.entityResolver && ((): never => giveUp()),
      errorHandler: settings.lenient || settings.errorHandler?.warning ? { warning: (): never => giveUp() } : null,
    },
    systemId,
  );
  const { document } = parser.builder;
  let end = 0;
  while (document._docType === null) {
    const next = utf8.indexOf(Byte.Greater, Math.max(start, end)) + 1;
    // Also what has no ">" yet is read, since it may hold a fault.
    parser.write(utf8.subarray(end, next || utf8.length));
    end = next || giveUp(utf8.length);
  }
  return { docType: document._docType, entities: parser.entities, end };
}
