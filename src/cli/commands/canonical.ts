import { canonicalize } from '../../index.js';
import type { Command } from '../command.js';
import { print } from '../output/terminal.js';

export const canonical: Command = {
  summary: 'Print Canonical XML 1.0, for hashing and signing',
  operands: [],
  flags: ['exclusive', 'comments', 'lenient'],
  example: 'dom4ts canonical --exclusive order.xml | sha256sum',
  prepare:
    (_operands, { exclusive, comments }) =>
    async (input) =>
      print(canonicalize(await input.read(), { exclusive, comments })),
};
