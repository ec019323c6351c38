import type { StoredBranch, StoredChild } from '../../model/stored.js';
import { AbstractNode } from './node.js';

/** A child that has text and no children. */
export abstract class AbstractLeaf extends AbstractNode {
  /** @internal */
  _parent: StoredBranch | null = null;
  /** @internal */
  _next: StoredChild | null = null;
  /** @internal */
  _previous: StoredChild | null = null;
  /** @internal */
  _text: string;

  protected constructor(text: string) {
    super();
    this._text = text;
  }

  getText(): string {
    return this._text;
  }
}
