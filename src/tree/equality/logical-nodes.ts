// What counts when nodes are compared: the one definition behind isEqualNode and diff.
import { Kind } from '../../xml/kind.js';
import { attributesOf, hasKnownText } from '../../model/navigation.js';
import type { CompareOptions } from '../../model/nodes.js';
import { lookupPrefix } from '../../model/namespaces/scope.js';
import type { StoredAttribute, StoredBranch, StoredElement, StoredLeaf, StoredNode } from '../../model/stored.js';
import { isTypeAttribute } from '../../xml/schema-instance.js';
import type { QName } from '../../xml/qname.js';
import { cursorAt } from '../../model/cursor.js';
import { PrettyPolicy } from '../../model/whitespace/pretty-printing.js';
import { knownOptions } from '../../arguments.js';

/**
 * A node, or a run of what the DOM calls logically adjacent text nodes. The children of
 * `<a>x<![CDATA[y]]>z<b/></a>` are two logical nodes: the text `xyz`, and `b`.
 */
export interface LogicalNode {
  /** For a run of text, its first node. */
  readonly node: StoredNode;
  /** `null` for all but text. */
  text: string | null;
  /** Whether pretty-printing could reach the content of this node. */
  readonly mayHoldLayout: boolean;
}

export function checkOptions(options: CompareOptions | undefined): CompareOptions {
  return knownOptions('a comparison', options, ['ignoreWhitespace', 'ignoreComments']);
}

export function logicalNodeOf(node: StoredNode, { ignoreWhitespace = false }: CompareOptions): LogicalNode {
  const mayHoldLayout =
    ignoreWhitespace && !(node._kind === Kind.Element && new PrettyPolicy(node).inheritsPreservation(cursorAt(node)));
  return { node, text: textOf(node), mayHoldLayout };
}

/** The children of `branch` that count. */
export function logicalChildren(
  branch: StoredBranch,
  mayHoldLayout: boolean,
  { ignoreComments }: CompareOptions,
): LogicalNode[] {
  const isElement = branch._kind === Kind.Element;
  const dropsText = mayHoldLayout && isElement && hasLayout(branch);
  const passesOn = isElement ? dropsText : mayHoldLayout;
  const children: LogicalNode[] = [];
  for (let node = branch._first; node !== null; node = node._next) {
    const text = textOf(node);
    if (text === null ? ignoreComments && node._kind === Kind.Comment : dropsText || text === '') continue;
    const last = children.at(-1);
    if (text !== null && last?.text != null) last.text += text;
    else children.push({ node, text, mayHoldLayout: passesOn });
  }
  return children;
}

function hasLayout(element: StoredElement): boolean {
  const [policy, at] = [new PrettyPolicy(element), cursorAt(element, true)];
  return !policy.isPreserved(at) && policy.hasLayout(at, { sections: true, commentLines: true });
}

export function textOf(node: StoredNode): string | null {
  return hasKnownText(node) ? (node as StoredLeaf)._text : null;
}

/** What makes two nodes the same thing, though they may differ in value or content. */
export function identityOf({ node, text }: LogicalNode): QName | string {
  if (text !== null) return 'Text';
  if (node._kind === Kind.Element) return node._name._expanded;
  if (node._kind === Kind.Attribute) return `@${node._name._local} ${node._name._namespace._uri}`;
  return `${node._kind} ${node._kind === Kind.Document ? '' : node.getName()}`;
}

/** All that a node says, apart from its name, its attributes and its children. */
export function valueOf({ node, text }: LogicalNode): string {
  if (node._kind === Kind.Attribute) return attributeValueOf(node);
  if (node._kind === Kind.DocType) return JSON.stringify([node._publicId, node._systemId, node.getText()]);
  return text ?? ('_text' in node ? node._text : '');
}

/** The value of `xsi:type` is a name, whose prefix counts no more than any other. */
export function attributeValueOf({ _name: name, _text: text, _parent: element }: StoredAttribute): string {
  const match = isTypeAttribute(name) ? /^\s*(?:([^\s:]+):)?(\S+)\s*$/.exec(text) : null;
  const namespace = match && lookupPrefix(element, match[1] ?? '');
  return namespace === null ? text : `${namespace._uri}\0${match![2]}`;
}

type AttributePair = readonly [before: StoredAttribute | null, after: StoredAttribute | null];

/** The attributes that only one of the elements has, or that have another value. */
export function differingAttributes(before: StoredElement, after: StoredElement): AttributePair[] {
  let [a, b] = [before._firstAttribute, after._firstAttribute];
  while (a !== null && b !== null && a._name === b._name && attributeValueOf(a) === attributeValueOf(b)) {
    [a, b] = [a._next, b._next];
  }
  if (a === null && b === null) return [];
  const unmatched = new Map(attributesOf(after).map((attribute) => [attribute._name._expanded, attribute]));
  const pairs: AttributePair[] = [];
  for (const old of attributesOf(before)) {
    const present = unmatched.get(old._name._expanded) ?? null;
    unmatched.delete(old._name._expanded);
    if (present === null || attributeValueOf(old) !== attributeValueOf(present)) pairs.push([old, present]);
  }
  for (const added of unmatched.values()) pairs.push([null, added]);
  return pairs;
}
