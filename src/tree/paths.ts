import { Kind } from '../model/kind.js';
import type { StoredChild, StoredNode } from '../model/stored.js';
import type { QName } from '../names/qname.js';

/** The XPath from `context`, or from the top, to `node`. A `unique` path has positions and needs no prefix bound. */
export function pathOf(node: StoredNode, context: unknown, unique: boolean): string {
  if (node === context) return '.';
  if (node._kind === Kind.DocType) return '';
  if (node._parent === null && node._kind !== Kind.Element && node._kind !== Kind.Document && unique) return '.';
  const steps: string[] = [];
  let at: StoredNode | null = node;
  for (; at !== null && at !== context && at._kind !== Kind.Document; at = at._parent) steps.push(step(at, unique));
  const isRelative = (at !== null && at === context) || (node._parent === null && node._kind !== Kind.Element && !at);
  return (isRelative ? '' : '/') + steps.reverse().join('/');
}

function step(node: StoredNode, unique: boolean): string {
  if (node._kind === Kind.Attribute) return `@${nameTest(node._name, unique)}`;
  if (node._kind === Kind.Namespace) return `namespace::${node._namespace._prefix || "*[name()='']"}`;
  const child = node as StoredChild;
  return nodeTest(child, unique) + (unique ? position(child) : '');
}

function nodeTest(child: StoredChild, unique: boolean): string {
  switch (child._kind) {
    case Kind.Element:
      return nameTest(child._name, unique);
    case Kind.Comment:
      return 'comment()';
    case Kind.Instruction:
      return 'processing-instruction()';
    case Kind.Entity:
      return 'node()';
    default:
      return 'text()';
  }
}

function nameTest(name: QName, unique: boolean): string {
  const { _prefix: prefix, _uri: uri } = name._namespace;
  const resolves = uri === '' || prefix === 'xml' || (prefix !== '' && !unique);
  return resolves ? name._qualified : `*[name()='${name._qualified}']`;
}

function position(child: StoredChild): string {
  let count = 0;
  let own = 0;
  for (let at = child._parent?._first ?? null; at !== null && (own === 0 || count < 2); at = at._next) {
    if (passesSameTest(child, at)) count++;
    if (at === child) own = count;
  }
  return count > 1 ? `[${own}]` : '';
}

function passesSameTest(child: StoredChild, other: StoredChild): boolean {
  if (child._kind === Kind.Entity) return true;
  if (child._kind !== Kind.Element)
    return other._kind !== Kind.Element && nodeTest(other, true) === nodeTest(child, true);
  if (other._kind !== Kind.Element) return false;
  const name = child._name;
  return name._namespace._uri === '' ? other._name === name : other._name._qualified === name._qualified;
}
