// Finds what an expression's prefixes, variables and functions stand for. Both engines use the same rules.
import { XPathException, quote, messageOf } from '../errors.js';
import { Kind } from '../model/kind.js';
import { parentElement, rootElementOf } from '../model/navigation.js';
import { lookupPrefix } from '../model/scope.js';
import type { StoredNode } from '../model/stored.js';
import type { XPathLookup, XPathOptions } from '../model/xpath.js';

/** A factory's URIs by prefix. */
export type FactoryNamespaces = Readonly<Record<string, string>> | null;

/** A custom function whose failures are reported as XPath errors. */
export interface NamedFunction {
  readonly name: string;
  readonly call: (args: unknown[]) => unknown;
}

export function lookUp<T>(source: XPathLookup<T> | null | undefined, name: string): T | undefined {
  if (typeof source === 'function') return source(name);
  return source != null && Object.hasOwn(source, name) ? source[name] : undefined;
}

/** From the options, then the factory, then the context element. A document's default namespace is never assumed. */
export function resolvePrefix(
  prefix: string,
  context: StoredNode,
  options: XPathOptions | undefined,
  factoryNamespaces: FactoryNamespaces,
): string | null {
  const given = lookUp(options?.namespaces, prefix) ?? lookUp(factoryNamespaces, prefix);
  if (given !== undefined || prefix === '') return given ?? '';
  const holder = context._kind === Kind.Element ? context : (parentElement(context) ?? context._parent ?? context);
  const element =
    holder._kind === Kind.Document ? rootElementOf(holder) : holder._kind === Kind.Element ? holder : null;
  return lookupPrefix(element, prefix)?._uri ?? null;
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

export function unboundPrefix(prefix: string, text: string): XPathException {
  const problem = `The prefix ${prefix} in the XPath ${quote(text)} is not bound`;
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
