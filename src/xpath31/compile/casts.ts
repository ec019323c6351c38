// `cast as`, `castable as` and the constructor functions. fontoxpath has only the derived types that it gets right.
import { normalizeSpace } from '../../xml/characters.js';
import { isName, isNameToken, isNCName } from '../../xml/name-rules.js';
import { SpecError } from '../error.js';
import { NamedHandle } from '../fontoxpath/dom-facade.js';
import { callbackExpr } from '../fontoxpath/main-module.js';
import { xqueryx } from '../fontoxpath/xqueryx-builder.js';
import { castAtomic, casterFor, isCastTarget, type CastTarget } from '../values/casts.js';
import type { Atomic } from '../values/items.js';
import { cannotCast } from '../values/numbers.js';
import {
  BOOLEAN,
  ONE_ITEM,
  allOf,
  fromClosure,
  fromXQueryX,
  mapItems,
  xqueryxOf,
  type CompiledExpr,
} from './compiled-expr.js';
import { asItIs, atomized, toTexts, toTyped, withCardinality, type Conversion } from './conversions.js';
import { onOperands, type Scope } from './scope.js';

/** The library has an `internal:cast-` function for each. */
const LIBRARY_CASTS = ['QName', 'numeric', 'error', 'NMTOKENS', 'IDREFS', 'ENTITIES'];

/** Types that a value reaches by way of another, where fontoxpath would misread or miswrite its text. */
const CAST_FIRST: Readonly<Record<string, string>> = {
  float: 'double',
  dateTimeStamp: 'dateTime',
  normalizedString: 'string',
  token: 'string',
};

/** fontoxpath knows only ASCII names. */
const NAME_RULES: Readonly<Record<string, (text: string) => boolean>> = {
  Name: isName,
  NMTOKEN: isNameToken,
  NCName: isNCName,
  ID: isNCName,
  IDREF: isNCName,
  ENTITY: isNCName,
};

/** How closures cast an operand: what they take from it, and what they then do to each item. */
interface OwnCast extends Conversion {
  readonly convert: (value: never) => unknown;
}

function ownCast(operand: CompiledExpr, type: CastTarget): OwnCast {
  const atoms = atomized(operand);
  if (atoms.type !== 'any') return { operand: atoms, finish: asItIs, convert: casterFor(atoms.type, type) };
  return { ...toTyped(operand), convert: (atomic: Atomic) => castAtomic(atomic, type) };
}

function nameCast(operand: CompiledExpr, type: string): OwnCast {
  const convert = (text: string): string => {
    if (NAME_RULES[type](normalizeSpace(text))) return normalizeSpace(text);
    throw cannotCast(text, type);
  };
  return { ...toTexts(operand), convert };
}

function refuseAbstract(type: string): void {
  if (type === 'anyAtomicType' || type === 'NOTATION')
    throw new SpecError('XPST0080', `Nothing can be cast to xs:${type}`);
}

export function cast(source: CompiledExpr, type: string, allowsEmpty: boolean, scope: Scope): CompiledExpr {
  refuseAbstract(type);
  const one = (compiled: CompiledExpr): CompiledExpr =>
    withCardinality(compiled, allowsEmpty ? '?' : '', `The cast to xs:${type}`);
  if (type === 'string' || type === 'untypedAtomic') {
    const { operand, finish } = toTexts(source);
    return onOperands([operand], scope, ([each]) => ({ ...one(finish(each)), type }));
  }
  if (type === source.numeral?.type) return source;
  if (isCastTarget(type)) {
    const { operand, finish, convert } = ownCast(source, type);
    const result = onOperands([operand], scope, ([each]) => mapItems(one(finish(each)), type, convert));
    const isText = operand.type === 'string' || operand.type === 'untypedAtomic';
    return isText && (type === 'integer' || type === 'decimal')
      ? { ...result, numeral: { type, text: operand } }
      : result;
  }
  if (Object.hasOwn(NAME_RULES, type)) {
    const { operand, finish, convert } = nameCast(source, type);
    return asName(
      onOperands([operand], scope, ([each]) => mapItems(one(finish(each)), 'string', convert)),
      type,
    );
  }
  const atoms = Object.hasOwn(CAST_FIRST, type) ? cast(source, CAST_FIRST[type], allowsEmpty, scope) : atomized(source);
  const value = allowsEmpty ? atoms : fromXQueryX(atoms, [atoms], xqueryx`exactly-one(${xqueryxOf(atoms)})`);
  if (LIBRARY_CASTS.includes(type)) return scope.callInternal(`cast-${type}`, [value], scope);
  return fromXQueryX(ONE_ITEM, [value], xqueryx`${xqueryxOf(value)} cast as xs:${type}?`);
}

/** Beyond ASCII, the nearest types that fontoxpath can be made to give are `xs:NCName` and `xs:token`. */
function asName(name: CompiledExpr, type: string): CompiledExpr {
  const handleOf = ([[text]]: unknown[][]): unknown[] =>
    isNCName(text as string) ? [new NamedHandle(null, text as string)] : [];
  const handle = callbackExpr('item', handleOf, [xqueryx`.`]);
  const body = xqueryx`${xqueryxOf(name)} ! (if (. castable as xs:${type}) then xs:${type}(.)
    else (local-name-from-QName(node-name(${handle})), xs:token(.))[1])`;
  return fromXQueryX(ONE_ITEM, [name], body);
}

export function castable(source: CompiledExpr, written: string, allowsEmpty: boolean, scope: Scope): CompiledExpr {
  refuseAbstract(written);
  const type = written === 'numeric' || written === 'float' ? 'double' : written;
  if (isCastTarget(type) || Object.hasOwn(NAME_RULES, type)) {
    const { operand, finish, convert } = isCastTarget(type) ? ownCast(source, type) : nameCast(source, type);
    return onOperands([operand], scope, ([each]) => {
      const all = allOf(finish(each));
      return fromClosure(BOOLEAN, [each], (item, run) => {
        const values = all(item, run);
        return values.length === 1 ? succeeds(() => convert(values[0] as never)) : values.length === 0 && allowsEmpty;
      });
    });
  }
  const atoms = atomized(source);
  if (type === 'QName') {
    const answers = scope.callInternal('castable-QName', [atoms], scope);
    const body = xqueryx`let $answers := ${xqueryxOf(answers)}
      return if (empty($answers)) then ${String(allowsEmpty)}() else count($answers) eq 1 and $answers[1]`;
    return fromXQueryX(BOOLEAN, [atoms], body);
  }
  const answer = xqueryx`${xqueryxOf(atoms)} castable as xs:${type}${allowsEmpty ? '?' : ''}`;
  if (type !== 'dateTimeStamp') return fromXQueryX(BOOLEAN, [atoms], answer);
  const isPossible = castable(source, 'dateTime', allowsEmpty, scope);
  return fromXQueryX(BOOLEAN, [atoms], xqueryx`${xqueryxOf(isPossible)} and ${answer}`);
}

function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (error instanceof SpecError) return false;
    throw error;
  }
}
