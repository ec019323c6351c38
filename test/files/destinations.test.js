import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { editFile, writeFile, writeFileSync } from 'dom4ts';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { PROJECT, root } from '../support/helpers.js';
import { existing, systemError, text } from './support.js';

afterEach(() => vi.restoreAllMocks());

const refuse = (owner, method, code) =>
  vi.spyOn(owner, method).mockImplementation(() => {
    if (owner === fs) throw systemError(code);
    return Promise.reject(systemError(code));
  });

describe.each([
  ['writeFile', (path, value) => writeFile(path, root(`<r>${value}</r>`))],
  ['writeFileSync', async (path, value) => writeFileSync(path, root(`<r>${value}</r>`))],
  ['editFile', (path, value) => editFile(path, (document) => document.getRootElement().setText(value))],
])('%s', (_, save) => {
  test.each(['link.xml', 'near/../a.xml'])('follows %s to where the system does', async (path) => {
    const { folder, file } = existing();
    fs.mkdirSync(join(folder, 'far', 'deep'), { recursive: true });
    fs.writeFileSync(join(folder, 'far', 'a.xml'), '<r>far</r>');
    fs.symlinkSync('far/deep', join(folder, 'near'));
    fs.symlinkSync('near/../a.xml', join(folder, 'link.xml'));
    await save(`${folder}/${path}`, 'new');
    expect([text(file), text(join(folder, 'far', 'a.xml'))]).toEqual(['<r>old</r>', '<r>new</r>']);
  });

  test.each([
    ['loop', 'ELOOP'],
    ['a.xml/', 'ENOTDIR'],
    ['.', 'EISDIR'],
  ])('refuses the path %s', async (path, code) => {
    const { folder, file } = existing();
    fs.symlinkSync('loop', join(folder, 'loop'));
    await expect(save(`${folder}/${path}`, 'new')).rejects.toMatchObject({ cause: { code } });
    expect(text(file)).toBe('<r>old</r>');
  });

  test.each([
    ['a read-only folder', () => [refuse(fs, 'writeFileSync', 'EACCES'), refuse(fs.promises, 'writeFile', 'EACCES')]],
    ['a mounted file', () => refuse(fs, 'renameSync', 'EBUSY')],
    [
      "another user's file",
      () => {
        const { statSync } = fs;
        vi.spyOn(fs, 'statSync').mockImplementation((path, options) =>
          path.endsWith('.tmp') ? { uid: -2, gid: -2 } : statSync(path, options),
        );
        refuse(fs, 'chownSync', 'EPERM');
      },
    ],
  ])('overwrites in the case of %s', async (_, arrange) => {
    const { folder, file } = existing();
    const { ino } = fs.statSync(file);
    arrange();
    for (const value of ['much longer', 's']) {
      await save(file, value);
      expect([text(file), fs.statSync(file).ino, fs.readdirSync(folder)]).toEqual([`<r>${value}</r>`, ino, ['a.xml']]);
    }
  });

  test('puts the old contents back if overwriting fails', async () => {
    const { file } = existing();
    refuse(fs, 'renameSync', 'EBUSY');
    refuse(fs, 'fsyncSync', 'ENOSPC');
    for (const value of ['much longer', 's']) {
      await expect(save(file, value)).rejects.toMatchObject({ code: 'WRITE_FAILED', cause: { code: 'ENOSPC' } });
      expect(text(file)).toBe('<r>old</r>');
    }
  });
});

test('of saves made at once, the last one stays', async () => {
  const { file } = existing();
  await Promise.all([writeFile(file, root(`<r>${'x'.repeat(2_000_000)}</r>`)), writeFile(file, root('<last/>'))]);
  expect(text(file)).toBe('<last/>');
});

describe.each(['writeFile', 'writeFileSync'])('%s to standard output', (method) => {
  function run(path, size, stdout) {
    const script = `import * as lib from 'dom4ts';
      console.log('before');
      await lib.${method}('${path}', lib.DocumentHelper.createElement('r').addText('x'.repeat(${size})));
      console.log('after');`;
    const options = { cwd: PROJECT, encoding: 'utf8', stdio: ['ignore', stdout, 'inherit'] };
    return spawnSync(process.execPath, ['--input-type=module', '-e', script], options).stdout;
  }

  test.each([
    ['/dev/stdout', 'a', 'log\n'],
    ['/dev/fd/1', 'w', ''],
  ])('as %s adds to a file opened with "%s"', (path, flag, kept) => {
    const { file } = existing('log\n');
    const descriptor = fs.openSync(file, flag);
    run(path, 1, descriptor);
    fs.closeSync(descriptor);
    expect(text(file)).toBe(`${kept}before\n<r>x</r>after\n`);
  });

  test('waits for a pipe that is full', () => {
    expect(run('/dev/stdout', 900_000, 'pipe')).toBe(`before\n<r>${'x'.repeat(900_000)}</r>after\n`);
  });
});
