import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { COMMAND, workspace } from './support.js';

describe.skipIf(process.platform === 'win32')('a full disk', () => {
  const xml = `<r v="1">${'<a>text</a>'.repeat(2000)}</r>`;
  /** Runs the command in a shell in which no file can grow past a few blocks. */
  function limited(line) {
    const { cwd, text } = workspace({ 'a.xml': xml });
    const script = `ulimit -f 4; "$0" "$1" ${line}`;
    return { cwd, text, ...spawnSync('sh', ['-c', script, process.execPath, COMMAND], { cwd, encoding: 'utf8' }) };
  }

  test.for(['set /r/@v 2', 'select //a', 'csv --each //a'])('fails %s in a redirected output', (command) => {
    expect(limited(`${command} a.xml > out`)).toMatchObject({
      status: 1,
      stderr: 'dom4ts: Cannot write the output: file too large\n',
    });
  });

  test('fails --write, and the file stays whole', () => {
    const { status, stderr, cwd, text } = limited('set -w /r/@v 2 a.xml');
    expect([status, stderr]).toEqual([1, 'a.xml: Cannot write a.xml: file too large\n']);
    expect([readdirSync(cwd), text('a.xml')]).toEqual([['a.xml'], xml]);
  });

  test.skipIf(!existsSync('/dev/full'))('fails an output to a device', () => {
    expect(limited('select //@v a.xml > /dev/full')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/space/),
    });
  });
});

test.concurrent.for([[['format']], [['set', '//@v', '2']]])(
  '%j --write waits for the lock, and keeps a change made meanwhile',
  async ([args], context) => {
    const { cwd, run, text } = workspace({ 'a.xml': '<r v="1"><a/></r>', '.dom4ts-a.xml.lock': '' }, context);
    const result = run(...args, '--write', 'a.xml');
    while (!readdirSync(cwd).some((name) => name.endsWith('.tmp'))) await sleep(10);
    writeFileSync(join(cwd, 'a.xml'), '<other/>');
    expect(await result).toMatchObject({ code: 1, stderr: expect.stringMatching(/was changed/) });
    expect([readdirSync(cwd), text('a.xml')]).toEqual([['a.xml'], '<other/>']);
  },
);

test.concurrent('diff exits with 1 also when its reader stops early', async (context) => {
  const file = (value) => `<r>${Array.from({ length: 10_000 }, (_, i) => `<a id="${i}">${value}</a>`).join('')}</r>`;
  const { cwd } = workspace({ a: file(1), b: file(2) }, context);
  const child = spawn(process.execPath, [COMMAND, 'diff', 'a', 'b'], { cwd });
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await once(child, 'close')).toEqual([1, null]);
});
