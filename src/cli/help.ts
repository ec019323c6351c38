import type { AnyCommand } from './command.js';
import { COMMON_FLAGS, FLAGS, type FlagName } from './flags.js';

const FOOTER = `With no FILE, or with -, standard input is read. A folder stands for the XML files below it.
Exit code: 0 for success, 1 if any input failed, 2 for bad usage.`;

export function generalHelp(commands: ReadonlyMap<string, AnyCommand>): string {
  const rows = [...commands].map(([name, { operands, summary }]) => [[name, ...operands].join(' '), summary]);
  const usage = 'Usage: dom4ts COMMAND [OPTIONS] [FILE...]\n       dom4ts COMMAND --help\n       dom4ts --version';
  return `${usage}\n\nCommands:\n${table(rows)}\n\n${FOOTER}\n`;
}

export function commandHelp(name: string, command: AnyCommand): string {
  const { operands, flags, summary, example } = command;
  const usage = ['Usage: dom4ts', name, '[OPTIONS]', ...operands, ...('run' in command ? [] : ['[FILE...]'])].join(' ');
  const options = table([...flags, ...COMMON_FLAGS].map(flagRow));
  return `${usage}\n\n${summary}.\n\nOptions:\n${options}\n\nExample:\n  ${example}\n\n${FOOTER}\n`;
}

function flagRow(name: FlagName): string[] {
  const flag = FLAGS[name];
  return [
    `${'short' in flag ? `-${flag.short}, ` : '    '}--${name}${'value' in flag ? ` ${flag.value}` : ''}`,
    flag.help,
  ];
}

function table(rows: readonly string[][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}
