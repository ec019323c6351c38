// For tests that need real files or a real process.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
export const MANIFEST = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));
export const COMMAND = join(PROJECT, MANIFEST.bin.dom4ts);

/** A folder with these files, which lasts as long as the test. Concurrent tests pass their own context. */
export function folderWith(files, context = { onTestFinished }) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'dom4ts ')));
  context.onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A copy of the package with its dependencies, and without its optional peers. */
export function packageWithoutPeers(context) {
  const folder = folderWith({ 'package.json': JSON.stringify(MANIFEST) }, context);
  cpSync(join(PROJECT, 'dist'), join(folder, 'dist'), { recursive: true });
  for (const name of Object.keys(MANIFEST.dependencies)) {
    mkdirSync(dirname(join(folder, 'node_modules', name)), { recursive: true });
    symlinkSync(join(PROJECT, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  }
  return folder;
}

/** Runs Node to its end. */
export async function node(args, { cwd = PROJECT, input = '' } = {}) {
  const child = spawn(process.execPath, args, { cwd });
  child.stdin.on('error', () => {}).end(input);
  const [out, err, [code]] = await Promise.all([child.stdout.toArray(), child.stderr.toArray(), once(child, 'close')]);
  const bytes = Buffer.concat(out);
  return { code, bytes, stdout: String(bytes), stderr: String(Buffer.concat(err)) };
}

export const runScript = (script, cwd) => node(['--input-type=module', '--eval', script], { cwd });

/** A local server that notes what is asked of it. */
export async function listeningServer() {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.end('<a/>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

export const piped = (input, ...args) => node([COMMAND, ...args], { input });
export const success = (stdout) => ({ code: 0, stdout, stderr: '' });
export const failure = (message, code = 1) => ({ code, stdout: '', stderr: expect.stringMatching(message) });
export const latin1 = (text) => Buffer.from(text, 'latin1');
export const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

/** A folder with these files, in which the command runs. */
export function workspace(files, context) {
  const cwd = folderWith(files, context);
  return {
    cwd,
    run: (...args) => node([COMMAND, ...args], { cwd }),
    text: (name) => readFileSync(join(cwd, name), 'latin1'),
  };
}

/** Runs the command with some of its outputs posing as terminals, after the code `setup`. */
export function onTerminal(streams, args, { cwd, setup = '' }) {
  const code = `process.env.TERM = 'xterm'; delete process.env.NO_COLOR;
    for (const name of ${JSON.stringify(streams)}) process[name].isTTY = true; ${setup}`;
  return node(['--import', `data:text/javascript,${encodeURIComponent(code)}`, COMMAND, ...args], { cwd });
}

/** The text of these lines, each with a line feed after it. */
export const lines = (...texts) => texts.map((text) => `${text}\n`).join('');
