import type { ProcessingInstruction, TextValue } from '../../model/nodes.js';
import { Kind } from '../../xml/kind.js';
import { checkInstructionTarget, checkInstructionText } from '../edits/text-rules.js';
import { AbstractLeaf } from './leaf.js';
import { tagKind } from './node.js';
import { formatPair, formatPairs, parsePairs, type Pair } from './pseudo-attributes.js';

/** The standard {@link ProcessingInstruction}. */
export class DefaultProcessingInstruction extends AbstractLeaf implements ProcessingInstruction {
  /** @internal */
  declare readonly _kind: Kind.Instruction;
  /** @internal */
  _target: string;

  static {
    tagKind(this, Kind.Instruction);
  }

  constructor(target: string, data: string | Readonly<Record<string, string>> = '') {
    super(checkInstructionText(typeof data === 'object' && data !== null ? formatPairs(data) : data));
    this._target = checkInstructionTarget(target);
  }

  getNodeTypeName(): string {
    return 'ProcessingInstruction';
  }

  override getName(): string {
    return this._target;
  }

  override setName(name: string): void {
    this.setTarget(name);
  }

  getTarget(): string {
    return this._target;
  }

  setTarget(target: string): void {
    this._target = checkInstructionTarget(target);
  }

  override setText(text: TextValue): void {
    this._text = checkInstructionText(text);
  }

  getValue(name: string): string | null {
    return pairNamed(this._text, name)?.value ?? null;
  }

  getValues(): Record<string, string> {
    return Object.fromEntries(parsePairs(this._text).map(({ name, value }) => [name, value]));
  }

  setValue(name: string, value: string): void {
    const text = this._text;
    const old = pairNamed(text, name);
    const pair = formatPair(name, value);
    this.setText(old ? text.slice(0, old.start) + pair + text.slice(old.end) : `${text.trimEnd()} ${pair}`);
  }

  setValues(values: Readonly<Record<string, string>>): void {
    this.setText(formatPairs(values));
  }

  removeValue(name: string): boolean {
    const old = pairNamed(this._text, name);
    if (old) this.setText(this._text.slice(0, old.start).trimEnd() + this._text.slice(old.end));
    return old !== undefined;
  }
}

function pairNamed(text: string, name: string): Pair | undefined {
  return parsePairs(text).findLast((pair) => pair.name === name);
}
