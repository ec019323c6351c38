import { isDocument, isElement } from '../../index.js';
import type { Command } from '../command.js';
import { CreatedPath } from '../edit/created-path.js';
import { EDITING_FLAGS, changeEach, editing, subjectOf } from '../edit/editing.js';
import { NodeError } from '../output/failures.js';
import { Query } from '../query.js';

export const set: Command = {
  summary: 'Set the text or value of every match, and change nothing else',
  operands: ['XPATH', 'VALUE'],
  flags: ['create', ...EDITING_FLAGS],
  example: "dom4ts set '/config/port' 8080 --write config.xml",
  async prepare([xpath, value], flags) {
    const query = new Query(xpath, flags);
    const path = flags.create ? await CreatedPath.of(query, flags) : query;
    return editing(flags, (document) =>
      changeEach(path.nodes(document), (node) => {
        if (isDocument(node) || (isElement(node) && node.elements().length > 0)) {
          const advice = 'select one of those, an attribute, or its text()';
          throw new NodeError(`${subjectOf(node)} holds elements: ${advice}`, node);
        }
        if (node.getText() !== value) node.setText(value);
      }),
    );
  },
};
