import { Kind } from '../model/kind.js';
import { topOf, isBranchNode } from '../model/navigation.js';
import type { StoredChild, StoredNode } from '../model/stored.js';
import type { QName } from '../names/qname.js';
import { factoryOf } from './factory-of.js';

/** The XPath from `context`, or from the top, to `node`. A `unique` path has positions and needs no prefix bound. */
export function pathOf(node: StoredNode, context: unknown, unique: boolean): string {
  if (node === context) return '.';
  if (node._kind === Kind.DocType) return '';
  if (node._parent === null && !isBranchNode(node)) return unique ? '.' : step(node, PLAIN);
  const style = { unique, hasDefault: Boolean(factoryOf(topOf(node))._xpathNamespaces?.['']) };
  const steps: string[] = [];
  let at: StoredNode | null = node;
  for (; at !== null && at !== context && at._kind !== Kind.Document; at = at._parent) steps.push(step(at, style));
  return (at !== null && at === context ? '' : '/') + steps.reverse().join('/');
}

interface Style {
  readonly unique: boolean;
  /** Whether the factory gives element names without a prefix a namespace in XPath. */
  readonly hasDefault: boolean;
}

const PLAIN: Style = { unique: false, hasDefault: false };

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

function position(child: StoredChild, test: string): string {
  let count = 0;
  let own = 0;
  for (let at = child._parent?._first ?? null; at !== null && (own === 0 || count < 2); at = at._next) {
    if (passesSameTest(child, test, at)) count++;
    if (at === child) own = count;
  }
  return count > 1 ? `[${own}]` : '';
}

function passesSameTest(child: StoredChild, test: string, other: StoredChild): boolean {
  if (child._kind !== Kind.Element) return test === 'node()' || kindTest(other) === test;
  if (other._kind !== Kind.Element) return false;
  return test[0] === '*' ? other._name._qualified === child._name._qualified : other._name === child._name;
}
