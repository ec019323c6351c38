import { OutputFormat, writeFile } from '../../index.js';
import type { Command } from '../command.js';
import { UsageError } from '../failures.js';
import { reformat } from '../reformat.js';
import { fail, print } from '../terminal.js';

const MAX_INDENT = 16;

export const format: Command = {
  summary: 'Lay out elements one to a line, without changing any text',
  operands: [],
  flags: ['write', 'check', 'indent'],
  example: 'dom4ts format --indent 4 --write pom.xml',
  prepare(_operands, flags) {
    if (flags.write && flags.check) throw new UsageError('--write and --check cannot be combined: choose one');
    const indent = indentOf(flags.indent ?? '2');
    return async (input) => {
      const before = await input.bytes();
      const exact = input.reader({ preserveFormatting: true, trackLocations: true });
      const after = reformat(
        exact.read(before, input.systemId),
        before,
        OutputFormat.createPrettyPrint().setIndent(indent).setEncoding('UTF-8').setRepeatedDeclarations(true),
        input.reader({ trackLocations: true }),
      );
      if (!flags.write && !flags.check) return print(after);
      if (before.equals(after)) return;
      if (flags.check) return fail({ file: input.name }, 'Not formatted: run dom4ts format --write');
      // A document that keeps its formatting is saved as exactly the bytes that it was read from.
      await writeFile(input.path!, exact.read(after, input.systemId));
    };
  },
};

function indentOf(value: string): string {
  if (value === 'tab') return '\t';
  if (/^\d+$/.test(value) && Number(value) <= MAX_INDENT) return ' '.repeat(Number(value));
  throw new UsageError(`--indent takes "tab" or a number of spaces up to ${MAX_INDENT}, not "${value}"`);
}
