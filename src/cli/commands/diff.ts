import { basename } from 'node:path';
import { diffWithAnchors } from '../../compare/diff.js';
import { DocumentHelper, type Document, type Node } from '../../index.js';
import type { FixedCommand } from '../command.js';
import { changeLine, painter } from '../diff/change-line.js';
import type { Flags } from '../flags.js';
import { isFolder, pathIn, xmlFilesIn } from '../input/folders.js';
import { Input } from '../input/input.js';
import { UsageError, report } from '../output/failures.js';
import { progress } from '../output/progress.js';
import { failQuietly, printAll, wantsColor } from '../output/terminal.js';

/** What git names for the side on which a file does not exist. */
const NO_FILE = '/dev/null';

interface Side {
  readonly path: string;
  readonly label: string;
}

export const diff: FixedCommand = {
  summary: 'List the changes of meaning between two files or folders, one a line',
  operands: ['OLD', 'NEW'],
  flags: ['strict', 'ignore-comments', 'ignore-order', 'color', 'lenient'],
  example: "dom4ts diff old.xml new.xml, or git difftool -y -x 'dom4ts diff'",
  async run(operands, flags) {
    // As a diff driver it gets seven arguments, or nine for a moved file, and git stops at any exit code but 0.
    const isDriver = [7, 9].includes(operands.length) && process.env.GIT_DIFF_PATH_TOTAL !== undefined;
    const pairs = isDriver ? [driverPair(operands)] : pairsOf(operands);
    for (const [index, pair] of pairs.entries()) {
      progress.begin(pair[1].label, index, pairs.length);
      await compare(pair, flags, isDriver);
    }
    if (isDriver) process.exitCode = 0;
  },
};

function driverPair([name, old, , , fresh, , , newName = name]: readonly string[]): Side[] {
  return [
    { path: old, label: `a/${name}` },
    { path: fresh, label: `b/${newName}` },
  ];
}

function pairsOf(operands: readonly string[]): Side[][] {
  if (operands.length > 2) throw new UsageError('diff takes two files or two folders, and no more');
  if (operands.every((path) => path === '-')) throw new UsageError('Only one of the two can be standard input');
  const side = (path: string): Side => ({ path, label: path === '-' ? '<stdin>' : path });
  if (!operands.every(isFolder)) {
    return [operands.map((path, i) => side(isFolder(path) ? pathIn(path, basename(operands[1 - i])) : path))];
  }
  // `git difftool --dir-diff` links to the files of the working tree.
  const files = operands.map((folder) => {
    const { files, unlisted } = xmlFilesIn(folder, { withFileLinks: true });
    return new Set([...files, ...unlisted]);
  });
  return [...new Set([...files[0], ...files[1]])]
    .sort()
    .map((name) => operands.map((folder, i) => side(files[i].has(name) ? pathIn(folder, name) : NO_FILE)));
}

/** Prints the changes. */
async function compare(sides: readonly Side[], flags: Flags, isDriver: boolean): Promise<void> {
  const [before, after] = [await read(sides[0], flags), await read(sides[1], flags)];
  if (before === null || after === null) return;
  const { differences: changes, anchors } = diffWithAnchors(before, after, {
    ignoreWhitespace: !flags.strict,
    ignoreComments: flags['ignore-comments'],
    ignoreOrder: flags['ignore-order'],
  });
  // The command ends in the midst of printing if its reader stops.
  if (changes.length > 0 && !isDriver) failQuietly();
  const paint = painter(flags.color ?? wantsColor());
  await printAll(changes, (change) => {
    const nodes = [change.before ?? anchors.get(change.after), change.after ?? anchors.get(change.before)];
    return changeLine(change, nodes.map((node, i) => `${sides[i].label}:${lineOf(node)}`).join(' '), paint);
  });
}

async function read({ path, label }: Side, flags: Flags): Promise<Document | null> {
  if (path === NO_FILE) return DocumentHelper.createDocument();
  const input = new Input(path, flags, label);
  try {
    return await input.read({ trackLocations: true, errorHandler: input.warnings({ ofEntities: true }) });
  } catch (error) {
    report(error, input);
    return null;
  }
}

/** An attribute that the DTD supplied has no line of its own. */
function lineOf(node: Node | undefined): number {
  return (node?.getLocation() ?? node?.getParent()?.getLocation())?.line ?? 1;
}
