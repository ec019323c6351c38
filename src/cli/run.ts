import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { systemCodeOf } from '../files/system-errors.js';
import { SAXReader } from '../index.js';
import type { AnyCommand } from './command.js';
import { add } from './commands/add.js';
import { canonical } from './commands/canonical.js';
import { csv } from './commands/csv.js';
import { diff } from './commands/diff.js';
import { format } from './commands/format.js';
import { json } from './commands/json.js';
import { remove } from './commands/remove.js';
import { rename } from './commands/rename.js';
import { select } from './commands/select.js';
import { set } from './commands/set.js';
import { transform } from './commands/transform.js';
import { types } from './commands/types.js';
import { validate } from './commands/validate.js';
import { xml } from './commands/xml.js';
import { COMMON_FLAGS, FLAGS, type Flags } from './flags.js';
import { commandHelp, generalHelp } from './help.js';
import { groupsOf, runOnEach } from './input/each-input.js';
import { isFolder } from './input/folders.js';
import { AlreadyReported, UsageError, asUsage, describeError } from './output/failures.js';
import { fail, failUsage, print } from './output/terminal.js';

const COMMANDS = new Map<string, AnyCommand>(
  Object.entries({
    select,
    set,
    add,
    remove,
    rename,
    format,
    canonical,
    diff,
    validate,
    json,
    xml,
    types,
    csv,
    transform,
  }),
);

/** Runs the command line. It never throws: what goes wrong is printed and sets the exit code. */
export async function run([name = '', ...args]: readonly string[]): Promise<void> {
  const command = COMMANDS.get(name);
  try {
    await (command === undefined ? print(answerWithoutCommand(name, args)) : runCommand(name, command, args));
  } catch (error) {
    if (error instanceof UsageError) failUsage(error.message, command === undefined ? '' : name);
    else if (!(error instanceof AlreadyReported)) fail({ file: 'dom4ts' }, describeError(error));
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

async function runCommand(name: string, command: AnyCommand, args: string[]): Promise<void> {
  const { flags, positionals } = parse(command, args);
  if (flags.help) return print(commandHelp(name, command));
  const missing = command.operands.slice(positionals.length);
  if (missing.length > 0) throw new UsageError(`${name} needs ${missing.join(' and ')}, as in: ${command.example}`);
  checkCommonFlags(flags);
  if ('run' in command) return command.run(positionals, flags);
  const groups = groupsOf(positionals.slice(command.operands.length), command, flags);
  const work = await command.prepare(positionals, flags);
  await runOnEach(groups, 'task' in work ? work.task : work, flags);
  if ('finish' in work) await work.finish();
}

function parse(command: AnyCommand, args: string[]): { flags: Flags; positionals: string[] } {
  const options = Object.fromEntries([...command.flags, ...COMMON_FLAGS].map((name) => [name, FLAGS[name]]));
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    return { flags: values, positionals };
  } catch (error) {
    if (systemCodeOf(error) !== 'ERR_PARSE_ARGS_UNKNOWN_OPTION') throw new UsageError(describeError(error));
    const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
    const [unknown] = tokens
      .filter((token) => token.kind === 'option')
      .filter(({ name }) => !Object.hasOwn(options, name));
    throw new UsageError(`Unknown option '${unknown.rawName}'. If it is a value or a file, put -- before it`);
  }
}

function checkCommonFlags({ encoding, folder }: Flags): void {
  asUsage(() => new SAXReader({ encoding }));
  if (folder !== undefined && !isFolder(folder)) throw new UsageError(`--folder ${folder} is not a folder`);
}
