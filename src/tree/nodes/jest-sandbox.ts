// Jest copies the operands of a failed assertion into its report, by recursion over all fields with string keys. On a
// long list of siblings that crashes the whole run, so in its sandbox the fields that lead elsewhere have symbols for keys.
import { QName } from '../../names/qname.js';

const LINKS = '_parent _next _previous _children _attributes _opener _extras _source _docType _beforeDocType';

export function hideLinksFromJest(nodePrototype: object): void {
  if (!(Symbol.for('jest-native-promise') in globalThis)) return;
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
