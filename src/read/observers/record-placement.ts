// Where a record of `streamElements` stands when it is handed over. For `<r xmlns:k="urn:k" n="1"><a/><b/></r>` and `//b`:
//
//   detached          <b xmlns:k="urn:k"/>
//   under ancestors   <r xmlns:k="urn:k" n="1"><b/></r>
import { InheritedDeclarations } from '../../model/namespaces/inherited-declarations.js';
import { attributesOf } from '../../model/navigation.js';
import { pairCopies } from '../../model/pair-copies.js';
import { extrasOf, type StoredBranch, type StoredElement } from '../../model/stored.js';
import { cloneNode } from '../../tree/copy.js';
import { appendChild, linkAttribute, unlinkAttribute, unlinkChild } from '../../tree/links.js';
import type { Namespace } from '../../xml/namespace.js';
import { createDocument, type TreeBuilder } from '../content/tree-builder.js';
import type { Settings } from '../settings.js';

export interface Placement {
  /** An element outside the records has started. */
  enter?(element: StoredElement): void;
  /** Takes an outermost record, or an element outside the records, out of the tree that is being read. */
  remove(element: StoredElement, isRecord: boolean): void;
  /** What to hand over for a record that stays inside another. */
  inner(record: StoredElement): StoredElement;
}

export class Detached implements Placement {
  /** The declarations in force in each open element outside the records. */
  private readonly scopes: (InheritedDeclarations | null)[] = [null];

  enter(element: StoredElement): void {
    const [outer, own] = [this.scopes.at(-1)!, element._extras?.declarations];
    this.scopes.push(own ? new InheritedDeclarations(outer, new Map(own)) : outer);
  }

  remove(element: StoredElement, isRecord: boolean): void {
    if (!isRecord) this.scopes.pop();
    const [outer, extras] = [this.scopes.at(-1)!, extrasOf(element)];
    if (outer !== null)
      extras.declarations = extras.declarations ? new InheritedDeclarations(outer, extras.declarations) : outer;
    extras.formerParent = element._parent;
    unlinkChild(element);
  }

  inner(record: StoredElement): StoredElement {
    return record;
  }
}

export class UnderAncestors implements Placement {
  /** The copies of one ancestor share its declarations. */
  private readonly shared = new WeakMap<ReadonlyMap<string, Namespace>, InheritedDeclarations>();

  constructor(
    private readonly builder: TreeBuilder,
    private readonly settings: Settings,
  ) {}

  remove(element: StoredElement, isRecord: boolean): void {
    unlinkChild(element);
    if (isRecord) appendChild(this.copyAncestors(), element);
  }

  /** Its ancestors in the outer record have other children, so this is a copy. */
  inner(record: StoredElement): StoredElement {
    const copy = cloneNode(record);
    const declarations = record._extras?.declarations;
    // A clone also declares what it would inherit, which here it still does.
    if (copy._extras !== null) copy._extras.declarations = declarations ? new Map(declarations) : null;
    if (this.settings.trackLocations) {
      for (const [node, twin] of pairCopies(record, copy)) twin!._locations = node!._locations;
    }
    appendChild(this.copyAncestors(), copy);
    return copy;
  }

  /** A new document with the start tags around the element that is ending. Returns the innermost. */
  private copyAncestors(): StoredBranch {
    const { document: original, openElements } = this.builder;
    const document = createDocument(this.settings);
    document.clearContent();
    document._systemId = original._systemId;
    document._version = original._version;
    let parent: StoredBranch = document;
    for (let depth = 0; depth < openElements.length - 1; depth++)
      appendChild(parent, (parent = this.copyStartTag(openElements[depth])));
    return parent;
  }

  private copyStartTag(element: StoredElement): StoredElement {
    const factory = this.settings.documentFactory;
    const copy = factory._element(element._name);
    // What a custom factory puts into a new element is in the original already.
    copy.clearContent();
    attributesOf(copy).forEach(unlinkAttribute);
    for (const { _name: name, _text: value } of attributesOf(element).reverse())
      linkAttribute(copy, factory._attribute(copy, name, value), null);
    const declarations = element._extras?.declarations;
    if (declarations) {
      if (!this.shared.has(declarations))
        this.shared.set(declarations, new InheritedDeclarations(null, new Map(declarations)));
      extrasOf(copy).declarations = this.shared.get(declarations)!;
    }
    return copy;
  }
}
