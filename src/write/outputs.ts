import { concatBytes } from '../encoding/chunk-decoder.js';
import { toPath, type FilePath } from '../files/paths.js';
import { replaceFile, replaceFileSync, writeFailed } from '../files/replace-file.js';
import { Markup } from '../model/markup.js';
import type { Node } from '../model/nodes.js';
import type { OutputFormat } from '../model/output-format.js';
import { StringWriter, type Sink } from '../model/sink.js';
import { stored, type StoredNode } from '../model/stored.js';
import { serializeToBytes, serializeToString } from './serialize.js';
import { checkSink } from './sinks/sink-channel.js';

/** A web `ReadableStream` of bytes, as the DOM's or Node's types declare it where either is present. */
export type ByteStream = typeof globalThis extends { Blob: { prototype: { stream(): infer Stream } } }
  ? Stream
  : AsyncIterable<Uint8Array>;

/** Bytes in a buffer of their own, as `Response` and `Blob` want them. */
export type Bytes = ReturnType<Uint8Array['slice']>;

/** The node as bytes in the format's encoding, else the document's, else UTF-8. Markup must have one root element. */
export function toBytes(node: Node | Markup, format?: OutputFormat): Bytes {
  return joined(serializeToBytes(toWrite(node), format)) as Bytes;
}

/** The bytes of {@link toBytes}, made as they are read. Leave the tree unchanged until the stream ends. */
export function toStream(node: Node | Markup, format?: OutputFormat): ByteStream {
  const chunks = serializeToBytes(toWrite(node), format);
  return new ReadableStream<Uint8Array>({
    pull(controller): void {
      const next = chunks.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
  }) as ByteStream;
}

/**
 * Writes the node to a file, which keeps its owner and mode; a symbolic link is followed. It is replaced in one step
 * where the system allows that, and after an error it has its old contents.
 */
export async function writeFile(path: FilePath, node: Node | Markup, format?: OutputFormat): Promise<void> {
  const bytes = fileBytes(node, format);
  try {
    await replaceFile(toPath(path), bytes);
  } catch (cause) {
    throw writeFailed(path, cause);
  }
}

/** The synchronous form of {@link writeFile}. */
export function writeFileSync(path: FilePath, node: Node | Markup, format?: OutputFormat): void {
  const bytes = fileBytes(node, format);
  try {
    replaceFileSync(toPath(path), bytes);
  } catch (cause) {
    throw writeFailed(path, cause);
  }
}

/** @internal */
export function writeTo(sink: Sink, node: StoredNode, format: OutputFormat | undefined): void {
  if (sink instanceof StringWriter) return sink.write(serializeToString(node, format));
  checkSink(sink);
  sink.write(toBytes(node, format));
}

function toWrite(node: Node | Markup): StoredNode {
  return node instanceof Markup ? node._readWhole() : stored(node);
}

function fileBytes(node: Node | Markup, format: OutputFormat | undefined): Uint8Array {
  return joined(serializeToBytes(toWrite(node), format, true));
}

function joined(output: Iterable<Uint8Array>): Uint8Array {
  const chunks = [...output];
  return chunks.length === 1 && chunks[0].length === chunks[0].buffer.byteLength ? chunks[0] : concatBytes(chunks);
}
