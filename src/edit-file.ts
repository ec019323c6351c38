import { sameBytes } from './encoding/chunk-decoder.js';
import type { FilePath } from './files/paths.js';
import type { Document } from './model/nodes.js';
import type { StoredDocument } from './model/stored.js';
import { SAXReader } from './read/sax-reader.js';
import type { ReaderSettings } from './read/settings.js';
import { saveBytes, toBytes } from './write/outputs.js';

/**
 * Reads a file, awaits `change(document)`, and saves what was edited and nothing else. The file is replaced in one
 * step, and is left untouched if nothing differs or `change` throws. Resolves to whether it was saved.
 */
export async function editFile(
  path: FilePath,
  change: (document: Document) => unknown,
  settings?: Omit<ReaderSettings, 'preserveFormatting'>,
): Promise<boolean> {
  const document = await new SAXReader({ ...settings, preserveFormatting: true }).readFile(path);
  await change(document);
  const bytes = toBytes(document);
  if (sameBytes(bytes, (document as StoredDocument)._source!.input!.bytes)) return false;
  await saveBytes(path, bytes);
  return true;
}
