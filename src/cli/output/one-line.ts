// Writes a branch as XML on one line, with `&#10;` for each line break.
import { DocumentHelper, OutputFormat, type Branch } from '../../index.js';
import { nextBelow } from '../../model/navigation.js';
import { stored, type StoredBranch, type StoredLeaf } from '../../model/stored.js';
import { isWhitespace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';

const COMPACT = new OutputFormat({ compact: true, suppressDeclaration: true, encoding: 'UTF-8' });

/** The line is not exact if a break stands where a reference means nothing, as in a comment. */
export function oneLine(branch: Branch): { line: string; isExact: boolean } {
  const xml = branch.asXML(COMPACT);
  if (!xml.includes('\n') || !(xml.includes('<!') || xml.includes('<?'))) return { line: escaped(xml), isExact: true };
  const top = stored(branch) as StoredBranch;
  const leaves = literalLeavesWithBreaks(top);
  const hasSections = leaves.some(({ _kind }) => _kind === Kind.CDATA);
  const docType = top._kind === Kind.Document ? top._docType?.asXML(COMPACT) : undefined;
  return {
    line: escaped(hasSections ? withSectionsAsText(branch).asXML(COMPACT) : xml),
    isExact: leaves.every(({ _kind }) => _kind === Kind.CDATA) && !docType?.includes('\n'),
  };
}

function escaped(xml: string): string {
  return xml.replaceAll('\n', '&#10;');
}

/** The CDATA sections, comments and instructions that hold a line break. */
function literalLeavesWithBreaks(top: StoredBranch): StoredLeaf[] {
  const leaves: StoredLeaf[] = [];
  for (let at = top._first; at !== null; at = nextBelow(at, top)) {
    const isLiteral = at._kind === Kind.CDATA || at._kind === Kind.Comment || at._kind === Kind.Instruction;
    if (isLiteral && at.getText().includes('\n')) leaves.push(at as StoredLeaf);
  }
  return leaves;
}

function withSectionsAsText(branch: Branch): Branch {
  const copy = stored(branch.clone()) as StoredBranch;
  for (const leaf of literalLeavesWithBreaks(copy)) {
    if (leaf._kind !== Kind.CDATA) continue;
    // An empty section keeps a blank text from passing for layout.
    const guard = isWhitespace(leaf._text) ? [DocumentHelper.createCDATA('')] : [];
    leaf.replaceWith(DocumentHelper.createText(leaf._text), ...guard);
  }
  return copy;
}
