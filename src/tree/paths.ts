import { childCount, positionOf, wideIndexOf } from '../model/indexes/child-index.js';
import { xpathDefaultNamespaceOf } from '../model/namespaces/xpath-default-namespace.js';
import { topOf, isBranchNode } from '../model/navigation.js';
import type { StoredBranch, StoredChild, StoredNode } from '../model/stored.js';
import { Kind } from '../xml/kind.js';
import type { QName } from '../xml/qname.js';
import { factoryOf } from './factory-of.js';

/** The XPath from `context`, or from the top, to `node`. A `unique` path has positions and needs no prefix bound. */
export function pathOf(node: StoredNode, context: unknown, unique: boolean): string {
  if (node === context) return '.';
  if (node._kind === Kind.DocType) return '';
  if (node._parent === null && !isBranchNode(node)) return unique ? '.' : step(node, PLAIN);
  const hasDefault = Boolean(factoryOf(topOf(node))._xpathNamespaces?.[''] || xpathDefaultNamespaceOf(node));
  const style = { unique, hasDefault };
  const steps: string[] = [];
  let at: StoredNode | null = node;
  for (; at !== null && at !== context && at._kind !== Kind.Document; at = at._parent) steps.push(step(at, style));
  return (at !== null && at === context ? '' : '/') + steps.reverse().join('/');
}

/** The unique path with each name as it is written. It is for people, since XPath may read the names otherwise. */
export function readablePathOf(node: StoredNode): string {
  const steps: string[] = [];
  for (let at: StoredNode | null = node; at !== null && at._kind !== Kind.Document; at = at._parent) {
    if (at._kind === Kind.Attribute) steps.push(`@${at._name._qualified}`);
    else if (at._kind !== Kind.Element) steps.push(step(at, UNIQUE));
    else steps.push(at._name._qualified + position(at, nameTest(at._name, UNIQUE)));
  }
  return `/${steps.reverse().join('/')}`;
}

interface Style {
  readonly unique: boolean;
  /** Whether the factory or the reader gives element names without a prefix a namespace in XPath. */
  readonly hasDefault: boolean;
}

const PLAIN: Style = { unique: false, hasDefault: false };
const UNIQUE: Style = { unique: true, hasDefault: false };

function step(node: StoredNode, style: Style): string {
  if (node._kind === Kind.Attribute) return `@${nameTest(node._name, { ...style, hasDefault: false })}`;
  if (node._kind === Kind.Namespace) return `namespace::${node._namespace._prefix || "*[name()='']"}`;
  const child = node as StoredChild;
  const test = child._kind === Kind.Element ? nameTest(child._name, style) : kindTest(child);
  return style.unique ? test + position(child, test) : test;
}

function kindTest({ _kind: kind }: StoredChild): string {
  if (kind === Kind.Text || kind === Kind.CDATA) return 'text()';
  return kind === Kind.Comment ? 'comment()' : kind === Kind.Instruction ? 'processing-instruction()' : 'node()';
}

function nameTest(name: QName, { unique, hasDefault }: Style): string {
  const { _prefix: prefix, _uri: uri } = name._namespace;
  const resolves = prefix === '' ? uri === '' && !hasDefault : prefix === 'xml' || !unique;
  return resolves ? name._qualified : `*[name()='${name._qualified}']`;
}

/** What `[n]` counts among: the siblings of one name, of one name as written, or of one kind. */
type Group = QName | string;

function groupOf(child: StoredChild, test: string): Group {
  if (child._kind !== Kind.Element) return test;
  return test[0] === '*' ? child._name._qualified : child._name;
}

/** An element is in two groups. No name is spelled like a kind test. */
function groupsOf(child: StoredChild): Group[] {
  return child._kind === Kind.Element ? [child._name, child._name._qualified] : [kindTest(child)];
}

function position(child: StoredChild, test: string): string {
  const parent = child._parent;
  if (parent === null) return '';
  if (test === 'node()') return childCount(parent) > 1 ? `[${positionOf(child) + 1}]` : '';
  const group = groupOf(child, test);
  const known = parent._extras?.childIndex?.numbering as Numbering | null | undefined;
  if (known?.isWorthwhile()) return known.position(child, group);
  let [count, own, walked] = [0, 0, 0];
  for (let at = parent._first; at !== null && (own === 0 || count < 2); at = at._next, walked++) {
    if (at._kind === Kind.Element ? at._name === group || at._name._qualified === group : kindTest(at) === group)
      count++;
    if (at === child) own = count;
  }
  const index = walked > LONG_WALK ? wideIndexOf(parent) : null;
  if (index !== null) ((index.numbering ??= new Numbering(parent)) as Numbering).walked += walked;
  return count > 1 ? `[${own}]` : '';
}

const LONG_WALK = 32;
const WALKS_PER_TABLE = 8;

/** The positions of all children of a wide branch, worked out once counting them one by one has cost as much. */
class Numbering {
  walked = 0;
  private readonly groups = new Map<Group, Map<StoredChild, number>>();
  private last: StoredChild | null = null;

  constructor(private readonly parent: StoredBranch) {}

  isWorthwhile(): boolean {
    return this.last !== null || this.walked > WALKS_PER_TABLE * childCount(this.parent);
  }

  position(child: StoredChild, group: Group): string {
    // Children may have been appended since the last call.
    for (let at = this.last === null ? this.parent._first : this.last._next; at !== null; at = at._next) {
      for (const each of groupsOf(at)) {
        const members = this.groups.get(each) ?? new Map<StoredChild, number>();
        this.groups.set(each, members.set(at, members.size + 1));
      }
      this.last = at;
    }
    const members = this.groups.get(group)!;
    return members.size > 1 ? `[${members.get(child)}]` : '';
  }
}
