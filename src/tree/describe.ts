import { quote } from '../errors.js';
import { childCount } from '../model/indexes/child-index.js';
import { attributesOf, rootElementOf } from '../model/navigation.js';
import type { StoredElement, StoredNode } from '../model/stored.js';
import { Kind } from '../xml/kind.js';

const SHOWN_ATTRIBUTES = 3;

/** One short line about a node, for logs and messages. */
export function describe(node: StoredNode): string {
  return `${node.getNodeTypeName()} ${details(node)}`;
}

function details(node: StoredNode): string {
  switch (node._kind) {
    case Kind.Document: {
      const root = rootElementOf(node);
      return root === null ? '(no root)' : `<${root._name._qualified}>`;
    }
    case Kind.Element:
      return startTag(node) + contentSummary(node);
    case Kind.Attribute:
      return `${node._name._qualified}=${quote(node._text)}`;
    case Kind.Instruction:
    case Kind.Namespace:
      return `${node.getName()} ${quote(node._text)}`;
    case Kind.Entity:
      return `&${node._entityName};`;
    case Kind.DocType:
      return node._elementName;
    default:
      return quote(node._text);
  }
}

function startTag(element: StoredElement): string {
  const attributes = attributesOf(element);
  const shown = attributes.slice(0, SHOWN_ATTRIBUTES).map(details);
  if (attributes.length > SHOWN_ATTRIBUTES) shown.push('…');
  return `<${[element._name._qualified, ...shown].join(' ')}>`;
}

function contentSummary(element: StoredElement): string {
  const first = element._first;
  if (first === null) return '';
  if (first._next === null) return first._kind === Kind.Text ? ` ${quote(first._text)}` : ' (1 child)';
  return ` (${childCount(element)} children)`;
}
