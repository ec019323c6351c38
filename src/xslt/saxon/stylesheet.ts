import type { Bytes, Document, Element } from '../../index.js';
import { isStored } from '../../model/stored.js';
import type { TransformOptions } from '../options.js';
import { loadExport } from './exported.js';
import { loadSource } from './source.js';

/** A stylesheet for any number of documents. The options of a call are added to those it was compiled with. */
export interface CompiledStylesheet {
  /** Gives the result as a tree. For text, HTML or several roots, use `transformToString`. */
  transform(document: Document | Element, options?: TransformOptions): Promise<Document>;
  /** Gives the result as `xsl:output` describes it: XML, HTML, JSON or text. */
  transformToString(document: Document | Element, options?: TransformOptions): Promise<string>;
  /** Gives the text of `transformToString` in the encoding that it declares, or that `xsl:output` names. */
  transformToBytes(document: Document | Element, options?: TransformOptions): Promise<Bytes>;
}

/**
 * Checks a stylesheet and reads all that it imports, so that later changes to its tree or its files have no effect.
 * saxon-js still compiles it for each document. To spare that, pass the JSON that `xslt3 -export` makes of it, as text
 * or parsed, with `trusted`.
 */
export async function compileStylesheet(
  stylesheet: Document | Element | string | Readonly<Record<string, unknown>>,
  options: TransformOptions = {},
): Promise<CompiledStylesheet> {
  const program = isStored(stylesheet)
    ? (await loadSource(stylesheet, options)).checked()
    : await loadExport(stylesheet, options);
  return {
    transform: async (document, more) => program.toDocument(document, more),
    transformToString: async (document, more) => program.toText(document, more),
    transformToBytes: async (document, more) => program.output.encode(program.toText(document, more)),
  };
}
