import { illegalArgument, withDefaults } from '../arguments.js';
import { IllegalArgumentException } from '../errors.js';
import { Markup } from '../model/markup.js';
import type { Branch, Document, Element } from '../model/nodes.js';
import { isStored } from '../model/stored.js';
import { Building, soleEntry } from '../plain-data/building.js';
import { descend, type Descent } from '../plain-data/descent.js';
import { show } from '../plain-data/errors.js';
import { childKey, type Key } from '../plain-data/keys.js';
import { isKeyed } from '../plain-data/records.js';
import { outermostScope, scopeWith, type Scope } from '../plain-data/scope.js';
import { Kind } from '../xml/kind.js';
import { isQualifiedName } from '../xml/name-rules.js';
import { Namespace } from '../xml/namespace.js';
import { QName } from '../xml/qname.js';
import { CDATA_KEY, COMMENT_KEY, CONTENT_KEY, JSON_DEFAULTS, type FromJSONOptions } from './options.js';

/**
 * A new document from data in the shape that {@link toJSON} gives: an object with one key, the root's name. Numbers,
 * booleans and dates are written as text, and a node or markup is content. If XML cannot hold the value, it throws one
 * `MappingException` with every problem.
 */
export function fromJSON(value: unknown, options: FromJSONOptions = {}): Document {
  const settled = withDefaults('fromJSON', options, { ...JSON_DEFAULTS, namespaces: {}, root: null, rename: null });
  const { namespaces, root, rename } = settled;
  if (!isKeyed(namespaces)) throw illegalArgument('The option namespaces', 'a record of URIs by prefix', namespaces);
  if (root !== null && !isName(root)) throw illegalArgument('The option root', 'the name of an element', root);
  if (rename !== null && typeof rename !== 'function') throw illegalArgument('The option rename', 'a function', rename);
  const building = new Building();
  descend(new Builder(building, settled).document(value));
  return building.finish();
}

type Entry = [name: string, value: unknown];

class Builder {
  /** The object behind each result of a `toJSON`, which is new each time and so would hide a cycle. */
  private readonly originals = new WeakMap<object, object>();

  constructor(
    private readonly building: Building,
    private readonly options: Required<FromJSONOptions>,
  ) {}

  *document(given: unknown): Descent<void> {
    const value = this.jsonOf(given, '');
    const { building } = this;
    const { root } = this.options;
    const scope = outermostScope();
    if (root !== null) {
      return yield this.element(
        root,
        Array.isArray(value) ? { [CONTENT_KEY]: value } : value,
        building.document,
        scope,
        '',
      );
    }
    const entries = this.entriesOf(value);
    const [only, ...others] = entries.filter(([name]) => name !== COMMENT_KEY);
    if (only === undefined || others.length > 0) {
      const problem = `Expected an object with one key, the name of the root, but found ${show(value)}`;
      return void building.fail(
        'INVALID_VALUE',
        { problem, advice: 'name a root in the option root', option: 'root' },
        '',
      );
    }
    for (const [name, each] of entries) {
      const key = childKey('', name);
      if (name === CONTENT_KEY) yield this.content(each, building.document, scope, key);
      else yield this.child(name, each, building.document, scope, key);
    }
    if (building.problems.count === 0 && building.document.getRootElement() === null) {
      building.expected('a root element', only[1], childKey('', only[0]));
    }
  }

  /** What one key stands for in content, where an array has been taken apart. */
  private *child(member: string, value: unknown, parent: Branch, scope: Scope, key: Key): Descent<void> {
    if (member === CDATA_KEY || member === COMMENT_KEY) return this.leaves(member, value, parent, key);
    const name = this.nameFor(member, key);
    if (name !== null) yield this.element(name, value, parent, scope, key);
  }

  private *element(name: string, value: unknown, parent: Branch, outer: Scope, key: Key): Descent<void> {
    const { building } = this;
    const entries = this.entriesOf(value);
    const declared = this.declarations(entries, parent === building.document, key);
    const scope = declared.size === 0 ? outer : scopeWith(outer, declared);
    const element = building.attempt(key, () => parent.addElement(nameIn(scope, name, scope.get('')!)));
    if (element === null) return;
    for (const [prefix, uri] of declared) building.attempt(key, () => element.addNamespace(prefix, uri));
    if (!isKeyed(value)) return this.text(value, element, key);
    const original = this.originals.get(value) ?? value;
    if (!building.enter(original, key)) return;
    for (const [member, each] of entries) yield this.member(member, each, element, scope, childKey(key, member));
    building.leave(original);
  }

  private *member(name: string, value: unknown, owner: Element, scope: Scope, key: Key): Descent<void> {
    const { attributePrefix, textKey } = this.options;
    if (name === textKey) return this.text(value, owner, key);
    if (name === CONTENT_KEY) return yield this.content(value, owner, scope, key);
    if (this.declaredPrefix(name) !== null) return;
    const isLeaf = name === CDATA_KEY || name === COMMENT_KEY;
    if (!isLeaf && attributePrefix !== '' && name.startsWith(attributePrefix)) {
      return this.attribute(name.slice(attributePrefix.length), value, owner, scope, key);
    }
    if (isLeaf || !Array.isArray(value)) return yield this.child(name, value, owner, scope, key);
    const elementName = this.nameFor(name, key);
    if (elementName === null) return;
    for (const [index, item] of value.entries()) {
      yield this.element(elementName, this.jsonOf(item, index), owner, scope, childKey(key, index));
    }
  }

  private *content(list: unknown, owner: Branch, scope: Scope, key: Key): Descent<void> {
    if (!Array.isArray(list)) return void this.building.expected('an array', list, key);
    for (const [index, given] of list.entries()) {
      const [item, place] = [this.jsonOf(given, index), childKey(key, index)];
      const entry = soleEntry(item);
      if (entry !== null)
        yield this.child(entry[0], this.jsonOf(entry[1], entry[0]), owner, scope, childKey(place, entry[0]));
      else if (isKeyed(item)) this.building.expected('text, or an object with one key', item, place);
      else this.text(item, owner, place);
    }
  }

  private attribute(member: string, value: unknown, owner: Element, scope: Scope, key: Key): void {
    const text = this.spelled(value, key);
    const name = text === null ? null : this.nameFor(member, key);
    if (name === null) return;
    this.building.attempt(key, () => {
      const qname = nameIn(scope, name, '');
      if (owner.attribute(qname) === null) owner.addAttribute(qname, text);
      else this.building.fail('DUPLICATE_KEY', 'Another key names the same attribute', key);
    });
  }

  private text(value: unknown, owner: Branch, key: Key): void {
    const { building } = this;
    if (value instanceof Markup) {
      building.attempt(key, () => owner.add(value));
    } else if (isStored(value) && value._kind !== Kind.Attribute) {
      building.attempt(key, () =>
        value._kind === Kind.Document ? owner.appendContent(value) : owner.add(value.clone()),
      );
    } else {
      const text = this.spelled(value, key);
      if (text) building.attempt(key, () => owner.add(building.factory.createText(text)));
    }
  }

  private leaves(member: string, value: unknown, owner: Branch, key: Key): void {
    const { building } = this;
    const isList = Array.isArray(value);
    (isList ? value : [value]).forEach((item, index) => {
      const place = isList ? childKey(key, index) : key;
      const text = this.spelled(isList ? this.jsonOf(item, index) : item, place);
      if (text === null) return;
      building.attempt(place, () =>
        member === CDATA_KEY ? owner.add(building.factory.createCDATA(text)) : owner.addComment(text),
      );
    });
  }

  private spelled(value: unknown, key: Key): string | null {
    if (value == null) return null;
    if (['string', 'boolean', 'bigint'].includes(typeof value) || Number.isFinite(value)) return String(value);
    if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
    this.building.expected('a string, a finite number, a boolean or a date', value, key);
    return null;
  }

  /** `null` if the key gives no name, which is then a problem. */
  private nameFor(member: string, key: Key): string | null {
    const { rename } = this.options;
    const name = rename === null ? member : rename(member);
    if (isName(name)) return name;
    const problem = `${show(name)} is not a legal XML name`;
    const advice = rename === null ? 'give one for this key with the option rename' : 'return one from rename';
    this.building.fail('INVALID_VALUE', { problem, advice, option: 'rename', subject: member }, key);
    return null;
  }

  /** As in `JSON.stringify`, an object may say what stands for it. Dates, nodes and markup have their own meaning here. */
  private jsonOf(value: unknown, key: string | number): unknown {
    if (typeof value !== 'object' || value === null || !('toJSON' in value) || typeof value.toJSON !== 'function')
      return value;
    if (value instanceof Date || value instanceof Markup || isStored(value)) return value;
    // What a Buffer says for itself is a list of numbers, which nobody means.
    if (ArrayBuffer.isView(value)) return value;
    const result: unknown = value.toJSON(String(key));
    if (isKeyed(result)) this.originals.set(result, value);
    return result;
  }

  private entriesOf(value: unknown): Entry[] {
    if (!isKeyed(value)) return [];
    const entries = Object.entries(value).map(([name, each]): Entry => [name, this.jsonOf(each, name)]);
    return entries.filter(([, each]) => each !== undefined);
  }

  private declarations(entries: readonly Entry[], isRoot: boolean, key: Key): Scope {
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

function isName(name: unknown): name is string {
  return typeof name === 'string' && isQualifiedName(name);
}

function nameIn(scope: Scope, name: string, defaultURI: string): QName {
  const colon = name.indexOf(':');
  if (colon < 0) return QName.get(name, defaultURI);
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
