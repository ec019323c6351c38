// The sources against which one write compares the tree, and how much of their spelling means the same in its document.
import type { Prolog } from '../../model/preserved-source.js';
import { declarationsOf, type StoredDocType, type StoredDocument, type StoredDtd } from '../../model/stored.js';
import { spacesAfter } from '../../model/whitespace/lines.js';
import { Kind } from '../../xml/kind.js';
import { entityTexts } from '../record/entity-texts.js';
import { excerptOf, restoreRecord, type Excerpt } from '../record/excerpt.js';
import { Field, fingerprint, type RecordedNode, type SourceRecord } from '../record/source-record.js';
import { referencesIn } from '../record/text-spelling.js';
import { ValueLexer } from '../values/tokens.js';
import { Changes } from './changes.js';

/** The document's own source, or the excerpt that came with an element, and what has changed since. */
export interface Baseline {
  readonly record: SourceRecord;
  readonly changes: Changes;
  readonly lexer: ValueLexer;
  readonly compatibility: Compatibility;
  /** Whether it is of another file, which may indent otherwise. */
  readonly isOtherFile: boolean;
}

/** How far the document that is being written agrees with the file that a source is from. */
export interface Compatibility {
  /** Whether the DTD's entities and defaults are still those that the source relied on. */
  readonly hasSameDtd: boolean;
  /** Whether at least its defaults and attribute types are. */
  readonly hasSameAttributeRules: boolean;
  /** Whether the DTD may give an element defaults and types by its name. */
  readonly declaresAttributes: boolean;
  /** The entities that mean the same though the DTD is another. */
  readonly sharedEntities: ReadonlySet<string>;
  /** Whether the output can hold every character of the source. */
  readonly fitsEncoding: boolean;
}

/** Where a node was read: its entry in a record, and that of its parent then. */
export interface RecordedPlace {
  readonly baseline: Baseline;
  readonly entry: number;
  readonly parent: number;
}

/** The baselines of one write. */
export class Baselines {
  private readonly shared = new Map<Excerpt['entries'], Baseline>();

  /** The runs of one stream share `otherFiles`, since comparing two DTDs takes as long as they are. */
  constructor(
    private readonly document: StoredDocument,
    readonly own: Baseline,
    private readonly isUnicode: boolean,
    private readonly otherFiles = new WeakMap<Prolog, Compatibility>(),
  ) {}

  /** `around` is the baseline of the nearest ancestor that has one. */
  find(node: RecordedNode, around: Baseline): RecordedPlace | null {
    const known = this.findNear(node, around);
    const excerpt = known === null ? excerptOf(node) : undefined;
    // The versions of XML differ in their line ends and in what a reference may stand for.
    if (excerpt?.prolog.version !== this.document._version) return known;
    return { baseline: this.shared.get(excerpt.entries) ?? this.restore(excerpt), entry: excerpt.top, parent: -1 };
  }

  /** The whitespace that stood between two nodes in their source, or `null` if they were not neighbours. */
  formerGap(before: RecordedNode, after: RecordedNode, around: Baseline): string | null {
    const [a, b] = [this.findNear(before, around), this.findNear(after, around)];
    if (a === null || a.baseline !== b?.baseline) return null;
    const { record } = a.baseline;
    const end = record.get(a.entry, Field.End);
    const gap = spacesAfter(record.text, end);
    return end + gap.length === record.get(b.entry, Field.Start) ? gap : null;
  }

  private findNear(node: RecordedNode, around: Baseline): RecordedPlace | null {
    const baseline = around.changes.find(node) === undefined ? this.own : around;
    const known = baseline.changes.find(node);
    return known === undefined ? null : { baseline, entry: known.entry, parent: known.parent };
  }

  private restore(excerpt: Excerpt): Baseline {
    const record = restoreRecord(excerpt);
    const isOtherFile = excerpt.prolog !== this.own.record.prolog();
    const compatibility = isOtherFile ? this.compatibilityWith(excerpt.prolog) : this.own.compatibility;
    const lexer = isOtherFile ? new ValueLexer(excerpt.prolog) : this.own.lexer;
    const baseline = { record, changes: new Changes(record), lexer, compatibility, isOtherFile };
    if (excerpt.top > 1) this.shared.set(excerpt.entries, baseline);
    return baseline;
  }

  private compatibilityWith(prolog: Prolog): Compatibility {
    if (!this.otherFiles.has(prolog)) {
      const { compatibility } = this.own;
      const dtd = compatibility.hasSameDtd ? this.document._docType?._dtd : null;
      this.otherFiles.set(prolog, {
        hasSameDtd: false,
        hasSameAttributeRules: compatibility.hasSameDtd && attributeRules(dtd) === attributeRules(prolog.dtd),
        declaresAttributes: compatibility.declaresAttributes,
        sharedEntities: sharedEntities(entityTexts(prolog.dtd), entityTexts(dtd, this.document._standalone === true)),
        fitsEncoding: this.isUnicode,
      });
    }
    return this.otherFiles.get(prolog)!;
  }
}

/** The baseline of a whole document's own source. */
export function ownBaseline(
  record: SourceRecord,
  changes: Changes,
  fitsEncoding: boolean,
  becomesStandalone: boolean,
): Baseline {
  const { document } = record;
  const docType = document._docType;
  const isSame = hasSameDtd(document, record);
  let compatibility = ownCompatibility(document, isSame, fitsEncoding);
  // A standalone document can refer only to the entities of its internal subset (XML 1.0 §4.1).
  if (becomesStandalone && isSame && (docType?._systemId != null || docType?._dtd?.hasParameterReferences)) {
    const shared = sharedEntities(entityTexts(docType._dtd), entityTexts(docType._dtd, true));
    for (const name of shared) if (!docType._dtd!.internalEntityNames.has(name)) shared.delete(name);
    compatibility = { ...compatibility, hasSameDtd: false, sharedEntities: shared };
  }
  return { record, changes, lexer: new ValueLexer(record.prolog()), compatibility, isOtherFile: false };
}

export function ownCompatibility(document: StoredDocument, hasSameDtd: boolean, fitsEncoding: boolean): Compatibility {
  return {
    hasSameDtd,
    hasSameAttributeRules: hasSameDtd,
    declaresAttributes: attributeRules(document._docType?._dtd) !== '',
    sharedEntities: new Set<string>(),
    fitsEncoding,
  };
}

export function sourceOf({ record }: Baseline, entry: number): string {
  return record.text.slice(record.get(entry, Field.Start), record.get(entry, Field.End));
}

function hasSameDtd(document: StoredDocument, record: SourceRecord): boolean {
  const entry = record.nodes.findIndex((node) => node._kind === Kind.DocType || node._kind === Kind.Element);
  const [before, now] = [record.nodes[entry], document._docType];
  if (before._kind !== Kind.DocType) return now?._dtd == null;
  if (now === null || now._dtd !== before._dtd) return false;
  return fingerprint(now) === record.fingerprints[entry] || !reliesOnExternalSubset(now);
}

function reliesOnExternalSubset({ _dtd: dtd, _systemId: systemId }: StoredDocType): boolean {
  // Without a system ID, references that stayed unexpanded are no longer allowed.
  return systemId === null || dtd!.externalDeclarations.length > 0 || dtd!.htmlEntities.size > 0;
}

function attributeRules(dtd: StoredDtd | null | undefined): string {
  return declarationsOf(dtd)
    .filter(({ type }) => type === 'attribute')
    .join('');
}

/** Those with the same text, less any that use one that differs. */
function sharedEntities(ours: Map<string, string | null>, theirs: Map<string, string | null>): Set<string> {
  const shared = new Set(
    [...ours.keys()].filter((name) => ours.get(name) !== null && ours.get(name) === theirs.get(name)),
  );
  const users = new Map<string, string[]>();
  for (const name of shared) {
    for (const used of referencesIn(ours.get(name)!)) (users.get(used) ?? users.set(used, []).get(used)!).push(name);
  }
  const differing = [...users.keys()].filter((name) => !shared.has(name));
  for (const name of differing) for (const user of users.get(name) ?? []) if (shared.delete(user)) differing.push(user);
  return shared;
}
