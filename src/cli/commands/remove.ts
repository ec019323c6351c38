import { isAttribute, isDocument, isElement, type Node } from '../../index.js';
import type { Command } from '../command.js';
import { EDITING_FLAGS, changeEach, editing } from '../edit/editing.js';
import type { Input } from '../input/input.js';
import { NodeError, placeOf } from '../output/failures.js';
import { warn } from '../output/terminal.js';
import { Query } from '../query.js';

export const remove: Command = {
  summary: 'Remove every match, and change nothing else',
  operands: ['XPATH'],
  flags: EDITING_FLAGS,
  example: `dom4ts remove '//book[@id="2"]' --write books.xml`,
  prepare([xpath], flags) {
    const query = new Query(xpath, flags);
    return editing(flags, (document, input) => changeEach(query.nodes(document), (node) => removeNode(node, input)));
  },
};

function removeNode(node: Node, input: Input): void {
  if (isDocument(node) || (isElement(node) && node.isRootElement())) {
    throw new NodeError('The root cannot be removed, since a document needs one: select what is inside it', node);
  }
  if (node.isReadOnly()) throw new NodeError('A namespace cannot be removed: select an element or attribute', node);
  if (isAttribute(node) && node.getLocation() === null) {
    const message = `@${node.getQualifiedName()} stays, since it is a default from the DTD and is not in the file`;
    warn(placeOf(node.getParent()!, input), message);
  }
  node.detach();
}
