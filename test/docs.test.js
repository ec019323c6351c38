// Each ```ts block of the docs is type-checked and run. A ```text block after it is what it prints, a ```diff its edit,
// and an ```xml block that follows a line ending in `name.xml`: is a file for the page's samples to read.
import { execFile } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { afterAll, expect, test } from 'vitest';
import { PROJECT } from './support/helpers.js';

const run = promisify(execFile);
const pages = [
  'README.md',
  ...readdirSync(join(PROJECT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(PROJECT, page), 'utf8');
const proseOf = (page) => textOf(page).replace(/^```[^]*?^```/gm, '');
const filesOf = (page) => [...textOf(page).matchAll(/`([\w.-]+)`:\n\n```xml\n([^]*?)```/g)];

const scratch = mkdtempSync(join(tmpdir(), 'dom4ts-docs-'));
afterAll(() => rmSync(scratch, { recursive: true }));
writeFileSync(join(scratch, 'package.json'), '{ "type": "module" }');
mkdirSync(join(scratch, 'node_modules'));
symlinkSync(PROJECT, join(scratch, 'node_modules/dom4ts'), 'junction');
for (const name of ['@types', 'slimdom', 'zod'])
  symlinkSync(join(PROJECT, 'node_modules', name), join(scratch, 'node_modules', name), 'junction');

const samples = pages.flatMap((page) => {
  const files = filesOf(page);
  return [...textOf(page).matchAll(/```ts\n([^]*?)```(?:\n\n```text\n([^]*?)```)?(?:\n\n```diff\n([^]*?)```)?/g)].map(
    ([, code, output, diff], i) => {
      const folder = join(scratch, `${page.replace(/\W/g, '-')}-${i + 1}`);
      mkdirSync(folder);
      for (const [, name, content] of files) writeFileSync(join(folder, name), content);
      writeFileSync(join(folder, 'sample.ts'), code);
      return { title: `${page}, sample ${i + 1}`, folder, code, output, diff, files };
    },
  );
});

test('the samples type-check', () => {
  expect(samples.length).toBeGreaterThan(20);
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
    typeRoots: [join(scratch, 'node_modules/@types')],
  };
  const program = ts.createProgram(
    samples.map(({ folder }) => join(folder, 'sample.ts')),
    options,
  );
  const problems = ts
    .getPreEmitDiagnostics(program)
    .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
  expect(problems).toEqual([]);
});

test.concurrent.for(samples)('$title runs', async ({ folder, code, output, diff, files }, { expect }) => {
  writeFileSync(join(folder, 'sample.js'), ts.transpile(code, { target: ts.ScriptTarget.ESNext }));
  const { stdout, stderr } = await run(process.execPath, ['sample.js'], { cwd: folder, env: { NO_COLOR: '1' } });
  expect(stderr).toBe('');
  if (output !== undefined) expect(stdout.trimEnd()).toBe(output.trimEnd());
  if (diff === undefined) return;
  const side = (mark) => diff.replace(new RegExp(`^[^ \\n${mark}].*\n`, 'gm'), '').replace(/^./gm, '');
  const [, name, before] = files.find(([, , content]) => content.includes(side('-')));
  expect(readFileSync(join(folder, name), 'utf8')).toBe(before.replace(side('-'), side('+')));
});

const transcripts = pages.flatMap((page) =>
  [...textOf(page).matchAll(/```console\n([^]*?)```/g)].map(([, text]) => ({ page, text })),
);

// In a transcript, `cat` of a file that is not there yet shows what the file holds.
test.skipIf(process.platform === 'win32').for(transcripts)(
  'the transcript in $page is true',
  async ({ page, text }) => {
    const cwd = mkdtempSync(join(scratch, 'transcript-'));
    for (const [, name, content] of filesOf(page)) writeFileSync(join(cwd, name), content);
    const dom4ts = `dom4ts() { "${process.execPath}" "${join(PROJECT, 'dist/cli/main.js')}" "$@"; }`;
    for (const [, line, output] of text.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) {
      const shown = /^cat (\S+)$/.exec(line)?.[1];
      if (shown && !existsSync(join(cwd, shown))) writeFileSync(join(cwd, shown), output);
      const { stdout } = await run('sh', ['-c', `${dom4ts}; ${line} 2>&1; true`], { cwd });
      expect(stdout.replaceAll('\r', '')).toBe(output);
    }
  },
);

// As GitHub makes them: lower case, with no punctuation, and hyphens for spaces.
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test('links lead to a file, and to a heading if they name one', () => {
  const links = pages.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, file, anchor]) => ({
      page,
      target: file === '' ? page : join(dirname(page), file),
      anchor,
    })),
  );
  const isBroken = ({ target, anchor }) =>
    !existsSync(join(PROJECT, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  expect(links.filter(({ anchor }) => anchor !== undefined).length).toBeGreaterThan(10);
  expect(links.filter(isBroken)).toEqual([]);
});

test('every error code of the main entry is explained', () => {
  const codes = [...new Set(textOf('src/errors.ts').match(/(?<=')[A-Z_]{5,}(?=')/g))];
  expect(codes.length).toBeGreaterThan(30);
  expect(codes.filter((code) => !textOf('docs/errors.md').includes(`\`${code}\``))).toEqual([]);
});

test('the demo runs', async () => {
  const { stdout } = await run(process.execPath, [join(PROJECT, 'docs/examples/demo.js')]);
  expect(stdout).toContain(
    '<shelf room="study" elements="12">\n  <book id="b1">\n    <title>Tides &amp; Harbours</title>',
  );
});
