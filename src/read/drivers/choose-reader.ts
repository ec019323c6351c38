import { LazyModule } from '../../lazy-module.js';
import { DocumentFactory } from '../../tree/document-factory.js';
import { DocumentParser, type DocumentReader } from '../document-parser.js';
import type * as Scanner from '../scanner/tape-reader.js';
import type { Settings } from '../settings.js';

/** It changes no result, so dom4ts/core does without it and reads everything through saxes. */
export const scanner = new LazyModule<typeof Scanner>();

/**
 * The reader for one document: the tape's, unless something must see every node as it is read. That is so for a custom
 * factory, for validation, and for whatever `watch` adds to the parser.
 */
export function chooseReader(
  settings: Settings,
  systemId: string | null,
  watch?: (parser: DocumentParser) => void,
): DocumentReader {
  const mayBeLazy = !watch && !settings.validating && settings.documentFactory === DocumentFactory.getInstance();
  const TapeReader = mayBeLazy && scanner.get()?.TapeReader;
  if (TapeReader) return new TapeReader(settings, systemId);
  const parser = new DocumentParser(settings, systemId);
  watch?.(parser);
  return parser;
}
