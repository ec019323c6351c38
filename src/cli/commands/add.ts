import {
  DocumentException,
  Namespace,
  isAttribute,
  isBranch,
  isComment,
  isDocument,
  isText,
  type Document,
  type Element,
  type Node,
} from '../../index.js';
import { isWhitespace } from '../../xml/characters.js';
import type { Command } from '../command.js';
import { EDITING_FLAGS, changeEach, editing, subjectOf } from '../edit/editing.js';
import { withFlagAdvice } from '../output/advice.js';
import { NodeError, UsageError, asUsage } from '../output/failures.js';
import { Query, namespacesOf } from '../query.js';

const POSITIONS = ['first', 'before', 'after'] as const;
type Position = (typeof POSITIONS)[number] | 'last';

export const add: Command = {
  summary: 'Add XML at the end of every match, and change nothing else',
  operands: ['XPATH', 'XML'],
  flags: [...POSITIONS, 'unless', ...EDITING_FLAGS],
  example: `dom4ts add -N //modules '<module>api</module>' --unless 'module = "api"' --write pom.xml`,
  prepare([xpath, markup], flags) {
    const [position = 'last', other] = POSITIONS.filter((name) => flags[name]) as Position[];
    if (other !== undefined) throw new UsageError(`--${position} and --${other} cannot be combined: choose one`);
    const query = new Query(xpath, flags);
    const unless = flags.unless === undefined ? null : new Query(flags.unless, flags);
    const namespaces = Object.entries(namespacesOf(flags))
      .filter(([prefix]) => prefix !== '' && markup.includes(`${prefix}:`))
      .map(([prefix, uri]) => asUsage(() => Namespace.get(prefix, uri)));
    return editing(flags, (document) =>
      changeEach(query.nodes(document), (node) => {
        if (unless?.isTrue(node)) return;
        insert(position, node, (parent) => parse(markup, namespaces, parent, document));
        // A test that overlooks the default namespace is never true, and each run would add again.
        const hint = unless?.defaultNamespaceHint(node, [unless.isTrue(node)]);
        if (hint) throw new NodeError(`--unless ${unless!.text} would not see what is added. ${hint}`, node);
      }),
    );
  },
};

function insert(position: Position, match: Node, nodesFor: (parent: Element | null) => Node[]): void {
  if (position === 'before' || position === 'after') {
    if (isDocument(match) || isAttribute(match) || match.isReadOnly()) {
      throw new NodeError(`${subjectOf(match)} has no siblings: select an element`, match);
    }
    const nodes = nodesFor(match.getParent());
    return position === 'before'
      ? topOf(match).before(...nodes)
      : (trailingComment(match.nextSibling()) ?? match).after(...nodes);
  }
  if (!isBranch(match)) {
    throw new NodeError(`${subjectOf(match)} has no content: select an element, or use --before or --after`, match);
  }
  const nodes = nodesFor(isDocument(match) ? null : (match as Element));
  const first = position === 'first' ? match.node(0) : null;
  if (first === null) return nodes.forEach((node) => match.add(node));
  const comment = isDocument(match) ? null : trailingComment(first);
  return comment === null ? first.before(...nodes) : comment.after(...nodes);
}

/** With no `parent`, the nodes are to stand beside the root, where there is no text. */
function parse(markup: string, namespaces: readonly Namespace[], parent: Element | null, document: Document): Node[] {
  try {
    const scope = parent ?? document.getRootElement()!;
    const nodes = declaring(namespaces, scope, () => scope.parseFragment(markup));
    return parent === null ? nodes.filter((node) => !isText(node) || !isWhitespace(node.getText())) : nodes;
  } catch (error) {
    if (!(error instanceof DocumentException) || error.code !== 'NOT_WELL_FORMED') throw error;
    throw new UsageError(`The XML to add is malformed: ${withFlagAdvice(error.message, error.hint)}`);
  }
}

/** Runs `action` while `element` declares `namespaces`. The nodes that it reads keep the declarations that they need. */
function declaring<T>(namespaces: readonly Namespace[], element: Element, action: () => T): T {
  const missing = namespaces.filter((each) => element.getNamespaceForPrefix(each.getPrefix()) !== each);
  const own = element.declaredNamespaces();
  for (const namespace of missing) element.add(namespace);
  const result = action();
  for (const namespace of missing) {
    const hidden = own.find((each) => each.getPrefix() === namespace.getPrefix());
    if (hidden === undefined) element.remove(namespace);
    else element.add(hidden);
  }
  return result;
}

/** The first of the comments on the lines just above an element, or the element. */
function topOf(match: Node): Node {
  let top = match;
  for (;;) {
    const gap = top.previousSibling();
    const comment = gap?.previousSibling();
    const lead = comment?.previousSibling();
    const isAdjacent = isText(gap) && /^[ \t]*\n[ \t]*$/.test(gap.getText());
    if (!isAdjacent || !isComment(comment) || !isText(lead) || !/\n[ \t]*$/.test(lead.getText())) return top;
    top = comment;
  }
}

/** The last comment on the line that `next` continues, if only comments are left on that line. */
function trailingComment(next: Node | null): Node | null {
  let comment: Node | null = null;
  for (let node = next; node !== null; node = node.nextSibling()) {
    if (isComment(node)) comment = node;
    else if (isText(node) && /^[ \t]*\n/.test(node.getText())) break;
    else if (!isText(node) || !isWhitespace(node.getText())) return null;
  }
  return comment;
}
