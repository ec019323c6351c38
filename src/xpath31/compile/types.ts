// `instance of`, `treat as`, and the declared types of a function.
import { isStored } from '../../model/stored.js';
import { XS } from '../../xml/uris.js';
import { SpecError } from '../error.js';
import { callbackExpr, fontoxpathHas } from '../fontoxpath/main-module.js';
import { constantExpr, xqueryx, varRef } from '../fontoxpath/xqueryx-builder.js';
import { spell, type ItemTest, type Name, type NodeTest, type SequenceType } from '../syntax/ast.js';
import type { XQueryX } from '../syntax/xqueryx.js';
import { BOOLEAN, fromXQueryX, hasClosure, fromClosure, xqueryxOf, type CompiledExpr } from './compiled-expr.js';
import { coercedByFontoxpath, coercedByClosure, withCardinality } from './conversions.js';
import { conditional } from './flow.js';
import { kindTest } from './node-tests.js';
import type { Scope } from './scope.js';

const WITHOUT_CONSTRUCTOR = ['anyAtomicType', 'numeric', 'NOTATION', 'error'];

function isNodeTest(test: ItemTest | null): test is NodeTest {
  return test !== null && !['item', 'atomic', 'map', 'array', 'function'].includes(test.kind);
}

/** The local name of a built-in atomic type. */
export function atomicTypeOf(name: Name, { names }: Scope): string {
  const { local } = name;
  if (names.typeURI(name) === XS && (WITHOUT_CONSTRUCTOR.includes(local) || fontoxpathHas(XS, local, 1))) return local;
  throw new SpecError('XPST0051', `There is no atomic type ${spell(name)}`);
}

export function instanceOf(operand: CompiledExpr, type: SequenceType, scope: Scope): CompiledExpr {
  if (hasClosure(operand) && operand.type === 'node' && !operand.isMany && isNodeTest(type.item)) {
    const passes = kindTest(type.item, scope.names);
    return fromClosure(BOOLEAN, [operand], (item, run) => {
      const node = operand.closure!(item, run);
      return isStored(node) ? passes(node) : type.occurs === '?' || type.occurs === '*';
    });
  }
  const value = varRef(scope.newSlot());
  return fromXQueryX(
    BOOLEAN,
    [operand],
    xqueryx`let ${value} := ${xqueryxOf(operand)} return ${matches(value, type, scope)}`,
  );
}

function refuse(code: string): never {
  throw new SpecError(code, 'A value is not of the type that was declared for it');
}

export function treatAs(operand: CompiledExpr, type: SequenceType, scope: Scope, code = 'XPDY0050'): CompiledExpr {
  const value = varRef(scope.newSlot());
  const body = xqueryx`let ${value} := ${xqueryxOf(operand)}
    return if (${matches(value, type, scope)}) then ${value} else ${callbackExpr('item', () => refuse(code), [])}`;
  const isMany = operand.isMany && (type.occurs === '*' || type.occurs === '+');
  return fromXQueryX({ type: isNodeTest(type.item) ? 'node' : operand.type, isMany }, [operand], body);
}

/** The conversion of a function's argument or result. */
export function asDeclared(compiled: CompiledExpr, type: SequenceType | null, scope: Scope): CompiledExpr {
  if (type === null || (type.item?.kind === 'item' && type.occurs === '*')) return compiled;
  const isOneNode = compiled.type === 'node' && hasClosure(compiled) && !compiled.isMany && isNodeTest(type.item);
  if (isOneNode)
    return conditional(
      instanceOf(compiled, type, scope),
      compiled,
      fromClosure(compiled, [], () => refuse('XPTY0004')),
    );
  if (type.item?.kind !== 'atomic') return treatAs(compiled, type, scope, 'XPTY0004');
  const local = atomicTypeOf(type.item.name, scope);
  const byClosure = coercedByClosure(compiled, local);
  if (byClosure !== null && type.occurs !== '+') return withCardinality(byClosure, type.occurs, 'The function');
  return coercedByFontoxpath(compiled, local, type.occurs);
}

/** `value` is a variable. */
function matches(value: XQueryX, { item, occurs }: SequenceType, scope: Scope): XQueryX {
  if (item === null) return xqueryx`empty(${value})`;
  const each = varRef(scope.newSlot());
  return xqueryx`${value} instance of item()${occurs}
    and (every ${each} in ${value} satisfies ${isOf(each, item, scope)})`;
}

function isOf(item: XQueryX, test: ItemTest, scope: Scope): XQueryX {
  const fresh = (): XQueryX => varRef(scope.newSlot());
  switch (test.kind) {
    case 'item':
      return xqueryx`true()`;
    case 'atomic': {
      const local = atomicTypeOf(test.name, scope);
      return local === 'error' ? xqueryx`false()` : xqueryx`${item} instance of xs:${local}`;
    }
    case 'map': {
      if (test.entry === null) return xqueryx`${item} instance of map(*)`;
      const [key, value] = [fresh(), fresh()];
      return xqueryx`if (${item} instance of map(*))
        then (every ${key} in map:keys(${item}) satisfies ${isOf(key, test.entry[0], scope)}
          and (let ${value} := map:get(${item}, ${key}) return ${matches(value, test.entry[1], scope)}))
        else false()`;
    }
    case 'array': {
      if (test.member === null) return xqueryx`${item} instance of array(*)`;
      const [index, member] = [fresh(), fresh()];
      return xqueryx`if (${item} instance of array(*))
        then (every ${index} in 1 to array:size(${item})
          satisfies (let ${member} := array:get(${item}, ${index}) return ${matches(member, test.member, scope)}))
        else false()`;
    }
    case 'function': {
      // fontoxpath tells no more of a function's signature than its arity.
      const fits =
        test.arity === null
          ? xqueryx`true()`
          : xqueryx`function-arity(${item}) eq ${constantExpr('integer', String(test.arity))}`;
      return xqueryx`if (${item} instance of node() or ${item} instance of xs:anyAtomicType) then false() else ${fits}`;
    }
    default: {
      const passes = kindTest(test, scope.names);
      const check = callbackExpr('item', ([[node]]) => [isStored(node) && passes(node)], [item]);
      return xqueryx`if (${item} instance of node()) then ${check} else false()`;
    }
  }
}
