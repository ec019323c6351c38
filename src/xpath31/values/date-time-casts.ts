// Casts to dates and times. fontoxpath's take the 30th of February for a day.
import { SpecError } from '../error.js';
import { taggedDateTime, textOf, type Atomic, type TaggedAtomic } from './items.js';
import { canonicalDateTime, dateTimeText, readDateTime, type DateTimeType } from './date-times.js';
import { cannotCast } from './numbers.js';

export function castToDateTime(atom: Atomic, type: DateTimeType): TaggedAtomic {
  if (typeof atom === 'string') {
    const lexical = canonicalDateTime(atom, type);
    if (lexical === null) throw cannotCast(atom, type);
    return taggedDateTime(type, lexical);
  }
  const from = typeof atom === 'object' ? atom[0] : typeof atom;
  if (from !== type && from !== 'dateTime' && !(from === 'date' && type === 'dateTime')) {
    throw new SpecError('XPTY0004', `A ${from} cannot be cast to xs:${type}`);
  }
  return taggedDateTime(type, dateTimeText(readDateTime(textOf(atom)), type));
}
