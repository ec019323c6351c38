import { IllegalArgumentException } from '../errors.js';
import type { TextEdit } from '../model/location.js';
import type { Document } from '../model/nodes.js';
import { stored } from '../model/stored.js';
import { Kind } from '../xml/kind.js';
import { losslessEdits } from './output/document-output.js';
import { recordOf } from './record/source-record.js';

/**
 * The edits that turn the text that was read into `document.asXML()`, for an editor or a linter's fix. They are small,
 * in order and apart, and all their offsets are in the text that was read. It needs `preserveFormatting`.
 */
export function textEdits(document: Document): TextEdit[] {
  const node = stored(document);
  const record = node._kind === Kind.Document ? recordOf(node) : null;
  if (record !== null) return losslessEdits(record);
  throw new IllegalArgumentException(
    'ILLEGAL_ARGUMENT',
    'textEdits needs a whole document that was read with the setting preserveFormatting',
  );
}
