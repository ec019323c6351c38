// Canonical XML 1.0 and Exclusive XML Canonicalization 1.0, for a whole document or a whole element.
import { illegalArgument, knownOptions } from '../arguments.js';
import { UTF_8 } from '../encoding/unicode.js';
import { IllegalArgumentException, WriteException, quote } from '../errors.js';
import { cursorAt, walk, type AttributeRef, type Cursor, type CursorHandler } from '../model/cursor.js';
import { namespacesInScope } from '../model/namespaces/scope.js';
import { ancestorsOf, attributesOf, childrenOf, isBranchNode } from '../model/navigation.js';
import type { Document, Element } from '../model/nodes.js';
import { stored, type StoredAttribute, type StoredElement } from '../model/stored.js';
import { Byte } from '../tape/layout.js';
import { describe } from '../tree/describe.js';
import { checkHasRoot } from '../write/serialize.js';
import { Stop, TextBuffer } from '../write/sinks/text-buffer.js';
import { compareCodePoints, findIllegalCharacter } from '../xml/characters.js';
import { Kind } from '../xml/kind.js';
import { Namespace, XML_URI, declarationName } from '../xml/namespace.js';
import { PrefixBindings } from '../xml/prefix-bindings.js';
import type { QName } from '../xml/qname.js';

/** The options of {@link canonicalize}. */
export interface CanonicalOptions {
  /** Exclusive canonicalization: an element takes from its ancestors only the namespaces that its names use. */
  exclusive?: boolean;
  /** Keeps comments. */
  comments?: boolean;
  /**
   * With `exclusive`, the prefixes to declare even where no name uses them. `'#default'` is the default namespace, and
   * `''`, which is what splitting an empty `PrefixList` gives, is none.
   */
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
  let text = '';
  for (const buffer of canonicalBuffers(node, options)) text = buffer.takeText(text);
  return text;
}

/** @internal The same in UTF-8, as chunks. */
export function canonicalBytes(node: Document | Element, options?: CanonicalOptions): Uint8Array[] {
  return Array.from(canonicalBuffers(node, options), (buffer) => buffer.takeBytes(UTF_8));
}

/** Yields the buffer, for the caller to empty, whenever that is full and at the end. */
function* canonicalBuffers(node: Document | Element, options: CanonicalOptions | undefined): Generator<TextBuffer> {
  const top = stored(node);
  if (!isBranchNode(top)) {
    throw new IllegalArgumentException(
      'ILLEGAL_ARGUMENT',
      `Expected a document or an element, but got ${describe(top)}`,
    );
  }
  checkHasRoot(top);
  const settings = knownOptions('canonicalize', options, ['exclusive', 'comments', 'inclusivePrefixes']);
  const writer = new CanonicalWriter(settings);
  const parts = (top._kind === Kind.Element ? [top] : childrenOf(top)).filter(
    (part) => part._kind !== Kind.Comment || settings.comments,
  );
  for (const part of parts) {
    if (part !== parts[0]) writer.out.put('\n');
    const cursor = cursorAt(part);
    for (let at: Cursor | null = cursor; (at = walk(cursor, at, writer)) !== null;) yield writer.out;
  }
  yield writer.out;
}

class CanonicalWriter implements CursorHandler {
  readonly out = new TextBuffer();
  private readonly written = new PrefixBindings();
  private readonly inclusivePrefixes: ReadonlySet<string>;
  private isAtTop = true;
  /** Those of the start tag being written. */
  private needed: Namespace[] | null = null;

  constructor(private readonly options: CanonicalOptions) {
    const prefixes = options.inclusivePrefixes ?? [];
    if (!Array.isArray(prefixes)) throw illegalArgument('inclusivePrefixes', 'an array', prefixes);
    this.inclusivePrefixes = new Set(
      prefixes.filter((prefix) => prefix !== '').map((prefix) => (prefix === '#default' ? '' : prefix)),
    );
  }

  open(element: Cursor): boolean {
    const { out } = this;
    this.written.open();
    out.putCode(Byte.Less);
    out.put(element.name()._qualified);
    this.declarations(element);
    this.attributes(element);
    out.putCode(Byte.Greater);
    this.isAtTop = false;
    return true;
  }

  close(element: Cursor): void {
    const { out } = this;
    out.putCode(Byte.Less);
    out.putCode(Byte.Slash);
    out.put(element.name()._qualified);
    out.putCode(Byte.Greater);
    this.written.close();
  }

  leaf(at: Cursor): void {
    const { out } = this;
    if (at.kind === Kind.Text ? at.copyText(out) : at.kind === Kind.Comment && !this.options.comments) return;
    const leaf = at.leaf();
    if (leaf._kind === Kind.Comment) {
      out.put(`<!--${leaf._text}-->`);
    } else if (leaf._kind === Kind.Instruction) {
      out.put(`<?${leaf._target}${leaf._text && ` ${leaf._text}`}?>`);
    } else if (leaf._kind === Kind.Entity && !leaf._hasText) {
      throw new WriteException('UNDECLARED_ENTITY', {
        problem: `Canonical XML needs the text of the entity ${quote(leaf._entityName)}, which was not loaded`,
        advice: 'give the reader an entityResolver',
        option: 'entityResolver',
      });
    } else if (!out.putUnless(leaf._text, Stop.InText)) {
      out.put(escaped(leaf._text, /[&<>\r]/g));
    }
  }

  isFull(): boolean {
    return this.out.isFull();
  }

  /** Writes the namespaces that the tag must declare, by prefix. */
  private declarations(element: Cursor): void {
    const declared = this.isAtTop ? namespacesInScope(element.node as StoredElement) : element.declarations();
    for (let i = 0; i < declared.length; i++) {
      if (!this.options.exclusive || this.inclusivePrefixes.has(declared[i]._prefix)) this.need(declared[i], element);
    }
    this.need(element.name()._namespace, element);
    for (let at = element.firstAttribute(); at !== null; at = element.nextAttribute(at)) {
      const namespace = element.attributeName(at)._namespace;
      if (namespace._prefix !== '') this.need(namespace, element);
    }
    if (this.needed === null) return;
    for (const namespace of this.needed.sort((a, b) => compareCodePoints(a._prefix, b._prefix))) {
      this.out.putCode(Byte.Space);
      this.pair(declarationName(namespace), namespace._uri);
    }
    this.needed = null;
  }

  private need(namespace: Namespace, element: Cursor): void {
    if (this.written.get(namespace._prefix) === namespace) return;
    const isUndeclaration = namespace._uri === '' && namespace !== Namespace.NO_NAMESPACE;
    if (isUndeclaration) return;
    checkAbsolute(namespace, element.name());
    this.written.bind(namespace);
    (this.needed ??= []).push(namespace);
  }

  /** Writes them by namespace URI, and then by local name. */
  private attributes(element: Cursor): void {
    const inherits = this.isAtTop && !this.options.exclusive;
    const first = element.firstAttribute();
    if (!inherits && (first === null || element.nextAttribute(first) === null)) {
      if (first !== null) this.attribute(element, first);
      return;
    }
    const attributes: AttributeRef[] = [];
    for (let at = first; at !== null; at = element.nextAttribute(at)) attributes.push(at);
    // The top is a node, and its cursor can read any attribute that is one.
    if (inherits) inheritXmlAttributes(element.node as StoredElement, attributes as StoredAttribute[]);
    attributes.sort((a, b) => byExpandedName(element.attributeName(a), element.attributeName(b)));
    for (const each of attributes) this.attribute(element, each);
  }

  private attribute(element: Cursor, attribute: AttributeRef): void {
    this.out.putCode(Byte.Space);
    if (element.copyAttribute(attribute, this.out)) return;
    this.pair(element.attributeName(attribute)._qualified, element.attributeValue(attribute));
  }

  private pair(name: string, value: string): void {
    const { out } = this;
    out.put(name);
    out.putCode(Byte.Equals);
    out.putCode(Byte.Quote);
    if (!out.putUnless(value, Stop.InAttribute)) out.put(escaped(value, /[&<"\t\n\r]/g));
    out.putCode(Byte.Quote);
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
function checkAbsolute({ _uri: uri }: Namespace, element: QName): void {
  if (uri === '' || /^[a-z][a-z\d+.-]*:/i.test(uri)) return;
  const message = `Canonical XML does not allow the relative namespace URI ${quote(uri)} on the element ${quote(element._qualified)}`;
  throw new WriteException('UNWRITABLE', message);
}

function escaped(text: string, specials: RegExp): string {
  if (findIllegalCharacter(text) < 0) return text.replace(specials, (character) => REFERENCES[character]);
  throw new WriteException('UNWRITABLE', 'Canonical XML is XML 1.0, which cannot hold the control characters of 1.1');
}

function byExpandedName(a: QName, b: QName): number {
  return compareCodePoints(a._namespace._uri, b._namespace._uri) || compareCodePoints(a._local, b._local);
}
