import { SAXReader } from 'dom4ts';
import { expect, test } from 'vitest';
import { read } from '../support/helpers.js';

export const preserving = (source, settings) => read(source, { preserveFormatting: true, ...settings });

/**
 * A test for each case: `edit(root, document)` turns the text `before` into the text `after`. That must hold for text
 * and for bytes, on the tape and through saxes (which handlers choose), and in a copy of the document.
 */
export function edits(cases) {
  test.for(cases.map((each) => [each.name, each]))('%s', ([, { before, edit, after, settings }]) => {
    const reader = new SAXReader({ preserveFormatting: true, ...settings }).setDefaultHandler({ onEnd() {} });
    const documents = [preserving(before, settings), preserving(Buffer.from(before), settings), reader.read(before)];
    for (const document of documents) {
      expect(document.asXML()).toBe(before);
      edit(document.getRootElement(), document);
      expect(document.asXML()).toBe(after);
      expect(document.clone().asXML()).toBe(after);
    }
  });
}
