// Follows a path such as `order/line`, which is made of the keys of the data, to the declaration of an element.
import { illegalArgument } from '../../../arguments.js';
import { IllegalArgumentException, quote } from '../../../errors.js';
import type { ElementDeclaration } from '../../../xsd/components.js';
import { representative } from '../../../xsd/declaration-finder.js';
import { expanded } from '../../../xsd/names.js';
import { among } from '../roots.js';
import type { SchemaBinding } from '../schema-binding.js';

// A key such as `{http://a/b}name` can hold slashes.
const STEP = /(?:\{[^}]*\})?[^/]+/g;

export function declarationAt(model: SchemaBinding, path: string): ElementDeclaration {
  const [first, ...rest] = (typeof path === 'string' && path.match(STEP)) || [];
  if (first === undefined) throw illegalArgument('The path of buildElement', "a string such as 'order/line'", path);
  const refuse = (reason: string): Error =>
    new IllegalArgumentException('ILLEGAL_ARGUMENT', `The path ${quote(path)} leads to ${reason}`);
  let found = named(model, first);
  if (found.length === 0) throw refuse(`no element, as the schema has no ${quote(first)}`);
  for (const step of rest) {
    const tables = found
      .flatMap(({ type }) => [type, ...model.subtypes(type)])
      .map((type) => model.bindingOf(type).children);
    const terms = new Set(tables.flatMap(({ byKey }) => [...(byKey.get(step)?.terms ?? [])]));
    found = [...terms].filter((term) => term.kind === 'element');
    if (found.length > 0) continue;
    const keys = new Set(tables.flatMap(({ list }) => list.flatMap(({ key, name }) => (name === null ? [] : key))));
    throw refuse(`no element, as the parent of ${quote(step)} has no such child${among([...keys])}`);
  }
  const declaration = representative(found);
  if (declaration !== undefined) return declaration;
  throw refuse("elements of different types: put the name of the parent before it, as in 'order/line'");
}

/** The global element with this key, or else the local ones. */
function named({ schema, roots }: SchemaBinding, key: string): ElementDeclaration[] {
  const global = schema.elements.get(expanded(roots.nameOf(key)));
  return global ? [global] : schema.declarations.filter(({ name }) => name.local === key || expanded(name) === key);
}
