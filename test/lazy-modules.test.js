import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { PROJECT, runScript } from './support/helpers.js';

test('dom4ts/core says what to import for each thing that it lacks, and has them once that is imported', () => {
  const [before, after] = runScript(`
    import { DocumentHelper, OutputFormat, SAXReader, toBytes } from 'dom4ts/core';
    const read = (source, settings) => new SAXReader(settings).read(source);
    const latin1 = '<?xml version="1.0" encoding="ISO-8859-1"?><r/>';
    const jobs = [
      () => read('<r/>').valueOf('for $r in /r return 1'),
      () => read('<r/>').valueOf('exists(/r)'),
      () => read('<r/>').valueOf('1', { version: '3.1' }),
      () => read(Buffer.from(latin1)),
      () => toBytes(read(latin1)),
      () => new OutputFormat({ encoding: 'GBK' }),
      () => DocumentHelper.parseText('<r/>', { preserveFormatting: true }),
      () => read('<r>&eacute;</r>', { lenient: true }),
    ];
    const messages = () => jobs.map((job) => { try { return job() && null; } catch (error) { return error.message; } });
    const before = messages();
    await import('dom4ts');
    console.log(JSON.stringify([before, messages()]));`);
  expect(before).toEqual(Array(8).fill(expect.stringContaining("import from 'dom4ts'")));
  expect(after).toEqual(Array(8).fill(null));
});

test('importing the main entry loads no lazy module', () => {
  const loaded = runScript(`
    import { createRequire } from 'node:module';
    import 'dom4ts';
    console.log(JSON.stringify(Object.keys(createRequire(process.cwd() + '/').cache)));`);
  expect(loaded.filter((path) => /dist.index\.cjs$/.test(path))).toHaveLength(1);
  expect(loaded.filter((path) => /dist.lazy.|fontoxpath/.test(path))).toEqual([]);
});

test('a module that acts when it is loaded is one that bundlers are told to keep', () => {
  const { sideEffects } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));
  const acting = readdirSync(join(PROJECT, 'src'), { recursive: true })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => /^(?!cli\/).*\.ts$/.test(file))
    .filter((file) => {
      const text = readFileSync(join(PROJECT, 'src', file), 'utf8');
      return ts.createSourceFile(file, text, ts.ScriptTarget.Latest).statements.some(ts.isExpressionStatement);
    });
  const listed = (file) => sideEffects.includes(`./dist/esm/${file.replace(/ts$/, 'js')}`);
  expect(acting).toContain('index.ts');
  // That one acts only on its own class.
  expect(acting.filter((file) => !listed(file))).toEqual(['tree/nodes/node.ts']);
});
