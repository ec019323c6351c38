import { ownBinding, namespacesInScope } from '../model/scope.js';
import type { StoredElement } from '../model/stored.js';
import { Namespace } from '../names/namespace.js';
import { unlinkChild } from '../tree/links.js';
import { putDeclaration } from '../tree/namespace-edits.js';
import type { BuildObserver, TreeBuilder } from './content/tree-builder.js';
import type { PathPattern } from './path-pattern.js';

/** For `streamElements`: collects the finished elements on a path, and lets go of everything outside them. */
export class RecordCollector implements BuildObserver {
  readonly finished: StoredElement[] = [];
  private readonly openRecords: StoredElement[] = [];
  private inherited: { parent: StoredElement; namespaces: Namespace[] } | null = null;

  constructor(
    private readonly builder: TreeBuilder,
    private readonly pattern: PathPattern,
  ) {
    builder.keepsLeaves = false;
  }

  elementStarted(element: StoredElement): void {
    if (!this.pattern.matches(this.builder.openElements)) return;
    this.openRecords.push(element);
    this.builder.keepsLeaves = true;
  }

  /** A record inside another stays in it, so that the outer one is whole too. */
  elementEnded(element: StoredElement): void {
    const isRecord = this.openRecords.at(-1) === element;
    if (isRecord) this.finished.push(this.openRecords.pop()!);
    if (this.openRecords.length > 0) return;
    this.builder.keepsLeaves = false;
    if (isRecord) this.declareInherited(element);
    unlinkChild(element);
  }

  private declareInherited(record: StoredElement): void {
    const parent = this.builder.openElements.at(-2);
    if (parent === undefined) return;
    if (this.inherited?.parent !== parent) {
      this.inherited = {
        parent,
        namespaces: namespacesInScope(parent).filter((each) => each !== Namespace.XML_NAMESPACE),
      };
    }
    for (const namespace of this.inherited.namespaces) {
      if ((ownBinding(record, namespace._prefix) ?? namespace) === namespace) putDeclaration(record, namespace);
    }
  }
}
