import fs, { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { OutputFormat, editFile, writeFile, writeFileSync } from 'dom4ts';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { DECLARATION, latin1, read, root } from '../support/helpers.js';
import { existing, systemError } from './support.js';

afterEach(() => vi.restoreAllMocks());

describe.each([
  ['writeFile', writeFile, fs.promises, 'writeFile'],
  ['writeFileSync', async (...args) => writeFileSync(...args), fs, 'writeFileSync'],
])('%s', (_, save, owner, method) => {
  test('keeps the mode, and follows a link even to a new file', async () => {
    const { folder, file } = existing();
    chmodSync(file, 0o640);
    for (const target of ['a.xml', 'new.xml']) {
      const link = join(folder, `to-${target}`);
      symlinkSync(target, link);
      await save(link, read('<new/>'));
      expect([lstatSync(link).isSymbolicLink(), readFileSync(join(folder, target), 'utf8')]).toEqual([
        true,
        `${DECLARATION}<new/>`,
      ]);
    }
    expect(statSync(file).mode & 0o777).toBe(0o640);
  });

  test('leaves the old file, and no other, after any failure', async () => {
    const { folder, file } = existing();
    await expect(save(file, read('<é/>'), new OutputFormat({ encoding: 'ascii' }))).rejects.toMatchObject({
      code: 'UNENCODABLE',
    });
    await expect(save(join(folder, 'no', 'b.xml'), read('<r/>'))).rejects.toMatchObject({
      code: 'WRITE_FAILED',
      cause: { code: 'ENOENT' },
    });
    vi.spyOn(owner, method).mockImplementation((path) => {
      fs.closeSync(fs.openSync(path, 'w'));
      throw systemError('ENOSPC');
    });
    await expect(save(file, read('<r/>'))).rejects.toMatchObject({
      code: 'WRITE_FAILED',
      message: expect.stringContaining(file),
      cause: { code: 'ENOSPC' },
    });
    expect([readdirSync(folder), readFileSync(file, 'utf8')]).toEqual([['a.xml'], '<r>old</r>']);
  });

  test('gives an element in a legacy encoding a declaration', async () => {
    const { file } = existing();
    await save(file, root('<?xml version="1.0" encoding="ISO-8859-1"?><r>é</r>'));
    expect(read(readFileSync(file)).valueOf('/r')).toBe('é');
  });
});

test('editFile saves only a change, and only if the callback succeeds', async () => {
  const text = (value) => latin1(`<r a = '\xe9'>${value}</r>\r\n`);
  const { file } = existing(text('1'));
  const settings = { encoding: 'latin1' };
  utimesSync(file, 1, 1);
  expect(await editFile(file, (document) => document.getRootElement().setText('1'), settings)).toBe(false);
  await expect(
    editFile(file, async (document) => document.getRootElement().addText('x').addElement('bad name'), settings),
  ).rejects.toMatchObject({ code: 'ILLEGAL_NAME' });
  await expect(editFile(file, (document) => document.getRootElement().detach(), settings)).rejects.toMatchObject({
    code: 'UNWRITABLE',
  });
  expect(statSync(file).mtimeMs).toBe(1000);
  expect(await editFile(file, async (document) => document.getRootElement().setText(await 'ü€'), settings)).toBe(true);
  expect(readFileSync(file)).toEqual(text('\xfc&#8364;'));
});
