import { IllegalArgumentException, quote } from '../errors.js';
import { InternTable, standalone } from './intern-table.js';
import { checkNCName, splitQualifiedName } from './name-rules.js';
import { FIRST, Namespace, liveNamespaces } from './namespace.js';

const tables = new WeakMap<Namespace, InternTable<QName>>();

/** The name of an element or attribute: a local name in a namespace. Instances are interned. */
export class QName {
  /** @internal */
  readonly _local!: string;
  /** @internal */
  readonly _qualified!: string;
  /** @internal */
  readonly _namespace!: Namespace;
  /** @internal The same name with no prefix. Two names are equal exactly when they share this object. */
  readonly _expanded!: QName;

  /** The same as `QName.get`. */
  constructor(name: string, namespace?: Namespace | null);
  /** @internal */
  constructor(local: string, namespace: Namespace, isFirst: typeof FIRST);
  constructor(local: string, given?: Namespace | null, isFirst?: typeof FIRST) {
    if (isFirst !== FIRST) return QName.get(local, given);
    const namespace = given!;
    const prefix = namespace._prefix;
    this._local = standalone(local);
    this._qualified = prefix === '' ? this._local : standalone(`${prefix}:${local}`);
    this._namespace = namespace;
    // The XML namespace cannot be a default one, and has only the one prefix.
    const unique = prefix === '' || prefix === 'xml';
    this._expanded = unique ? this : QName._intern(local, Namespace.get(namespace._uri));
  }

  /** A local name in `namespace`, or in no namespace. */
  static get(name: string, namespace?: Namespace | null): QName;
  /** A name such as `a` or `k:a` in the namespace `uri`. */
  static get(qualifiedName: string, uri: string): QName;
  /** A local name with a prefix, in the namespace `uri`. */
  static get(name: string, prefix: string, uri: string): QName;
  static get(name: string, where?: Namespace | string | null, uri?: string): QName {
    // After a Namespace, dom4j's third argument only repeats the qualified name.
    if (uri !== undefined && !(where instanceof Namespace)) return QName._intern(name, Namespace.get(where ?? '', uri));
    if (typeof name !== 'string' || !name.includes(':')) return QName._intern(name, toNamespace(where));
    const [prefix, local] = splitQualifiedName(name);
    if (typeof where === 'string') return QName._intern(local, Namespace.get(prefix, where));
    const namespace = where == null && prefix === 'xml' ? Namespace.XML_NAMESPACE : toNamespace(where);
    return QName._intern(local, Namespace.get(prefix, namespace._uri));
  }

  /** @internal The one instance for a local name in a namespace; the name is checked when it is first seen. */
  static _intern(local: string, namespace: Namespace): QName {
    let table = tables.get(namespace);
    if (table === undefined) tables.set(namespace, (table = new InternTable()));
    const known = table.get(local);
    if (known !== undefined) return known;
    checkNCName(local, 'name');
    if (namespace._prefix !== '' && namespace._uri === '') throw unboundPrefix(namespace._prefix, local);
    return table.add(local, new QName(local, namespace, FIRST));
  }

  /** The local name, without a prefix. */
  getName(): string {
    return this._local;
  }

  /** The name as written: `prefix:name`, or `name`. */
  getQualifiedName(): string {
    return this._qualified;
  }

  /** The namespace, which is `Namespace.NO_NAMESPACE` for an unqualified name. */
  getNamespace(): Namespace {
    return this._namespace;
  }

  /** The prefix, or `''`. */
  getNamespacePrefix(): string {
    return this._namespace._prefix;
  }

  /** The namespace URI, or `''`. */
  getNamespaceURI(): string {
    return this._namespace._uri;
  }

  /** Whether `other` has the same local name and URI. Prefixes do not count. */
  equals(other: unknown): boolean {
    return other instanceof QName && other._expanded === this._expanded;
  }

  /** A description for logs and messages. */
  toString(): string {
    const uri = this._namespace._uri;
    return `QName ${this._qualified}${uri === '' ? '' : ` in ${JSON.stringify(uri)}`}`;
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}

/** @internal */
export function liveQNames(): QName[] {
  return liveNamespaces().flatMap((namespace) => tables.get(namespace)?.values() ?? []);
}

/** @internal */
export function unboundPrefix(prefix: string, local: string): IllegalArgumentException {
  return new IllegalArgumentException(
    'UNBOUND_PREFIX',
    `The prefix ${quote(prefix)} of ${quote(`${prefix}:${local}`)} is not bound to a namespace: ` +
      'declare it with addNamespace(prefix, uri), or give the URI with the name',
  );
}

function toNamespace(where: Namespace | string | null | undefined): Namespace {
  if (where == null) return Namespace.NO_NAMESPACE;
  return where instanceof Namespace ? where : Namespace.get(where);
}
