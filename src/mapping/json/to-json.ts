import { isCDATA, isDocument, isElement, isEntity, isText, type Attribute, type Element, type Node } from '../../index.js';
import { descend, type Descent } from '../conversion/descent.js';
import { checkNode, illegalArgument } from '../problems/errors.js';
import { groupBy, put } from '../conversion/records.js';

/** What {@link toJSON} gives. It has no numbers or booleans, since nothing says which texts are meant as such. */
export type JSONValue = string | JSONValue[] | JSONObject;

/** An element with attributes or child elements. */
export interface JSONObject {
  [key: string]: JSONValue;
}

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
  /** Gives content that mixes text and elements as one list in document order, under the key `'#content'`. */
  ordered?: boolean;
}

const DEFAULTS: Required<JSONOptions> = {
  arrays: false,
  attributePrefix: '@',
  textKey: '#text',
  localNames: false,
  ordered: false,
};

/**
 * Plain data with no schema. A document gives `{ root: … }`; an element gives its text, or an object if it has
 * attributes or child elements; any other node gives its text. Every value is a string.
 */
export function toJSON(node: Node, options: JSONOptions = {}): JSONValue {
  checkNode(node, 'toJSON');
  const converter = new Converter(options);
  if (isElement(node)) return descend(converter.value(node));
  if (!isDocument(node)) return node.getStringValue();
  const root = node.getRootElement();
  return root === null ? {} : { [converter.nameOf(root)]: descend(converter.value(root)) };
}

class Converter {
  private readonly options = { ...DEFAULTS };

  constructor(options: JSONOptions) {
    for (const [name, value] of Object.entries(options)) {
      if (!Object.hasOwn(DEFAULTS, name)) {
        throw illegalArgument('An option of toJSON', `one of ${Object.keys(DEFAULTS).join(', ')}`, name);
      }
      if (value !== undefined) Object.assign(this.options, { [name]: value });
    }
  }

  nameOf(node: Element | Attribute): string {
    return this.options.localNames ? node.getName() : node.getQualifiedName();
  }

  *value(element: Element): Descent<JSONValue> {
    const { attributePrefix, textKey, ordered } = this.options;
    const children = element.elements();
    const text = element.getText();
    if (children.length === 0 && element.attributeCount() === 0) return text;
    const entries: Entry[] = element
      .attributes()
      .map((attribute) => ({ key: attributePrefix + this.nameOf(attribute), value: attribute.getValue() }));
    const hasText = children.length === 0 ? text !== '' : /[^ \t\r\n]/.test(text);
    if (ordered && hasText && children.length > 0) {
      entries.push({ key: '#content', value: yield this.content(element) });
    } else {
      for (const child of children) {
        entries.push({ key: this.nameOf(child), value: yield this.value(child), isItem: this.isItem(child) });
      }
      if (hasText) entries.push({ key: textKey, value: text });
    }
    return toObject(entries);
  }

  private *content(element: Element): Descent<JSONValue> {
    const parts: JSONValue[] = [];
    for (const child of element.nodeIterator()) {
      if (isElement(child)) {
        parts.push({ [this.nameOf(child)]: yield this.value(child) });
      } else if (isText(child) || isCDATA(child) || isEntity(child)) {
        parts.push((typeof parts.at(-1) === 'string' ? parts.pop() : '') + child.getText());
      }
    }
    return parts;
  }

  private isItem(element: Element): boolean {
    const { arrays } = this.options;
    if (typeof arrays === 'function') return arrays(element);
    return Array.isArray(arrays) ? arrays.includes(this.nameOf(element)) : arrays === true;
  }
}

interface Entry {
  readonly key: string;
  readonly value: JSONValue;
  readonly isItem?: boolean;
}

/** Entries with one key share an array, so that none overwrites another. */
function toObject(entries: readonly Entry[]): JSONObject {
  const object: JSONObject = {};
  for (const [key, group] of groupBy(entries, (entry) => entry.key)) {
    put(object, key, group.length > 1 || group[0].isItem ? group.map((entry) => entry.value) : group[0].value);
  }
  return object;
}
