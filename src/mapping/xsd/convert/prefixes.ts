// Namespaces in a document that is being built. A name takes a prefix that the data declares around it. Any other
// namespace gets one prefix, which is declared on the root.
import { DocumentHelper, Namespace, QName, type Element } from '../../../index.js';
import type { Scope } from '../../../plain-data/scope.js';
import { XS, XSI } from '../../../xml/uris.js';
import { XML, type Name } from '../../../xsd/names.js';
import type { ValueOwner } from '../values/write.js';

const USUAL = new Map([
  [XSI, 'xsi'],
  [XS, 'xs'],
]);

export const NO_DECLARATIONS: Scope = new Map();

/** The prefixes that the data does not declare. */
class RootPrefixes {
  private readonly byURI = new Map([[XML, 'xml']]);
  private readonly taken = new Set(['xml', 'xmlns']);
  root: Element | null = null;

  constructor(private readonly preferred: ReadonlyMap<string, string>) {}

  /** A prefix for `uri` that `declared` does not hide. */
  prefixFor(uri: string, declared: Scope): string {
    let prefix = this.byURI.get(uri);
    if (prefix !== undefined && !declared.has(prefix)) return prefix;
    prefix = USUAL.get(uri) ?? this.preferred.get(uri);
    for (let count = this.byURI.size; prefix === undefined || this.taken.has(prefix) || declared.has(prefix); count++) {
      prefix = `ns${count}`;
    }
    this.root?.add(Namespace.get(prefix, uri));
    this.taken.add(prefix);
    this.byURI.set(uri, prefix);
    return prefix;
  }
}

/** The namespaces in force on an element. */
export class NamespaceContext {
  private readonly byURI = new Map<string, string>();

  private constructor(
    private readonly rootPrefixes: RootPrefixes,
    /** What the data declares, less the default namespace. */
    private readonly declared: Scope,
    readonly defaultURI: string,
  ) {
    for (const [prefix, uri] of declared) if (!this.byURI.has(uri)) this.byURI.set(uri, prefix);
  }

  /** `preferred` has a prefix for each URI. `defaultURI` is the root's to have, unless the data says otherwise. */
  static forRoot(preferred: ReadonlyMap<string, string>, defaultURI: string): NamespaceContext {
    return new NamespaceContext(new RootPrefixes(preferred), NO_DECLARATIONS, defaultURI);
  }

  /** A new element. `own` has its declarations. With `hasNoDefault`, no default namespace is in force on it. */
  createElement(name: Name, own: Scope, hasNoDefault: boolean): ElementBuilder {
    const { rootPrefixes } = this;
    const isRoot = rootPrefixes.root === null;
    const inherited = isRoot && [...own.values()].includes(name.uri) ? '' : this.defaultURI;
    const context = this.inside(own, hasNoDefault || name.uri === '' ? '' : (own.get('') ?? inherited));
    const element = DocumentHelper.createElement(context.qname(name, context.defaultURI));
    for (const [prefix, uri] of own) element.addNamespace(prefix, prefix === '' ? context.defaultURI : uri);
    const dropsDefault = !isRoot && context.defaultURI === '' && this.defaultURI !== '' && name.uri !== '';
    if (dropsDefault && !own.has('')) element.addNamespace('', '');
    rootPrefixes.root ??= element;
    return new ElementBuilder(element, context);
  }

  /** The name, with no prefix if it is in `unprefixedURI`. */
  qname({ uri, local }: Name, unprefixedURI: string): QName {
    const isPlain = uri === '' || uri === unprefixedURI;
    // This form refuses a colon in the local name.
    return QName.get(
      local,
      isPlain ? '' : (this.byURI.get(uri) ?? this.rootPrefixes.prefixFor(uri, this.declared)),
      uri,
    );
  }

  private inside(own: Scope, defaultURI: string): NamespaceContext {
    if (own.size === 0 && defaultURI === this.defaultURI) return this;
    // The nearest declarations come first.
    const declared = new Map([...own, ...[...this.declared].filter(([prefix]) => !own.has(prefix))]);
    declared.delete('');
    return new NamespaceContext(this.rootPrefixes, declared, defaultURI);
  }
}

/** An element that is being filled. */
export class ElementBuilder implements ValueOwner {
  constructor(
    readonly element: Element,
    readonly namespaces: NamespaceContext,
  ) {}

  addAttribute(name: Name, text: string): void {
    this.element.addAttribute(this.namespaces.qname(name, ''), text);
  }

  qualify(name: Name): string {
    return this.namespaces.qname(name, this.namespaces.defaultURI).getQualifiedName();
  }
}
