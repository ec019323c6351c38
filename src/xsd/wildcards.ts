// Wildcards, and their union and intersection (XML Schema Part 1, section 3.10).
import { admits, type Wildcard } from './components.js';
import type { SchemaNode } from './schema-node.js';

export function wildcardOf(node: SchemaNode): Wildcard {
  const words = node.tokens('namespace') ?? ['##any'];
  const { targetNamespace } = node.document;
  const common = { kind: 'wildcard', skips: node.token('processContents') === 'skip' } as const;
  if (words[0] === '##any') return { ...common, isNegated: true, uris: new Set() };
  if (words[0] === '##other') return { ...common, isNegated: true, uris: new Set([targetNamespace, '']) };
  const uris = words.map((word) => (word === '##local' ? '' : word === '##targetNamespace' ? targetNamespace : word));
  return { ...common, isNegated: false, uris: new Set(uris) };
}

export function union(first: Wildcard | null, second: Wildcard | null): Wildcard | null {
  return combine(first, second, (a, b) => a || b);
}

export function intersection(first: Wildcard | null, second: Wildcard | null): Wildcard | null {
  return combine(first, second, (a, b) => a && b);
}

/** The first decides how contents are processed. */
function combine(
  first: Wildcard | null,
  second: Wildcard | null,
  rule: (a: boolean, b: boolean) => boolean,
): Wildcard | null {
  if (first === null || second === null) return first ?? second;
  const isNegated = rule(first.isNegated, second.isNegated);
  const named = [...first.uris, ...second.uris];
  const uris = new Set(named.filter((uri) => rule(admits(first, uri), admits(second, uri)) !== isNegated));
  return { ...first, isNegated, uris };
}
