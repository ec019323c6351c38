import { lookupPrefix, namespacesInScope } from '../../model/namespaces/scope.js';
import {
  attributesOf,
  documentOf,
  isBranchNode,
  isTextual,
  nextBelow,
  previousSibling,
  topOf,
} from '../../model/navigation.js';
import {
  declarationsOf,
  treeStateOf,
  type StoredChild,
  type StoredElement,
  type StoredNode,
} from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { isInside } from '../../xpath/engine/document-order.js';
import { isInLanguage, nameOf, namespaceOf } from '../../xpath/engine/functions.js';
import { elementsWithIds } from '../../xpath/engine/id-table.js';
import type { Run } from '../../xpath/engine/run.js';
import { SpecError } from '../error.js';
import type { Evaluation } from '../evaluation.js';
import { FN } from '../syntax/ast.js';
import { resolveName } from './casts.js';
import { inTypeScript, type FunctionTable } from './implementation.js';

function elementOf(node: StoredNode, consumer: string): StoredElement {
  if (node._kind === Kind.Element) return node;
  throw new SpecError('XPTY0004', `${consumer}() takes an element, not a node of type ${node.getNodeTypeName()}`);
}

function pathOf(node: StoredNode): string {
  const steps: string[] = [];
  let at = node;
  for (; at._parent !== null; at = at._parent) steps.push(stepTo(at));
  const start = at._kind === Kind.Document ? '' : `Q{${FN}}root()`;
  return [start, ...steps.reverse()].join('/') || '/';
}

function stepTo(node: StoredNode): string {
  const [uri, local] = [namespaceOf(node), nameOf(node, '_local')];
  if (node._kind === Kind.Attribute) return uri === '' ? `@${local}` : `@Q{${uri}}${local}`;
  if (node._kind === Kind.Namespace) return `namespace::${local || `*[Q{${FN}}local-name()=""]`}`;
  const testOf = (child: StoredNode): string => {
    if (child._kind === Kind.Element) return `Q{${child._name._namespace._uri}}${child._name._local}`;
    return child._kind === Kind.Instruction
      ? `processing-instruction(${child._target})`
      : isTextual(child)
        ? 'text()'
        : 'comment()';
  };
  const test = testOf(node);
  let position = 0;
  for (let at = node as StoredChild | null; at !== null; at = previousSibling(at)) if (testOf(at) === test) position++;
  return `${test}[${position}]`;
}

/** The attributes that the DTD types as IDREF or IDREFS, and that name one of `ids`. */
function referencesTo(ids: readonly string[], node: StoredNode): StoredNode[] {
  const document = documentOf(node);
  const dtd = document?._docType?._dtd;
  if (!document || !dtd) return [];
  const declared = new Set(
    declarationsOf(dtd).flatMap((each) =>
      'getAttributeName' in each && each.getType().startsWith('IDREF')
        ? `${each.getElementName()} ${each.getAttributeName()}`
        : [],
    ),
  );
  const wanted = new Set(ids.map((id) => id.trim()).filter(Boolean));
  const found: StoredNode[] = [];
  for (let at = document._first; at !== null; at = nextBelow(at, document)) {
    if (at._kind !== Kind.Element) continue;
    for (const attribute of attributesOf(at)) {
      const isReference = declared.has(`${at._name._qualified} ${attribute._name._qualified}`);
      if (isReference && attribute._text.split(' ').some((id) => wanted.has(id))) found.push(attribute);
    }
  }
  return found;
}

// Identifiers must differ between trees too, so one count serves all.
let generatedCount = 0;

/** A node keeps its identifier while it stays in its tree. A lone leaf has no tree, and keeps it for one evaluation. */
export function generatedId(node: StoredNode, run: Run): string {
  const top = run.topOf(node);
  const ids = isBranchNode(top)
    ? (treeStateOf(top).generatedIds ??= new WeakMap())
    : run.once(top, null, () => new WeakMap<StoredNode, string>());
  if (!ids.has(node)) ids.set(node, `id${++generatedCount}`);
  return ids.get(node)!;
}

const id = inTypeScript('text*, node=. -> node*', function (this: Evaluation, ids: string[], node: StoredNode) {
  return this.sort(elementsWithIds(ids.join(' '), this.topOf(node)));
});

export const NODE_FUNCTIONS: FunctionTable = {
  name: inTypeScript('node?=. -> string', (node?: StoredNode) => nameOf(node ?? null, '_qualified')),
  'local-name': inTypeScript('node?=. -> string', (node?: StoredNode) => nameOf(node ?? null, '_local')),
  'namespace-uri': inTypeScript('node?=. -> anyURI', (node?: StoredNode) => namespaceOf(node ?? null)),
  'node-name': inTypeScript('node?=. -> QName?', (node?: StoredNode) => {
    const name = nameOf(node ?? null, '_qualified');
    return name === '' ? undefined : [namespaceOf(node!), name];
  }),
  nilled: inTypeScript('node?=. -> boolean?', (node?: StoredNode) =>
    node?._kind === Kind.Element ? false : undefined,
  ),
  root: inTypeScript('node?=. -> node?', (node?: StoredNode) => node && topOf(node)),
  path: inTypeScript('node?=. -> string?', (node?: StoredNode) => node && pathOf(node)),
  lang: inTypeScript('string?, node=. -> boolean', (language: string = '', node: StoredNode) =>
    isInLanguage(node, language),
  ),
  'has-children': inTypeScript(
    'node?=. -> boolean',
    (node?: StoredNode) => !!node && isBranchNode(node) && node._first !== null,
  ),
  'generate-id': inTypeScript('node?=. -> string', function (node?: StoredNode) {
    return node ? generatedId(node, this) : '';
  }),
  innermost: inTypeScript('node* -> node*', function (nodes: StoredNode[]) {
    return this.sort([...nodes]).filter((node, i, all) => i + 1 === all.length || !isInside(all[i + 1], node));
  }),
  outermost: inTypeScript('node* -> node*', function (nodes: StoredNode[]) {
    const kept: StoredNode[] = [];
    this.sort([...nodes]).forEach((node, i, all) => {
      if (i === 0 || (node._parent !== all[i - 1] && !isInside(node, kept.at(-1)!))) kept.push(node);
    });
    return kept;
  }),
  id,
  'element-with-id': id,
  idref: inTypeScript('string*, node=. -> node*', function (ids: string[], node: StoredNode) {
    return this.sort(referencesTo(ids, node));
  }),

  'in-scope-prefixes': inTypeScript('node -> string*', (node: StoredNode) =>
    namespacesInScope(elementOf(node, 'in-scope-prefixes')).map((namespace) => namespace._prefix),
  ),
  'namespace-uri-for-prefix': inTypeScript(
    'string?, node -> anyURI?',
    (prefix: string = '', node: StoredNode) =>
      lookupPrefix(elementOf(node, 'namespace-uri-for-prefix'), prefix)?._uri || undefined,
  ),
  'resolve-QName': inTypeScript('string?, node -> QName?', (name: string | undefined, node: StoredNode) =>
    name === undefined
      ? name
      : resolveName(name, (prefix) => lookupPrefix(elementOf(node, 'resolve-QName'), prefix)?._uri ?? null),
  ),
};
