// A program written against any release still compiles.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { typeErrorsIn } from '../support/type-check.js';
import { declarationsIn, namesOf, usesOf } from './uses.js';

const RELEASED = new URL('released/', import.meta.url);
const RELEASES = readdirSync(RELEASED);
const released = (release, name) => readFileSync(new URL(`${release}/${name}`, RELEASED), 'utf8');
const importsOf = (names, from) => names.map((name) => ({ name, code: `import { ${name} } from '${from}';` }));

/** `programs` maps a file's name to its lines. Gives each error with the name that its line uses. */
function breaksIn(programs, otherFiles = {}) {
  const textOf = (lines) => lines.map(({ code }) => code.replace(/\s+/g, ' ')).join('\n');
  const texts = Object.fromEntries(Object.entries(programs).map(([file, lines]) => [file, textOf(lines)]));
  return typeErrorsIn({ ...texts, ...otherFiles }).map(({ file, line, message }) => ({
    file,
    name: programs[file]?.[line].name,
    message,
  }));
}

test.each(RELEASES)('no name or signature in the API reports of %s is gone or narrowed', (release) => {
  const mainNames = namesOf(declarationsIn(released(release, 'dom4ts.api.md')));
  const entries = readdirSync(new URL(release, RELEASED)).flatMap((file) => /^\w+(?=\.api\.md$)/.exec(file) ?? []);
  const programs = entries.map((entry) => {
    const declarations = declarationsIn(released(release, `${entry}.api.md`));
    const names = namesOf(declarations);
    const borrowed = mainNames.filter((name) => !names.includes(name));
    const from = entry === 'dom4ts' ? entry : `dom4ts/${entry}`;
    return [`${entry}.ts`, [...importsOf(names, from), ...importsOf(borrowed, 'dom4ts'), ...usesOf(declarations)]];
  });
  expect(programs.flatMap(([, lines]) => lines).length).toBeGreaterThan(1000);
  expect(breaksIn(Object.fromEntries(programs))).toEqual([]);
});

test.each(RELEASES)('the samples in the docs of %s compile', (release) => {
  const samples = [...released(release, 'samples.md').matchAll(/^## (.+)\n\n```ts\n([^]*?)```/gm)];
  expect(samples.length).toBeGreaterThan(20);
  const files = samples.map(([, title, code]) => [`${title.replace(/\W/g, '-')}.ts`, code]);
  expect(typeErrorsIn(Object.fromEntries(files))).toEqual([]);
});

test('the check finds each kind of break, and lets additions pass', () => {
  const breaks = [
    ['function f(): void;', 'function g(): void;'],
    ['function f(a: string | number): void;', 'function f(a: string): void;'],
    ['function f(a?: string): void;', 'function f(a: string | undefined): void;'],
    ['function f(): string;', 'function f(): string | null;'],
    ['function f(a: unknown): a is string;', 'function f(a: unknown): boolean;'],
    ['class C { m(a: string | null): void }', 'class C { m(a: string): void }'],
    ['class C { m(a: 1): 1; m(a: 2): 2 }', 'class C { m(a: 2): 2 }'],
    ['class C { m(): this }', 'class C { m(): C }'],
    ['class C { static m(): void }', 'class C { m(): void }'],
    ['class C { constructor(a: string) }', 'class C { constructor(a: string, b: 1) }'],
    ['class C { p: string }', 'class C { readonly p: string }'],
    ['class C { readonly p: string }', 'class C { readonly p?: string }'],
    ['class C extends Error {}', 'class C {}'],
    ['interface I { p?: 1 | 2 }', 'interface I { p?: 1 }'],
    ['interface I { p?: 1; q?: 1 }', 'interface I { p?: 1 }'],
    ['interface I { m(): void }', 'interface I { m(): void; n(): void }'],
    ["type T = 'a' | 'b';", "type T = 'a';"],
    ['const c: { A: 1 };', 'const c: { A: 2 };'],
    ['namespace n { export { f } }', 'namespace n { const g: 1 }'],
  ];
  const additions = [
    ['function f(a: string): string | null;', 'function f(a: string | number, b?: 1): string;'],
    ['class C { m(): void }', 'class C { m(): this; n(): void }'],
    ['interface I { p?: 1 }', 'interface I { p?: 1 | 2; q?: 1 }'],
    ['interface Node { m(): void }', 'interface Node { m(): void; n(): void }'],
    ["type T = 'a';", "type T = 'a' | 'b';"],
  ];
  const [programs, modules] = [{}, {}];
  for (const [i, [before, after]] of [...breaks, ...additions].entries()) {
    const declarations = declarationsIn(`\`\`\`ts\nexport ${before}\n\`\`\``);
    programs[`use${i}.ts`] = [...importsOf(namesOf(declarations), `./api${i}.js`), ...usesOf(declarations)];
    modules[`api${i}.d.ts`] = `export declare ${after}`;
  }
  const broken = new Set(breaksIn(programs, modules).map(({ file }) => file));
  expect(broken).toEqual(new Set(breaks.map((_, i) => `use${i}.ts`)));
});
