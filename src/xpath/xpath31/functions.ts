// fontoxpath keeps custom functions in one global registry. We register only numbered stand-ins there, and each
// evaluation says what its numbers mean, so that no function leaks into another expression.
import type { ResolvedQualifiedName } from 'fontoxpath';
import deferred from '../../deferred.cjs';

/** Receives the calls of one evaluation. Each argument is a sequence. */
export interface FunctionHost {
  callFunction(slot: number, args: unknown[][]): unknown[];
}

// Unique, in case two copies of this package share one fontoxpath.
const NAMESPACE = `urn:dom4ts:functions:${Math.random()}`;
const registered = new Set<string>();

export function standInFor(slot: number, arity: number): ResolvedQualifiedName {
  const name = { namespaceURI: NAMESPACE, localName: `f${slot}` };
  const key = `${slot}#${arity}`;
  if (!registered.has(key)) {
    registered.add(key);
    deferred
      .fontoxpath()
      .registerCustomXPathFunction(
        name,
        Array<string>(arity).fill('item()*'),
        'item()*',
        (context, ...args: unknown[][]) => (context.currentContext as FunctionHost).callFunction(slot, args),
      );
  }
  return name;
}
