// `cast as`, `castable as` and the constructor functions. fontoxpath does all that is not here.
import { normalizeSpace } from '../../xml/characters.js';
import { script } from '../bridge/script.js';
import { failure } from '../failure.js';
import { describeAtoms, type Atom } from '../values/descriptions.js';
import { toMoment } from '../values/moment-casts.js';
import { isMomentType } from '../values/moments.js';
import { cannotCast, decimalText, doubleText, toDecimal, toDouble, toInteger } from '../values/numbers.js';
import { atomized, counted, described, toTexts } from './conversions.js';
import {
  BOOLEAN,
  allOf,
  foreign,
  isNative,
  isNumeric,
  mapItems,
  native,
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
const SCRIPTED = ['QName', 'numeric', 'hexBinary', 'base64Binary', 'error', 'NMTOKENS', 'IDREFS', 'ENTITIES'];

/** Our own cast of one of `atoms`, if we have one. */
function converterFor(atoms: Part, type: string): ((atom: never) => unknown) | null {
  if (type === 'anyAtomicType' || type === 'NOTATION') throw failure('XPST0080', `Nothing can be cast to xs:${type}`);
  if (isMomentType(type)) return (atom: Atom) => toMoment(atom, type);
  if (!isNative(atoms) || !Object.hasOwn(FROM_TEXT, type)) return null;
  if (atoms.type === 'string' || atoms.type === 'untypedAtomic') return FROM_TEXT[type];
  if (type === atoms.type || (type === 'double' && isNumeric(atoms.type))) return (value) => value;
  if (type === 'boolean' || !isNumeric(atoms.type)) return null;
  return (value: number) => {
    if (!Number.isFinite(value)) throw failure('FOCA0002', `Cannot cast ${doubleText(value)} to xs:${type}`);
    return type === 'integer' ? toInteger(decimalText(Math.trunc(value))) : value + 0;
  };
}

export function cast(operand: Part, type: string, allowsEmpty: boolean, scope: Scope): Part {
  const occurs = allowsEmpty ? '?' : '';
  const one = (part: Part): Part => counted(part, occurs, `The cast to xs:${type}`);
  if (type === 'string' || type === 'untypedAtomic') {
    const { operand: atoms, finish } = toTexts(operand);
    return onOperands([atoms], scope, ([each]) => ({ ...one(finish(each)), type }));
  }
  const atoms = atomized(operand);
  const convert = converterFor(atoms, type);
  if (convert !== null) {
    return onOperands([described(atoms, describeAtoms)], scope, ([each]) => mapItems(one(each), type as Type, convert));
  }
  const value = allowsEmpty ? atoms : foreign(atoms, [atoms], script`exactly-one(${scriptOf(atoms)})`);
  if (SCRIPTED.includes(type)) return scope.callOwn(`cast-${type}`, [value], scope);
  const shape = { type: Object.hasOwn(FROM_TEXT, type) ? (type as Type) : 'any', isMany: false };
  const body = script`${scriptOf(value)} cast as xs:${type}?`;
  return { ...foreign(shape, [value], body), isDuration: type.endsWith('Duration') };
}

export function castable(operand: Part, type: string, allowsEmpty: boolean, scope: Scope): Part {
  const atoms = atomized(operand);
  const convert = converterFor(atoms, type);
  if (convert !== null) {
    return onOperands([described(atoms, describeAtoms)], scope, ([each]) => {
      const all = allOf(each);
      return native(BOOLEAN, [each], (item, run) => {
        const values = all(item, run);
        return values.length === 1 ? succeeds(() => convert(values[0] as never)) : values.length === 0 && allowsEmpty;
      });
    });
  }
  if (type === 'QName') {
    const answers = scope.callOwn('castable-QName', [atoms], scope);
    const body = script`let $answers := ${scriptOf(answers)}
      return if (empty($answers)) then ${String(allowsEmpty)}() else count($answers) eq 1 and $answers[1]`;
    return foreign(BOOLEAN, [atoms], body);
  }
  const target = type === 'numeric' ? 'double' : type;
  return foreign(BOOLEAN, [atoms], script`${scriptOf(atoms)} castable as xs:${target}${allowsEmpty ? '?' : ''}`);
}

function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}
