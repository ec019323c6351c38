// The thirteen axes. Each sends the nodes that pass a test to `next`, nearest first.
import {
  lastChild,
  nextBelow,
  nextOutside,
  previousSibling,
  isBranchNode,
  isChildNode,
} from '../../model/navigation.js';
import type { StoredBranch, StoredChild, StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import type { Axis } from '../syntax/ast.js';
import type { Visit } from './closures.js';
import { firstAfter } from './element-index.js';
import type { CompiledTest } from './node-tests.js';
import { ElementSearch } from './tape-search.js';

type Walker = <Extra>(test: CompiledTest, next: Visit<Extra>) => Visit<Extra>;

export function isReverse(axis: Axis): boolean {
  return axis.startsWith('ancestor') || axis.startsWith('preceding');
}

const self: Walker = ({ passes }, next) => {
  return (node, run, extra) => passes(node) && next(node, run, extra);
};

const child: Walker = ({ passes, name }, next) => {
  if (name === null) {
    return (node, run, extra) => {
      if (!isBranchNode(node)) return false;
      for (let at = node._first; at !== null; at = at._next) if (passes(at) && next(at, run, extra)) return true;
      return false;
    };
  }
  return (node, run, extra) => {
    if (!isBranchNode(node)) return false;
    for (let at = node._first; at !== null; at = at._next) {
      if (at._kind === Kind.Element && at._name._expanded === name && next(at, run, extra)) return true;
    }
    return false;
  };
};

/** `child::test[last()]`, found from the end. */
export const lastChildOnly: Walker = ({ passes }, next) => {
  return (node, run, extra) => {
    let at = isBranchNode(node) ? lastChild(node) : null;
    while (at !== null && !passes(at)) at = previousSibling(at);
    return at !== null && next(at, run, extra);
  };
};

const attribute: Walker = ({ passes, name }, next) => {
  return (node, run, extra) => {
    if (node._kind !== Kind.Element) return false;
    for (let at = node._firstAttribute; at !== null; at = at._next) {
      if (name === null) {
        if (passes(at) && next(at, run, extra)) return true;
      } else if (at._name._expanded === name) {
        return next(at, run, extra);
      }
    }
    return false;
  };
};

const namespace: Walker = ({ passes }, next) => {
  return (node, run, extra) =>
    node._kind === Kind.Element && node._namespaceNodes().some((at) => passes(at) && next(at, run, extra));
};

const descendant: Walker = ({ passes, name, onlyElements, attribute = null }, next) => {
  return (node, run, extra) => {
    if (!isBranchNode(node) || node._children === null) return false;
    const index = onlyElements ? run.index(node) : null;
    if (index !== null && index.has(node)) {
      const elements = name === null ? index.elements : index.named(name);
      const end = firstAfter(elements, index.endOf(node));
      for (let i = firstAfter(elements, node._order); i < end; i++) {
        if ((name !== null || passes(elements[i])) && next(elements[i], run, extra)) return true;
      }
      return false;
    }
    // This is `node`, except under the stand-in root of a detached tree.
    const top = node._kind === Kind.Element ? node : node._first!._parent;
    const search = onlyElements ? new ElementSearch(top, name, attribute, run) : null;
    let at = node._kind === Kind.Element && search?.canSkip(node) ? null : node._first;
    for (; at !== null; at = search === null ? nextBelow(at, top) : search.after(at)) {
      const isHit = name === null ? passes(at) : at._kind === Kind.Element && at._name._expanded === name;
      if (isHit && next(at, run, extra)) break;
    }
    if (search !== null) run.walked(search.work);
    return at !== null;
  };
};

/** An axis on which each node leads to the next. */
function chain(move: (node: StoredNode) => StoredNode | null, start = move): Walker {
  return ({ passes }, next) => {
    return (node, run, extra) => {
      for (let at = start(node); at !== null; at = move(at)) if (passes(at) && next(at, run, extra)) return true;
      return false;
    };
  };
}

function firstFollowing(node: StoredNode): StoredNode | null {
  if (isChildNode(node)) return nextOutside(node, null);
  return node._parent?._kind === Kind.Element ? nextBelow(node._parent, null) : null;
}

const preceding: Walker = ({ passes }, next) => {
  return (node, run, extra) => {
    let at = isChildNode(node) ? node : node._parent;
    let ancestor = at?._parent;
    while (at !== null && at._kind !== Kind.Document) {
      at = justBefore(at);
      if (at === ancestor) ancestor = at?._parent;
      else if (at !== null && passes(at) && next(at, run, extra)) return true;
    }
    return false;
  };
};

/** The node before `node` in document order, less attributes and namespaces. */
export function justBefore(node: StoredChild): StoredChild | StoredBranch | null {
  let at = previousSibling(node);
  if (at === null) return node._parent;
  while (at._kind === Kind.Element && at._first !== null) at = lastChild(at)!;
  return at;
}

const parent: Walker = ({ passes }, next) => {
  return (node, run, extra) => node._parent !== null && passes(node._parent) && next(node._parent, run, extra);
};

function orSelf(walker: Walker): Walker {
  return (test, next) => {
    const own = self(test, next);
    const others = walker(test, next);
    return (node, run, extra) => own(node, run, extra) || others(node, run, extra);
  };
}

const ancestor = chain((node) => node._parent);

export const WALKERS: Readonly<Record<Axis, Walker>> = {
  self,
  child,
  attribute,
  namespace,
  parent,
  descendant,
  ancestor,
  preceding,
  'descendant-or-self': orSelf(descendant),
  'ancestor-or-self': orSelf(ancestor),
  following: chain((node) => nextBelow(node as StoredChild, null), firstFollowing),
  'following-sibling': chain((node) => (isChildNode(node) ? node._next : null)),
  'preceding-sibling': chain((node) => (isChildNode(node) ? previousSibling(node) : null)),
};
