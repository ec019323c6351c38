import { IllegalArgumentException, quote } from '../../errors.js';
import { Kind } from '../../xml/kind.js';
import { nextBelow, previousSibling } from '../../model/navigation.js';
import type { NodeFactory } from '../../model/node-factory.js';
import type { StoredBranch, StoredChild, StoredText } from '../../model/stored.js';
import { renderInsertion } from '../../write/rendition.js';
import { copyNode } from '../copy.js';
import { replaceChild } from '../edits/child-edits.js';
import { unlinkChild } from '../links.js';

/** What the {@link xml} template makes: XML for `addXML`, `setInnerXML`, `parseFragment` and `parseText`. */
export class Markup {
  /** @internal */
  constructor(
    /** @internal XML text with its values escaped, and the nodes that stand in it. */
    readonly _parts: readonly (string | StoredChild)[],
  ) {}

  /** The XML as text. */
  toString(): string {
    const hasDefault = this._parts.some((part) => typeof part === 'string' && /\sxmlns\s*=/.test(part));
    return this._parts.map((part) => (typeof part === 'string' ? part : renderInsertion(part, hasDefault))).join('');
  }

  /** The same, for `JSON.stringify` and snapshots. */
  toJSON(): string {
    return this.toString();
  }
}

/** @internal Markup as text to parse. A node would lose its class and data as text, so a stand-in keeps its place. */
export class Draft {
  readonly text: string;
  private readonly nodes = new Map<string, StoredChild>();

  /** A stand-in is an instruction, except that `isDocument` makes it an element where it may be the root. */
  constructor(markup: string | Markup, isDocument: boolean) {
    if (typeof markup !== 'string' && !(markup instanceof Markup)) {
      const message = `Expected XML as a string or from the xml template, but got ${quote(markup)}`;
      throw new IllegalArgumentException('ILLEGAL_ARGUMENT', message);
    }
    const parts = typeof markup === 'string' ? [markup] : markup._parts;
    let stem = 'node';
    const isTaken = (part: unknown): boolean =>
      typeof part === 'string' && (part.includes(`<${stem}-`) || part.includes(`<?${stem}-`));
    while (parts.some(isTaken)) stem += '_';
    const pieces = parts.map((part, i) => {
      if (typeof part === 'string') return part;
      this.nodes.set(`${stem}-${i}`, part);
      return isDocument && part._kind === Kind.Element ? `<${stem}-${i}/>` : `<?${stem}-${i}?>`;
    });
    this.text = pieces.join('');
  }

  /** Puts copies of the nodes in place of their stand-ins below `top`, and returns them. */
  fill(top: StoredBranch, factory: NodeFactory): StoredChild[] {
    if (this.nodes.size === 0) return [];
    const standIns: StoredChild[] = [];
    for (let at = top._first; at !== null; at = nextBelow(at, top)) if (this.nodes.has(tagOf(at))) standIns.push(at);
    return standIns.map((standIn) => {
      const copy = copyNode(this.nodes.get(tagOf(standIn))!, factory);
      replaceChild(standIn, [copy]);
      if (copy._kind === Kind.Text) joinNeighbours(copy);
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
    unlinkChild(other);
  }
}
