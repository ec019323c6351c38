import type { Bytes, Document, Element, EntityResolver } from '../index.js';

/** The value of an `xsl:param`. An array is a sequence, `null` is the empty one, and a node arrives as a copy. */
export type ParameterValue =
  string | number | boolean | Document | Element | null | readonly (string | number | boolean | Document | Element)[];

/** The options of compiling a stylesheet and of applying it. */
export interface TransformOptions {
  /** The values of the stylesheet's parameters, by name. A name in a namespace is written `Q{uri}name`. */
  parameters?: Readonly<Record<string, ParameterValue | undefined>>;
  /**
   * Supplies what `xsl:import`, `xsl:include`, `document()`, `unparsed-text()` and their kin ask for, such as
   * `folderResolver(folder)`. Without it, nothing is read.
   */
  resolver?: EntityResolver | null;
  /** Receives each `xsl:message`. Without it, they are dropped. */
  onMessage?: (message: string) => void;
  /**
   * Receives each `xsl:result-document` that has an `href`, as text; `toBytes` gives it in its own encoding. Without
   * it, they are an error.
   */
  onResultDocument?: (uri: string, text: string, toBytes: () => Bytes) => void;
  /** Allows saxon-js's JavaScript extensions and XPath that is computed at run time. Both can run any code. */
  trusted?: boolean;
}
