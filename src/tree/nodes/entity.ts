import type { Entity, TextValue } from '../../model/nodes.js';
import { Kind } from '../../xml/kind.js';
import { checkNCName } from '../../xml/name-rules.js';
import { checkText } from '../edits/text-rules.js';
import { AbstractLeaf } from './leaf.js';
import { tagKind } from './node.js';

/** The standard {@link Entity}. */
export class DefaultEntity extends AbstractLeaf implements Entity {
  /** @internal */
  declare readonly _kind: Kind.Entity;
  /** @internal */
  _entityName: string;
  /** @internal */
  _hasText: boolean;

  static {
    tagKind(this, Kind.Entity);
  }

  constructor(name: string, text?: string | null) {
    super(checkText(text ?? '', 'entity text', null));
    this._entityName = checkNCName(name, 'entity name');
    this._hasText = text != null;
  }

  override getNodeType(): 5 {
    return Kind.Entity;
  }

  getNodeTypeName(): string {
    return 'Entity';
  }

  override getName(): string {
    return this._entityName;
  }

  override setName(name: string): void {
    this._entityName = checkNCName(name, 'entity name');
  }

  override setText(text: TextValue): void {
    this._text = checkText(text, 'entity text', null);
    this._hasText = true;
  }
}
