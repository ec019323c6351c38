import type { Element } from '../model/nodes.js';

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
}

/** The options of {@link fromJSON}. It takes all of `toJSON`'s, so that one object serves both ways. */
export interface FromJSONOptions extends JSONOptions {
  /** URIs by prefix, which are declared on the root. The prefix `''` gives the default namespace. */
  namespaces?: Readonly<Record<string, string>>;
}

/** @internal */
export const JSON_DEFAULTS: Required<JSONOptions> = {
  arrays: false,
  attributePrefix: '@',
  textKey: '#text',
  localNames: false,
  ordered: false,
  declarations: false,
};
