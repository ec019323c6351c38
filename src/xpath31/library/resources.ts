// An expression reaches no file, no network and no environment variable. It can ask, and is told that there are none.
import { unknownFunction } from '../../xpath/bindings.js';
import { computed, type Family } from './definition.js';

const READERS = {
  doc: 'string?',
  collection: 'string?=',
  'uri-collection': 'string?=',
  'unparsed-text': 'string?, string=',
  'unparsed-text-lines': 'string?, string=',
  'json-doc': 'string?, described=',
};

const refusals = Object.entries(READERS).map(([name, parameters]) => [
  name,
  computed(`${parameters} -> described*`, function (...args: unknown[]) {
    if (args.length > 0 && args[0] === undefined && !name.endsWith('collection')) return [];
    throw unknownFunction(name, this.text, ', as nothing here reads files,');
  }),
]);

export const RESOURCE_FUNCTIONS: Family = {
  ...Object.fromEntries(refusals),
  'doc-available': computed('string? -> boolean', () => false),
  'unparsed-text-available': computed('string?, string= -> boolean', () => false),
  'environment-variable': computed('string -> string?', () => undefined),
  'available-environment-variables': computed('-> string*', () => []),
};
