import { IllegalArgumentException } from '../../errors.js';
import { fingerprint } from '../../lossless/record/source-record.js';
import type { RunWriter } from '../../lossless/write/run-writer.js';
import { attributesOf } from '../../model/navigation.js';
import { extrasOf, type StoredBranch, type StoredDocument } from '../../model/stored.js';
import { appendChild, unlinkChild } from '../../tree/links.js';
import { Kind } from '../../xml/kind.js';
import type { Ancestor } from './record-finder.js';

/** The least input between two checks. It is more where the ancestors' tags are long, so that checks cost little. */
const CHECK_INTERVAL = 4096;
const INPUT_PER_TAG_CHARACTER = 16;

interface Link {
  readonly ancestor: Ancestor | null;
  readonly branch: StoredBranch;
  readonly asRead: readonly unknown[];
  /** The length of its start tag and of those above it. */
  readonly tagsLength: number;
}

/**
 * The document and the ancestors of the record that is being changed, each the only child of the one before. They are
 * there to be read: their tags have been written, so a change to one of them is refused.
 */
export class AncestorChain {
  private readonly links: Link[];
  private nextCheck = 0;

  constructor(
    document: StoredDocument,
    private readonly writer: RunWriter,
  ) {
    this.links = [{ ancestor: null, branch: document, asRead: stateOf(document), tagsLength: 0 }];
  }

  /** Makes `innermost` the end of the chain, and returns its element, or the document. */
  moveTo(innermost: Ancestor | null): StoredBranch {
    const { links } = this;
    const entering: Ancestor[] = [];
    let common = innermost;
    for (; common !== null && common.element._parent === null; common = common.parent) entering.push(common);
    while (links.length > 1 && links[links.length - 1].ancestor !== common) this.leave();
    if (links[links.length - 1].ancestor !== common) throw refusal();
    while (entering.length > 0) this.enter(entering.pop()!);
    return links[links.length - 1].branch;
  }

  /** Throws if the chain has been changed, now or at a later call. `offset` is how far the input has been written. */
  checkSoon(offset: number): void {
    if (offset < this.nextCheck) return;
    this.check();
    this.nextCheck = offset + CHECK_INTERVAL + INPUT_PER_TAG_CHARACTER * this.links[this.links.length - 1].tagsLength;
  }

  check(): void {
    for (let i = 0; i < this.links.length; i++) this.checkLink(i);
  }

  private enter(ancestor: Ancestor): void {
    const { element, source, followsText } = ancestor;
    const outer = this.links[this.links.length - 1];
    const tagsLength = outer.tagsLength + source!.tag.length;
    appendChild(outer.branch, element);
    this.links.push({ ancestor, branch: element, asRead: stateOf(element), tagsLength });
    this.writer.enter(element, source!.lead, source!.tag, followsText);
  }

  private leave(): void {
    this.checkLink(this.links.length - 1);
    const { element } = this.links.pop()!.ancestor!;
    const outer = this.links[this.links.length - 1].branch;
    if (element._parent !== outer) throw refusal();
    unlinkChild(element);
    extrasOf(element).formerParent = outer;
    this.writer.leave();
  }

  private checkLink(i: number): void {
    const { branch, asRead } = this.links[i];
    const child = branch._first;
    const state = stateOf(branch);
    const isAlone = child === (this.links[i + 1]?.branch ?? null) && !child?._next;
    if (!isAlone || state.length !== asRead.length || state.some((each, n) => each !== asRead[n])) throw refusal();
  }
}

/** All that is written of `branch` before its content. */
function stateOf(branch: StoredBranch): unknown[] {
  if (branch._kind === Kind.Document) return [branch._docType, branch._docType && fingerprint(branch._docType)];
  const attributes = attributesOf(branch).flatMap(({ _name: name, _text: value }) => [name, value]);
  return [branch._name, ...attributes, ...(branch._extras?.declarations?.values() ?? [])];
}

function refusal(): IllegalArgumentException {
  return new IllegalArgumentException(
    'UNSUPPORTED_OPERATION',
    "rewriteElements cannot change an element's ancestors or its document, which have been written already",
  );
}
