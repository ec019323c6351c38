import { QName } from '../xml/qname.js';
import { Namespace } from '../xml/namespace.js';
import type { Branch, Document, Element } from '../model/nodes.js';
import { IllegalArgumentException } from '../errors.js';
import { Building, soleEntry } from '../plain-data/building.js';
import { descend, type Descent } from '../plain-data/descent.js';
import { withDefaults, illegalArgument } from '../arguments.js';
import { isKeyed } from '../plain-data/records.js';
import { outermostScope, type Scope } from '../plain-data/scope.js';
import { show } from '../plain-data/errors.js';
import { childKey, type Key } from '../plain-data/keys.js';
import { JSON_DEFAULTS, type FromJSONOptions } from './options.js';

/**
 * A new document from data in the shape that {@link toJSON} gives: an object with one key, the root's name. Numbers,
 * booleans and dates are written as text. If XML cannot hold the value, it throws one `MappingException` with every problem.
 */
export function fromJSON(value: unknown, options: FromJSONOptions = {}): Document {
  const settled = withDefaults('fromJSON', options, { ...JSON_DEFAULTS, namespaces: {} });
  if (!isKeyed(settled.namespaces)) {
    throw illegalArgument('The option namespaces', 'a record of URIs by prefix', settled.namespaces);
  }
  const building = new Building();
  const builder = new Builder(building, settled);
  const root = soleEntry(value);
  if (root === null) building.expected('an object with one key, the name of the root', value, '');
  else descend(builder.element(...root, building.document, outermostScope(), childKey('', root[0])));
  return building.finish();
}

class Builder {
  constructor(
    private readonly building: Building,
    private readonly options: Required<FromJSONOptions>,
  ) {}

  *element(name: string, value: unknown, parent: Branch, outer: Scope, key: Key): Descent<void> {
    const { building } = this;
    const entries = isKeyed(value) ? Object.entries(value).filter(([, each]) => each !== undefined) : [];
    const declared = this.declarations(entries, parent === building.document, key);
    const scope = declared.size === 0 ? outer : new Map([...outer, ...declared]);
    const element = building.attempt(key, () => parent.addElement(nameIn(scope, name, scope.get('')!)));
    if (element === null) return;
    for (const [prefix, uri] of declared) building.attempt(key, () => element.addNamespace(prefix, uri));
    if (!isKeyed(value)) return this.text(value, element, key);
    if (!building.enter(value, key)) return;
    for (const [member, each] of entries) yield this.member(member, each, element, scope, childKey(key, member));
    building.leave(value);
  }

  private *member(name: string, value: unknown, owner: Element, scope: Scope, key: Key): Descent<void> {
    const { attributePrefix, textKey } = this.options;
    if (name === textKey) return this.text(value, owner, key);
    if (name === '#content') return yield this.content(value, owner, scope, key);
    if (this.declaredPrefix(name) !== null) return;
    if (attributePrefix !== '' && name.startsWith(attributePrefix)) {
      return this.attribute(name.slice(attributePrefix.length), value, owner, scope, key);
    }
    if (!Array.isArray(value)) return yield this.element(name, value, owner, scope, key);
    for (const [index, item] of value.entries()) yield this.element(name, item, owner, scope, childKey(key, index));
  }

  private *content(list: unknown, owner: Element, scope: Scope, key: Key): Descent<void> {
    if (!Array.isArray(list)) return void this.building.expected('an array', list, key);
    for (const [index, item] of list.entries()) {
      const place = childKey(key, index);
      const entry = soleEntry(item);
      if (entry !== null) yield this.element(...entry, owner, scope, childKey(place, entry[0]));
      else if (isKeyed(item)) this.building.expected('text, or an object with one key', item, place);
      else this.text(item, owner, place);
    }
  }

  private attribute(name: string, value: unknown, owner: Element, scope: Scope, key: Key): void {
    const text = this.spelled(value, key);
    if (text === null) return;
    this.building.attempt(key, () => {
      const qname = nameIn(scope, name, '');
      if (qname.getNamespaceURI() === '' || owner.attribute(qname) === null) owner.addAttribute(qname, text);
      else this.building.fail('DUPLICATE_KEY', 'Another key names the same attribute with a different prefix', key);
    });
  }

  private text(value: unknown, owner: Element, key: Key): void {
    const text = this.spelled(value, key);
    if (text) this.building.attempt(key, () => owner.addText(text));
  }

  private spelled(value: unknown, key: Key): string | null {
    if (value == null) return null;
    if (['string', 'boolean', 'bigint'].includes(typeof value) || Number.isFinite(value)) return String(value);
    if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
    this.building.expected('a string, a finite number, a boolean or a date', value, key);
    return null;
  }

  private declarations(entries: readonly [string, unknown][], isRoot: boolean, key: Key): Scope {
    const declared = new Map(isRoot ? Object.entries(this.options.namespaces) : []);
    for (const [name, uri] of entries) {
      const prefix = this.declaredPrefix(name);
      if (prefix === null) continue;
      if (typeof uri === 'string') declared.set(prefix, uri);
      else this.building.expected('a namespace URI', uri, childKey(key, name));
    }
    return declared;
  }

  private declaredPrefix(name: string): string | null {
    const start = `${this.options.attributePrefix}xmlns`;
    if (name === start) return '';
    return name.startsWith(`${start}:`) ? name.slice(start.length + 1) : null;
  }
}

function nameIn(scope: Scope, name: string, defaultURI: string): QName {
  const colon = name.indexOf(':');
  if (colon <= 0) return QName.get(name, defaultURI);
  const prefix = name.slice(0, colon);
  const uri = scope.get(prefix);
  if (uri !== undefined) return QName.get(name.slice(colon + 1), Namespace.get(prefix, uri));
  throw new IllegalArgumentException('UNBOUND_PREFIX', {
    problem: `The prefix of ${show(name)} is not bound`,
    advice: `give its URI in the option namespaces, or keep the declarations with toJSON's option declarations`,
    option: 'namespaces',
    subject: prefix,
  });
}
