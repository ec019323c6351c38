// What the commands that edit share: a file is changed at every match or not at all, and in nothing else.
import { XMLException, editFile, isDocument, isElement, toBytes, type Document, type Node } from '../../index.js';
import type { Task } from '../command.js';
import type { FlagName, Flags } from '../flags.js';
import type { Input } from '../input/input.js';
import { NodeError, UsageError, describeError } from '../output/failures.js';
import { print } from '../output/terminal.js';

export const EDITING_FLAGS: readonly FlagName[] = ['write', 'ns', 'default-ns', 'lenient', 'keep-errors'];

/** Prints each input as `change` leaves it, or with `--write` saves it if it differs. */
export function editing(flags: Flags, change: (document: Document, input: Input) => void): Task {
  if (flags['keep-errors'] && !flags.lenient) throw new UsageError('--keep-errors needs --lenient');
  return async (input) => {
    if (flags.write) {
      await editFile(input.path!, (document) => change(document, input), input.settings({ trackLocations: true }));
    } else {
      const document = await input.read({ preserveFormatting: true, trackLocations: true });
      change(document, input);
      await print(toBytes(document));
    }
  };
}

/** Changes each node, and gives its place to whatever the library refuses there. */
export function changeEach(nodes: readonly Node[], change: (node: Node, index: number) => void): void {
  for (const [index, node] of nodes.entries()) {
    try {
      change(node, index);
    } catch (error) {
      throw error instanceof XMLException ? new NodeError(describeError(error), node) : error;
    }
  }
}

/** A node as the subject of a sentence. */
export function subjectOf(node: Node): string {
  if (isElement(node)) return `<${node.getQualifiedName()}>`;
  return isDocument(node) ? 'The document' : `This ${node.getNodeTypeName().toLowerCase()} node`;
}
