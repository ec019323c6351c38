// `cast as`, `castable as` and the constructor functions. fontoxpath does all that is not here.
import { normalizeSpace } from '../../xml/characters.js';
import { xqueryx } from '../fontoxpath/xqueryx-builder.js';
import { SpecError } from '../error.js';
import { tagAtomics, type Atomic } from '../values/items.js';
import { castToDateTime } from '../values/date-time-casts.js';
import { isDateTimeType } from '../values/date-times.js';
import { cannotCast, decimalText, doubleText, toDecimal, toDouble, toInteger } from '../values/numbers.js';
import { atomized, withCardinality, tagged, toTexts } from './conversions.js';
import {
  BOOLEAN,
  allOf,
  fromXQueryX,
  hasClosure,
  isNumeric,
  mapItems,
  fromClosure,
  xqueryxOf,
  type CompiledExpr,
  type ItemType,
} from './compiled-expr.js';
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

/** The types whose casts fontoxpath lacks or gets wrong. The library has an `internal:cast-` function for each. */
const LIBRARY_CASTS = ['QName', 'numeric', 'hexBinary', 'base64Binary', 'error', 'NMTOKENS', 'IDREFS', 'ENTITIES'];

/** Our own cast of one of `atoms`, if we have one. */
function converterFor(atoms: CompiledExpr, type: string): ((atom: never) => unknown) | null {
  if (type === 'anyAtomicType' || type === 'NOTATION')
    throw new SpecError('XPST0080', `Nothing can be cast to xs:${type}`);
  if (isDateTimeType(type)) return (atom: Atomic) => castToDateTime(atom, type);
  if (!hasClosure(atoms) || !Object.hasOwn(FROM_TEXT, type)) return null;
  if (atoms.type === 'string' || atoms.type === 'untypedAtomic') return FROM_TEXT[type];
  if (type === atoms.type || (type === 'double' && isNumeric(atoms.type))) return (value) => value;
  if (type === 'boolean' || !isNumeric(atoms.type)) return null;
  return (value: number) => {
    if (!Number.isFinite(value)) throw new SpecError('FOCA0002', `Cannot cast ${doubleText(value)} to xs:${type}`);
    return type === 'integer' ? toInteger(decimalText(Math.trunc(value))) : value + 0;
  };
}

export function cast(operand: CompiledExpr, type: string, allowsEmpty: boolean, scope: Scope): CompiledExpr {
  const occurs = allowsEmpty ? '?' : '';
  const one = (compiled: CompiledExpr): CompiledExpr => withCardinality(compiled, occurs, `The cast to xs:${type}`);
  if (type === 'string' || type === 'untypedAtomic') {
    const { operand: atoms, finish } = toTexts(operand);
    return onOperands([atoms], scope, ([each]) => ({ ...one(finish(each)), type }));
  }
  const atoms = atomized(operand);
  const convert = converterFor(atoms, type);
  if (convert !== null) {
    return onOperands([tagged(atoms, tagAtomics)], scope, ([each]) => mapItems(one(each), type as ItemType, convert));
  }
  const value = allowsEmpty ? atoms : fromXQueryX(atoms, [atoms], xqueryx`exactly-one(${xqueryxOf(atoms)})`);
  if (LIBRARY_CASTS.includes(type)) return scope.callInternal(`cast-${type}`, [value], scope);
  const shape = { type: Object.hasOwn(FROM_TEXT, type) ? (type as ItemType) : 'any', isMany: false };
  const body = xqueryx`${xqueryxOf(value)} cast as xs:${type}?`;
  return { ...fromXQueryX(shape, [value], body), isDuration: type.endsWith('Duration') };
}

export function castable(operand: CompiledExpr, type: string, allowsEmpty: boolean, scope: Scope): CompiledExpr {
  const atoms = atomized(operand);
  const convert = converterFor(atoms, type);
  if (convert !== null) {
    return onOperands([tagged(atoms, tagAtomics)], scope, ([each]) => {
      const all = allOf(each);
      return fromClosure(BOOLEAN, [each], (item, run) => {
        const values = all(item, run);
        return values.length === 1 ? succeeds(() => convert(values[0] as never)) : values.length === 0 && allowsEmpty;
      });
    });
  }
  if (type === 'QName') {
    const answers = scope.callInternal('castable-QName', [atoms], scope);
    const body = xqueryx`let $answers := ${xqueryxOf(answers)}
      return if (empty($answers)) then ${String(allowsEmpty)}() else count($answers) eq 1 and $answers[1]`;
    return fromXQueryX(BOOLEAN, [atoms], body);
  }
  const target = type === 'numeric' ? 'double' : type;
  return fromXQueryX(BOOLEAN, [atoms], xqueryx`${xqueryxOf(atoms)} castable as xs:${target}${allowsEmpty ? '?' : ''}`);
}

function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}
