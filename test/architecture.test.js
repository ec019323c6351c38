import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { PROJECT, runScript } from './support/helpers.js';

// Lowest first. A folder imports only from itself and from the rows before its own.
const LAYERS = [
  ['errors', 'lazy-module', 'subsequences'],
  ['arguments'],
  ['xml'],
  ['encoding', 'files', 'test-runners'],
  ['tape'],
  ['model'],
  ['xpath', 'write'],
  ['tree'],
  ['lossless', 'plain-data'],
  ['read'],
  ['format', 'compare', 'json', 'html', 'interop', 'rule', 'document-helper', 'edit-file'],
  ['xpath31'],
  ['core', 'lazy-loaders'],
  ['index'],
  ['peers'],
  ['xsd'],
  ['mapping', 'schema', 'xslt'],
  ['cli'],
];

const withoutExtension = (path) => path.replace(/\.c?[jt]s$/, '');
const folderOf = (module) => module.split('/')[0];
const layerOf = (module) => LAYERS.findIndex((row) => row.includes(folderOf(module)));

/** What `node` imports, in any of the five ways: import, export from, import(), require() and a type's import(). */
function importAt(node) {
  if (node.moduleSpecifier !== undefined) {
    return { text: node.moduleSpecifier.text, isValue: !node.isTypeOnly && !node.importClause?.isTypeOnly };
  }
  if (ts.isImportTypeNode(node)) return { text: node.argument.literal.text, isValue: false };
  const callee = ts.isCallExpression(node) ? node.expression : null;
  if (callee?.kind === ts.SyntaxKind.ImportKeyword || callee?.escapedText === 'require') {
    return { text: node.arguments[0].text, isValue: true };
  }
  return null;
}

function importsOf(file) {
  const from = withoutExtension(file.replaceAll('\\', '/'));
  const found = [];
  const visit = (node) => {
    const each = importAt(node);
    if (each !== null) {
      const isOwn = each.text.startsWith('.');
      const to = isOwn ? withoutExtension(posix.join(posix.dirname(from), each.text)) : each.text;
      found.push({ ...each, from, to, isOwn });
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, readFileSync(join(PROJECT, 'src', file), 'utf8'), ts.ScriptTarget.Latest));
  return found;
}

const imports = readdirSync(join(PROJECT, 'src'), { recursive: true })
  .filter((file) => /(?<!\.d)\.c?ts$/.test(file))
  .flatMap(importsOf);
const own = imports.filter(({ isOwn }) => isOwn);
const shown = (list) => list.map(({ from, to }) => `${from}: ${to}`).sort();

test('every import points downward, those of types and require() too', () => {
  expect(shown(own)).toContain('lazy-loaders: xpath31/query');
  expect(shown(own.filter(({ from, to }) => layerOf(from) < 0 || layerOf(to) < 0))).toEqual([]);
  const crossing = own.filter(({ from, to }) => folderOf(from) !== folderOf(to));
  expect(shown(crossing.filter(({ from, to }) => layerOf(to) >= layerOf(from)))).toEqual([]);
});

test('only an entry point passes on what other modules export', () => {
  const passing = readdirSync(join(PROJECT, 'src'), { recursive: true })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => file.endsWith('.ts'))
    .filter((file) => {
      const text = readFileSync(join(PROJECT, 'src', file), 'utf8');
      const { statements } = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
      return statements.some((statement) => ts.isExportDeclaration(statement) && statement.moduleSpecifier);
    });
  expect(passing.sort()).toEqual(['core.ts', 'index.ts', 'mapping/index.ts', 'schema/index.ts', 'xslt/index.ts']);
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

test('the core imports saxes in one module, and no other package but the name validator', () => {
  const core = new Set(['core']);
  for (const module of core) for (const { from, to, isValue } of own) if (from === module && isValue) core.add(to);
  expect(shown(imports.filter(({ from, isOwn, isValue }) => core.has(from) && !isOwn && isValue))).toEqual([
    'read/content/tokenizer: saxes',
    'xml/name-rules: xml-name-validator',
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
