// An expression reaches no file, no network and no environment variable. It can ask, and is told that there are none.
import { unknownFunction } from '../../xpath/bindings.js';
import { inTypeScript, type FunctionTable } from './implementation.js';

export const READERS = {
  doc: 'string?',
  collection: 'string?=',
  'uri-collection': 'string?=',
  'unparsed-text': 'string?, string=',
  'unparsed-text-lines': 'string?, string=',
  'json-doc': 'string?, tagged=',
};

const refusals = Object.entries(READERS).map(([name, parameters]) => [
  name,
  inTypeScript(`${parameters} -> tagged*`, function (...args: unknown[]) {
    if (args.length > 0 && args[0] === undefined && !name.endsWith('collection')) return [];
    throw unknownFunction(name, this.text, ', as nothing here reads files,');
  }),
]);

export const RESOURCE_FUNCTIONS: FunctionTable = {
  ...Object.fromEntries(refusals),
  'doc-available': inTypeScript('string? -> boolean', () => false),
  'unparsed-text-available': inTypeScript('string?, string= -> boolean', () => false),
  'environment-variable': inTypeScript('string -> string?', () => undefined),
  'available-environment-variables': inTypeScript('-> string*', () => []),
};
