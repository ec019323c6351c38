import { illegalArgument, knownOptions } from '../../arguments.js';
import { isDocument, isElement } from '../../model/guards.js';
import type { XPathFunction } from '../../model/xpath.js';
import { parameterName, type TransformOptions, type TransformerOptions } from '../options.js';
import { expandedName } from './names.js';

/** Options that have been checked, with parameters and functions by their expanded names. */
export interface Settings extends Pick<TransformOptions, 'resolver' | 'onMessage' | 'onResultDocument'> {
  readonly parameters: ReadonlyMap<string, unknown>;
  readonly functions: ReadonlyMap<string, XPathFunction>;
}

const CALLBACKS = ['resolver', 'onMessage', 'onResultDocument'] as const;

/** `given` laid over `base`. */
export function settingsOf(given: TransformerOptions | undefined, base?: Settings): Settings {
  const options = knownOptions('Transformer', given, [...CALLBACKS, 'parameters', 'functions', 'trusted']);
  for (const name of CALLBACKS) {
    const callback = options[name];
    if (callback != null && typeof callback !== 'function') throw illegalArgument(name, 'a function', callback);
  }
  const parameters = new Map(base?.parameters);
  for (const [name, value] of Object.entries(options.parameters ?? {})) {
    if (value === undefined) continue;
    if (value !== null && ![value].flat().every(isParameterItem)) {
      const expected = 'a string, a number, a boolean, a document, an element, an array of those, or null';
      throw illegalArgument(`The parameter ${name}`, expected, value);
    }
    parameters.set(expandedName(...parameterName(name)), value);
  }
  const functions = new Map(base?.functions);
  for (const [name, value] of Object.entries(options.functions ?? {})) {
    if (!/^Q?\{[^{}]+\}[^\s:{}]+$/.test(name)) throw illegalArgument('The name of a function', 'like Q{uri}name', name);
    if (typeof value !== 'function') throw illegalArgument(name, 'a function', value);
    functions.set(expandedName(...parameterName(name)), value);
  }
  const { resolver = base?.resolver, onMessage = base?.onMessage, onResultDocument = base?.onResultDocument } = options;
  return { parameters, functions, resolver, onMessage, onResultDocument };
}

function isParameterItem(item: unknown): boolean {
  return ['string', 'number', 'boolean'].includes(typeof item) || isDocument(item) || isElement(item);
}
