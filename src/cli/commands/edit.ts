import {
  XMLException,
  isAttribute,
  isDocument,
  isElement,
  isNode,
  toBytes,
  writeFile,
  type Node,
} from '../../index.js';
import type { Command, Task } from '../command.js';
import { NodeError, UsageError, placeOf } from '../failures.js';
import type { Flags } from '../flags.js';
import type { Input } from '../input.js';
import { Query } from '../query.js';
import { print, warn } from '../terminal.js';

export const set: Command = {
  summary: 'Set the text or value of every match, and change nothing else',
  operands: ['XPATH', 'VALUE'],
  flags: ['write', 'ns'],
  example: "dom4ts set '/config/port' 8080 --write config.xml",
  prepare: ([xpath, value], flags) =>
    editing(xpath, flags, (node) => {
      if (isDocument(node) || (isElement(node) && node.elements().length > 0)) {
        const name = isElement(node) ? `<${node.getQualifiedName()}>` : 'The document';
        throw new NodeError(`${name} holds elements: select one of those, an attribute, or its text()`, node);
      }
      if (node.getText() !== value) node.setText(value);
    }),
};

export const remove: Command = {
  summary: 'Remove every match, and change nothing else',
  operands: ['XPATH'],
  flags: ['write', 'ns'],
  example: `dom4ts remove '//book[@id="2"]' --write books.xml`,
  prepare: ([xpath], flags) =>
    editing(xpath, flags, (node, input) => {
      if (isDocument(node) || (isElement(node) && node.isRootElement())) {
        throw new NodeError('The root cannot be removed, since a document needs one: select what is inside it', node);
      }
      if (node.isReadOnly()) throw new NodeError('A namespace cannot be removed: select an element or attribute', node);
      if (isAttribute(node) && node.getLocation() === null) {
        const message = `@${node.getQualifiedName()} stays, since it is a default from the DTD and is not in the file`;
        warn(placeOf(node.getParent()!, input), message);
      }
      node.detach();
    }),
};

/** A file is changed at every match, or not at all. */
function editing(xpath: string, flags: Flags, change: (node: Node, input: Input) => void): Task {
  const query = new Query(xpath, flags);
  return async (input) => {
    const before = await input.bytes();
    const document = input.reader({ preserveFormatting: true, trackLocations: true }).read(before, input.systemId);
    for (const result of query.results(document)) {
      if (!isNode(result)) throw new UsageError(`${xpath} gives a value, but only nodes can be edited`);
      try {
        change(result, input);
      } catch (error) {
        throw error instanceof XMLException ? new NodeError(error.message, result) : error;
      }
    }
    const after = toBytes(document);
    if (!flags.write) await print(after);
    else if (!before.equals(after)) await writeFile(input.path!, document);
  };
}
