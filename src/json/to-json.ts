import type { Attribute, Element, Node } from '../model/nodes.js';
import { isDocument, isElement } from '../model/guards.js';
import { isWhitespace } from '../xml/characters.js';
import { descend, type Descent } from '../plain-data/descent.js';
import { withDefaults } from '../arguments.js';
import { groupBy, put } from '../plain-data/records.js';
import { outermostScope, scopeAt, scopeInside, type Scope } from '../plain-data/scope.js';
import { allText, isLayoutOnly, keepsSpace, elementsAndText } from '../plain-data/text.js';
import { checkNode } from '../plain-data/errors.js';
import { JSON_DEFAULTS, type JSONOptions } from './options.js';

/** What {@link toJSON} gives. It has no numbers or booleans, since nothing says which texts are meant as such. */
export type JSONValue = string | JSONValue[] | JSONObject;

/** An element with attributes or child elements. */
export interface JSONObject {
  [key: string]: JSONValue;
}

/**
 * Plain data with no schema. A document gives `{ root: … }`; an element gives its text, or an object if it has
 * attributes or child elements; any other node gives its text. Every value is a string.
 */
export function toJSON(node: Node, options: JSONOptions = {}): JSONValue {
  checkNode(node, 'toJSON');
  const root = isDocument(node) ? node.getRootElement() : node;
  const converter = new Converter(withDefaults('toJSON', options, JSON_DEFAULTS), root);
  if (!isElement(root)) return root === null ? {} : allText(root);
  const value = descend(converter.value(root, { scope: outermostScope(), isInText: false }));
  return root === node ? value : { [converter.nameOf(root)]: value };
}

/** What an element inherits. */
interface Context {
  readonly scope: Scope;
  /** Whether it stands in running text, where even a line break between elements is content. */
  readonly isInText: boolean;
}

class Converter {
  constructor(
    private readonly options: Required<JSONOptions>,
    private readonly top: Node | null,
  ) {}

  nameOf(node: Element | Attribute): string {
    return this.options.localNames ? node.getName() : node.getQualifiedName();
  }

  *value(element: Element, outer: Context): Descent<JSONValue> {
    const { attributePrefix, textKey, ordered } = this.options;
    const scope = this.scopeOf(element, outer.scope);
    const entries = scope === outer.scope ? [] : this.declarations(scope, outer.scope);
    for (const attribute of element.attributes()) {
      entries.push({ key: attributePrefix + this.nameOf(attribute), value: attribute.getValue() });
    }
    const parts = elementsAndText(element);
    const children: Element[] = [];
    let text = '';
    for (const part of parts) {
      if (typeof part === 'string') text += part;
      else children.push(part);
    }
    if (children.length === 0) {
      if (entries.length === 0) return text;
      return toObject(text === '' ? entries : [...entries, { key: textKey, value: text }]);
    }
    const isAlways = ordered === 'always';
    const isInText = isAlways && (outer.isInText || !isLayoutOnly(parts) || keepsSpace(element));
    const hasText = isInText ? text !== '' : !isWhitespace(text);
    const context = { scope, isInText };
    if (ordered && (hasText || (isAlways && this.interleave(children)))) {
      entries.push({ key: '#content', value: yield this.content(hasText ? parts : children, context) });
    } else {
      for (const child of children) {
        entries.push({ key: this.nameOf(child), value: yield this.value(child, context), isItem: this.isItem(child) });
      }
      if (hasText) entries.push({ key: textKey, value: text });
    }
    return toObject(entries);
  }

  private *content(parts: readonly (Element | string)[], context: Context): Descent<JSONValue> {
    const list: JSONValue[] = [];
    for (const part of parts) {
      list.push(typeof part === 'string' ? part : { [this.nameOf(part)]: yield this.value(part, context) });
    }
    return list;
  }

  private scopeOf(element: Element, outer: Scope): Scope {
    if (!this.options.declarations) return outer;
    return element === this.top ? scopeAt(element) : scopeInside(element, outer);
  }

  private declarations(scope: Scope, outer: Scope): Entry[] {
    return [...scope]
      .filter(([prefix, uri]) => outer.get(prefix) !== uri)
      .map(([prefix, uri]) => ({ key: `${this.options.attributePrefix}xmlns${prefix && ':'}${prefix}`, value: uri }));
  }

  /** Whether a name comes back after another. */
  private interleave(children: readonly Element[]): boolean {
    const runs = children.map((child) => this.nameOf(child)).filter((name, i, names) => name !== names[i - 1]);
    return new Set(runs).size < runs.length;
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
