// `cast as`, `castable as` and the constructor functions. fontoxpath does all that is not here.
import { normalizeSpace } from '../../../names/characters.js';
import { callScript, script } from '../bridge/script.js';
import { failure } from '../failure.js';
import { cannotCast, toDecimal, toDouble, toInteger } from '../values/numbers.js';
import { atomized, counted, toTexts } from './conversions.js';
import { XS } from './names.js';
import {
  BOOLEAN,
  foreign,
  isNative,
  isNumeric,
  isStringLike,
  mapItems,
  scriptOf,
  type Part,
  type Type,
} from './part.js';
import { onOperands, type Scope } from './scope.js';

const FROM_TEXT: Readonly<Record<string, (text: string) => unknown>> = {
  double: toDouble,
  decimal: toDecimal,
  integer: toInteger,
  boolean: (text) => {
    const index = ['0', 'false', '1', 'true'].indexOf(normalizeSpace(text));
    if (index < 0) throw cannotCast(text, 'boolean');
    return index > 1;
  },
};

/** The types whose casts fontoxpath lacks or gets wrong. The library has an `own:cast-` function for each. */
const SCRIPTED = ['QName', 'numeric', 'hexBinary', 'base64Binary', 'error'];
const LIST_TYPES = ['NMTOKENS', 'IDREFS', 'ENTITIES'];

export function cast(operand: Part, type: string, allowsEmpty: boolean, scope: Scope): Part {
  const occurs = allowsEmpty ? '?' : '';
  const one = (part: Part): Part => counted(part, occurs, `The cast to xs:${type}`);
  if (type === 'string' || type === 'untypedAtomic') {
    const { operand: atoms, finish } = toTexts(operand);
    return onOperands([atoms], scope, ([each]) => ({ ...one(finish(each)), type }));
  }
  if (type === 'anyAtomicType' || type === 'NOTATION') throw failure('XPST0080', `Nothing can be cast to xs:${type}`);
  const atoms = atomized(operand);
  if (isNative(atoms) && Object.hasOwn(FROM_TEXT, type)) {
    if (isStringLike(atoms.type) && atoms.type !== 'anyURI') return mapItems(one(atoms), type as Type, FROM_TEXT[type]);
    if (type === atoms.type || (type === 'double' && isNumeric(atoms.type)))
      return { ...one(atoms), type: type as Type };
  }
  if (LIST_TYPES.includes(type)) {
    return foreign({ type: 'any', isMany: true }, [atoms], callScript(type, [scriptOf(atoms)], XS));
  }
  const value = allowsEmpty ? atoms : foreign(atoms, [atoms], script`exactly-one(${scriptOf(atoms)})`);
  if (SCRIPTED.includes(type)) return scope.callOwn(`cast-${type}`, [value], scope);
  const shape = { type: Object.hasOwn(FROM_TEXT, type) ? (type as Type) : 'any', isMany: false };
  return foreign(shape, [value], script`${scriptOf(value)} cast as xs:${type}?`);
}

export function castable(operand: Part, type: string, allowsEmpty: boolean, scope: Scope): Part {
  const atoms = atomized(operand);
  if (type === 'anyAtomicType' || type === 'NOTATION') throw failure('XPST0080', `Nothing can be cast to xs:${type}`);
  if (type === 'QName') {
    const answers = scope.callOwn('castable-QName', [atoms], scope);
    const body = script`let $answers := ${scriptOf(answers)}
      return if (empty($answers)) then ${String(allowsEmpty)}() else count($answers) eq 1 and $answers[1]`;
    return foreign(BOOLEAN, [atoms], body);
  }
  const target = type === 'numeric' ? 'double' : type;
  return foreign(BOOLEAN, [atoms], script`${scriptOf(atoms)} castable as xs:${target}${allowsEmpty ? '?' : ''}`);
}
