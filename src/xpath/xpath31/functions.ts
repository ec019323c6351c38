// fontoxpath keeps custom functions in one global registry. We register only numbered stand-ins there, and each
// evaluation says what its numbers mean, so that no function leaks into another expression.
import type { ResolvedQualifiedName } from 'fontoxpath';
import deferred from '../../deferred.cjs';

/** Receives the calls of one evaluation. Each argument is a sequence. */
export interface FunctionHost {
  callFunction(slot: number, args: unknown[][]): unknown[];
}

// Unique, in case two copies of this package share one fontoxpath.
const STAND_INS = `urn:dom4ts:${Math.random()}`;
const HOST = `${STAND_INS}:host`;
const MAX_ARITY = 8;
let slotCount = 0;

/** The `moduleImports` that make `count` stand-ins known. */
export function importStandIns(count: number): Record<string, string> {
  if (count === 0) return {};
  const { registerCustomXPathFunction, registerXQueryModule, finalizeModuleRegistration } = deferred.fontoxpath();
  if (slotCount === 0) {
    registerCustomXPathFunction(
      { namespaceURI: HOST, localName: 'call' },
      ['xs:integer', 'array(*)'],
      'item()*',
      (context, slot: number, args: unknown[][]) => (context.currentContext as FunctionHost).callFunction(slot, args),
    );
  }
  for (; slotCount < count; slotCount++) {
    registerXQueryModule(moduleFor(slotCount));
    finalizeModuleRegistration();
  }
  return Object.fromEntries(
    Array.from({ length: count }, (_, slot) => [`dom4ts-${slot}`, standInFor(slot).namespaceURI]),
  );
}

export function standInFor(slot: number): ResolvedQualifiedName {
  return { namespaceURI: `${STAND_INS}:${slot}`, localName: 'f' };
}

/** In XQuery, because JavaScript receives attributes only inside arrays, and its whole numbers come back as doubles. */
function moduleFor(slot: number): string {
  const functions = Array.from({ length: MAX_ARITY + 1 }, (_, arity) => {
    const args = Array.from({ length: arity }, (_, i) => `$a${i}`);
    return `declare %public function own:f(${args}) {
      host:call(${slot}, [${args.map((arg) => `array { ${arg} }`)}])
        ! (if (. instance of xs:double and abs(.) lt 1e15 and floor(.) eq .) then xs:integer(.) else .)
    };`;
  });
  return `module namespace own = "${standInFor(slot).namespaceURI}"; declare namespace host = "${HOST}"; ${functions.join('')}`;
}
