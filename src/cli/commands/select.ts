import {
  DocumentHelper,
  OutputFormat,
  isBranch,
  isCDATA,
  type Branch,
  type Node,
  type XPathResult,
} from '../../index.js';
import { nextBelow } from '../../model/navigation.js';
import { stored, type StoredBranch } from '../../model/stored.js';
import { isWhitespace } from '../../xml/characters.js';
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
  if (isBranch(result) && !flags.text) return flags.null ? `${result.asXML(AS_IT_IS)}\0` : `${oneLine(result)}\n`;
  const text = textOf(result);
  return flags.null ? `${text}\0` : `${text.replaceAll('\n', '\\n').replaceAll('\r', '\\r')}\n`;
}

/** A line break becomes a reference, which a CDATA section cannot hold. */
function oneLine(branch: Branch): string {
  const xml = branch.asXML(COMPACT);
  if (!xml.includes('\n')) return xml;
  return (xml.includes('<![CDATA[') ? withoutSectionsOfLines(branch) : xml).replaceAll('\n', '&#10;');
}

/** The markup of a copy in which each CDATA section with a line break is text. */
function withoutSectionsOfLines(branch: Branch): string {
  const copy = stored(branch.clone()) as StoredBranch;
  const sections: Node[] = [];
  for (let at = copy._first; at !== null; at = nextBelow(at, copy))
    if (isCDATA(at) && at.getText().includes('\n')) sections.push(at);
  // An empty section keeps a blank text from passing for layout.
  for (const section of sections) {
    const text = DocumentHelper.createText(section.getText());
    section.replaceWith(text, ...(isWhitespace(text.getText()) ? [DocumentHelper.createCDATA('')] : []));
  }
  return copy.asXML(COMPACT);
}
