import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { editFile, writeFile, writeFileSync } from 'dom4ts';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { PROJECT, root } from '../support/helpers.js';
import { existing, systemError, text } from './support.js';

afterEach(() => vi.restoreAllMocks());

const { renameSync } = fs;
const failing = (code) => () => {
  throw systemError(code);
};
const edit = (path) => editFile(path, (document) => document.getRootElement().setText('new'));

describe.each([
  ['writeFile', (path) => writeFile(path, root('<r>new</r>'))],
  ['writeFileSync', async (path) => writeFileSync(path, root('<r>new</r>'))],
  ['editFile', edit],
])('%s', (_, save) => {
  async function expectReplaced({ folder, file }) {
    const { ino } = fs.statSync(file);
    await save(file);
    expect([text(file), fs.readdirSync(folder)]).toEqual(['<r>new</r>', ['a.xml']]);
    expect(fs.statSync(file).ino).not.toBe(ino);
  }

  test('tries a busy rename again', async () => {
    vi.spyOn(fs, 'renameSync').mockImplementationOnce(failing('EPERM')).mockImplementationOnce(failing('EBUSY'));
    await expectReplaced(existing());
  });

  test('takes a rename that happened for a success, whatever it reported', async () => {
    vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
      renameSync(from, to);
      throw systemError('EIO');
    });
    await expectReplaced(existing());
  });

  test('begins again if its temporary file was removed', async () => {
    vi.spyOn(fs, 'renameSync').mockImplementationOnce((from, to) => {
      fs.unlinkSync(from);
      renameSync(from, to);
    });
    await expectReplaced(existing());
  });

  test('does not fail because it cannot tidy up', async () => {
    const { file } = existing();
    vi.spyOn(fs, 'renameSync').mockImplementation(failing('EXDEV'));
    vi.spyOn(fs, 'unlinkSync').mockImplementation(failing('EBUSY'));
    await save(file);
    expect(text(file)).toBe('<r>new</r>');
  });

  test('leaves no listener on the process', async () => {
    const counts = () => ['SIGINT', 'SIGTERM', 'exit'].map((event) => process.listenerCount(event));
    const before = counts();
    await save(existing().file);
    expect(counts()).toEqual(before);
  });
});

test('a rename that stays refused fails in the end', async () => {
  const { folder } = existing();
  vi.spyOn(fs, 'renameSync').mockImplementation(failing('EPERM'));
  await expect(writeFile(join(folder, 'b.xml'), root('<r/>'))).rejects.toMatchObject({ cause: { code: 'EPERM' } });
  expect(fs.readdirSync(folder)).toEqual(['a.xml']);
});

test('a change between two tries of a rename stays', async () => {
  const { file } = existing();
  vi.spyOn(fs, 'renameSync').mockImplementationOnce(() => {
    fs.writeFileSync(file, '<other/>');
    throw systemError('EBUSY');
  });
  await expect(edit(file)).rejects.toMatchObject({ code: 'FILE_CHANGED' });
  expect(text(file)).toBe('<other/>');
});

describe.skipIf(process.platform === 'win32')('a signal', () => {
  /** Saves in a process of its own, which sends itself `signal` when the save calls `method` of node:fs. */
  function saveWith(signal, method, setup = '') {
    const { folder, file } = existing();
    const script = `import fs from 'node:fs';
      import { DocumentHelper, writeFile } from 'dom4ts';
      const original = fs.${method};
      fs.${method} = (...args) => {
        fs.${method} = original;
        process.kill(process.pid, '${signal}');
        return original(...args);
      };
      ${setup}
      await writeFile(process.argv[1], DocumentHelper.createElement('new'));`;
    const child = spawnSync(process.execPath, ['--input-type=module', '-e', script, file], { cwd: PROJECT });
    return { end: child.signal ?? child.status, files: fs.readdirSync(folder), contents: text(file) };
  }

  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])(
    '%s during the writing ends the process, and leaves no trace',
    (signal) => {
      expect(saveWith(signal, 'closeSync')).toEqual({ end: signal, files: ['a.xml'], contents: '<r>old</r>' });
    },
  );

  test('during the rename ends the process after it', () => {
    expect(saveWith('SIGINT', 'renameSync')).toEqual({ end: 'SIGINT', files: ['a.xml'], contents: '<new/>' });
  });

  test("is left to the program's own listener", () => {
    const goesOn = saveWith('SIGINT', 'closeSync', "process.once('SIGINT', () => {});");
    const exits = saveWith('SIGINT', 'closeSync', "process.on('SIGINT', () => process.exit(7));");
    expect(goesOn).toEqual({ end: 0, files: ['a.xml'], contents: '<new/>' });
    expect(exits).toEqual({ end: 7, files: ['a.xml'], contents: '<r>old</r>' });
  });
});
