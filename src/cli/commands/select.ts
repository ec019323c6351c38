import { OutputFormat, isBranch, type XPathResult } from '../../index.js';
import type { Command } from '../command.js';
import type { Flags } from '../flags.js';
import { Query, textOf } from '../query.js';
import { printAll, warn } from '../output/terminal.js';

const COMPACT = new OutputFormat({ compact: true, suppressDeclaration: true, encoding: 'UTF-8' });
const AS_IT_IS = new OutputFormat({ suppressDeclaration: true, encoding: 'UTF-8' });

export const select: Command = {
  summary: 'Print what an XPath finds, one result a line',
  operands: ['XPATH'],
  flags: ['text', 'null', 'with-filename', 'ns', 'default-ns', 'lenient'],
  example: "dom4ts select '//book/@id' books.xml",
  prepare([xpath], flags) {
    const query = new Query(xpath, flags);
    return async (input) => {
      const document = await input.read({ errorHandler: input.warnings({ ofEntities: true }) });
      const results = query.results(document);
      const hint = query.namespaceHint(document, results);
      if (hint !== null) warn({ file: input.name }, hint);
      const label = flags['with-filename'] ? `${input.name}:` : '';
      await printAll(results, (result) => label + entryOf(result, flags));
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
