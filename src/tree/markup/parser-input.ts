import { IllegalArgumentException, quote } from '../../errors.js';
import { Markup } from '../../model/markup.js';
import { nextBelow, previousSibling } from '../../model/navigation.js';
import type { NodeFactory } from '../../model/node-factory.js';
import type { StoredBranch, StoredChild, StoredText } from '../../model/stored.js';
import { isWhitespace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import { copyNode } from '../copy.js';
import { replaceChild } from '../edits/child-edits.js';
import { unlinkChild } from '../links.js';

/**
 * Markup as text to parse. A node would lose its class and data as text, so a placeholder keeps its place:
 * xml`<a>${node}</a>` is parsed as `<a><?node-1?></a>`, and `fill` then swaps the instruction for a copy of the node.
 */
export class ParserInput {
  readonly text: string;
  private readonly nodes = new Map<string, StoredChild>();

  /** A placeholder is an instruction, except that `isDocument` makes it an element where it may be the root. */
  constructor(markup: string | Markup, isDocument: boolean) {
    if (typeof markup !== 'string' && !(markup instanceof Markup)) {
      const message = `Expected XML as a string or from the xml template, but got ${quote(markup)}`;
      throw new IllegalArgumentException('ILLEGAL_ARGUMENT', message);
    }
    const pieces = typeof markup === 'string' ? [markup] : markup._pieces;
    let stem = 'node';
    const isTaken = (piece: unknown): boolean =>
      typeof piece === 'string' && (piece.includes(`<${stem}-`) || piece.includes(`<?${stem}-`));
    while (pieces.some(isTaken)) stem += '_';
    const texts = pieces.map((piece, i) => {
      if (typeof piece === 'string') return piece;
      this.nodes.set(`${stem}-${i}`, piece);
      return isDocument && piece._kind === Kind.Element ? `<${stem}-${i}/>` : `<?${stem}-${i}?>`;
    });
    const text = texts.join('');
    // A template is indented with the code around it, but nothing may come before an XML declaration.
    this.text = isDocument && text.trimStart().startsWith('<?xml ') ? text.trimStart() : text;
  }

  /** Puts copies of the nodes in place of their placeholders below `top`, and returns them. */
  fill(top: StoredBranch, factory: NodeFactory): StoredChild[] {
    if (this.nodes.size === 0) return [];
    const placeholders: StoredChild[] = [];
    for (let at = top._first; at !== null; at = nextBelow(at, top))
      if (this.nodes.has(tagOf(at))) placeholders.push(at);
    return placeholders.map((placeholder) => {
      const copy = copyNode(this.nodes.get(tagOf(placeholder))!, factory);
      replaceChild(placeholder, [copy]);
      if (copy._kind !== Kind.Text) return copy;
      if (copy._text !== '' && isWhitespace(copy._text)) copy._isValue = true;
      joinNeighbours(copy);
      return copy;
    });
  }
}

function tagOf(node: StoredChild): string {
  return node._kind === Kind.Element ? node._name._qualified : node._kind === Kind.Instruction ? node._target : '';
}

function joinNeighbours(text: StoredText): void {
  for (const other of [previousSibling(text), text._next]) {
    if (other?._kind !== Kind.Text) continue;
    text._text = other === text._next ? text._text + other._text : other._text + text._text;
    if (other._isValue) text._isValue = true;
    unlinkChild(other);
  }
}
