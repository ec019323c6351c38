import { Namespace, isAttribute, isDocument, isElement, type Node } from '../../index.js';
import { isTypeAttribute } from '../../xml/schema-instance.js';
import type { Command } from '../command.js';
import { CreatedPath } from '../edit/created-path.js';
import { EDITING_FLAGS, changeEach, editing, subjectOf } from '../edit/editing.js';
import { NodeError } from '../output/failures.js';
import { Query, namespacesOf } from '../query.js';

export const set: Command = {
  summary: 'Set the text or value of every match, and change nothing else',
  operands: ['XPATH', 'VALUE'],
  flags: ['create', 'expression', ...EDITING_FLAGS],
  example: "dom4ts set '/config/port' 8080 --write config.xml",
  async prepare([xpath, value], flags) {
    const query = new Query(xpath, flags);
    const created = flags.create ? await CreatedPath.of(query, flags) : null;
    const prefix = created?.declaredPrefix ?? null;
    const expression = flags.expression ? new Query(value, flags) : null;
    const namespaces = new Map(Object.entries(namespacesOf(flags)));
    return editing(flags, (document) => {
      const nodes = (created ?? query).nodes(document);
      const values = expression && valuesAt(nodes, expression);
      changeEach(nodes, (node, i) => {
        if (prefix === null) setValue(node, values?.[i] ?? value);
        else declare(node, prefix, values?.[i] ?? value);
        bindTypePrefix(node, namespaces);
      });
    });
  },
};

/** All are worked out before any node is changed, so that none sees another's new value. */
function valuesAt(nodes: readonly Node[], expression: Query): string[] {
  const values: string[] = [];
  changeEach(nodes, (node, i) => {
    const value = expression.value(node, { _focus: { position: i + 1, size: nodes.length } });
    if (value === null) {
      const advice = expression.namespaceHint(node, []) ?? 'To set an empty value there, put it in string()';
      throw new NodeError(`${expression.text} finds nothing here. ${advice}`, node);
    }
    values.push(value);
  });
  return values;
}

function setValue(node: Node, value: string): void {
  if (isDocument(node) || (isElement(node) && node.elements().length > 0)) {
    const advice = 'select one of those, an attribute, or its text()';
    throw new NodeError(`${subjectOf(node)} holds elements: ${advice}`, node);
  }
  if (node.getText() !== value) node.setText(value);
}

function declare(node: Node, prefix: string, uri: string): void {
  if (!isElement(node)) throw new NodeError(`${subjectOf(node)} cannot declare a prefix: select an element`, node);
  const bound = node.getNamespaceForPrefix(prefix)?.getURI() ?? uri;
  if (bound !== uri) {
    throw new NodeError(`The prefix ${prefix} stands for ${bound} here: to change that, use rename --namespace`, node);
  }
  node.add(Namespace.get(prefix, uri));
}

/** The value of `xsi:type` is a name, whose prefix `--ns` may bind. */
function bindTypePrefix(node: Node, namespaces: ReadonlyMap<string, string>): void {
  if (!isAttribute(node) || !isTypeAttribute(node.getQName())) return;
  const [prefix, local] = node.getValue().trim().split(':');
  const uri = local === undefined ? undefined : namespaces.get(prefix);
  const element = node.getParent()!;
  if (uri !== undefined && element.getNamespaceForPrefix(prefix)?.getURI() !== uri) declare(element, prefix, uri);
}
