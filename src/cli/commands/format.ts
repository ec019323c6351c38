import { OutputFormat, reindent, toBytes, type ReindentOptions } from '../../index.js';
import type { Command } from '../command.js';
import { UsageError, asUsage } from '../output/failures.js';
import type { Input } from '../input/input.js';
import { reformat } from '../reformat.js';
import { fail, print } from '../output/terminal.js';

const MAX_INDENT = 16;

export const format: Command = {
  summary: 'Lay out elements one to a line, without changing any text',
  operands: [],
  flags: ['write', 'check', 'indent', 'keep-layout', 'preserve', 'lenient'],
  example: 'dom4ts format --indent 4 --write pom.xml',
  prepare(_operands, flags) {
    if (flags.write && flags.check) throw new UsageError('--write and --check cannot be combined: choose one');
    const { 'keep-layout': keepsLayout, preserve: preservedElements = [] } = flags;
    const indent = flags.indent === undefined ? undefined : indentOf(flags.indent);
    const pretty = OutputFormat.createPrettyPrint()
      .setIndent(indent ?? '  ')
      .setEncoding('UTF-8')
      .setRepeatedDeclarations(true);
    asUsage(() => pretty.setPreservedElements(preservedElements));
    const remedy = [
      'dom4ts format --write',
      ...(keepsLayout ? ['--keep-layout'] : []),
      ...preservedElements.map((name) => `--preserve ${name}`),
    ].join(' ');
    return async (input) => {
      const before = await input.bytes();
      const exact = input.reader({ preserveFormatting: true, trackLocations: true });
      const source = flags.lenient ? toBytes(exact.read(before, input.systemId)) : before;
      const after = keepsLayout
        ? reindent(source, { indent, preservedElements, ...sourceOptions(input) })
        : reformat(exact.read(source, input.systemId), source, pretty, input.reader({ trackLocations: true }));
      if (!flags.write && !flags.check) return print(after);
      if (before.equals(after)) return;
      if (flags.check) return fail({ file: input.name }, `Not formatted: run ${remedy}`);
      await input.save(before, after);
    };
  },
};

function sourceOptions(input: Input): ReindentOptions {
  const reader = input.reader();
  return { systemId: input.systemId, encoding: reader.getEncoding(), entityResolver: reader.getEntityResolver() };
}

function indentOf(value: string): string {
  if (value === 'tab') return '\t';
  if (/^\d+$/.test(value) && Number(value) <= MAX_INDENT) return ' '.repeat(Number(value));
  throw new UsageError(`--indent takes "tab" or a number of spaces up to ${MAX_INDENT}, not "${value}"`);
}
