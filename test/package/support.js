import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));

/** A folder outside the checkout, which is removed on exit. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'dom4ts-')));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  return folder;
}

/** Runs a command that must end with `exitCode`, and gives what it printed. */
export function run(cwd, command, args, { env = {}, exitCode = 0 } = {}) {
  const options = { cwd, encoding: 'utf8', timeout: 600_000, env: { ...process.env, NO_COLOR: '1', ...env } };
  const { status, stdout, stderr, error } = spawnSync(command, args, options);
  if (status !== exitCode) throw new Error(`${command} ${args.join(' ')}\n${stdout}${stderr}`, { cause: error });
  return { stdout: stdout.trim(), stderr };
}

export const npm = (cwd, ...args) => run(cwd, 'npm', [...args, '--no-audit', '--no-fund', '--prefer-offline']);

/** Builds and packs the project. */
export function pack(folder) {
  const { stdout } = npm(PROJECT, 'pack', '--json', '--pack-destination', folder, '--foreground-scripts=false');
  const [{ filename, files }] = JSON.parse(stdout);
  return { tarball: join(folder, filename), files: files.map(({ path }) => path) };
}
