// `instance of`, `treat as`, and the declared types of a function.
import { isStored } from '../../model/stored.js';
import { callbackScript, hasEngineFunction } from '../bridge/engine.js';
import { literalScript, script, variableScript, type Script } from '../bridge/script.js';
import { failure } from '../failure.js';
import { spell, type ItemTest, type Name, type NodeTest, type SequenceType } from '../syntax/ast.js';
import { coercedByEngine, coercedNatively, counted } from './conversions.js';
import { conditional } from './flow.js';
import { XS } from './names.js';
import { kindTest } from './node-tests.js';
import { BOOLEAN, foreign, isNative, native, scriptOf, type Part } from './part.js';
import type { Scope } from './scope.js';

const WITHOUT_CONSTRUCTOR = ['anyAtomicType', 'numeric', 'NOTATION', 'error'];

function isNodeTest(test: ItemTest | null): test is NodeTest {
  return test !== null && !['item', 'atomic', 'map', 'array', 'function'].includes(test.kind);
}

/** The local name of a built-in atomic type. */
export function atomicTypeOf(name: Name, { names }: Scope): string {
  const { local } = name;
  if (names.typeURI(name) === XS && (WITHOUT_CONSTRUCTOR.includes(local) || hasEngineFunction(XS, local, 1)))
    return local;
  throw failure('XPST0051', `There is no atomic type ${spell(name)}`);
}

export function instanceOf(operand: Part, type: SequenceType, scope: Scope): Part {
  if (isNative(operand) && operand.type === 'node' && !operand.isMany && isNodeTest(type.item)) {
    const passes = kindTest(type.item, scope.names);
    return native(BOOLEAN, [operand], (item, run) => {
      const node = operand.closure!(item, run);
      return isStored(node) ? passes(node) : type.occurs === '?' || type.occurs === '*';
    });
  }
  const value = variableScript(scope.newSlot());
  return foreign(
    BOOLEAN,
    [operand],
    script`let ${value} := ${scriptOf(operand)} return ${matches(value, type, scope)}`,
  );
}

function refuse(code: string): never {
  throw failure(code, 'A value is not of the type that was declared for it');
}

export function treatAs(operand: Part, type: SequenceType, scope: Scope, code = 'XPDY0050'): Part {
  const value = variableScript(scope.newSlot());
  const body = script`let ${value} := ${scriptOf(operand)}
    return if (${matches(value, type, scope)}) then ${value} else ${callbackScript('item', () => refuse(code), [])}`;
  const isMany = operand.isMany && (type.occurs === '*' || type.occurs === '+');
  return foreign({ type: isNodeTest(type.item) ? 'node' : operand.type, isMany }, [operand], body);
}

/** The conversion of a function's argument or result. */
export function asDeclared(part: Part, type: SequenceType | null, scope: Scope): Part {
  if (type === null || (type.item?.kind === 'item' && type.occurs === '*')) return part;
  const isOneNode = part.type === 'node' && isNative(part) && !part.isMany && isNodeTest(type.item);
  if (isOneNode)
    return conditional(
      instanceOf(part, type, scope),
      part,
      native(part, [], () => refuse('XPTY0004')),
    );
  if (type.item?.kind !== 'atomic') return treatAs(part, type, scope, 'XPTY0004');
  const local = atomicTypeOf(type.item.name, scope);
  const natively = coercedNatively(part, local);
  if (natively !== null && type.occurs !== '+') return counted(natively, type.occurs, 'The function');
  return coercedByEngine(part, local, type.occurs);
}

/** `value` is a variable. */
function matches(value: Script, { item, occurs }: SequenceType, scope: Scope): Script {
  if (item === null) return script`empty(${value})`;
  const each = variableScript(scope.newSlot());
  return script`${value} instance of item()${occurs} and (every ${each} in ${value} satisfies ${isOf(each, item, scope)})`;
}

function isOf(item: Script, test: ItemTest, scope: Scope): Script {
  const fresh = (): Script => variableScript(scope.newSlot());
  switch (test.kind) {
    case 'item':
      return script`true()`;
    case 'atomic': {
      const local = atomicTypeOf(test.name, scope);
      return local === 'error' ? script`false()` : script`${item} instance of xs:${local}`;
    }
    case 'map': {
      if (test.entry === null) return script`${item} instance of map(*)`;
      const [key, value] = [fresh(), fresh()];
      return script`if (${item} instance of map(*))
        then (every ${key} in map:keys(${item}) satisfies ${isOf(key, test.entry[0], scope)}
          and (let ${value} := map:get(${item}, ${key}) return ${matches(value, test.entry[1], scope)}))
        else false()`;
    }
    case 'array': {
      if (test.member === null) return script`${item} instance of array(*)`;
      const [index, member] = [fresh(), fresh()];
      return script`if (${item} instance of array(*))
        then (every ${index} in 1 to array:size(${item})
          satisfies (let ${member} := array:get(${item}, ${index}) return ${matches(member, test.member, scope)}))
        else false()`;
    }
    case 'function': {
      // fontoxpath tells no more of a function's signature than its arity.
      const fits =
        test.arity === null
          ? script`true()`
          : script`function-arity(${item}) eq ${literalScript('integer', String(test.arity))}`;
      return script`if (${item} instance of node() or ${item} instance of xs:anyAtomicType) then false() else ${fits}`;
    }
    default: {
      const passes = kindTest(test, scope.names);
      const check = callbackScript('item', ([[node]]) => [isStored(node) && passes(node)], [item]);
      return script`if (${item} instance of node()) then ${check} else false()`;
    }
  }
}
