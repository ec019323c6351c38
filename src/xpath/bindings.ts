// Finds what an expression's variables and functions stand for. Both engines use the same rules.
import { XPathException, quote, messageOf } from '../errors.js';
import type { XPathLookup, XPathOptions } from '../model/xpath.js';

/** A custom function whose failures are reported as XPath errors. */
export interface NamedFunction {
  readonly name: string;
  readonly call: (args: unknown[]) => unknown;
}

export function lookUp<T>(source: XPathLookup<T> | null | undefined, name: string): T | undefined {
  if (typeof source === 'function') return source(name);
  return source != null && Object.hasOwn(source, name) ? source[name] : undefined;
}

export function findFunction(name: string, options: XPathOptions | undefined, text: string): NamedFunction | null {
  const custom = lookUp(options?.functions, name);
  if (custom === undefined) return null;
  const call = (args: unknown[]): unknown => {
    try {
      return custom(...(args as never[]));
    } catch (cause) {
      const reason = messageOf(cause);
      throw new XPathException('FUNCTION_FAILED', `${name}() failed in the XPath ${quote(text)}: ${reason}`, text, {
        cause,
      });
    }
  };
  return { name, call };
}

/** `rivals` are the URIs that the document binds the prefix to, if it has several. */
export function unboundPrefix(prefix: string, text: string, rivals: readonly string[] = []): XPathException {
  const state = rivals.length === 0 ? 'not bound' : `bound to both ${rivals.map(quote).join(' and ')} in the document`;
  const problem = `The prefix ${prefix} in the XPath ${quote(text)} is ${state}`;
  const advice = `pass { namespaces: { ${quote(prefix)}: uri } }`;
  return new XPathException('UNBOUND_PREFIX', { problem, advice, option: 'namespaces', subject: prefix }, text);
}

export function unknownVariable(name: string, text: string): XPathException {
  const problem = `The variable $${name} in the XPath ${quote(text)} has no value`;
  const advice = `pass { variables: { ${quote(name)}: value } }`;
  return new XPathException('UNKNOWN_VARIABLE', { problem, advice, option: 'variables', subject: name }, text);
}

export function unknownFunction(name: string, text: string, detail = ''): XPathException {
  const problem = `There is no function ${name}()${detail} for the XPath ${quote(text)}`;
  const advice = `to supply your own, pass { functions: { ${quote(name)}: fn } }`;
  return new XPathException('UNKNOWN_FUNCTION', { problem, advice, option: 'functions', subject: name }, text);
}
