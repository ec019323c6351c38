import { Namespace } from '../../../xml/namespace.js';

/** The namespaces in scope on an element. Elements that declare nothing share their parent's. */
export class Scope {
  static readonly EMPTY: Scope = new Scope(null);

  /** What this scope adds to its parent's, by prefix. */
  readonly own = new Map<string, Namespace>();
  private defaultNamespace: Namespace;
  private listed: readonly Namespace[] | null = null;

  constructor(readonly parent: Scope | null) {
    this.defaultNamespace = parent?.defaultNamespace ?? Namespace.NO_NAMESPACE;
  }

  bind(namespace: Namespace): void {
    this.own.set(namespace._prefix, namespace);
    if (namespace._prefix === '') this.defaultNamespace = namespace;
  }

  /** The prefix `''` always has a namespace, if only `NO_NAMESPACE`. */
  get(prefix: string): Namespace | undefined {
    if (prefix === '') return this.defaultNamespace;
    let found = this.own.get(prefix);
    for (let at = this.parent; found === undefined && at !== null; at = at.parent) found = at.own.get(prefix);
    return found ?? (prefix === 'xml' ? Namespace.XML_NAMESPACE : undefined);
  }

  /** All that have a URI, less `xml`. Ask only when no more will be bound. */
  all(): readonly Namespace[] {
    if (this.listed !== null) return this.listed;
    const levels = [this.own];
    for (let at = this.parent; at !== null; at = at.parent) levels.push(at.own);
    const byPrefix = new Map(levels.reverse().flatMap((level) => [...level]));
    return (this.listed = [...byPrefix.values()].filter((namespace) => namespace._uri !== ''));
  }
}
