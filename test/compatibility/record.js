// node test/compatibility/record.js COMMIT: copies a release's API reports and doc samples into released/COMMIT/.
// They are kept there so that the test needs no history.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';

const [commit] = process.argv.slice(2);
const git = (...args) => execFileSync('git', args, { cwd: new URL('../..', import.meta.url), encoding: 'utf8' });
const textOf = (path) => git('show', `${commit}:${path}`);
const folder = new URL(`released/${commit}/`, import.meta.url);
const save = (name, text) => writeFileSync(new URL(name, folder), text);
mkdirSync(folder, { recursive: true });

const files = git('ls-tree', '-r', '--name-only', commit, 'README.md', 'docs').split('\n');
for (const path of files.filter((path) => path.endsWith('.api.md'))) {
  save(basename(path), textOf(path).replace(/^ *\/\/.*\n/gm, ''));
}
const samples = files
  .filter((path) => /(?<!\.api)\.md$/.test(path))
  .flatMap((path) =>
    (textOf(path).match(/```ts\n[^]*?```/g) ?? []).map((code, i) => `## ${path} ${i + 1}\n\n${code}\n`),
  );
save('samples.md', samples.join('\n'));
