// Turns fontoxpath's syntax tree into ours.
import { normalizeSpace } from '../../xml/characters.js';
import type { Axis } from '../../xpath/syntax/ast.js';
import {
  standardName,
  type AxisStep,
  type Binding,
  type Expr,
  type ItemTest,
  type LiteralType,
  type Name,
  type NodeTest,
  type SequenceType,
} from './ast.js';
import { attributeOf, childNamed, childrenOf, textOf, type XQueryX } from './xqueryx.js';

/** fontoxpath's parser also takes XQuery. */
export class NotXPath extends Error {}

/** fontoxpath's parser lacks the namespace axis, so it is shown a step to an attribute of this name instead. */
export const NAMESPACE_AXIS = 'namespace..axis';

// prettier-ignore
const OPERATORS: Readonly<Record<string, string>> = {
  orOp: 'or', andOp: 'and', rangeSequenceExpr: 'to', unaryMinusOp: '-', unaryPlusOp: '+',
  addOp: '+', subtractOp: '-', multiplyOp: '*', divOp: 'div', idivOp: 'idiv', modOp: 'mod',
  equalOp: '=', notEqualOp: '!=', lessThanOp: '<', lessThanOrEqualOp: '<=', greaterThanOp: '>', greaterThanOrEqualOp: '>=',
  eqOp: 'eq', neOp: 'ne', ltOp: 'lt', leOp: 'le', gtOp: 'gt', geOp: 'ge',
  isOp: 'is', nodeBeforeOp: '<<', nodeAfterOp: '>>', unionOp: 'union', intersectOp: 'intersect', exceptOp: 'except',
};
const CONTEXT: Expr = { kind: 'context' };

/** The expression inside a wrapper such as `firstOperand`. */
const inside = (wrapper: XQueryX): Expr => toExpr(childrenOf(wrapper)[0]);

export function toExpr(node: XQueryX): Expr {
  const { localName } = node;
  const children = childrenOf(node);
  const [first, second, third] = children;
  if (Object.hasOwn(OPERATORS, localName)) {
    const operator = OPERATORS[localName];
    const isList = operator === 'or' || operator === 'and' || operator === 'union';
    return { kind: 'operation', operator, operands: isList ? operandsOfChain(node) : children.map(inside) };
  }
  switch (localName) {
    case 'stringConstantExpr':
    case 'integerConstantExpr':
    case 'decimalConstantExpr':
    case 'doubleConstantExpr':
      return { kind: 'literal', type: localName.replace('ConstantExpr', '') as LiteralType, text: textOf(first) };
    case 'contextItemExpr':
      return CONTEXT;
    case 'varRef':
      return { kind: 'variable', name: toName(first) };
    case 'sequenceExpr':
      return children.length === 1 ? toExpr(first) : { kind: 'sequence', items: children.map(toExpr) };
    case 'pathExpr':
      return toPath(children);
    case 'simpleMapExpr':
      return children.map(toExpr).reduce((base, each) => ({ kind: 'simple-map', base, each }));
    case 'stringConcatenateOp':
      return { kind: 'call', name: standardName('concat'), args: operandsOfChain(node) };
    case 'ifThenElseExpr':
      return { kind: 'if', test: inside(first), then: inside(second), otherwise: inside(third) };
    case 'flworExpr':
      if (children.length > 2 || !/^(for|let)Clause$/.test(first.localName)) break;
      return toBindings(first.localName === 'forClause' ? 'for' : 'let', childrenOf(first), inside(second));
    case 'quantifiedExpr':
      return toBindings(textOf(first) as 'some' | 'every', children.slice(1, -1), inside(children.at(-1)!));
    case 'functionCallExpr':
      return { kind: 'call', name: toName(first), args: toArguments(second) };
    case 'dynamicFunctionInvocationExpr':
      return { kind: 'dynamic-call', callee: inside(first), args: toArguments(second) };
    case 'arrowExpr': {
      const args = [inside(first), ...toArguments(third)];
      if (second.localName === 'EQName') return { kind: 'call', name: toName(second), args };
      return { kind: 'dynamic-call', callee: toExpr(second), args };
    }
    case 'namedFunctionRef':
      return { kind: 'reference', name: toName(first), arity: Number(textOf(childrenOf(second)[0])) };
    case 'inlineFunctionExpr': {
      const parameters = childrenOf(first).map((each) => ({ name: toName(childrenOf(each)[0]), type: declared(each) }));
      return { kind: 'function', parameters, returns: declared(node), body: inside(children.at(-1)!) };
    }
    case 'mapConstructor':
      return { kind: 'map', entries: children.map((entry) => childrenOf(entry).map(inside) as [Expr, Expr]) };
    case 'arrayConstructor':
      return {
        kind: first.localName === 'squareArray' ? 'square-array' : 'curly-array',
        items: childrenOf(first).map(inside),
      };
    case 'unaryLookup':
      return { kind: 'lookup', base: CONTEXT, key: toKey(first) };
    case 'instanceOfExpr':
    case 'treatExpr':
      return { kind: localName === 'treatExpr' ? 'treat' : 'instance', operand: inside(first), type: toType(second) };
    case 'castExpr':
    case 'castableExpr': {
      const [type, optional] = childrenOf(second);
      const kind = localName === 'castExpr' ? 'cast' : 'castable';
      return { kind, operand: inside(first), type: toName(type), allowsEmpty: optional !== undefined };
    }
  }
  throw new NotXPath();
}

/** The operands of `a or b or c`, whose tree is as deep as the list is long. */
function operandsOfChain(node: XQueryX): Expr[] {
  const operands: Expr[] = [];
  let left = node;
  for (; left.localName === node.localName; [left] = childrenOf(childrenOf(left)[0])) {
    operands.push(inside(childrenOf(left)[1]));
  }
  return [toExpr(left), ...operands.reverse()];
}

function toName(node: XQueryX): Name {
  const uri = attributeOf(node, 'URI');
  return {
    prefix: attributeOf(node, 'prefix') ?? '',
    uri: uri === undefined ? null : normalizeSpace(uri),
    local: textOf(node),
  };
}

function toArguments(list: XQueryX | undefined): (Expr | null)[] {
  return (list ? childrenOf(list) : []).map((arg) => (arg.localName === 'argumentPlaceholder' ? null : toExpr(arg)));
}

function toKey(node: XQueryX): Expr | null {
  if (node.localName === 'NCName') return { kind: 'literal', type: 'string', text: textOf(node) };
  return node.localName === 'star' ? null : toExpr(node);
}

function toBindings(kind: Binding['kind'], clauses: XQueryX[], innermost: Expr): Expr {
  return clauses.reduceRight((body, clause): Expr => {
    const [binding, source, extra] = childrenOf(clause);
    if (extra !== undefined) throw new NotXPath();
    return { kind, name: toName(childrenOf(binding)[0]), source: inside(source), body };
  }, innermost);
}

function toPath(nodes: XQueryX[]): Expr {
  const isAbsolute = nodes[0].localName === 'rootExpr';
  const steps: (AxisStep | Expr)[] = [];
  for (const step of nodes.slice(isAbsolute ? 1 : 0).map(toStep)) {
    const last = steps.at(-1);
    const isMarked = last?.kind === 'step' && last.test.kind === 'name' && last.test.name.local === NAMESPACE_AXIS;
    if (isMarked && step.kind === 'step') steps[steps.length - 1] = { ...step, axis: 'namespace' };
    else steps.push(step);
  }
  const [first, ...others] = steps;
  if (isAbsolute || first.kind === 'step') return { kind: 'path', start: isAbsolute ? 'root' : CONTEXT, steps };
  return others.length === 0 ? first : { kind: 'path', start: first, steps: others };
}

function toStep(node: XQueryX): AxisStep | Expr {
  const [head, ...rest] = childrenOf(node);
  if (head.localName === 'xpathAxis') {
    const test = toItemTest(rest[0]) as NodeTest;
    const axis = test.kind === 'namespace' && textOf(head) === 'child' ? 'namespace' : (textOf(head) as Axis);
    return { kind: 'step', axis, test, predicates: rest.slice(1).flatMap(childrenOf).map(toExpr) };
  }
  let base = inside(head);
  for (const postfix of rest) {
    for (const each of childrenOf(postfix)) {
      base =
        postfix.localName === 'lookup'
          ? { kind: 'lookup', base, key: toKey(each) }
          : { kind: 'filter', base, each: toExpr(each) };
    }
  }
  return base;
}

function declared(owner: XQueryX): SequenceType | null {
  const declaration = childNamed(owner, 'typeDeclaration');
  return declaration === undefined ? null : toType(declaration);
}

function toType(node: XQueryX): SequenceType {
  const [item, occurrence] = childrenOf(node);
  if (item.localName === 'voidSequenceType') return { item: null, occurs: '*' };
  return { item: toItemTest(item), occurs: occurrence ? (textOf(occurrence) as SequenceType['occurs']) : '' };
}

function toItemTest(node: XQueryX): ItemTest {
  const [first, second] = childrenOf(node);
  switch (node.localName) {
    case 'nameTest':
      return { kind: 'name', name: toName(node) };
    case 'Wildcard':
      return { kind: 'name', name: toWildcard(first, second) };
    case 'elementTest':
    case 'attributeTest': {
      const name = first && childNamed(first, 'QName');
      const kind = node.localName === 'elementTest' ? 'element' : 'attribute';
      return { kind, name: name ? toName(name) : null, annotation: second ? toName(second) : null };
    }
    case 'documentTest':
      return { kind: 'document', root: first ? (toItemTest(first) as NodeTest) : null };
    case 'piTest':
      return { kind: 'processing-instruction', target: first ? normalizeSpace(textOf(first)) : null };
    case 'anyKindTest':
      return { kind: 'node' };
    case 'textTest':
      return { kind: 'text' };
    case 'commentTest':
      return { kind: 'comment' };
    case 'namespaceTest':
      return { kind: 'namespace' };
    case 'anyItemType':
      return { kind: 'item' };
    case 'atomicType':
      return { kind: 'atomic', name: toName(node) };
    case 'parenthesizedItemType':
      return toItemTest(first);
    case 'anyMapTest':
    case 'typedMapTest':
      return { kind: 'map', entry: first ? [toItemTest(first), toType(second)] : null };
    case 'anyArrayTest':
    case 'typedArrayTest':
      return { kind: 'array', member: first ? toType(first) : null };
    case 'anyFunctionTest':
      return { kind: 'function', arity: null };
    case 'typedFunctionTest':
      return { kind: 'function', arity: first.localName === 'paramTypeList' ? childrenOf(first).length : 0 };
  }
  throw new NotXPath();
}

function toWildcard(first: XQueryX | undefined, second: XQueryX): Name {
  if (first === undefined) return { prefix: '*', uri: null, local: '*' };
  if (first.localName === 'star') return { prefix: '*', uri: null, local: textOf(second) };
  return first.localName === 'uri'
    ? { prefix: '', uri: normalizeSpace(textOf(first)), local: '*' }
    : { prefix: textOf(first), uri: null, local: '*' };
}
