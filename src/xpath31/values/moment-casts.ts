// Casts to dates and times. fontoxpath's take the 30th of February for a day.
import { failure } from '../failure.js';
import { momentAtom, textOf, type Atom, type TypedAtom } from './descriptions.js';
import { checkMoment, momentText, readMoment, type MomentType } from './moments.js';
import { cannotCast } from './numbers.js';

export function toMoment(atom: Atom, type: MomentType): TypedAtom {
  if (typeof atom === 'string') {
    const lexical = checkMoment(atom, type);
    if (lexical === null) throw cannotCast(atom, type);
    return momentAtom(type, lexical);
  }
  const from = typeof atom === 'object' ? atom[0] : typeof atom;
  if (from !== type && from !== 'dateTime' && !(from === 'date' && type === 'dateTime')) {
    throw failure('XPTY0004', `A ${from} cannot be cast to xs:${type}`);
  }
  return momentAtom(type, momentText(readMoment(textOf(atom)), type));
}
