// The entry point dom4ts/core: the whole public API. The main entry, index.ts, adds the modules that load on first use.
import type { StoredDocument } from './model/stored.js';
import { setMarkupReaders } from './model/upward-links.js';
import { readAtOnce } from './read/drivers/at-once.js';
import { readFragment } from './read/fragment-parser.js';
import { defaultSettings } from './read/settings.js';

setMarkupReaders(readFragment, (markup) => readAtOnce(markup, defaultSettings()) as StoredDocument);

export { DocumentHelper } from './document-helper.js';
export { editFile, type EditOptions } from './edit-file.js';
export { textEdits } from './lossless/text-edits.js';
export {
  DocumentException,
  IllegalAddException,
  IllegalArgumentException,
  InvalidXPathException,
  WriteException,
  XMLException,
  XPathException,
  type DocumentCode,
  type DocumentProblem,
  type Hint,
  type IllegalAddCode,
  type IllegalArgumentCode,
  type InvalidXPathCode,
  type WriteCode,
  type XPathCode,
} from './errors.js';
export type { FilePath } from './files/paths.js';
export { HTMLWriter } from './html/html-writer.js';

export { stripIllegalCharacters } from './xml/characters.js';
export { Namespace } from './xml/namespace.js';
export { QName } from './xml/qname.js';

export {
  AttributeDecl,
  type Declaration,
  ElementDecl,
  ExternalDecl,
  ExternalEntityDecl,
  InternalEntityDecl,
  NotationDecl,
} from './model/declarations.js';
export * from './model/guards.js';
export type { Location, TextEdit } from './model/location.js';
export * from './model/nodes.js';
export type * from './model/xpath.js';

export { DefaultAttribute } from './tree/nodes/attribute.js';
export type { AbstractBranch } from './tree/nodes/branch.js';
export { DefaultCDATA, DefaultComment, DefaultText, type AbstractCharacterData } from './tree/nodes/character-data.js';
export { DocumentFactory } from './tree/document-factory.js';
export { DefaultDocumentType } from './tree/nodes/document-type.js';
export { DefaultDocument } from './tree/nodes/document.js';
export { DefaultElement } from './tree/nodes/element.js';
export { DefaultEntity } from './tree/nodes/entity.js';
export type { AbstractLeaf } from './tree/nodes/leaf.js';
export type { AbstractNode } from './tree/nodes/node.js';
export { DefaultProcessingInstruction } from './tree/nodes/processing-instruction.js';
export { VisitorSupport } from './tree/visitor.js';

export type { Markup } from './model/markup.js';
export { xml, type MarkupValue, type MarkupValueOrRecord } from './tree/markup/template.js';
export { canonicalize, type CanonicalOptions } from './compare/canonical.js';
export { diff, type Difference } from './compare/diff.js';
export { NodeComparator } from './compare/node-comparator.js';

export { fromJSON } from './json/from-json.js';
export type { FromJSONOptions, JSONOptions, ReplacingJSONOptions } from './json/options.js';
export { toJSON, type JSONObject, type JSONValue } from './json/to-json.js';
export {
  MappingException,
  type MappingCode,
  type MappingProblem,
  type MappingProblemCode,
} from './plain-data/errors.js';

export { DOMReader, type DOMNodeLike } from './interop/dom-reader.js';
export type { ElementHandler, ElementPath } from './read/observers/element-handlers.js';
export { folderResolver } from './read/input/folder-resolver.js';
export type {
  AbortSignalLike,
  RecordOptions,
  RequestLike,
  ResponseLike,
  StreamOptions,
  StreamSource,
  WebStreamLike,
  XMLInput,
} from './read/input/chunks.js';
export type { EventedStreamLike } from './read/input/evented-stream.js';
export type { ReformatOptions, ReindentOptions } from './format/options.js';
export { reformat } from './format/reformat.js';
export { reindent } from './format/reindent.js';
export type { ElementChange, Replacement } from './read/rewrite/replacement.js';
export { SAXReader } from './read/sax-reader.js';
export type { EntityResolver, ErrorHandler, Limits, ReaderSettings } from './read/settings.js';

export { Rule, type Action } from './rule/rule.js';
export { Stylesheet } from './rule/stylesheet.js';

export { DOMWriter, type DOMImplementationLike } from './interop/dom-writer.js';
export { OutputFormat, type OutputSettings } from './model/output-format.js';
export { toBytes, toStream, writeFile, writeFileSync, type Bytes, type ByteStream } from './write/outputs.js';
export { SAXContentHandler } from './interop/sax-content-handler.js';
export { SAXWriter, type SAXAttribute, type SAXHandler } from './interop/sax-writer.js';
export { StringWriter, type ByteSink, type Sink } from './model/sink.js';
export { toRecordStream } from './write/record-stream.js';
export { XMLWriter } from './write/xml-writer.js';
