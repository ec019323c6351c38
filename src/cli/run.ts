import { readFileSync, statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { SAXReader } from '../index.js';
import type { Command } from './command.js';
import { remove, set } from './commands/edit.js';
import { format } from './commands/format.js';
import { json } from './commands/json.js';
import { select } from './commands/select.js';
import { validate } from './commands/validate.js';
import { Stop, UsageError, asUsage, report } from './failures.js';
import { COMMON_FLAGS, FLAGS, type Flags } from './flags.js';
import { commandHelp, generalHelp } from './help.js';
import { Input } from './input.js';
import { fail, failUsage, print } from './terminal.js';

const COMMANDS = new Map(Object.entries({ format, select, set, remove, validate, json }));

/** Runs the command line. It never throws: what goes wrong is printed and sets the exit code. */
export async function run([name = '', ...args]: readonly string[]): Promise<void> {
  const command = COMMANDS.get(name);
  try {
    await (command === undefined ? print(answerWithoutCommand(name, args)) : runCommand(name, command, args));
  } catch (error) {
    if (error instanceof UsageError) failUsage(error.message, command === undefined ? '' : name);
    else if (!(error instanceof Stop)) fail({ file: 'dom4ts' }, error instanceof Error ? error.message : String(error));
  }
}

function answerWithoutCommand(word: string, [topic]: readonly string[]): string {
  if (['--help', '-h', 'help'].includes(word)) {
    return COMMANDS.has(topic) ? commandHelp(topic, COMMANDS.get(topic)!) : generalHelp(COMMANDS);
  }
  if (['--version', '-v'].includes(word)) {
    const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
    return `${(JSON.parse(manifest) as { version: string }).version}\n`;
  }
  const names = [...COMMANDS.keys()].join(', ');
  throw new UsageError(
    `${word === '' ? 'A command is missing' : `"${word}" is not a command`}: begin with one of ${names}`,
  );
}

async function runCommand(name: string, command: Command, args: string[]): Promise<void> {
  const { flags, positionals } = parse(command, args);
  if (flags.help) return print(commandHelp(name, command));
  const missing = command.operands.slice(positionals.length);
  if (missing.length > 0) throw new UsageError(`${name} needs ${missing.join(' and ')}, as in: ${command.example}`);
  const inputs = inputsOf(positionals.slice(command.operands.length), flags);
  const task = await command.prepare(positionals, flags);
  for (const input of inputs) {
    try {
      await task(input);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      report(error, input);
    }
  }
}

function parse(command: Command, args: string[]): { flags: Flags; positionals: string[] } {
  const options = Object.fromEntries([...command.flags, ...COMMON_FLAGS].map((name) => [name, FLAGS[name]]));
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    return { flags: values, positionals };
  } catch (error) {
    const advice = '. If it is a value or a file, put -- before it';
    throw new UsageError((error as Error).message.replace(/\. To specify a positional argument.*/s, advice));
  }
}

function inputsOf(files: readonly string[], flags: Flags): Input[] {
  const { encoding, folder, write } = flags;
  asUsage(() => new SAXReader({ encoding }));
  if (folder !== undefined && !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(`--folder ${folder} is not a folder`);
  }
  if (files.length === 0 && process.stdin.isTTY) throw new UsageError('Name a file, or pipe XML to standard input');
  const names = files.length === 0 ? ['-'] : files;
  if (write && names.includes('-')) throw new UsageError('--write needs files, and cannot save to standard input');
  return names.map((name) => new Input(name, flags));
}
