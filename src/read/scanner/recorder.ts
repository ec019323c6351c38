import { AttributeField, Byte, Field, Flag } from '../../tape/layout.js';
import { Tape } from '../../tape/tape.js';
import { decodeValue } from '../../tape/values.js';
import { Kind } from '../../xml/kind.js';
import { Namespace } from '../../xml/namespace.js';
import type { AttributeRule, AttributeRules } from '../dtd/dtd.js';
import type { Limits } from '../settings.js';
import { giveUp } from './give-up.js';
import { RawName, type NameTable } from './names.js';
import type { Utf8Buffer } from './utf8-buffer.js';

type Scratch = readonly [entries: Int32Array, attributes: Int32Array];

const SCRATCH_LENGTH = 1 << 15;
const MAX_BYTES_PER_UNIT = 3;

/** Allocating typed arrays would dominate a small read, so each scan borrows these to begin in. */
let spareScratch: Scratch | null = null;

/** Puts what the scanner finds onto a tape, and gives start tags their meaning under namespaces and the DTD. */
export class TapeRecorder {
  /** The characters that the DTD has added. */
  expandedLength = 0;
  /** Where each text with ignored comments in it starts, by its end. */
  readonly commentedTexts = new Map<number, number>();
  private readonly scratch: Scratch;
  private entries: Int32Array;
  private attributes: Int32Array;
  private entryCount = 0;
  private attributeCount = 0;
  private readonly declarations = new Map<number, Namespace[]>();
  private readonly defaults: string[] = [];
  private readonly knownDefaults = new Map<AttributeRule, { rawName: RawName; position: number }>();
  /** Of the start tag being scanned: the number of its first attribute, their names, and its declarations. */
  private firstAttribute = 0;
  private readonly rawNames: RawName[] = [];
  private declared: Namespace[] | null = null;

  constructor(
    private readonly input: Utf8Buffer,
    private readonly names: NameTable,
    private readonly limits: Required<Limits>,
  ) {
    this.scratch = spareScratch ?? [new Int32Array(SCRATCH_LENGTH), new Int32Array(SCRATCH_LENGTH)];
    spareScratch = null;
    this.entries = this.scratch[0];
    this.attributes = this.scratch[1];
    this.add(Kind.Document, 0, 0, 0);
  }

  /** Adds an entry that holds no other, with the attributes added since the last. */
  add(code: number, start: number, contentStart: number, end: number): number {
    const entry = this.entryCount++;
    const at = entry * Field.Count;
    if (at + Field.Count > this.entries.length) this.entries = this.grown(this.entries, start);
    const { entries } = this;
    entries[at + Field.Code] = code;
    entries[at + Field.Start] = start;
    entries[at + Field.ContentStart] = contentStart;
    entries[at + Field.End] = end;
    entries[at + Field.Next] = entry + 1;
    entries[at + Field.FirstAttribute] = this.firstAttribute;
    this.firstAttribute = this.attributeCount;
    return entry;
  }

  /** Adds an attribute or declaration, whose value lies between these offsets. Returns the flags for its tag. */
  attribute(element: RawName, rawName: RawName, flags: Flag, start: number, end: number): Flag {
    const type = element.rules?.byName.get(rawName.text)?.type ?? 'CDATA';
    if (rawName.declares !== null) {
      this.declare(
        rawName.declares,
        decodeValue(this.input.bytes, start, end, type === 'CDATA' ? flags : flags | Flag.Tokenized),
      );
      return Flag.None;
    }
    const mayCollapse = type !== 'CDATA' && (flags & Flag.Escaped || this.holdsSpace(start, end));
    const all = mayCollapse ? flags | Flag.Tokenized | Flag.Irregular : flags;
    this.addAttribute(rawName, all, start, end);
    return all & Flag.Irregular ? Flag.IrregularMarkup : Flag.None;
  }

  /** Adds the entry of an element once its whole start tag is known. */
  startElement(rawName: RawName, flags: Flag, start: number, end: number): number {
    const { names } = this;
    const entry = this.entryCount;
    let code = Kind.Element | flags;
    if (rawName.rules !== undefined && this.addDefaults(rawName.rules, start)) code |= Flag.IrregularMarkup;
    if (this.declared !== null) {
      names.enterScope(this.declared);
      this.declarations.set(entry, this.declared);
      this.declared = null;
      code |= Flag.Declares | Flag.IrregularMarkup;
    }
    for (let i = 0, at = this.firstAttribute; at < this.attributeCount; i++, at++) {
      const name = names.attributeName(this.rawNames[i]);
      if (name.expanded.lastSeenIn === entry) giveUp();
      name.expanded.lastSeenIn = entry;
      if (this.rawNames[i].prefix !== '') code |= Flag.HasPrefixedAttribute;
      this.attributes[at * AttributeField.Count + AttributeField.Code] |= name.code;
    }
    return this.add(code | names.elementName(rawName).code, start, end, end);
  }

  endElement(entry: number, flags: Flag, end: number): void {
    const { entries } = this;
    const at = entry * Field.Count;
    entries[at + Field.End] = end;
    entries[at + Field.Next] = this.entryCount;
    if ((entries[at + Field.Code] |= flags) & Flag.Declares) this.names.leaveScope();
  }

  /** Whether nothing has been added since `entry`. */
  isLast(entry: number): boolean {
    return entry === this.entryCount - 1;
  }

  /** The value of `xml:space` in the start tag that was added last, or `null`. */
  lastXmlSpace(): string | null {
    const { attributes } = this;
    const at = (this.entryCount - 1) * Field.Count;
    if ((this.entries[at + Field.Code] & Flag.HasPrefixedAttribute) === 0) return null;
    for (let i = 0, each = this.entries[at + Field.FirstAttribute]; each < this.attributeCount; i++, each++) {
      if (this.rawNames[i].text !== 'xml:space') continue;
      const code = attributes[each * AttributeField.Count + AttributeField.Code];
      const start = attributes[each * AttributeField.Count + AttributeField.Start];
      const end = attributes[each * AttributeField.Count + AttributeField.End];
      return code & Flag.Defaulted ? this.defaults[start] : decodeValue(this.input.bytes, start, end, code);
    }
    return null;
  }

  /** Forgets the attributes of a start tag that the end of a chunk has cut. */
  discardTag(): void {
    this.attributeCount = this.firstAttribute;
    this.declared = null;
  }

  /** After this, nothing more may be added. */
  release(): void {
    spareScratch = this.scratch;
  }

  finish(end: number): Tape {
    this.endElement(0, Flag.None, end);
    this.add(Flag.None, end, end, end);
    const entries = trimmed(this.entries, this.entryCount * Field.Count);
    const attributes = trimmed(this.attributes, this.attributeCount * AttributeField.Count);
    this.release();
    return new Tape(
      this.input.bytes,
      entries,
      attributes,
      this.names.qnames,
      this.declarations,
      this.defaults,
      this.commentedTexts,
    );
  }

  private addAttribute(rawName: RawName, flags: Flag, start: number, end: number): void {
    this.rawNames[this.attributeCount - this.firstAttribute] = rawName;
    const at = this.attributeCount++ * AttributeField.Count;
    if (at + AttributeField.Count > this.attributes.length) this.attributes = this.grown(this.attributes, end);
    const { attributes } = this;
    attributes[at + AttributeField.Code] = flags;
    attributes[at + AttributeField.Start] = start;
    attributes[at + AttributeField.End] = end;
  }

  private declare(prefix: string, uri: string): void {
    (this.declared ??= []).push(Namespace.get(prefix, uri));
  }

  /** Says whether the tag at `offset` gained any. */
  private addDefaults({ withDefault }: AttributeRules, offset: number): boolean {
    if (withDefault.length === 0) return false;
    const written = new Set(this.rawNames.slice(0, this.attributeCount - this.firstAttribute).map(({ text }) => text));
    for (const { _prefix: prefix } of this.declared ?? []) written.add(prefix === '' ? 'xmlns' : `xmlns:${prefix}`);
    const missing = withDefault.filter(({ name }) => !written.has(name));
    for (const rule of missing) {
      const { rawName, position } = this.defaultOf(rule);
      if (rawName.declares !== null) this.declare(rawName.declares, rule.value!);
      else this.addAttribute(rawName, Flag.Defaulted | Flag.Irregular, position, offset);
      this.expandedLength += ` ${rule.name}=""`.length + rule.value!.length;
    }
    // Near the limit, only saxes's count can tell.
    const { entityExpansion, entityExpansionRatio } = this.limits;
    const allowed = Math.max(entityExpansion, (entityExpansionRatio * offset) / MAX_BYTES_PER_UNIT);
    return this.expandedLength > allowed ? giveUp() : missing.length > 0;
  }

  private defaultOf(rule: AttributeRule): { rawName: RawName; position: number } {
    let known = this.knownDefaults.get(rule);
    if (known === undefined) {
      known = { rawName: new RawName(rule.name, undefined), position: this.defaults.push(rule.value!) - 1 };
      this.knownDefaults.set(rule, known);
    }
    return known;
  }

  private holdsSpace(start: number, end: number): boolean {
    for (let at = start; at < end; at++) if (this.input.bytes[at] === Byte.Space) return true;
    return false;
  }

  /** Room for the rest of the document, if that is like the part before `offset`. */
  private grown(numbers: Int32Array, offset: number): Int32Array {
    const factor = Math.min(Math.max((1.15 * this.input.bytes.length) / offset, 1.5), 32);
    const larger = new Int32Array(Math.ceil(numbers.length * factor));
    larger.set(numbers);
    return larger;
  }
}

/** The first `length` numbers. They are copied unless their array is the tape's own and has little room to spare. */
function trimmed(numbers: Int32Array, length: number): Int32Array {
  return numbers.length > SCRATCH_LENGTH && numbers.length < length * 1.3 ? numbers : numbers.slice(0, length);
}
