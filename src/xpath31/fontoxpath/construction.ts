// Hands items in the form of `values/typed.ts` to fontoxpath, whose own conversion from JavaScript knows few types.
import { isStored, type StoredNode } from '../../model/stored.js';
import type { XQueryX } from '../syntax/xqueryx.js';
import { isLexicalType, textOf, type Atomic } from '../values/items.js';
import { typeOf, valueOf } from '../values/typed.js';
import { NamedHandle } from './dom-facade.js';
import { xqueryx } from './xqueryx-builder.js';

/** What `construct` makes an item of: a value that needs no constructor function, or the name of one and its argument. */
export function constructorCall(item: Atomic | StoredNode): unknown {
  if (isStored(item)) return item;
  const type = typeOf(item);
  if (type === 'double' || type === 'string' || type === 'boolean') return valueOf(item);
  if (type === 'QName') return [type, namedHandle(item as string[])];
  const value = isLexicalType(type) ? textOf(item) : valueOf(item);
  // fontoxpath refuses to make an integer past 2^53.
  return [type === 'integer' && !Number.isSafeInteger(value) ? 'decimal' : type, value];
}

function namedHandle([, name, expanded]: string[]): NamedHandle {
  return new NamedHandle(expanded.slice('Q{'.length, expanded.lastIndexOf('}')) || null, name);
}

export function construct(calls: XQueryX): XQueryX {
  return xqueryx`${calls} ! (if (. instance of array(*)) then (let $type := .(1) return
    if ($type eq 'decimal') then xs:decimal(.(2))
    else if ($type eq 'integer') then xs:integer(.(2))
    else if ($type eq 'QName') then node-name(.(2))
    else function-lookup(QName('http://www.w3.org/2001/XMLSchema', $type), 1)(.(2))) else .)`;
}
