import { quote } from '../../../errors.js';
import { SpecError } from '../../error.js';
import { readDateTime, type DateTimeType } from '../../values/date-times.js';
import { inTypeScript, type Implementation, type FunctionTable } from '../implementation.js';
import { formatDateTime } from './dates.js';
import { formatInteger } from './integers.js';
import { formatNumber } from './numbers.js';

function dateTimeFormatter(type: DateTimeType): Implementation[] {
  const format = (
    text: string | undefined,
    picture: string,
    language?: string,
    calendar?: string,
    place?: string,
  ): unknown => text && formatDateTime(readDateTime(text), type, picture, { language, calendar, place });
  return ['', ', string?, string?, string?'].map((more) => inTypeScript(`${type}?, string${more} -> string?`, format));
}

export const FORMATTING_FUNCTIONS: FunctionTable = {
  'format-integer': inTypeScript(
    'integer?, string, string?= -> string',
    (value: number | undefined, picture: string) => (value === undefined ? '' : formatInteger(value, picture)),
  ),
  'format-number': inTypeScript(
    'double?, string, string?= -> string',
    (value: number = NaN, picture: string, format?: string) => {
      if (format !== undefined) throw new SpecError('FODF1280', `There is no decimal format ${quote(format)}`);
      return formatNumber(value, picture);
    },
  ),
  'format-date': dateTimeFormatter('date'),
  'format-time': dateTimeFormatter('time'),
  'format-dateTime': dateTimeFormatter('dateTime'),
};
