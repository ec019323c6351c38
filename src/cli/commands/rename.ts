import {
  Namespace,
  QName,
  isAttribute,
  isElement,
  isProcessingInstruction,
  type Document,
  type Node,
} from '../../index.js';
import { splitQualifiedName } from '../../xml/name-rules.js';
import type { Command, Task } from '../command.js';
import { EDITING_FLAGS, changeEach, editing, subjectOf } from '../edit/editing.js';
import type { Flags } from '../flags.js';
import { elementsBinding } from '../namespace-search.js';
import { NoMatch, NodeError, asUsage } from '../output/failures.js';
import { Query, namespacesOf } from '../query.js';

export const rename: Command = {
  summary: 'Rename every match, or with --namespace FROM TO change a namespace URI',
  operands: ['XPATH', 'NAME'],
  flags: ['namespace', ...EDITING_FLAGS],
  example: "dom4ts rename '//colour' color --write theme.xml",
  prepare: ([from, to], flags) => (flags.namespace ? renamingNamespace : renamingNodes)(from, to, flags),
};

function renamingNodes(xpath: string, name: string, flags: Flags): Task {
  const query = new Query(xpath, flags);
  const [prefix] = asUsage(() => splitQualifiedName(name));
  const uri = prefix === '' ? undefined : new Map(Object.entries(namespacesOf(flags))).get(prefix);
  const namespace = uri === undefined ? null : asUsage(() => Namespace.get(prefix, uri));
  return editing(flags, (document) => changeEach(query.nodes(document), (node) => renameNode(node, name, namespace)));
}

/** `namespace` is what `--ns` binds to the name's prefix. Without it, the node's own scope decides. */
function renameNode(node: Node, name: string, namespace: Namespace | null): void {
  if (!isElement(node) && !isAttribute(node) && !isProcessingInstruction(node)) {
    throw new NodeError(`${subjectOf(node)} has no name to change: select an element or attribute`, node);
  }
  if (namespace !== null && isElement(node)) return node.setQName(QName.get(name, namespace.getURI()));
  if (namespace !== null && isAttribute(node)) node.getParent()!.add(namespace);
  const [prefix] = splitQualifiedName(name);
  if (prefix !== '' && (isElement(node) ? node : node.getParent())?.getNamespaceForPrefix(prefix) === null) {
    throw new NodeError(`The prefix ${prefix} is not bound here: add --ns ${prefix}=URI`, node);
  }
  // Keeping the namespace would change nothing, so only `xlink:href` to `href` can be meant.
  if (isAttribute(node) && name === node.getName()) node.setNamespace(Namespace.get('', ''));
  else node.setName(name);
}

function renamingNamespace(from: string, to: string, flags: Flags): Task {
  return editing(flags, (document) => {
    // A file that has only the new one is done already, so that a script can run twice.
    if (hasNamespace(document, from)) document.renameNamespace(from, to);
    else if (!hasNamespace(document, to)) throw new NoMatch(`Nothing is in the namespace "${from}"`);
  });
}

function hasNamespace(document: Document, uri: string): boolean {
  const isWanted = (namespace: Namespace): boolean => namespace.getURI() === uri;
  for (const element of elementsBinding(document, isWanted)) {
    if (isWanted(element.getNamespace()) || element.declaredNamespaces().some(isWanted)) return true;
  }
  return false;
}
