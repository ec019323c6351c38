import type { Attribute, Element } from '../model/nodes.js';

/** The options of {@link toJSON}. */
export interface JSONOptions {
  /** Which child elements are in an array even when there is one: all, those with these names, or those that pass. */
  arrays?: boolean | readonly string[] | ((element: Element) => boolean);
  /** What the keys of attributes begin with; `'@'` unless set. */
  attributePrefix?: string;
  /** The key of an element's text, where it also has attributes or child elements; `'#text'` unless set. */
  textKey?: string;
  /** Names keys by local name, without namespace prefixes. */
  localNames?: boolean;
  /**
   * Gives content that mixes text and elements as one list in document order, under the key `'#content'`. With
   * `'always'`, also content in which the names of elements interleave.
   */
  ordered?: boolean | 'always';
  /** Keeps namespace declarations, as the keys `'@xmlns'` and `'@xmlns:prefix'`. */
  declarations?: boolean;
  /** Keeps CDATA sections apart from other text, under the key `'#cdata'`. */
  cdata?: boolean;
  /** Keeps comments, under the key `'#comment'`. */
  comments?: boolean;
}

/** The options of {@link toJSON} with `replace`, after which the data can be of any type. */
export interface ReplacingJSONOptions extends JSONOptions {
  /**
   * Gets the value of each element and attribute, innermost first, and returns the one to use. `undefined` leaves the
   * node out.
   */
  replace: ((value: string | Record<string, unknown>, node: Element | Attribute) => unknown) | null;
}

/** The options of {@link fromJSON}. It takes all of `toJSON`'s, so that one object serves both ways. */
export interface FromJSONOptions extends JSONOptions, Partial<Pick<ReplacingJSONOptions, 'replace'>> {
  /** URIs by prefix, which are declared on the root. The prefix `''` gives the default namespace. */
  namespaces?: Readonly<Record<string, string>>;
  /** The name of a root element to put around the value. */
  root?: string | null;
  /** Gives the name for a key, which for an attribute comes without its `attributePrefix`. */
  rename?: ((key: string) => string) | null;
}

/** @internal */
export const CONTENT_KEY = '#content';
/** @internal */
export const CDATA_KEY = '#cdata';
/** @internal */
export const COMMENT_KEY = '#comment';

/** @internal */
export const JSON_DEFAULTS: Required<ReplacingJSONOptions> = {
  arrays: false,
  attributePrefix: '@',
  textKey: '#text',
  localNames: false,
  ordered: false,
  declarations: false,
  cdata: false,
  comments: false,
  replace: null,
};
