// The built-in XSLT 1.0 engine. compile/ turns a stylesheet into closures, runtime/ runs them on the trees of tree/,
// functions/ is what their expressions can call, and output/ writes the result.
import type { Document, Element } from '../../model/nodes.js';
import { stored, type StoredBranch } from '../../model/stored.js';
import { rootOf } from '../../peers/plain-xml.js';
import type { Bytes } from '../../write/outputs.js';
import type { TransformerOptions } from '../options.js';
import { compile } from './compile/declarations.js';
import type { Stylesheet } from './compile/stylesheet.js';
import { settingsOf, type Settings } from './options.js';
import { serialize } from './output/serialize.js';
import { Transformation } from './runtime/transformation.js';
import { toDocument } from './tree/convert.js';
import type { Root } from './tree/nodes.js';

/**
 * An XSLT 1.0 stylesheet that is ready for any number of documents. It needs no other package, and all of its methods
 * are synchronous. The options of a call are added to those that it was made with.
 */
export class Transformer {
  private readonly settings: Settings;
  private readonly stylesheet: Stylesheet;

  /**
   * Compiles a stylesheet with all that it imports. Later changes to its tree or its files have no effect. Read it with
   * `trackLocations`, so that errors name lines.
   */
  constructor(stylesheet: Document | Element, options?: TransformerOptions) {
    rootOf(stylesheet, 'stylesheet');
    this.settings = settingsOf(options);
    this.stylesheet = compile(stored(stylesheet) as StoredBranch, this.settings);
  }

  /** Gives the result as a tree. For text, HTML or several roots, use `transformToString`. */
  transform(document: Document | Element, options?: TransformerOptions): Document {
    return toDocument(this.run(document, options));
  }

  /** Gives the result as `xsl:output` describes it: XML, HTML or text. */
  transformToString(document: Document | Element, options?: TransformerOptions): string {
    return serialize(this.run(document, options), this.stylesheet.output).text;
  }

  /** Gives the text of `transformToString` in the encoding that `xsl:output` names. */
  transformToBytes(document: Document | Element, options?: TransformerOptions): Bytes {
    return serialize(this.run(document, options), this.stylesheet.output).toBytes();
  }

  private run(document: Document | Element, options: TransformerOptions | undefined): Root {
    rootOf(document, 'document');
    const settings = options === undefined ? this.settings : settingsOf(options, this.settings);
    return new Transformation(this.stylesheet, stored(document) as StoredBranch, settings).run();
  }
}
