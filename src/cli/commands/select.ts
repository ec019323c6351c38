import { OutputFormat, isBranch } from '../../index.js';
import type { Command } from '../command.js';
import type { Flags } from '../flags.js';
import { oneLine } from '../output/one-line.js';
import { printAll, warn } from '../output/terminal.js';
import { Query, textOf } from '../query.js';

const ALTERED = 'A line break in a comment, an instruction or the DOCTYPE is shown as &#10;: for exact XML, add --null';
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
      let hasAltered = false;
      await printAll(results, (result) => {
        if (!isBranch(result) || flags.text) return label + textEntry(textOf(result), flags);
        if (flags.null) return `${label}${result.asXML(AS_IT_IS)}\0`;
        const { line, isExact } = oneLine(result);
        hasAltered ||= !isExact;
        return `${label}${line}\n`;
      });
      if (hasAltered) warn({ file: input.name }, ALTERED);
    };
  },
};

function textEntry(text: string, flags: Flags): string {
  return flags.null ? `${text}\0` : `${text.replaceAll('\n', '\\n').replaceAll('\r', '\\r')}\n`;
}
