import { OutputFormat, isBranch, isNode, type XPathResult } from '../../index.js';
import type { Command } from '../command.js';
import type { Flags } from '../flags.js';
import { jsonText } from '../json-text.js';
import { Query } from '../query.js';
import { print, warn } from '../terminal.js';

const COMPACT = new OutputFormat({ compact: true, suppressDeclaration: true, encoding: 'UTF-8' });
const AS_IT_IS = new OutputFormat({ suppressDeclaration: true, encoding: 'UTF-8' });
const BATCH_LENGTH = 1 << 16;

export const select: Command = {
  summary: 'Print what an XPath finds, one result a line',
  operands: ['XPATH'],
  flags: ['ns', 'text', 'null', 'with-filename'],
  example: "dom4ts select '//book/@id' books.xml",
  prepare([xpath], flags) {
    const query = new Query(xpath, flags);
    return async (input) => {
      const document = await input.read();
      if (document.getDocType() !== null) input.warnOfUnloadedEntities(document);
      const results = query.results(document);
      const doubt = query.doubt(document, results);
      if (doubt !== null) warn({ file: input.name }, doubt);
      const label = flags['with-filename'] ? `${input.name}:` : '';
      let batch = '';
      for (const result of results) {
        batch += label + entryOf(result, flags);
        if (batch.length < BATCH_LENGTH) continue;
        await print(batch);
        batch = '';
      }
      await print(batch);
    };
  },
};

function entryOf(result: XPathResult, flags: Flags): string {
  if (isBranch(result) && !flags.text) {
    return flags.null ? `${result.asXML(AS_IT_IS)}\0` : `${result.asXML(COMPACT).replaceAll('\n', '&#10;')}\n`;
  }
  const text = textOf(result);
  return flags.null ? `${text}\0` : `${text.replaceAll('\n', '\\n').replaceAll('\r', '\\r')}\n`;
}

function textOf(result: XPathResult): string {
  if (isNode(result)) return result.getStringValue();
  if (result instanceof Date) return result.toISOString();
  return typeof result === 'object' ? jsonText(result) : String(result);
}
