import type { StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { Namespace, XML_URI } from '../../xml/namespace.js';
import { QName } from '../../xml/qname.js';
import type { NameTest, Step } from '../syntax/ast.js';
import type { Compiler } from './closures.js';
import type { AttributeTest } from './tape-search.js';

export interface CompiledTest {
  readonly passes: (node: StoredNode) => boolean;
  /** The one expanded name that passes, for which the axes have faster loops. */
  readonly name: QName | null;
  readonly onlyElements: boolean;
  /** What the step's first predicate asks of an attribute. An axis may leave out the elements that fail it. */
  readonly attribute?: AttributeTest | null;
}

export const ANY_NODE: CompiledTest = { passes: () => true, name: null, onlyElements: false };

export function compileTest({ axis, test }: Step, compiler: Compiler): CompiledTest {
  switch (test.kind) {
    case 'node':
      return ANY_NODE;
    case 'text':
      return { ...ANY_NODE, passes: (node) => node._kind === Kind.Text || node._kind === Kind.CDATA };
    case 'comment':
      return { ...ANY_NODE, passes: (node) => node._kind === Kind.Comment };
    case 'processing-instruction':
      return {
        ...ANY_NODE,
        passes: (node) => node._kind === Kind.Instruction && node._target === (test.target ?? node._target),
      };
    case 'name':
      if (axis === 'namespace') return { ...ANY_NODE, passes: prefixTest(test) };
      return nameTest(test, axis === 'attribute' ? Kind.Attribute : Kind.Element, compiler);
  }
}

function prefixTest({ prefix, local }: NameTest): CompiledTest['passes'] {
  if (prefix !== '' && prefix !== '*') return () => false;
  return (node) => local === '*' || node.getName() === local;
}

function nameTest({ prefix, local }: NameTest, kind: Kind.Element | Kind.Attribute, compiler: Compiler): CompiledTest {
  const onlyElements = kind === Kind.Element;
  const test = (passes: CompiledTest['passes'], name: QName | null = null): CompiledTest => ({
    passes,
    name,
    onlyElements,
  });
  if (prefix === '*') {
    return test(
      local === '*' ? (node) => node._kind === kind : (node) => node._kind === kind && node._name._local === local,
    );
  }
  const uri = prefix === '' && kind === Kind.Attribute ? '' : compiler.uriOf(prefix);
  if (local === '*') return test((node) => node._kind === kind && node._name._namespace._uri === uri);
  const name = QName._intern(local, uri === XML_URI ? Namespace.XML_NAMESPACE : Namespace.get(uri));
  return test((node) => node._kind === kind && node._name._expanded === name, name);
}
