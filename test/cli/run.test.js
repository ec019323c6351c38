import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { COMMAND, MANIFEST, latin1, piped, success, workspace } from './support.js';

describe.concurrent('usage', () => {
  test('help and version', async () => {
    expect(readFileSync(COMMAND, 'utf8')).toMatch(/^#!\/usr\/bin\/env node\n/);
    expect(await piped('', '--version')).toMatchObject(success(`${MANIFEST.version}\n`));
    expect(await piped('', '--help')).toMatchObject(success(expect.stringContaining('set XPATH VALUE')));
    expect(await piped('', 'json', '-h')).toMatchObject(success(expect.stringContaining('--each PATH')));
  });

  test.for([
    [[], 'A command is missing'],
    [['constructor'], 'is not a command'],
    [['format', '--each=a'], "Unknown option '--each'"],
    [['format', '--indent', 'wide'], '--indent takes'],
    [['format', '--write'], '--write needs files'],
    [['format', '--encoding', 'nothing'], 'nothing'],
    [['set', '/a'], 'needs VALUE'],
    [['select', 'a['], 'Expected an expression'],
    [['remove', 'count(a)'], 'only nodes'],
    [['json', '--each', '//a[1]'], 'no predicates'],
  ])('%j is bad usage', async ([args, message]) => {
    expect(await piped('<a/>', ...args)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  test('every file is processed, and each failure is one line with the path as typed', async (context) => {
    const { run } = workspace(
      { 'sub/bad é.xml': '<a>\n <b></a>', 'good.xml': '<a>1</a>', 'old.xml': latin1('<a>é</a>') },
      context,
    );
    const { code, stdout, stderr } = await run(
      'select',
      '-tH',
      '/a',
      './sub/bad é.xml',
      'gone.xml',
      'old.xml',
      'good.xml',
    );
    expect([code, stdout]).toEqual([1, 'good.xml:1\n']);
    expect(stderr.split('\n')).toEqual([
      expect.stringMatching(/^\.\/sub\/bad é\.xml:2:\d+: \w/),
      'gone.xml: Cannot read the input: no such file or directory',
      expect.stringMatching(/^old\.xml:1:4: .*--encoding/),
      '',
    ]);
  });

  test('a closed pipe ends it quietly', async () => {
    const child = spawn(process.execPath, [COMMAND, 'select', '//b']);
    child.stdin.end(`<a>${'<b>0123456789</b>'.repeat(100_000)}</a>`);
    child.stdout.once('data', () => child.stdout.destroy());
    const [errors, [code]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
    expect([errors, code]).toEqual([[], 0]);
  });
});
