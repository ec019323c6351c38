import { quote } from '../../../errors.js';
import { failure } from '../../failure.js';
import { readMoment, type MomentType } from '../../values/moments.js';
import { computed, type Definition, type Family } from '../definition.js';
import { formatMoment } from './dates.js';
import { formatInteger } from './integers.js';
import { formatNumber } from './numbers.js';

function momentFormatter(type: MomentType): Definition[] {
  const format = (
    text: string | undefined,
    picture: string,
    language?: string,
    calendar?: string,
    place?: string,
  ): unknown => text && formatMoment(readMoment(text), type, picture, { language, calendar, place });
  return ['', ', string?, string?, string?'].map((more) => computed(`${type}?, string${more} -> string?`, format));
}

export const FORMATTING_FUNCTIONS: Family = {
  'format-integer': computed('integer?, string, string?= -> string', (value: number | undefined, picture: string) =>
    value === undefined ? '' : formatInteger(value, picture),
  ),
  'format-number': computed(
    'double?, string, string?= -> string',
    (value: number = NaN, picture: string, format?: string) => {
      if (format !== undefined) throw failure('FODF1280', `There is no decimal format ${quote(format)}`);
      return formatNumber(value, picture);
    },
  ),
  'format-date': momentFormatter('date'),
  'format-time': momentFormatter('time'),
  'format-dateTime': momentFormatter('dateTime'),
};
