import { joinText } from '../../errors.js';
import { unproxied } from '../../model/identity.js';
import { childAt, childCount, positionOf } from '../../model/indexes/child-index.js';
import { elementWithId } from '../../model/indexes/ids.js';
import type { Markup } from '../../model/markup.js';
import { lookupPrefix } from '../../model/namespaces/scope.js';
import { childrenOf, descendantsOf, nextBelow, nextOutside, isChildNode } from '../../model/navigation.js';
import type { Branch, ContentList, Element, Node, ProcessingInstruction, TextValue } from '../../model/nodes.js';
import {
  isLazy,
  isStored,
  stored,
  type BranchExtras,
  type StoredBranch,
  type StoredChild,
  type StoredElement,
  type StoredInstruction,
} from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import type { Namespace } from '../../xml/namespace.js';
import { QName } from '../../xml/qname.js';
import { copyNode } from '../copy.js';
import { illegalChild, insertChildren, releaseChild, replaceAllChildren } from '../edits/child-edits.js';
import { LiveContent } from '../edits/content-list.js';
import { fitContent } from '../edits/copied-content.js';
import { renameNamespace } from '../edits/rename-namespace.js';
import { replaceText } from '../edits/replace-text.js';
import { factoryOf } from '../factory-of.js';
import { appendChild, unlinkChild } from '../links.js';
import { nodesFor } from '../markup/fragments.js';
import { hasName, resolveName } from '../name-lookup.js';
import { AbstractNode } from './node.js';

/** What documents and elements do alike. */
export abstract class AbstractBranch extends AbstractNode implements Branch {
  /** @internal */
  declare _children: StoredChild | null | number;
  /** @internal */
  declare _extras: BranchExtras | null;
  /** @internal */
  declare _order: number;

  /** @internal */
  get _first(): StoredChild | null {
    const first = this._children;
    if (typeof first !== 'number') return first;
    const element = fields(this) as StoredElement;
    return element._materializer!.materializeChildren(element, first);
  }

  override hasContent(): boolean {
    return this._first !== null;
  }

  node(index: number): Node | null {
    return childAt(fields(this), index);
  }

  indexOf(node: Node): number {
    const child = isStored(node) ? unproxied(node) : null;
    return child?._parent === fields(this) && isChildNode(child) ? positionOf(child) : -1;
  }

  nodeCount(): number {
    return childCount(fields(this));
  }

  nodeIterator(): IterableIterator<Node> {
    return childrenOf(fields(this)).values();
  }

  content(): ContentList {
    return new LiveContent(fields(this));
  }

  setContent(nodes: Iterable<Node | Markup> | null): void {
    const branch = fields(this);
    const own = nodesFor(branch, Array.from(nodes ?? []), true)
      .map(stored)
      .map((node) => ((node._parent ?? branch) === branch ? node : copyNode(node, factoryOf(branch))));
    replaceAllChildren(branch, own);
  }

  appendContent(branch: Branch): void {
    const [original, target] = [stored(branch), fields(this)];
    const factory = factoryOf(target);
    const copies = Array.from(branch.nodeIterator(), (child) => copyNode(stored(child) as StoredChild, factory));
    const areElements = original._kind === Kind.Element && target._kind === Kind.Element;
    insertChildren(target, areElements ? fitContent(original, copies, target) : copies, null);
  }

  clearContent(): void {
    while (this._first !== null) releaseChild(this._first);
  }

  add(node: Node | Namespace | Markup): this {
    const branch = fields(this);
    insertChildren(branch, nodesFor(branch, [node as Node | Markup]), null);
    return this;
  }

  remove(node: Node | Namespace): boolean {
    if (!isStored(node) || unproxied(node)._parent !== fields(this)) return false;
    node.detach();
    return true;
  }

  addElement(name: string | QName, uri?: string): Element {
    const branch = fields(this);
    const scope = branch._kind === Kind.Element ? branch : null;
    const hasURI = uri != null && typeof name === 'string';
    const qname = hasURI ? QName.get(name, uri) : resolveName(name, scope, lookupPrefix(scope, '')!);
    const element = factoryOf(branch)._element(qname);
    if (scope === null) insertChildren(branch, [element], null);
    else appendChild(branch, element);
    return element;
  }

  addComment(text: string): this {
    return this.add(factoryOf(fields(this)).createComment(text));
  }

  addProcessingInstruction(target: string, data: string | Readonly<Record<string, string>>): this {
    return this.add(factoryOf(fields(this)).createProcessingInstruction(target, data));
  }

  descendants(name?: string | QName): Element[] {
    const all = descendantsOf(fields(this));
    return name === undefined ? all : all.filter((element) => hasName(element._name, name));
  }

  renameNamespace(from: string, to: string): this {
    renameNamespace(fields(this), from, to);
    return this;
  }

  replaceText(
    pattern: string | RegExp,
    replacement: TextValue | ((match: string, ...groups: string[]) => TextValue),
  ): number {
    return replaceText(fields(this), pattern, replacement);
  }

  elementByID(id: string): Element | null {
    return elementWithId(fields(this), id);
  }

  normalize(): void {
    const top = fields(this);
    let node = top._first;
    while (node !== null) {
      if (node._kind !== Kind.Text) {
        // What is lazy is as it was read, with no empty or adjacent text.
        node = node._kind === Kind.Element && isLazy(node) ? nextOutside(node, top) : nextBelow(node, top);
        continue;
      }
      while (node._next?._kind === Kind.Text) {
        node._text = joinText(node._text, node._next._text);
        unlinkChild(node._next);
      }
      const next = nextOutside(node, top);
      if (node._text === '') unlinkChild(node);
      node = next;
    }
  }

  processingInstruction(target: string): ProcessingInstruction | null {
    return this.processingInstructions(target)[0] ?? null;
  }

  processingInstructions(target?: string): readonly ProcessingInstruction[] {
    return childrenOf(fields(this)).filter(
      (child): child is StoredInstruction =>
        child._kind === Kind.Instruction && (target === undefined || child._target === target),
    );
  }

  setProcessingInstructions(instructions: Iterable<ProcessingInstruction>): void {
    const branch = fields(this);
    const added = Array.from(instructions, stored);
    const other = added.find((node) => node._kind !== Kind.Instruction);
    if (other !== undefined) throw illegalChild(branch, other);
    const children = childrenOf(branch);
    const first = children.findIndex((child) => child._kind === Kind.Instruction);
    const others: Node[] = children.filter((child) => child._kind !== Kind.Instruction);
    const at = first < 0 ? others.length : first;
    replaceAllChildren(branch, others.slice(0, at).concat(added, others.slice(at)));
  }

  removeProcessingInstruction(target: string): boolean {
    const instruction = this.processingInstruction(target);
    return instruction !== null && this.remove(instruction);
  }
}

function fields(branch: AbstractBranch): StoredBranch {
  return unproxied(branch as Branch as StoredBranch);
}
