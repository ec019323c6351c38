import {
  DocumentHelper,
  QName,
  isDocument,
  isElement,
  isNode,
  type Hint,
  type Node,
  type XPathOptions,
  type XPathResult,
} from '../../index.js';
import { show, type MappingProblemCode } from '../../plain-data/errors.js';
import type { Key } from '../../plain-data/keys.js';
import { Problems, type Failed } from '../../plain-data/problems.js';
import { allText } from '../../plain-data/text.js';
import { XSI } from '../../xml/uris.js';
import { Refusal, type Conversion } from './scalars.js';

export const XSI_NIL = QName.get('xsi:nil', XSI);

export function isNil(node: Node): boolean {
  const flag = isElement(node) ? node.attributeValue(XSI_NIL)?.trim() : undefined;
  return flag === 'true' || flag === '1';
}

/** One call of `parse`: it selects and converts nodes, and notes what goes wrong. */
export class Reading {
  private readonly problems = new Problems();
  /** For each text node that stands in for a computed value, the node that it was computed on. */
  private readonly origins = new Map<Node, Node>();

  /** The item of a list that is being read, and the options that tell XPath where it stands. */
  private item: { node: Node | null; readonly options: XPathOptions } | null = null;

  constructor(readonly options: XPathOptions | undefined) {}

  /** Goes through `nodes`, with `position()` and `last()` counting them in the paths that start from it. */
  *counted(nodes: readonly Node[]): Generator<Node> {
    const outer = this.item;
    const focus = { position: 0, size: nodes.length };
    const item: typeof outer = (this.item = { node: null, options: { ...this.options, _focus: focus } });
    for (const node of nodes) {
      focus.position++;
      yield (item.node = node);
    }
    this.item = outer;
  }

  /** What `xpath` gives, as nodes. */
  select(xpath: string, context: Node, key: Key): Node[] | Failed {
    const result = context.selectObject(xpath, context === this.item?.node ? this.item.options : this.options);
    const items = result === null ? [] : Array.isArray(result) ? result : [result];
    const uri = items.length === 0 ? this.overlookedNamespace(xpath, context) : null;
    if (uri === null) return items.map((item) => (isNode(item) ? item : this.standIn(item, context)));
    const advice = `bind the prefix '' to it, as in { namespaces: { '': '${uri}' } }`;
    const problem = `Nothing matches ${show(xpath)}, because the elements are in a default namespace`;
    return this.fail(
      'DEFAULT_NAMESPACE',
      { problem, advice, option: 'xpathDefaultNamespace', subject: uri },
      key,
      context,
    );
  }

  /** The only node, or `null` for none. Taking the first of several would lose data in silence. */
  single(nodes: readonly Node[], source: string, key: Key): Node | null | Failed {
    if (nodes.length <= 1) return nodes[0] ?? null;
    const advice = 'map them as an array, or pick one with an XPath such as (…)[1]';
    const message = `${nodes.length} nodes match ${show(source)}: ${advice}`;
    return this.fail('AMBIGUOUS', message, key, nodes[1]);
  }

  convert<T>(conversion: Conversion<T>, node: Node, key: Key): T | Failed {
    const value = conversion(allText(node));
    return value instanceof Refusal ? this.fail('INVALID_VALUE', value.message, key, node) : value;
  }

  fail(code: MappingProblemCode, message: string | Hint, key: Key, node: Node): Failed {
    return this.problems.add(code, message, key, this.origins.get(node) ?? node);
  }

  finish(): void {
    this.problems.throwIfAny('MAPPING_FAILED');
  }

  private standIn(value: XPathResult, context: Node): Node {
    const node = DocumentHelper.createText(value instanceof Date ? value.toISOString() : String(value));
    this.origins.set(node, this.origins.get(context) ?? context);
    return node;
  }

  /** The default namespace here, if `xpath` would match with it bound. Else an array would just be empty. */
  private overlookedNamespace(xpath: string, context: Node): string | null {
    const { options } = this;
    if (options?.namespaces?.[''] !== undefined) return null;
    const element = isDocument(context) ? context.getRootElement() : isElement(context) ? context : context.getParent();
    if (element === null || element.getNamespaceURI() === '') return null;
    const uri = element.getNamespaceForPrefix('')?.getURI();
    if (!uri) return null;
    const result = context.selectObject(xpath, { ...options, namespaces: { ...options?.namespaces, '': uri } });
    return Array.isArray(result) && result.length > 0 ? uri : null;
  }
}
