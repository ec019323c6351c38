// Namespaces in a document that is being built. Each gets one prefix, which is declared on the root.
import { DocumentHelper, Namespace, QName, type Document, type Element } from '../../../index.js';
import { XSI } from '../../../xsd/names.js';
import { XML, XS, type Name } from '../../../xsd/names.js';
import type { ValueOwner } from '../values/write.js';

const USUAL = new Map([
  [XSI, 'xsi'],
  [XS, 'xs'],
]);

export class Prefixes {
  private readonly byURI = new Map([[XML, Namespace.XML_NAMESPACE]]);
  private readonly taken = new Set(['xml', 'xmlns']);
  private root: Element | null = null;

  constructor(private readonly preferred: ReadonlyMap<string, string>) {}

  /** With `asDefault`, the root's namespace needs no prefix. */
  addRoot(document: Document, name: Name, asDefault: boolean): ElementBuilder {
    const defaultURI = asDefault ? name.uri : '';
    this.root = document.addElement(this.qname(name, defaultURI));
    return new ElementBuilder(this.root, defaultURI, this);
  }

  qname({ uri, local }: Name, defaultURI: string): QName {
    const namespace = uri === '' || uri === defaultURI ? Namespace.get(uri) : this.namespace(uri);
    // This form refuses a colon in the local name.
    return QName.get(local, namespace.getPrefix(), uri);
  }

  private namespace(uri: string): Namespace {
    let namespace = this.byURI.get(uri);
    if (namespace !== undefined) return namespace;
    let prefix = USUAL.get(uri) ?? this.preferred.get(uri);
    for (let count = this.byURI.size; prefix === undefined || this.taken.has(prefix); count++) prefix = `ns${count}`;
    namespace = Namespace.get(prefix, uri);
    this.taken.add(prefix);
    this.byURI.set(uri, namespace);
    this.root?.add(namespace);
    return namespace;
  }
}

/** An element that is being filled. */
export class ElementBuilder implements ValueOwner {
  constructor(
    readonly element: Element,
    private defaultURI: string,
    private readonly prefixes: Prefixes,
  ) {}

  addChild(name: Name): ElementBuilder {
    // `addElement` would climb the tree in search of the default namespace.
    const child = DocumentHelper.createElement(this.prefixes.qname(name, this.defaultURI));
    this.element.add(child);
    return new ElementBuilder(child, name.uri === '' ? '' : this.defaultURI, this.prefixes);
  }

  addAttribute(name: Name, text: string): void {
    this.element.addAttribute(this.prefixes.qname(name, ''), text);
  }

  qualify(name: Name): string {
    if (name.uri === '' && this.defaultURI !== '') {
      // A QName can be in no namespace only where there is no default one.
      const { element } = this;
      element.setQName(this.prefixes.qname({ uri: element.getNamespaceURI(), local: element.getName() }, ''));
      element.addNamespace('', (this.defaultURI = ''));
    }
    return this.prefixes.qname(name, '').getQualifiedName();
  }
}
