// Which declaration and type the elements and attributes of a document have. Within one type an element's name decides
// its type, wherever it stands (XML Schema Part 1, §3.8.6), so this needs no content model.
import type { Element } from '../index.js';
import { XS, XSI } from '../xml/uris.js';
import { builtInType } from './built-ins.js';
import { isGroup, type ElementDeclaration, type Schema, type Term, type Type, type Wildcard } from './components.js';
import { expanded, resolveQName, type Name } from './names.js';

/** The elements that a type allows as children. */
export interface AllowedChildren {
  /** By expanded name. One name can be declared in several places, with one type but not always one default. */
  readonly declared: ReadonlyMap<string, readonly ElementDeclaration[]>;
  readonly wildcards: readonly Wildcard[];
}

const allowedByType = new WeakMap<Type, AllowedChildren>();

export function allowedChildren(type: Type): AllowedChildren {
  let allowed = allowedByType.get(type);
  if (allowed === undefined) allowedByType.set(type, (allowed = collectChildren(type)));
  return allowed;
}

function collectChildren(type: Type): AllowedChildren {
  const declared = new Map<string, ElementDeclaration[]>();
  const wildcards: Wildcard[] = [];
  const terms = new Set<Term>(type.kind === 'complex' && type.particle !== null ? [type.particle.term] : []);
  // The set grows during the loop.
  for (const term of terms) {
    if (isGroup(term)) for (const particle of term.particles) terms.add(particle.term);
    else if (term.kind === 'wildcard') wildcards.push(term);
    else declared.set(expanded(term.name), [...(declared.get(expanded(term.name)) ?? []), term]);
  }
  return { declared, wildcards };
}

/** A built-in type, or one of the schema's. */
export function namedType(schema: Schema, name: Name): Type | undefined {
  return (name.uri === XS ? builtInType(name.local) : undefined) ?? schema.types.get(expanded(name));
}

/** The text of the element's `xsi:type`. */
export function instanceTypeOf(element: Element): string | undefined {
  if (element.attributeCount() === 0) return undefined;
  return element
    .attributes()
    .find((each) => each.getName() === 'type' && each.getNamespaceURI() === XSI)
    ?.getValue();
}

/**
 * The type that the element's `xsi:type` names, or else the declared one. It does not check that the one fits the
 * other.
 */
export function actualType(schema: Schema, element: Element, declared: Type): Type {
  const given = instanceTypeOf(element);
  const name = given === undefined ? null : resolveQName(given.trim(), element);
  return (name && namedType(schema, name)) ?? declared;
}
