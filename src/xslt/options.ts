import { IllegalArgumentException } from '../errors.js';
import type { Bytes, Document, Element, EntityResolver, XPathFunction } from '../index.js';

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
   * Receives each `xsl:result-document` or `exsl:document` that has an `href`, as text; `toBytes` gives it in its own
   * encoding. Without it, they are an error.
   */
  onResultDocument?: (uri: string, text: string, toBytes: () => Bytes) => void;
  /** Allows saxon-js's JavaScript extensions and XPath that is computed at run time. Both can run any code. */
  trusted?: boolean;
}

/** The options of a {@link Transformer}. It can run no code but `functions`, so `trusted` changes nothing. */
export interface TransformerOptions extends TransformOptions {
  /**
   * Functions that the stylesheet can call, each under a name such as `Q{urn:my}price`. An argument is a string, a
   * number, a boolean or an array of nodes, which the function must not change.
   */
  functions?: Readonly<Record<string, XPathFunction>>;
}

/** @internal The parts of a key of `parameters`. */
export function parameterName(name: string): [uri: string, local: string] {
  const [, uri = '', local] = /^(?:Q?\{([^{}]*)\})?([^\s:{}]+)$/.exec(name) ?? [];
  if (local !== undefined) return [uri, local];
  const message = `The parameter ${JSON.stringify(name)} needs a name with no prefix, or one such as Q{uri}name`;
  throw new IllegalArgumentException('ILLEGAL_ARGUMENT', message);
}
