import { IllegalArgumentException, quote } from '../errors.js';
import { checkCharacters } from './characters.js';
import { InternTable, standalone } from './intern-table.js';
import { checkNCName } from './name-rules.js';

/** @internal */
export const XML_URI = 'http://www.w3.org/XML/1998/namespace';
/** @internal */
export const XMLNS_URI = 'http://www.w3.org/2000/xmlns/';

/** @internal Tells a constructor to make the one instance, and not to look it up. */
export const FIRST = Symbol('first');

const namespaces = new InternTable<Namespace>();

/** A prefix bound to a URI. Instances are interned: the same pair is always the same object. */
export class Namespace {
  /** The namespace of unqualified names: no prefix and no URI. */
  static readonly NO_NAMESPACE: Namespace = Namespace.get('', '');
  /** The `xml` prefix, which is bound everywhere. */
  static readonly XML_NAMESPACE: Namespace = Namespace.get('xml', XML_URI);

  /** @internal */
  readonly _prefix!: string;
  /** @internal */
  readonly _uri!: string;

  /** The same as `Namespace.get`. */
  constructor(prefix: string, uri: string);
  /** @internal */
  constructor(prefix: string, uri: string, isFirst: typeof FIRST);
  constructor(prefix: string, uri: string, isFirst?: typeof FIRST) {
    if (isFirst !== FIRST) return Namespace.get(prefix ?? '', uri ?? '');
    this._prefix = standalone(prefix);
    this._uri = standalone(uri);
  }

  /** The default namespace with this URI. */
  static get(uri: string): Namespace;
  /** The namespace that binds `prefix` to `uri`. The prefix `''` stands for the default namespace. */
  static get(prefix: string, uri: string): Namespace;
  static get(first: string, second?: string): Namespace {
    const prefix = second === undefined ? '' : first;
    const uri = second === undefined ? first : second;
    // No name holds NUL, so a key that is found had both parts checked.
    const key = `${prefix}\0${uri}`;
    const known = typeof prefix === 'string' && typeof uri === 'string' ? namespaces.get(key) : undefined;
    if (known !== undefined) return known;
    checkBinding(prefix, uri);
    return namespaces.add(key, new Namespace(prefix, uri, FIRST));
  }

  /** The prefix, or `''` for a default namespace. */
  getPrefix(): string {
    return this._prefix;
  }

  /** The URI, or `''` for no namespace. */
  getURI(): string {
    return this._uri;
  }

  /** Whether `other` has the same prefix and URI. */
  equals(other: unknown): boolean {
    return other === this;
  }

  /** A description for logs and messages. */
  toString(): string {
    return `Namespace ${declarationName(this)}=${JSON.stringify(this._uri)}`;
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}

/** @internal */
export function liveNamespaces(): Namespace[] {
  return namespaces.values();
}

/** @internal The name of the attribute that declares `namespace`: `xmlns` or `xmlns:prefix`. */
export function declarationName(namespace: Namespace): string {
  return namespace._prefix === '' ? 'xmlns' : `xmlns:${namespace._prefix}`;
}

// A prefix with an empty URI passes: XML 1.1 undeclares a prefix that way. No name can be in it.
function checkBinding(prefix: string, uri: string): void {
  if (prefix !== '') checkNCName(prefix, 'namespace prefix');
  checkCharacters(uri, 'namespace URI');
  if (prefix === 'xmlns' || uri === XMLNS_URI || (prefix === 'xml') !== (uri === XML_URI)) {
    throw new IllegalArgumentException(
      'ILLEGAL_NAMESPACE',
      `The prefix ${quote(prefix)} cannot be bound to ${quote(uri)}: "xml", "xmlns" and their URIs are reserved`,
    );
  }
}
