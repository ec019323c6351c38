// A whole node as a string or as bytes.
import type { Encoding } from '../encoding/encoding.js';
import { IllegalArgumentException, WriteException, quote } from '../errors.js';
import { lookupPrefix } from '../model/namespaces/scope.js';
import { documentOf, parentElement, rootElementOf } from '../model/navigation.js';
import { OutputFormat } from '../model/output-format.js';
import type { StoredElement, StoredNode } from '../model/stored.js';
import { Kind } from '../xml/kind.js';
import { Namespace } from '../xml/namespace.js';
import { chooseOutputEncoding } from './output-encoding.js';
import type { TextBuffer } from './sinks/text-buffer.js';
import { XmlSerializer } from './xml/xml-serializer.js';

const AS_IT_IS = new OutputFormat();

export function checkFormat(format: OutputFormat | null | undefined): OutputFormat {
  if (format == null || format instanceof OutputFormat) return format ?? AS_IT_IS;
  throw new IllegalArgumentException(
    'ILLEGAL_ARGUMENT',
    `Expected an OutputFormat, but got ${quote(format)}: use new OutputFormat(settings)`,
  );
}

export function checkHasRoot(node: StoredNode): void {
  if (node._kind === Kind.Document && rootElementOf(node) === null) {
    throw new WriteException('UNWRITABLE', 'The document has no root element, so it would not be well-formed');
  }
}

export function serializeToString(node: StoredNode, given: OutputFormat | undefined): string {
  const isDocument = node._kind === Kind.Document;
  if (isDocument && node._source !== null && given == null) return node._source.toText();
  const format = checkFormat(given);
  // A string has no encoding of its own, so the document's counts only where the string declares it.
  const declares = isDocument && !format.isSuppressDeclaration() && !format.isOmitEncoding();
  const output = chooseOutputEncoding({
    format,
    document: documentOf(node),
    encoding: declares ? node._encoding : null,
    isDocument,
  });
  return textOf(new XmlSerializer(format, output).write(node));
}

/** The children of `element`, without the declarations that are in scope there. */
export function serializeContent(element: StoredElement, given: OutputFormat | undefined): string {
  return textOf(
    fragmentSerializer(element, given)
      .assume((prefix) => lookupPrefix(element, prefix))
      .writeContent(element),
  );
}

/** `node` as it would stand in its parent, without the declarations that are in scope there. */
export function serializeInPlace(node: StoredNode, given: OutputFormat | undefined): string {
  const parent = parentElement(node);
  return textOf(
    fragmentSerializer(node, given)
      .assume((prefix) => lookupPrefix(parent, prefix))
      .write(node),
  );
}

/** A node for a place in other markup. With `hasDefault`, that place may have a default namespace. */
export function serializeForInsertion(node: StoredNode, hasDefault: boolean): string {
  const unknown = hasDefault ? Namespace.get('urn:any-other') : null;
  return textOf(
    fragmentSerializer(node, undefined)
      .assume((prefix) => (prefix === '' ? unknown : null))
      .write(node),
  );
}

function fragmentSerializer(node: StoredNode, given: OutputFormat | undefined): XmlSerializer {
  const format = checkFormat(given);
  return new XmlSerializer(
    format,
    chooseOutputEncoding({ format, document: documentOf(node), encoding: null, isDocument: false }),
  );
}

function textOf(buffers: Iterable<TextBuffer>): string {
  let text = '';
  for (const buffer of buffers) text = buffer.takeText(text);
  return text;
}

/** `asFile` gives an element in a legacy encoding the declaration that it needs to be read again. */
export function* serializeToBytes(
  node: StoredNode,
  given: OutputFormat | undefined,
  asFile = false,
): Generator<Uint8Array> {
  checkHasRoot(node);
  if (node._kind === Kind.Document && node._source !== null && given == null) return yield node._source.toBytes();
  const format = checkFormat(given);
  const document = documentOf(node);
  const isDocument = node === document || (asFile && node._kind === Kind.Element);
  const output = chooseOutputEncoding({ format, document, encoding: document?._encoding ?? null, isDocument });
  const serializer = new XmlSerializer(format, output);
  if (output.needsByteOrderMark) yield byteOrderMark(output.encoding);
  if (isDocument && node !== document && (output.encoding.name !== 'UTF-8' || output.xml11))
    serializer.declaration(null);
  for (const buffer of serializer.write(node)) yield buffer.takeBytes(output.encoding);
}

export function byteOrderMark(encoding: Encoding): Uint8Array {
  return encoding.encode('\ufeff');
}
