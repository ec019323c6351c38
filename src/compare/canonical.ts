// Canonical XML 1.0 and Exclusive XML Canonicalization 1.0, for a whole document or a whole element.
import { IllegalArgumentException, WriteException, quote } from '../errors.js';
import { Kind } from '../xml/kind.js';
import { ancestorsOf, attributesOf, childrenOf, isBranchNode } from '../model/navigation.js';
import type { Document, Element } from '../model/nodes.js';
import { namespacesInScope } from '../model/namespaces/scope.js';
import { stored, type StoredAttribute, type StoredElement, type StoredLeaf } from '../model/stored.js';
import { findIllegalCharacter } from '../xml/characters.js';
import { Namespace, XML_URI, declarationName } from '../xml/namespace.js';
import { PrefixBindings } from '../xml/prefix-bindings.js';
import { checkHasRoot } from '../write/serialize.js';
import { walkTree, type TreeHandler } from '../write/tree-walk.js';
import { describe } from '../tree/describe.js';
import { knownOptions } from '../arguments.js';

/** The options of {@link canonicalize}. */
export interface CanonicalOptions {
  /** Exclusive canonicalization: an element takes from its ancestors only the namespaces that its names use. */
  exclusive?: boolean;
  /** Keeps comments. */
  comments?: boolean;
  /** With `exclusive`, the prefixes to declare even where no name uses them. `'#default'` is the default namespace. */
  inclusivePrefixes?: readonly string[];
}

const REFERENCES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};

/** The canonical form of a document, or of an element in its context. Encode it as UTF-8 to sign or hash it. */
export function canonicalize(node: Document | Element, options?: CanonicalOptions): string {
  const top = stored(node);
  if (!isBranchNode(top)) {
    throw new IllegalArgumentException(
      'ILLEGAL_ARGUMENT',
      `Expected a document or an element, but got ${describe(top)}`,
    );
  }
  checkHasRoot(top);
  const settings = knownOptions('canonicalize', options, ['exclusive', 'comments', 'inclusivePrefixes']);
  const texts = (top._kind === Kind.Element ? [top] : childrenOf(top)).map((child) => {
    const writer = new CanonicalWriter(settings);
    walkTree(child, child, writer);
    return writer.text;
  });
  const text = texts.filter((each) => each !== '').join('\n');
  if (findIllegalCharacter(text) < 0) return text;
  throw new WriteException('UNWRITABLE', 'Canonical XML is XML 1.0, which cannot hold the control characters of 1.1');
}

class CanonicalWriter implements TreeHandler {
  text = '';
  private readonly written = new PrefixBindings();
  private readonly inclusivePrefixes: ReadonlySet<string>;

  constructor(private readonly options: CanonicalOptions) {
    const prefixes = options.inclusivePrefixes ?? [];
    if (!Array.isArray(prefixes)) {
      throw new IllegalArgumentException(
        'ILLEGAL_ARGUMENT',
        `inclusivePrefixes must be an array, not ${quote(prefixes)}`,
      );
    }
    this.inclusivePrefixes = new Set(prefixes.map((prefix) => (prefix === '#default' ? '' : prefix)));
  }

  open(element: StoredElement): boolean {
    const isTop = this.text === '';
    const attributes = attributesOf(element);
    this.written.open();
    this.text += `<${element._name._qualified}`;
    for (const namespace of this.declarations(element, attributes, isTop))
      this.put(declarationName(namespace), namespace._uri);
    if (isTop && !this.options.exclusive) inheritXmlAttributes(element, attributes);
    attributes.sort(
      ({ _name: a }, { _name: b }) =>
        byCodePoint(a._namespace._uri, b._namespace._uri) || byCodePoint(a._local, b._local),
    );
    for (const attribute of attributes) this.put(attribute._name._qualified, attribute._text);
    this.text += '>';
    return true;
  }

  close(element: StoredElement): void {
    this.text += `</${element._name._qualified}>`;
    this.written.close();
  }

  leaf(leaf: StoredLeaf): void {
    if (leaf._kind === Kind.Comment) {
      if (this.options.comments) this.text += `<!--${leaf._text}-->`;
    } else if (leaf._kind === Kind.Instruction) {
      this.text += `<?${leaf._target}${leaf._text && ` ${leaf._text}`}?>`;
    } else if (leaf._kind === Kind.Entity && !leaf._hasText) {
      throw new WriteException('UNDECLARED_ENTITY', {
        problem: `Canonical XML needs the text of the entity ${quote(leaf._entityName)}, which was not loaded`,
        advice: 'give the reader an entityResolver',
        option: 'entityResolver',
      });
    } else {
      this.text += leaf._text.replace(/[&<>\r]/g, reference);
    }
  }

  /** The namespaces that the tag must declare, in order. It notes them as written. */
  private declarations(element: StoredElement, attributes: readonly StoredAttribute[], isTop: boolean): Namespace[] {
    const declared = isTop ? namespacesInScope(element) : element.declaredNamespaces();
    const wanted = declared.filter(({ _prefix }) => !this.options.exclusive || this.inclusivePrefixes.has(_prefix));
    wanted.push(element._name._namespace);
    for (const { _name: name } of attributes) if (name._namespace._prefix !== '') wanted.push(name._namespace);
    const needed: Namespace[] = [];
    for (const namespace of wanted) {
      const isUndeclaration = namespace._uri === '' && namespace !== Namespace.NO_NAMESPACE;
      if (isUndeclaration || this.written.get(namespace._prefix) === namespace) continue;
      checkAbsolute(namespace, element);
      this.written.bind(namespace);
      needed.push(namespace);
    }
    return needed.sort((a, b) => byCodePoint(a._prefix, b._prefix));
  }

  private put(name: string, value: string): void {
    this.text += ` ${name}="${value.replace(/[&<"\t\n\r]/g, reference)}"`;
  }
}

/** Adds the nearest `xml:lang`, `xml:space` and their kin that `attributes` lacks. */
function inheritXmlAttributes(element: StoredElement, attributes: StoredAttribute[]): void {
  for (const inherited of ancestorsOf(element).flatMap(attributesOf)) {
    const name = inherited._name;
    if (name._namespace._uri === XML_URI && !attributes.some(({ _name }) => _name === name)) attributes.push(inherited);
  }
}

/** The specification demands this failure. */
function checkAbsolute({ _uri: uri }: Namespace, element: StoredElement): void {
  if (uri === '' || /^[a-z][a-z\d+.-]*:/i.test(uri)) return;
  const message = `Canonical XML does not allow the relative namespace URI ${quote(uri)} on ${describe(element)}`;
  throw new WriteException('UNWRITABLE', message);
}

function reference(character: string): string {
  return REFERENCES[character];
}

/** JavaScript compares UTF-16 units, which puts the astral characters before U+E000. */
function byCodePoint(a: string, b: string): number {
  if (a === b) return 0;
  let i = 0;
  while (a[i] === b[i]) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}
