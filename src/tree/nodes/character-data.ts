import { joinText } from '../../errors.js';
import type { CDATA, CharacterData, Comment, Node, Text, TextValue } from '../../model/nodes.js';
import type { StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { CHECKED, checkComment, checkText } from '../edits/text-rules.js';
import { AbstractLeaf } from './leaf.js';
import { tagKind } from './node.js';

/** What text, CDATA sections and comments do alike. */
export abstract class AbstractCharacterData extends AbstractLeaf implements CharacterData {
  override setText(text: TextValue): void {
    this._text = checkText(text, 'text', this as Node as StoredNode);
  }

  appendText(text: TextValue): void {
    this._text = joinText(this._text, checkText(text, 'text', this as Node as StoredNode));
  }
}

/** The standard {@link Text}. */
export class DefaultText extends AbstractCharacterData implements Text {
  /** @internal */
  declare readonly _kind: Kind.Text;

  static {
    tagKind(this, Kind.Text);
  }

  constructor(text: TextValue);
  /** @internal */
  constructor(text: string, checked: typeof CHECKED);
  constructor(text: TextValue, checked?: typeof CHECKED) {
    super(checked === CHECKED ? (text as string) : checkText(text, 'text', null));
  }

  override getNodeType(): 3 {
    return Kind.Text;
  }

  getNodeTypeName(): string {
    return 'Text';
  }
}

/** The standard {@link CDATA}. */
export class DefaultCDATA extends AbstractCharacterData implements CDATA {
  /** @internal */
  declare readonly _kind: Kind.CDATA;

  static {
    tagKind(this, Kind.CDATA);
  }

  constructor(text: string) {
    super(checkText(text, 'CDATA section', null));
  }

  override getNodeType(): 4 {
    return Kind.CDATA;
  }

  getNodeTypeName(): string {
    return 'CDATA';
  }
}

/** The standard {@link Comment}. */
export class DefaultComment extends AbstractCharacterData implements Comment {
  /** @internal */
  declare readonly _kind: Kind.Comment;

  static {
    tagKind(this, Kind.Comment);
  }

  constructor(text: string) {
    super(checkComment(text));
  }

  override getNodeType(): 8 {
    return Kind.Comment;
  }

  getNodeTypeName(): string {
    return 'Comment';
  }

  override setText(text: TextValue): void {
    this._text = checkComment(text);
  }

  override appendText(text: TextValue): void {
    this.setText(this._text + checkText(text, 'comment', null));
  }
}
