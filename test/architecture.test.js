import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { PROJECT, runScript } from './support/helpers.js';

// Lowest first. A part imports values only from itself and from the rows before its own.
const LAYERS = [
  ['errors', 'deferred'],
  ['names', 'encoding', 'files'],
  ['model'],
  ['xpath', 'write'],
  ['tree'],
  ['read', 'rule'],
  ['document-helper', 'edit-file', 'html-writer'],
  ['index'],
  ['mapping', 'schema', 'xslt'],
  ['cli'],
];

const withoutExtension = (path) => path.replace(/\.c?[jt]s$/, '');
const partOf = (module) => module.split('/')[0];
const layerOf = (module) => LAYERS.findIndex((row) => row.includes(partOf(module)));

const imports = readdirSync(join(PROJECT, 'src'), { recursive: true })
  .filter((file) => /(?<!\.d)\.c?ts$/.test(file))
  .flatMap((file) => {
    const from = withoutExtension(file.replaceAll('\\', '/'));
    const source = ts.createSourceFile(file, readFileSync(join(PROJECT, 'src', file), 'utf8'), ts.ScriptTarget.Latest);
    return source.statements
      .filter((statement) => statement.moduleSpecifier !== undefined)
      .map(({ moduleSpecifier: { text }, importClause, isTypeOnly }) => ({
        from,
        to: text.startsWith('.') ? withoutExtension(posix.join(posix.dirname(from), text)) : text,
        isOwn: text.startsWith('.'),
        isValue: !isTypeOnly && !importClause?.isTypeOnly,
      }));
  });
const own = imports.filter(({ isOwn }) => isOwn);
const crossing = own.filter(({ from, to }) => partOf(from) !== partOf(to));

test('values are imported only from lower layers', () => {
  expect(own.length).toBeGreaterThan(100);
  expect(own.filter(({ from, to }) => layerOf(from) < 0 || layerOf(to) < 0)).toEqual([]);
  expect(crossing.filter(({ from, to, isValue }) => isValue && layerOf(to) >= layerOf(from))).toEqual([]);
});

test('the other entry points use the public API alone', () => {
  expect(crossing.filter(({ from, to }) => layerOf(from) > layerOf('index') && !/^(\w+\/)?index$/.test(to))).toEqual(
    [],
  );
});

test('there is no cycle of value imports', () => {
  // Peeling off the modules that import nothing that is left, again and again, leaves only cycles.
  let left = own.filter(({ isValue }) => isValue);
  for (let before = Infinity; left.length < before;) {
    before = left.length;
    const importers = new Set(left.map(({ from }) => from));
    left = left.filter(({ to }) => importers.has(to));
  }
  expect(left).toEqual([]);
});

test("the main entry imports saxes in one module, and none of Node's", () => {
  const packages = imports.filter(({ from, isOwn, isValue }) => !isOwn && isValue && layerOf(from) <= layerOf('index'));
  expect(packages.map(({ from, to }) => `${from}: ${to}`).sort()).toEqual([
    'names/name-rules: xml-name-validator',
    'read/content/tokenizer: saxes',
  ]);
});

test('fontoxpath loads on first use, and require gives the same classes as import', () => {
  const facts = runScript(`
    import { createRequire } from 'node:module';
    import { DocumentHelper } from 'dom4ts';
    const require = createRequire(process.cwd() + '/');
    const isLoaded = () => Object.keys(require.cache).some((path) => path.includes('fontoxpath'));
    const document = DocumentHelper.parseText('<r/>');
    console.log(JSON.stringify([document.valueOf('count(/r)'), isLoaded(), document.valueOf('exists(/r)'), isLoaded(), require('dom4ts').DocumentHelper === DocumentHelper]));`);
  expect(facts).toEqual(['1', false, 'true', true, true]);
});
