// Which nodes count in a comparison: the one definition behind isEqualNode and diff.
import { knownOptions } from '../../arguments.js';
import { joinText } from '../../errors.js';
import { cursorAt, type Cursor } from '../../model/cursor.js';
import { hasKnownText, isBranchNode, parentElement } from '../../model/navigation.js';
import type { CompareOptions } from '../../model/nodes.js';
import type { StoredChild, StoredElement, StoredLeaf, StoredNode } from '../../model/stored.js';
import { PrettyPolicy } from '../../model/whitespace/pretty-printing.js';
import { isWhitespace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import type { QName } from '../../xml/qname.js';

/**
 * A node, or a run of what the DOM calls logically adjacent text nodes. The children of
 * `<a>x<![CDATA[y]]>z<b/></a>` are two logical nodes: the text `xyz`, and `b`.
 */
export interface LogicalNode {
  /** For a run of text, its first node. */
  readonly node: StoredNode;
  /** `null` for all but text. */
  text: string | null;
  /** That of its tree, if an option needs it. */
  readonly policy: PrettyPolicy | null;
  /** With `ignoreWhitespace`, whether pretty-printing could reach the content of this node. */
  readonly mayHoldLayout: boolean;
  /** With `ignoreOrder`, whether this node stands outside all mixed content. */
  mayBeUnordered: boolean;
  /** For a value that may use prefixes, the element that binds them. */
  scope: StoredElement | null;
}

export interface LogicalContent {
  readonly children: readonly LogicalNode[];
  /** Whether the whitespace among the children was left out. */
  readonly hadLayout: boolean;
  /** Whether the order of the children does not count. */
  readonly isUnordered: boolean;
}

const NO_CONTENT: LogicalContent = { children: [], hadLayout: false, isUnordered: false };

export function checkOptions(options: CompareOptions | undefined): CompareOptions {
  return knownOptions('a comparison', options, ['ignoreWhitespace', 'ignoreComments', 'ignoreOrder']);
}

export function logicalNodeOf(node: StoredNode, options: CompareOptions): LogicalNode {
  const { ignoreWhitespace = false, ignoreOrder = false } = options;
  const policy = ignoreWhitespace || ignoreOrder ? new PrettyPolicy(node) : null;
  const mayHoldLayout =
    ignoreWhitespace && !(node._kind === Kind.Element && policy!.inheritsPreservation(cursorAt(node)));
  const text = textOf(node);
  const scope = text !== null || node._kind === Kind.Attribute ? parentElement(node) : null;
  return { node, text, policy, mayHoldLayout, mayBeUnordered: ignoreOrder, scope };
}

/** The children that count. */
export function contentOf(parent: LogicalNode, { ignoreComments }: CompareOptions): LogicalContent {
  const { node: branch, policy, mayHoldLayout, mayBeUnordered } = parent;
  if (!isBranchNode(branch) || branch._first === null) return NO_CONTENT;
  const isElement = branch._kind === Kind.Element;
  const hadLayout = mayHoldLayout && isElement && hasLayout(cursorAt(branch, true), policy!);
  const passesOn = isElement ? hadLayout : mayHoldLayout;
  const children: LogicalNode[] = [];
  let hasElement = false;
  for (let node: StoredChild | null = branch._first; node !== null; node = node._next) {
    const text = textOf(node);
    if (text === null ? ignoreComments && node._kind === Kind.Comment : hadLayout || text === '') continue;
    const last = children.at(-1);
    if (text !== null && last?.text != null) last.text = joinText(last.text, text);
    else children.push({ node, text, policy, mayHoldLayout: passesOn, mayBeUnordered, scope: null });
    hasElement ||= node._kind === Kind.Element;
  }
  if (!isElement) return { children, hadLayout, isUnordered: false };
  // As for a copy's declarations, a prefix counts in a value, and not in running text.
  if (!hasElement) for (const child of children) if (child.text !== null) child.scope = branch;
  const isUnordered = mayBeUnordered && hasElement && !isMixed(children) && !holdsInlineContent(branch, policy!);
  if (mayBeUnordered && !isUnordered) for (const child of children) child.mayBeUnordered = false;
  return { children, hadLayout, isUnordered };
}

/** Whether `ignoreWhitespace` leaves out the text of an element that `mayHoldLayout`. */
export function hasLayout(at: Cursor, policy: PrettyPolicy): boolean {
  return !policy.isPreserved(at) && policy.hasLayout(at, { sections: true, commentLines: true });
}

/** Whether the children are running text. A space between two of them is text unless the first is indented too. */
function isMixed(children: readonly LogicalNode[]): boolean {
  const isIndented = children[0].text !== null;
  const isText = ({ node, text }: LogicalNode, i: number): boolean => {
    if (text === null) return node._kind === Kind.Entity;
    return !isWhitespace(text) || (!isIndented && i < children.length - 1 && !text.includes('\n'));
  };
  return children.some(isText);
}

function holdsInlineContent(element: StoredElement, { vocabularies }: PrettyPolicy): boolean {
  const at = cursorAt(element, true);
  return vocabularies.isVerbatim(at) || vocabularies.hasInlineContent(at);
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
