import { EMPTY_ELEMENTS, sharedOptions, type ReformatOptions } from '../../format/options.js';
import { reformatted } from '../../format/reformat.js';
import { reindented } from '../../format/reindent.js';
import type { Command } from '../command.js';
import type { Flags } from '../flags.js';
import { UsageError, asUsage } from '../output/failures.js';
import { fail, print, warn } from '../output/terminal.js';

const MAX_INDENT = 16;
/** These join or break lines, or respell tags, which `--keep-layout` never does. */
const RESPELLING = ['empty-elements', 'wrap', 'align-attributes', 'compact'] as const;
const STYLE = ['keep-layout', 'indent', 'preserve', 'spaces-are-layout', ...RESPELLING] as const;
const FROZEN =
  'This element is left as it is, since a space between two of its children may be text: if it is not, use --spaces-are-layout';

export const format: Command = {
  summary: 'Lay out elements one to a line, without changing any text',
  operands: [],
  flags: ['write', 'check', ...STYLE, 'lenient'],
  example: 'dom4ts format --indent 4 --write pom.xml',
  prepare(_operands, flags) {
    if (flags.write && flags.check) throw new UsageError('--write and --check cannot be combined: choose one');
    const formatter = flags['keep-layout'] ? reindented : reformatted;
    const style = styleOf(flags);
    return async (input) => {
      const { encoding, entityResolver, errorHandler, lenient } = input.settings();
      const reading = { systemId: input.systemId, encoding, entityResolver, errorHandler, lenient };
      const before = await input.bytes();
      const { output, frozenBySpace } = formatter(before, { ...style, ...reading });
      const after = output as Uint8Array;
      if (frozenBySpace !== null)
        warn({ file: input.name, line: frozenBySpace.line, column: frozenBySpace.column }, FROZEN);
      if (!flags.write && !flags.check) return print(after);
      if (before.equals(after)) return;
      if (flags.check) return fail({ file: input.name }, `Not formatted: run ${remedy(flags)}`);
      await input.save(before, after);
    };
  },
};

function styleOf(flags: Flags): ReformatOptions {
  const shared = {
    indent: flags.indent === undefined ? undefined : indentOf(flags.indent),
    preservedElements: flags.preserve,
    spacesAreLayout: flags['spaces-are-layout'],
  };
  asUsage(() => sharedOptions(shared));
  if (flags['keep-layout']) {
    const other = RESPELLING.find((name) => flags[name] !== undefined);
    if (other !== undefined) throw new UsageError(`--keep-layout and --${other} cannot be combined: choose one`);
    return shared;
  }
  const { 'empty-elements': empty = 'tight', wrap = '0', 'align-attributes': alignAttributes, compact } = flags;
  const emptyElements = EMPTY_ELEMENTS.find((each) => each === empty);
  if (emptyElements === undefined)
    throw new UsageError(`--empty-elements takes one of ${EMPTY_ELEMENTS.join(', ')}, not "${empty}"`);
  if (!/^\d{1,9}$/.test(wrap)) throw new UsageError(`--wrap takes a number of columns, not "${wrap}"`);
  return { ...shared, emptyElements, attributeWrapWidth: Number(wrap), alignAttributes, compact };
}

function indentOf(value: string): string {
  if (value === 'tab') return '\t';
  if (/^\d+$/.test(value) && Number(value) <= MAX_INDENT) return ' '.repeat(Number(value));
  throw new UsageError(`--indent takes "tab" or a number of spaces up to ${MAX_INDENT}, not "${value}"`);
}

/** The command that saves a file in the style that is being checked. */
function remedy(flags: Flags): string {
  const style = STYLE.flatMap((name) =>
    [flags[name] ?? []].flat().map((value) => (value === true ? `--${name}` : `--${name} ${value}`)),
  );
  return ['dom4ts format --write', ...style].join(' ');
}
