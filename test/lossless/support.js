import { SAXReader, textEdits } from 'dom4ts';
import { expect, test } from 'vitest';
import { read } from '../support/helpers.js';

export const preserving = (source, settings) => read(source, { preserveFormatting: true, ...settings });

/** `source` after the document's `textEdits`. */
export function withEdits(source, document) {
  const apply = (result, { start, end, text }) => result.slice(0, start) + text + result.slice(end);
  return textEdits(document).reduceRight(apply, source);
}

/**
 * A test for each case: `edit(root, document)` turns the text `before` into the text `after`. That must hold for text
 * and for bytes, on the tape and through saxes (which handlers choose), in a copy of the document, and by `textEdits`.
 */
export function edits(cases) {
  test.for(cases.map((each) => [each.name, each]))('%s', ([, { before, edit, after, settings }]) => {
    const reader = new SAXReader({ preserveFormatting: true, ...settings }).setDefaultHandler({ onEnd() {} });
    const documents = [preserving(before, settings), preserving(Buffer.from(before), settings), reader.read(before)];
    for (const document of documents) {
      expect(document.asXML()).toBe(before);
      edit(document.getRootElement(), document);
      expect(document.asXML()).toBe(after);
      expect(withEdits(before, document)).toBe(after);
      expect(document.clone().asXML()).toBe(after);
    }
  });
}
