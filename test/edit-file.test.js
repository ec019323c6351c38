import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync as put } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { editFile, writeFile } from 'dom4ts';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PROJECT, names, root, scratchFolder } from './support/helpers.js';

function files(...fileNames) {
  const folder = scratchFolder();
  for (const name of fileNames) put(join(folder, name), '<r/>');
  return [folder, ...fileNames.map((name) => join(folder, name))];
}
const add = (name) => (document) => document.getRootElement().addElement(name);
const childrenOf = (file) => names(root(readFileSync(file)).elements());

test('calls take turns in order, by whatever path, and a failure holds up nobody', async () => {
  const [folder, file] = files('a.xml');
  symlinkSync('a.xml', join(folder, 'link.xml'));
  symlinkSync('.', join(folder, 'here'));
  const results = await Promise.allSettled([
    editFile(file, (document) => sleep(20).then(() => add('a')(document))),
    editFile(join(folder, 'link.xml'), add('b')),
    editFile(file, add('not a name')),
    editFile(join(folder, 'here', 'a.xml'), add('c')),
    editFile(pathToFileURL(file), add('d')),
  ]);
  expect(results.map(({ value, reason }) => value ?? reason.code)).toEqual([true, true, 'ILLEGAL_NAME', true, true]);
  expect(childrenOf(file)).toBe('a b c d');
});

test('an edit sees a save that began before it', async () => {
  const [, file] = files('a.xml');
  await Promise.all([writeFile(file, root('<r><a/></r>')), editFile(file, add('b'))]);
  expect(childrenOf(file)).toBe('a b');
});

test.each([
  ['a change of the same size', (file) => put(file, '<s/>'), { 'a.xml': '<s/>' }],
  ['writeFile', (file) => writeFile(file, root('<s/>')), { 'a.xml': '<s/>' }],
  ['a nested call', (file) => editFile(file, add('in')), { 'a.xml': '<r><in/></r>' }],
  ['removal', (file) => rmSync(file), {}],
])('%s during an edit stays, and the edit is refused', async (_, interfere, left) => {
  const [folder, file] = files('a.xml');
  const edit = editFile(file, async (document) => add('out')(document, await interfere(file)));
  await expect(edit).rejects.toMatchObject({ code: 'FILE_CHANGED', message: expect.stringContaining(file) });
  const contents = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
  expect(Object.fromEntries(contents)).toEqual(left);
});

test('saving the same bytes meanwhile is no change', async () => {
  const [, file] = files('a.xml');
  expect(await editFile(file, (document) => add('a')(document, put(file, '<r/>')))).toBe(true);
});

test('a missing file is a reading error', async () => {
  const [folder] = files();
  await expect(editFile(join(folder, 'no.xml'), add('a'))).rejects.toMatchObject({
    code: 'READ_FAILED',
    cause: { code: 'ENOENT' },
  });
});

test('however calls nest, all settle, and a file holds exactly the edits that succeeded', async () => {
  const { call } = fc.letrec((tie) => ({
    call: fc.record({
      file: fc.nat(2),
      inner: fc.oneof({ maxDepth: 2 }, fc.constant([]), fc.array(tie('call'), { maxLength: 2 })),
    }),
  }));
  const property = fc.asyncProperty(fc.array(call, { maxLength: 4 }), async (calls) => {
    const [, ...paths] = files('a.xml', 'b.xml', 'c.xml');
    const saved = paths.map(() => []);
    let count = 0;
    async function run({ file, inner }) {
      const name = `e${count++}`;
      await editFile(paths[file], async (document) => add(name)(document, await Promise.all(inner.map(run)))).then(
        () => saved[file].push(name),
        (error) => expect(error.code).toBe('FILE_CHANGED'),
      );
    }
    await Promise.all(calls.map(run));
    expect(paths.map(childrenOf)).toEqual(saved.map((list) => list.join(' ')));
  });
  await fc.assert(property, { numRuns: 25 });
});

test('processes that edit one file and retry lose nothing', async () => {
  const [folder, file] = files('a.xml');
  const script = `import { editFile } from 'dom4ts';
    for (let saved = 0; saved < 20; ) {
      await editFile(process.argv[1], (document) => document.getRootElement().addElement('e')).then(
        () => saved++,
        (error) => { if (error.code !== 'FILE_CHANGED') throw error; },
      );
    }`;
  const run = () =>
    promisify(execFile)(process.execPath, ['--input-type=module', '-e', script, file], { cwd: PROJECT });
  await Promise.all([run(), run(), run()]);
  expect([root(readFileSync(file)).elements().length, readdirSync(folder)]).toEqual([60, ['a.xml']]);
});

test('a dry run says whether it would save, and touches nothing', async () => {
  const [folder, file] = files('a.xml');
  expect(await editFile(file, add('a'), { dryRun: true })).toBe(true);
  expect(await editFile(file, () => {}, { dryRun: true })).toBe(false);
  await expect(editFile(file, add('a'), { dryRun: 'yes' })).rejects.toMatchObject({ code: 'ILLEGAL_ARGUMENT' });
  await expect(editFile(file, add('a'), { dryrun: true })).rejects.toMatchObject({ code: 'ILLEGAL_ARGUMENT' });
  expect([readdirSync(folder), readFileSync(file, 'utf8')]).toEqual([['a.xml'], '<r/>']);
});
