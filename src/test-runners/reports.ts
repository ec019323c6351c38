// To show a failed assertion, Jest and Vitest make a deep copy of its operands. That would follow every link in the
// document, and on a long list of siblings it crashes the whole run.
import { QName } from '../xml/qname.js';

const LINKS = '_parent _next _previous _children _attributes _materializer _extras _source _docType _beforeDocType';

const XML = Symbol('XML');

/** Makes a node appear in a test runner's report as its markup. */
export function keepReportsSmall(nodePrototype: { asXML(): string }): void {
  const getter = (get: (this: typeof nodePrototype) => unknown): PropertyDescriptor => ({ get, configurable: true });
  Object.defineProperties(nodePrototype, {
    // Vitest does not copy an object that has a tag.
    [Symbol.toStringTag]: getter(() => 'XMLNode'),
    // Jest copies only what is listed here, and then calls the copy's `toJSON`.
    [Symbol.for('@jest/serializableProperties')]: getter(() => [XML]),
    [XML]: getter(function () {
      return this.asXML();
    }),
  });
  if (Symbol.for('jest-native-promise') in globalThis) hideLinks(nodePrototype);
}

/** For `toJSON`, which Jest calls on its copy: that has the node's markup, and none of its fields. */
export function markupInReports(node: object): string {
  return (node as Record<symbol, string>)[XML];
}

/** Jest also copies by recursion over all fields with string keys, so in its sandbox the links have symbols for keys. */
function hideLinks(nodePrototype: object): void {
  for (const field of LINKS.split(' ')) keepUnderSymbol(nodePrototype, field);
  // A cycle, which cannot be sent from one of Jest's workers.
  keepUnderSymbol(QName.prototype, '_expanded');
}

function keepUnderSymbol(prototype: object, field: string): void {
  const key = Symbol(field);
  Object.defineProperty(prototype, field, {
    get(this: Record<symbol, unknown>): unknown {
      return this[key];
    },
    set(this: Record<symbol, unknown>, value: unknown): void {
      this[key] = value;
    },
  });
}
