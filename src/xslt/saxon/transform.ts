import type { Document, Element } from '../../index.js';
import type { TransformOptions } from '../options.js';
import { loadSource } from './source.js';

/** Applies a stylesheet, and gives a tree. For text, HTML or several roots, use {@link transformToString}. */
export async function transform(
  document: Document | Element,
  stylesheet: Document | Element,
  options: TransformOptions = {},
): Promise<Document> {
  return (await loadSource(stylesheet, options)).toDocument(document);
}

/** Applies a stylesheet, and gives the result as its `xsl:output` describes: XML, HTML, JSON or text. */
export async function transformToString(
  document: Document | Element,
  stylesheet: Document | Element,
  options: TransformOptions = {},
): Promise<string> {
  return (await loadSource(stylesheet, options)).toText(document);
}
