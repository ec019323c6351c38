import { illegalArgument, withDefaults } from '../arguments.js';
import { joinText } from '../errors.js';
import { cursorAt, walk, type Cursor, type CursorHandler } from '../model/cursor.js';
import { childrenOf, isBranchNode } from '../model/navigation.js';
import type { Attribute, Element, Node } from '../model/nodes.js';
import { stored, type StoredBranch } from '../model/stored.js';
import { PrettyPolicy } from '../model/whitespace/pretty-printing.js';
import { checkNode } from '../plain-data/errors.js';
import { outermostScope, prefixesAdded, scopeAt, scopeInside, type Scope } from '../plain-data/scope.js';
import { allText, holdsRunningText, separatesWords, textOfChild } from '../plain-data/text.js';
import { isWhitespace } from '../xml/characters.js';
import { Kind } from '../xml/kind.js';
import type { QName } from '../xml/qname.js';
import { Members, areInterleaved, type ContentItem } from './members.js';
import {
  CDATA_KEY,
  COMMENT_KEY,
  CONTENT_KEY,
  JSON_DEFAULTS,
  type JSONOptions,
  type ReplacingJSONOptions,
} from './options.js';

/** What {@link toJSON} gives. It has no numbers or booleans, since nothing says which texts are meant as such. */
export type JSONValue = string | JSONValue[] | JSONObject;

/** An element with attributes or child elements. */
export interface JSONObject {
  [key: string]: JSONValue;
}

/** Plain data with no schema, in which each value is what `replace` returned for it. */
export function toJSON(node: Node, options: ReplacingJSONOptions): unknown;
/**
 * Plain data with no schema. A document gives `{ root: … }`; an element gives its text, or an object if it has
 * attributes or child elements; any other node gives its text. Every value is a string.
 */
export function toJSON(node: Node, options?: JSONOptions): JSONValue;
export function toJSON(node: Node, options: JSONOptions = {}): unknown {
  checkNode(node, 'toJSON');
  const settled = withDefaults('toJSON', options as ReplacingJSONOptions, JSON_DEFAULTS);
  const { replace } = settled;
  if (replace !== null && typeof replace !== 'function')
    throw illegalArgument('The option replace', 'a function', replace);
  const top = stored(node);
  if (isBranchNode(top)) return new Converter(settled, top).convert();
  return top._kind === Kind.Attribute && replace ? replace(top._text, top) : allText(top);
}

/** A document, or an element that has begun and not ended. */
class OpenBranch extends Members {
  text = '';
  hasElements = false;
  /** Whether it stands in running text, where even a line break between elements is content. */
  isInText = false;

  constructor(
    readonly outer: OpenBranch | null,
    readonly scope: Scope,
    /** The children wait here if their order may decide the shape. Otherwise they become members at once. */
    readonly items: ContentItem[] | null,
  ) {
    super();
  }
}

class Converter implements CursorHandler {
  private branch: OpenBranch;
  private result: unknown;
  private readonly policy: PrettyPolicy;
  private readonly attributeKeys = new Map<QName, string>();

  constructor(
    private readonly options: Required<ReplacingJSONOptions>,
    private readonly top: StoredBranch,
  ) {
    this.policy = new PrettyPolicy(top);
    this.branch = this.newBranch(null, outermostScope());
  }

  convert(): unknown {
    const { top, branch } = this;
    const { replace, arrays, declarations, ordered } = this.options;
    const needsNodes = replace !== null || typeof arrays === 'function' || declarations;
    for (const node of top._kind === Kind.Element ? [top] : childrenOf(top)) {
      const at = cursorAt(node, needsNodes);
      branch.isInText = ordered === 'always' && this.policy.inheritsPreservation(at);
      walk(at, at, this);
    }
    return top._kind === Kind.Element ? this.result : this.valueOf(branch, null) || {};
  }

  open(element: Cursor): boolean {
    const outer = this.branch;
    const isLeaf = element.holdsOneText() || element.isEmpty();
    // Most elements have neither attributes nor markup in them, and so need no object.
    if (isLeaf && !this.options.declarations && element.firstAttribute() === null) {
      this.addElement(element, onlyText(element));
      return false;
    }
    const branch = this.newBranch(outer, this.scopeOf(element, outer.scope));
    if (branch.scope !== outer.scope) this.addDeclarations(branch, outer.scope);
    this.addAttributes(branch, element);
    if (this.options.ordered === 'always') branch.isInText = outer.isInText || holdsRunningText(element, this.policy);
    this.branch = branch;
    if (!isLeaf) return true;
    this.addText(onlyText(element));
    this.close(element);
    return false;
  }

  close(element: Cursor): void {
    const { branch } = this;
    this.branch = branch.outer!;
    this.addElement(element, this.valueOf(branch, element));
  }

  leaf(leaf: Cursor): void {
    const { kind } = leaf;
    if (kind === Kind.CDATA && this.options.cdata) this.addItem(CDATA_KEY, leaf.text(), false);
    else if (kind === Kind.Comment && this.options.comments) this.addItem(COMMENT_KEY, leaf.text(), false);
    else if (kind === Kind.Text || kind === Kind.CDATA) this.addText(leaf.text());
    else if (kind === Kind.Entity) this.addText(textOfChild(leaf.node!));
  }

  private newBranch(outer: OpenBranch | null, scope: Scope): OpenBranch {
    const { ordered, cdata } = this.options;
    return new OpenBranch(outer, scope, ordered || cdata ? [] : null);
  }

  private scopeOf({ node }: Cursor, outer: Scope): Scope {
    if (!this.options.declarations) return outer;
    return node === this.top ? scopeAt(node) : scopeInside(node as Element, outer);
  }

  private addDeclarations(branch: OpenBranch, outer: Scope): void {
    for (const prefix of prefixesAdded(branch.scope, outer)) {
      branch.add(`${this.options.attributePrefix}xmlns${prefix && ':'}${prefix}`, branch.scope.get(prefix));
    }
  }

  private addAttributes(branch: OpenBranch, element: Cursor): void {
    const { replace, attributePrefix } = this.options;
    for (let at = element.firstAttribute(); at !== null; at = element.nextAttribute(at)) {
      const name = element.attributeName(at);
      let key = this.attributeKeys.get(name);
      if (key === undefined) this.attributeKeys.set(name, (key = attributePrefix + this.keyOf(name)));
      const value = replace ? replace(element.attributeValue(at), at as Attribute) : element.attributeValue(at);
      if (value !== undefined) branch.add(key, value);
    }
  }

  private addElement(element: Cursor, converted: string | Record<string, unknown>): void {
    const { replace } = this.options;
    const value = replace ? replace(converted, element.node as Element) : converted;
    const key = this.keyOf(element.name());
    const isTop = this.branch.outer === null;
    if (isTop) this.result = value;
    this.branch.hasElements = true;
    if (value !== undefined) this.addItem(key, value, !isTop && this.isItem(element, key));
  }

  private addItem(key: string, value: unknown, isItem: boolean): void {
    const { branch } = this;
    if (branch.items === null) branch.add(key, value, isItem);
    else branch.items.push({ key, value, isItem });
  }

  private addText(text: string): void {
    const { items } = this.branch;
    this.branch.text = joinText(this.branch.text, text);
    if (items === null || text === '') return;
    const last = items.at(-1);
    if (last?.key === null) last.value += text;
    else items.push({ key: null, value: text });
  }

  private valueOf(branch: OpenBranch, element: Cursor | null): string | Record<string, unknown> {
    const { text, hasElements, items } = branch;
    const hasText = text !== '' && (!hasElements || branch.isInText || !isWhitespace(text) || this.showsGap(element!));
    if (items !== null) this.addItems(branch, hasText ? items : items.filter(({ key }) => key !== null));
    else if (hasText && (hasElements || branch.object !== null)) branch.add(this.options.textKey, text);
    return branch.object ?? (hasElements ? {} : text);
  }

  private showsGap(element: Cursor): boolean {
    return this.options.ordered === true && separatesWords(element, this.policy);
  }

  private addItems(branch: OpenBranch, items: readonly ContentItem[]): void {
    const { ordered, textKey } = this.options;
    const keys = items.map(({ key }) => key);
    const hasText = keys.includes(null);
    const textKeys = keys.filter((key) => key === null || key === CDATA_KEY);
    const isMixed = branch.hasElements ? textKeys.length > 0 : hasText && keys.some((key) => key !== null);
    // Text on both sides of a section would be joined, and the element's value would then be another.
    const splitsText = areInterleaved(textKeys);
    if (splitsText || (ordered && isMixed) || (ordered === 'always' && areInterleaved(keys))) {
      return branch.add(
        CONTENT_KEY,
        items.map(({ key, value }) => (key === null ? value : { [key]: value })),
      );
    }
    const precedesSection = textKeys[0] === null && textKeys.includes(CDATA_KEY);
    if (precedesSection) branch.add(textKey, branch.text);
    for (const { key, value, isItem } of items) if (key !== null) branch.add(key, value, isItem);
    if (hasText && !precedesSection && (branch.hasElements || branch.object !== null)) branch.add(textKey, branch.text);
  }

  private keyOf(name: QName): string {
    return this.options.localNames ? name._local : name._qualified;
  }

  private isItem(element: Cursor, key: string): boolean {
    const { arrays } = this.options;
    if (typeof arrays === 'function') return arrays(element.node as Element);
    return Array.isArray(arrays) ? arrays.includes(key) : arrays === true;
  }
}

function onlyText(element: Cursor): string {
  const child = element.children();
  return child.next() ? child.text() : '';
}
