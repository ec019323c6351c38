// The option `undeclared`: the keys of what the schema does not declare are those of `toJSON`. So that they can go
// back, an object also gets the declarations of the prefixes in them:
//
//   { '@xmlns:v': 'urn:vendor', 'v:hint': 'x' }
import type { Attribute, Element } from '../../index.js';
import { fromJSON } from '../../json/from-json.js';
import { toJSON } from '../../json/to-json.js';
import type { Building } from '../../plain-data/building.js';
import { MappingException } from '../../plain-data/errors.js';
import { childKey, spell, type Key } from '../../plain-data/keys.js';
import { isKeyed } from '../../plain-data/records.js';
import { scopeAt, type Scope } from '../../plain-data/scope.js';
import { TEXT_KEY, declarationKey, declaredPrefix } from '../conversion/keys.js';
import type { CompiledSchema, Property } from './compiled-schema.js';

/** The value of an element as with no schema. It has only the declarations that its names need from around it. */
export function untypedValue(element: Element, around: Scope): unknown {
  const value = toJSON(element, { declarations: true });
  if (!isKeyed(value)) return value;
  const parent = element.getParent();
  const inherited = parent === null ? new Map<string, string>() : scopeAt(parent);
  const needed = declarationsFor([element], element);
  const entries = Object.entries(value).filter(([key, uri]) => {
    const prefix = declaredPrefix(key);
    if (prefix === null) return true;
    return around.get(prefix) !== uri && (needed.has(prefix) || (parent !== null && inherited.get(prefix) !== uri));
  });
  if (entries.length === 0) return '';
  return entries.length === 1 && entries[0][0] === TEXT_KEY ? entries[0][1] : Object.fromEntries(entries);
}

/** The namespaces that `owner` has in scope and that the names at and below `nodes` use, by prefix. */
export function declarationsFor(nodes: readonly (Element | Attribute)[], owner: Element): Map<string, string> {
  const scope = scopeAt(owner);
  const used = new Map<string, string>();
  for (const node of nodes) {
    for (const each of node.selectNodes('. | .//* | descendant-or-self::*/@*') as (Element | Attribute)[]) {
      const [prefix, uri] = [each.getNamespacePrefix(), each.getNamespaceURI()];
      // A name in the default namespace of its owner needs no declaration.
      const isImplied = uri === '' || prefix === 'xml' || (prefix === '' && owner.getNamespacePrefix() === '');
      if (!isImplied && scope.get(prefix) === uri) used.set(prefix, uri);
    }
  }
  return used;
}

/** The key of an undeclared attribute or element. */
export function undeclaredKey(node: Element | Attribute, isAttribute: boolean, others: CompiledSchema): string {
  return (isAttribute && !describesAttributes(others) ? '@' : '') + node.getQualifiedName();
}

/** How the value of an undeclared key is read and written. `others` is the schema of `additionalProperties`. */
export function undeclaredProperty(key: string, isAttribute: boolean, others: CompiledSchema, scope: Scope): Property {
  const name = key.replace(/^@/, '');
  const colon = name.indexOf(':');
  const prefix = name.slice(0, Math.max(colon, 0));
  const isScalar = others.type !== 'object' && others.type !== 'array';
  const isDescribed = !key.startsWith('#') && (isAttribute ? isScalar && prefix === '' : !describesAttributes(others));
  // An attribute of no type is a string, and its key has no `@` if the schema says that it is an attribute.
  const type = !isDescribed ? 'any' : others.type === 'any' && describesAttributes(others) ? 'string' : others.type;
  const shape: CompiledSchema = type === others.type ? others : { ...others, type, items: null, others: null };
  const kind = isAttribute ? 'attribute' : shape.items === null ? 'element' : 'repeated';
  const namespace = prefix === '' && isAttribute ? undefined : scope.get(prefix);
  return { shape, required: false, place: { kind, local: name.slice(colon + 1), prefix, namespace } };
}

/** Whether `additionalProperties` says that the undeclared properties are attributes. */
export function describesAttributes({ xml }: CompiledSchema): boolean {
  return xml.attribute === true || xml.nodeType === 'attribute';
}

/**
 * Gives `element` the attributes and content that `fromJSON` makes of `value`. `scope` binds the prefixes in its keys.
 */
export function fillUntyped(element: Element, value: unknown, scope: Scope, building: Building, key: Key): void {
  const namespaces = new Map([...scopeAt(element), ...scope]);
  namespaces.set(element.getNamespacePrefix(), element.getNamespaceURI()).delete('xml');
  let made: Element;
  try {
    made = fromJSON(value, {
      root: element.getQualifiedName(),
      namespaces: Object.fromEntries(namespaces),
    }).getRootElement()!;
  } catch (error) {
    if (!(error instanceof MappingException)) throw error;
    for (const { code, hint, message, key: inner } of error.problems) {
      // Only fromJSON has the option rename, so that advice would be of no use here.
      building.fail(code, hint?.option === 'rename' ? hint.problem : (hint ?? message), keyWithin(key, inner));
    }
    return;
  }
  if (made.getNamespace() !== element.getNamespace()) element.setQName(made.getQName());
  for (const namespace of made.declaredNamespaces()) {
    if (isKeyed(value) && value[declarationKey(namespace.getPrefix())] !== undefined) element.add(namespace);
  }
  for (const attribute of made.attributes()) {
    const place = childKey(key, `@${attribute.getQualifiedName()}`);
    if (element.attribute(attribute.getQName()) === null)
      element.addAttribute(attribute.getQName(), attribute.getValue());
    else building.fail('DUPLICATE_KEY', 'Another value is already in this place', place);
  }
  for (const child of [...made.nodeIterator()]) element.add(child.detach());
}

/** `inner` is a place within the value at `outer`, such as `a[0]`. */
function keyWithin(outer: Key, inner: string): string {
  const start = spell(outer);
  return start === '' || inner === '' || inner.startsWith('[') ? start + inner : `${start}.${inner}`;
}
