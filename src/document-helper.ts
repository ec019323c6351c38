import { IllegalArgumentException, quote } from './errors.js';
import { LazyModule } from './lazy-module.js';
import { isDocument } from './model/guards.js';
import { Markup } from './model/markup.js';
import type {
  Attribute,
  Branch,
  CDATA,
  Comment,
  Document,
  Element,
  Entity,
  Node,
  ParsedDocument,
  ProcessingInstruction,
  Text,
  TextValue,
} from './model/nodes.js';
import { stored, type StoredDocument, type StoredElement } from './model/stored.js';
import type { NodeFilter, Pattern, XPath, XPathOptions } from './model/xpath.js';
import { readAtOnce } from './read/drivers/at-once.js';
import type { recordDocument } from './read/observers/source-recorder.js';
import { defaultSettings, withSettings, type ReaderSettings } from './read/settings.js';
import { DocumentFactory } from './tree/document-factory.js';
import { ParserInput } from './tree/markup/parser-input.js';
import { resolveName } from './tree/name-lookup.js';
import { Namespace } from './xml/namespace.js';
import type { QName } from './xml/qname.js';

/** @internal It is a quarter of a small bundle, so under `dom4ts/core` only a `SAXReader` brings it. */
export const lossless = new LazyModule<typeof recordDocument>();

const factory = DocumentFactory.getInstance();

/** Shortcuts for parsing and for making nodes with the default factory. */
export class DocumentHelper {
  private constructor() {}

  /** Parses XML text, or what the `xml` template makes. For bytes, files and streams, use `SAXReader`. */
  static parseText(text: string | Markup, settings?: ReaderSettings): ParsedDocument;
  /** So that `texts.map(DocumentHelper.parseText)` works: an index or a key is no settings. */
  static parseText(text: string | Markup): ParsedDocument;
  static parseText(text: string | Markup, given?: ReaderSettings): ParsedDocument {
    const settings =
      given === null || typeof given !== 'object'
        ? defaultSettings()
        : withSettings(defaultSettings(), given, lossless.get());
    if (!(text instanceof Markup)) return readAtOnce(text, settings);
    const input = new ParserInput(text, true);
    const document = readAtOnce(input.text, settings);
    input.fill(stored(document) as StoredDocument, settings.documentFactory);
    return document;
  }

  /** A document: empty, with this root element, or empty and with this encoding. */
  static createDocument(root?: Element | Markup | string | null): Document {
    return factory.createDocument(root);
  }

  /** A detached element. A string is in the namespace `uri`, or in none. */
  static createElement(name: QName | string, uri?: string): Element {
    return factory.createElement(name, uri);
  }

  /** A detached attribute. It is not added to `owner`, which is there for dom4j's sake and may be `null`. */
  static createAttribute(owner: Element | null, name: QName | string, value: TextValue): Attribute {
    return factory.createAttribute(
      owner,
      resolveName(name, owner as StoredElement | null, Namespace.NO_NAMESPACE),
      value,
    );
  }

  /** A detached text node. */
  static createText(text: TextValue): Text {
    return factory.createText(text);
  }

  /** A detached CDATA section. */
  static createCDATA(text: string): CDATA {
    return factory.createCDATA(text);
  }

  /** A detached comment. */
  static createComment(text: string): Comment {
    return factory.createComment(text);
  }

  /** A detached reference to an entity that stands for `text`. */
  static createEntity(name: string, text?: string | null): Entity {
    return factory.createEntity(name, text);
  }

  /** A detached processing instruction. A record becomes `name="value"` pairs. */
  static createProcessingInstruction(
    target: string,
    data: string | Readonly<Record<string, string>>,
  ): ProcessingInstruction {
    return factory.createProcessingInstruction(target, data);
  }

  /** The same as `Namespace.get`. */
  static createNamespace(prefix: string, uri: string): Namespace {
    return factory.createNamespace(prefix, uri);
  }

  /** The same as `QName.get`. */
  static createQName(name: string, namespace?: Namespace | string | null): QName {
    return factory.createQName(name, namespace);
  }

  /** Compiles an expression for reuse. A syntax error is thrown now. */
  static createXPath(xpath: string, options?: XPathOptions): XPath {
    return factory.createXPath(xpath, options);
  }

  /** A filter that passes a node on which `xpath` is `true`, or selects that node. */
  static createXPathFilter(xpath: string, options?: XPathOptions): NodeFilter {
    return factory.createXPathFilter(xpath, options);
  }

  /** Compiles an XSLT pattern. */
  static createPattern(pattern: string, options?: XPathOptions): Pattern {
    return factory.createPattern(pattern, options);
  }

  /** The nodes that `xpath` selects from one context node or from several, in document order. */
  static selectNodes(xpath: string, context: Node | readonly Node[], options?: XPathOptions): Node[] {
    return factory.createXPath(xpath, options).selectNodes(context);
  }

  /** Sorts `nodes` in place by the value of `xpath` on each; with `distinct`, keeps only the first for each value. */
  static sort(nodes: Node[], xpath: string, distinct = false, options?: XPathOptions): void {
    factory.createXPath(xpath, options).sort(nodes, distinct);
  }

  /**
   * Follows a path of names such as `a/b/c` down from `source`, adds the elements that are missing, and returns the
   * last. From a document, the first name stands for the root element, whatever that is called.
   */
  static makeElement(source: Branch, path: string): Element {
    const names = path.split('/').filter(Boolean);
    if (names.length === 0)
      throw new IllegalArgumentException('ILLEGAL_NAME', `The path ${quote(path)} names no element`);
    let parent = source;
    for (const [i, name] of names.entries()) {
      const child = isDocument(parent) ? parent.getRootElement() : (parent as Element).element(name);
      if (child === null) return addChain(parent, names.slice(i));
      parent = child;
    }
    return parent as Element;
  }
}

/** A bad name anywhere in the chain leaves `parent` as it was. */
function addChain(parent: Branch, [first, ...rest]: readonly string[]): Element {
  const top = parent.addElement(first);
  try {
    return rest.reduce((element, name) => element.addElement(name), top);
  } catch (error) {
    top.detach();
    throw error;
  }
}
