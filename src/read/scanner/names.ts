// The names of one scan: as they are spelled, and what they mean under Namespaces in XML.
import { Byte, Code } from '../../tape/layout.js';
import { decode } from '../../tape/values.js';
import { Namespace } from '../../xml/namespace.js';
import { PrefixBindings } from '../../xml/prefix-bindings.js';
import { QName } from '../../xml/qname.js';
import type { AttributeRules } from '../dtd/dtd.js';
import { STOPS, Stop, skipMultiByteCharacter } from './characters.js';
import { giveUp } from './give-up.js';

// A document beyond these is unusual, or made to collide.
const MAX_NAMES = 1 << 16;
/** The names of declarations get no number, so there may be more of these. */
const MAX_RAW_NAMES = 1 << 20;
const MAX_COLLISIONS = 16;
const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);
const NO_WORDS = /* @__PURE__ */ new DataView(NO_BYTES.buffer);

/** A name in its namespace. */
class Name {
  /** The same name without its prefix. */
  expanded: Name = this;
  /** The last entry that had an attribute of this expanded name. */
  lastSeenIn = -1;

  constructor(
    readonly qname: QName,
    /** Its number, shifted into place. */
    readonly code: number,
  ) {}
}

/** A name as it is written, before its prefix is resolved. It mostly means the same each time, so the last meaning is kept. */
export class RawName {
  readonly prefix: string;
  readonly local: string;
  /** The prefix that an attribute of this name declares, or `null`. */
  readonly declares: string | null;
  /** Where it first stood, and its length in bytes. */
  start = 0;
  length = 0;
  hash = 0;
  nextInBucket: RawName | null = null;
  /** The names that came next the last time: of an element after its start and end tag, and of an attribute. */
  afterStartTag: RawName | null = null;
  afterEndTag: RawName | null = null;
  nextAttribute: RawName | null = null;
  asElement: Name | null = null;
  asAttribute: Name | null = null;
  /** The `NameTable.scope` in which each of the two was looked up. */
  elementScope = -1;
  attributeScope = -1;

  constructor(
    readonly text: string,
    /** What the DTD says of the attributes of an element of this name. */
    readonly rules: AttributeRules | undefined,
  ) {
    const colon = text.indexOf(':');
    if (colon === 0 || colon === text.length - 1) giveUp();
    this.prefix = colon < 0 ? '' : text.slice(0, colon);
    this.local = text.slice(colon + 1);
    this.declares = this.prefix === 'xmlns' ? this.local : text === 'xmlns' ? '' : null;
  }
}

/** Finds raw names by their bytes, with no string made for one that is known. `QName` checks each new name. */
export class NameTable {
  /** By number. */
  readonly qnames: QName[] = [];
  attributeRules: ReadonlyMap<string, AttributeRules> | null = null;
  private bytes: Uint8Array = NO_BYTES;
  private words: DataView = NO_WORDS;
  private readonly names = new Map<QName, Name>();
  private readonly bindings = new PrefixBindings();
  private buckets = new Array<RawName | null>(64).fill(null);
  private rawNameCount = 0;
  /** Changes whenever the bindings do. */
  private scope = 0;

  /** Takes the input so far, which begins with all that it had before. */
  use(bytes: Uint8Array): void {
    if (bytes === this.bytes) return;
    this.bytes = bytes;
    this.words = new DataView(bytes.buffer);
  }

  /** Documents repeat themselves, and checking a `guess` costs less than hashing. */
  rawNameAt(start: number, guess: RawName | null): RawName {
    if (guess === null || !this.occursAt(guess, start)) return this.lookUp(start);
    const next = this.bytes[start + guess.length];
    return next < Byte.BeyondAscii && STOPS[next] & Stop.Name ? guess : this.lookUp(start);
  }

  /** Whether the bytes at `at` begin with `rawName`. */
  occursAt({ start, length }: RawName, at: number): boolean {
    const { words } = this;
    if (at + length + 4 > this.bytes.length) return false;
    let i = 0;
    for (; i < length - 4; i += 4) if (words.getInt32(start + i, true) !== words.getInt32(at + i, true)) return false;
    // The shift drops the bytes that follow the name.
    return (words.getInt32(start + i, true) ^ words.getInt32(at + i, true)) << (8 * (4 + i - length)) === 0;
  }

  /** The offset of the first byte from `at` on that is not as in `rawName`. */
  mismatch({ start, length }: RawName, at: number): number {
    let i = 0;
    while (i < length && this.bytes[start + i] === this.bytes[at + i]) i++;
    return at + i;
  }

  elementName(rawName: RawName): Name {
    if (rawName.elementScope === this.scope) return rawName.asElement!;
    rawName.elementScope = this.scope;
    return (rawName.asElement = this.resolve(rawName, this.bindings.get(rawName.prefix), rawName.asElement));
  }

  attributeName(rawName: RawName): Name {
    if (rawName.attributeScope === this.scope) return rawName.asAttribute!;
    rawName.attributeScope = this.scope;
    const namespace = rawName.prefix === '' ? Namespace.NO_NAMESPACE : this.bindings.get(rawName.prefix);
    return (rawName.asAttribute = this.resolve(rawName, namespace, rawName.asAttribute));
  }

  /** Puts one tag's declarations in force, until `leaveScope`. */
  enterScope(declared: readonly Namespace[]): void {
    if (declared.length > 1 && new Set(declared.map(({ _prefix }) => _prefix)).size < declared.length) giveUp();
    this.bindings.open();
    for (const namespace of declared) {
      if (namespace._prefix !== '' && namespace._uri === '') giveUp();
      this.bindings.bind(namespace);
    }
    this.scope++;
  }

  leaveScope(): void {
    this.bindings.close();
    this.scope++;
  }

  nameOf(qname: QName): Name {
    let name = this.names.get(qname);
    if (name !== undefined) return name;
    if (this.qnames.length === MAX_NAMES) giveUp();
    this.names.set(qname, (name = new Name(qname, (this.qnames.push(qname) - 1) << Code.NameShift)));
    if (qname._expanded !== qname) name.expanded = this.nameOf(qname._expanded);
    return name;
  }

  private lookUp(start: number): RawName {
    const { bytes } = this;
    let at = start;
    let hash = 0;
    for (;;) {
      let byte = bytes[at];
      for (; (STOPS[byte] & Stop.Name) === 0; byte = bytes[++at]) hash = (Math.imul(hash, 31) + byte) | 0;
      if (byte < Byte.BeyondAscii) break;
      for (const end = skipMultiByteCharacter(bytes, at); at < end; at++) hash = (Math.imul(hash, 31) + bytes[at]) | 0;
    }
    // Small enough for V8 to store as an integer everywhere.
    hash = (hash ^ (hash >>> 13)) & 0x3fffffff;
    let collisions = 0;
    for (let known = this.buckets[hash & (this.buckets.length - 1)]; known !== null; known = known.nextInBucket) {
      if (known.hash === hash && known.length === at - start && this.occursAt(known, start)) return known;
      if (++collisions > MAX_COLLISIONS) giveUp();
    }
    return this.addRawName(start, at, hash);
  }

  private resolve({ local }: RawName, namespace: Namespace | undefined, last: Name | null): Name {
    if (namespace === undefined) giveUp();
    return last?.qname._namespace === namespace ? last : this.nameOf(QName._intern(local, namespace));
  }

  private addRawName(start: number, end: number, hash: number): RawName {
    // A name that the end of a chunk has cut must not be kept.
    if (this.bytes[end] === 0) giveUp(end);
    if (++this.rawNameCount > MAX_RAW_NAMES) giveUp();
    if (this.rawNameCount > this.buckets.length / 2) this.rehash();
    const text = decode(this.bytes, start, end);
    const rawName = new RawName(text, this.attributeRules?.get(text));
    rawName.start = start;
    rawName.length = end - start;
    rawName.hash = hash;
    this.insert(rawName);
    return rawName;
  }

  private rehash(): void {
    const old = this.buckets;
    this.buckets = new Array<RawName | null>(old.length * 4).fill(null);
    for (let rawName of old) {
      while (rawName !== null) {
        const next: RawName | null = rawName.nextInBucket;
        this.insert(rawName);
        rawName = next;
      }
    }
  }

  private insert(rawName: RawName): void {
    const bucket = rawName.hash & (this.buckets.length - 1);
    rawName.nextInBucket = this.buckets[bucket];
    this.buckets[bucket] = rawName;
  }
}
