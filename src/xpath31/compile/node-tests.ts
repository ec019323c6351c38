import { isTextual, rootElementOf } from '../../model/navigation.js';
import type { StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { XS } from '../../xml/uris.js';
import type { Axis, Step } from '../../xpath/syntax/ast.js';
import type { Name, NodeTest } from '../syntax/ast.js';
import type { NameResolver } from './names.js';
import { closureExpr, nameTest } from './xpath1.js';

// No schema is read, so these are all the types that a node has.
const ANNOTATIONS = {
  element: ['untyped', 'anyType'],
  attribute: ['untypedAtomic', 'anyAtomicType', 'anySimpleType', 'anyType'],
};

/** A step for the XPath 1.0 engine. A test that it lacks becomes the first predicate. */
export function stepOf(axis: Axis, test: NodeTest, names: NameResolver): Step {
  if (test.kind === 'name') {
    const { prefix, local } = test.name;
    if (axis === 'namespace') return { axis, test: { kind: 'name', prefix, local }, predicates: [] };
    const uri = prefix === '*' ? null : names.nodeURI(test.name, axis !== 'attribute');
    return { axis, test: nameTest(uri, local), predicates: [] };
  }
  if (test.kind === 'node' || test.kind === 'comment' || test.kind === 'processing-instruction') {
    return { axis, test: test as Step['test'], predicates: [] };
  }
  return { axis, test: { kind: 'node' }, predicates: [closureExpr('boolean', kindTest(test, names) as never)] };
}

export function kindTest(test: NodeTest, names: NameResolver): (node: StoredNode) => boolean {
  switch (test.kind) {
    case 'element':
    case 'attribute': {
      const { name, annotation } = test;
      if (annotation !== null && !hasAnnotation(test.kind, annotation, names)) return () => false;
      const kind = test.kind === 'element' ? Kind.Element : Kind.Attribute;
      if (name === null) return (node) => node._kind === kind;
      const uri = names.nodeURI(name, test.kind === 'element');
      return (node) => node._kind === kind && node._name._local === name.local && node._name._namespace._uri === uri;
    }
    case 'document': {
      const passes = test.root && kindTest(test.root, names);
      return (node) => {
        const root = node._kind === Kind.Document ? rootElementOf(node) : undefined;
        return root !== undefined && (passes === null || (root !== null && passes(root)));
      };
    }
    case 'processing-instruction':
      return (node) => node._kind === Kind.Instruction && node._target === (test.target ?? node._target);
    case 'text':
      return isTextual;
    case 'comment':
      return (node) => node._kind === Kind.Comment;
    case 'namespace':
      return (node) => node._kind === Kind.Namespace;
    default:
      return () => true;
  }
}

function hasAnnotation(kind: keyof typeof ANNOTATIONS, annotation: Name, names: NameResolver): boolean {
  return names.typeURI(annotation) === XS && ANNOTATIONS[kind].includes(annotation.local);
}
